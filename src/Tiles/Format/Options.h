// What a user may choose about a fluid's tables. Web/reference/options.md describes each key.
#pragma once
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "CoolProp/region/PatchCalibrator.h"
#include "Saturation/SaturationTable.h"

namespace CoolProp::sbtl::detail {

/// With the option `consistent`, every pair inverts this one's table.
inline constexpr Pair surface_pair = Pair::DT;

struct TableOptions {
    struct Grid {
        int NT = 200, NR = 800, rank = 20;
    };
    enum class PatchMode { automatic, off, fixed };
    enum class PatchMetric { density, speed_of_sound, enthalpy, all };
    enum class Transport { automatic, on, off };

    double tolerance = default_tolerance;
    std::optional<double> p_min, p_max, T_min, T_max;
    std::optional<Grid> grid;
    PatchMode patch_mode = PatchMode::automatic;
    std::optional<region::PatchBox> patch_box;
    std::string patch_source;  ///< empty for the tables' own source
    std::optional<double> patch_tolerance;
    PatchMetric patch_metric = PatchMetric::all;
    Transport transport = Transport::automatic;
    bool prebuild = false;
    bool consistent = false;

    /// Throws ValueError, naming the key, for anything unknown or out of range. Blank text gives the defaults.
    /// @param sources  the names that the patch's source may have
    static TableOptions parse(const std::string& json, const std::vector<std::string_view>& sources);

    /// JSON with sorted keys and no default spelled out, so that equal options give equal text.
    [[nodiscard]] std::string canonical(bool with_prebuild = true) const;
    /// Those that decide what one pair's table holds.
    [[nodiscard]] TableOptions of_table(Pair pair) const;
};

/// The part of the source's range that is tabulated.
struct TableRange : Bounds {
    /// Throws ValueError if the options leave nothing of the source's range.
    TableRange(const FluidConstants& fluid, const TableOptions& options);
};

}  // namespace CoolProp::sbtl::detail

// What a user may choose about a fluid's tables. Web/options.md describes each key.
#pragma once
#include <optional>
#include <string>

#include "CoolProp/region/PatchCalibrator.h"

namespace CoolProp::sbtl::detail {

inline constexpr double default_tolerance = 1e-6;

struct TableOptions {
    struct Grid {
        int NT = 200, NR = 800, rank = 20;
    };
    enum class PatchMode { automatic, off, fixed };
    enum class Transport { automatic, on, off };

    double tolerance = default_tolerance;
    std::optional<double> p_min, p_max, T_min, T_max;
    std::optional<Grid> grid;
    PatchMode patch_mode = PatchMode::automatic;
    std::optional<region::PatchBox> patch_box;
    std::string patch_source;  ///< empty for the tables' own source
    std::optional<double> patch_tolerance;
    std::string patch_metric;  ///< "D", "A" or "H"; empty for every tabulated property
    Transport transport = Transport::automatic;
    bool prebuild = false;

    /// Throws ValueError, naming the key, for anything unknown or out of range. Blank text gives the defaults.
    static TableOptions parse(const std::string& json);

    /// JSON with sorted keys and no default spelled out, so that equal options give equal text.
    [[nodiscard]] std::string canonical(bool with_prebuild = true) const;
};

}  // namespace CoolProp::sbtl::detail

// A two-phase region in which the lever rule does not hold, as a table needs it.
//
// One fluid boils between two fixed ends, so its saturation line says all about its dome. A mixture's phases change
// their compositions as it boils, and its temperature glides. Such a dome is a function of two variables like any
// other, and is fitted with tiles. Its states with 0 < Q < 1 are called wet.
#pragma once
#include <memory>
#include <optional>
#include <vector>

#include "Thermo/Derivatives/Partials.h"
#include "Thermo/Glide/Edge.h"
#include "Thermo/Newton.h"

namespace CoolProp::sbtl::detail {

struct WetState {
    State state;
    double Q_mass = -1;
    std::vector<double> unknowns;  ///< what refine_wet goes on from. They are smooth, and may be extrapolated
};

/// Where a dome ends. Tables pivot their axes there, since its outline turns like a square root.
struct DomeTop {
    double p, rho;  ///< of its state of highest pressure, the cricondenbar
    double T;       ///< its highest temperature, the cricondentherm
};

/// Every method may be called from any number of threads.
class Glide {
  public:
    virtual ~Glide() = default;

    [[nodiscard]] virtual DomeTop top() const = 0;

    /// The source's own flash. False unless it gives two phases.
    virtual bool flash_wet(Pair pair, double first, double second, WetState& found) const = 0;
    /// From a state nearby to the one at `target`, which may have Q. It tests no stability, and may always give up.
    virtual bool refine_wet(const Target& /*target*/, WetState& /*state*/) const { return false; }

    [[nodiscard]] virtual CoolProp::detail::DomeSlopes slopes_at(const WetState& wet) const = 0;
    /// The surface tension, or NaN.
    [[nodiscard]] virtual double tension_at(const WetState& wet) const = 0;

    /// The sides of a rectangle, and the dome's outline within it. Nothing if the source's bubble and dew lines, as
    /// functions of the pressure, are the whole outline. The edges refer to this object, and are for one thread.
    [[nodiscard]] virtual std::optional<std::vector<Edge>> edges_within(const Bounds& /*bounds*/) const {
        return std::nullopt;
    }
};

/// Null if the source's dome follows the lever rule between its saturated phases. A built-in source that does not is a
/// Glide itself. A user's is tried at some wet states, and its Glide takes every state from its flash.
/// @param tolerance  of the tables
/// @param owner      gets a Glide that had to be made, which `source` must outlive
const Glide* glide_of(const Source& source, double tolerance, std::unique_ptr<const Glide>& owner);

}  // namespace CoolProp::sbtl::detail

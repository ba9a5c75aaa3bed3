// What a table promises of each output: the limits of Web/reference/accuracy.md.
#pragma once
#include <array>

#include "CoolProp/sbtl/Source.h"
#include "Interface/Check/Pairs.h"
#include "Thermo/Glide/Glide.h"

namespace CoolProp::detail::sweep {

// clang-format off
enum Property {
    T, p, rho, h, s, u, Q, w, phase,
    cp, cv, dp_dT, dp_drho, dh_drho, du_drho,
    fundamental_derivative,
    viscosity, conductivity, surface_tension,
    property_count
};
inline constexpr const char* property_names[property_count] = {
    "T", "p", "rho", "h", "s", "u", "Q", "w", "phase",
    "cp", "cv", "dp_dT", "dp_drho", "dh_drho", "du_drho",
    "fundamental_derivative",
    "viscosity", "conductivity", "surface_tension"};
// clang-format on

/// A number for each Property.
using Values = std::array<double, property_count>;

/// The groups of outputs, as bits.
inline constexpr unsigned state_group = 1, derivatives_group = 2, transport_group = 4, curvature_group = 8,
                          all_groups = state_group | derivatives_group | transport_group | curvature_group;

/// The bit of "state", "derivatives", "transport" or "curvature". Throws ValueError for any other name.
unsigned group_named(std::string_view name);

/// What a sweep compares, and how strictly.
struct Scope {
    unsigned groups = all_groups;
    /// Every limit is proportional to it. Empty for the table's own.
    std::optional<double> tolerance = std::nullopt;

    /// Whether the property is in one of the groups, and the fluid has a model for it.
    [[nodiscard]] bool covers(Property property, const sbtl::FluidConstants& fluid) const noexcept;
};

/// A mixture, with 0 < Q < 1, has none of these. The surface tension belongs to the dome alone.
constexpr bool needs_one_phase(Property property) noexcept {
    return property == w || (property >= cp && property <= conductivity);
}
constexpr bool is_mixture(double quality) noexcept { return quality > 0 && quality < 1; }

/// The source as a table's standard.
struct Reference {
    /// @param own  the state's own source
    /// @param tabulated  see tabulated_source
    Reference(const sbtl::Source& own, const sbtl::Source& tabulated, double tolerance);

    const sbtl::Source& source;
    const sbtl::FluidConstants& naming;  ///< which decide a phase's name
    double tolerance;
    std::unique_ptr<const sbtl::detail::Glide> probed;
    const sbtl::detail::Glide* glide;
    double tension_scale;
};

/// A state of the source, as the standard that a table's answer to the same inputs is held to.
class Truth {
  public:
    /// `reference` and `state` must outlive this.
    /// @param tension  the state's surface tension, if it has two phases
    Truth(const Reference& reference, const State& state, double tension, unsigned groups);

    /// NaN where the source has no value, and outside the groups.
    [[nodiscard]] const Values& values() const noexcept { return values_; }

    /// The error of one of the values `found`, as a share of its limit. It is infinite if only one of the two has a
    /// value, and NaN if neither has. The phase's is 0 or infinite.
    [[nodiscard]] double error(Property property, const Values& found) const;

    /// Whether a table that finds this Q has put the state across the edge of the dome, and so may rightly have a
    /// value that the source lacks, or lack the surface tension. Whether it may cross there is judged under Q.
    [[nodiscard]] bool excuses(Property property, double found_Q) const noexcept;

  private:
    [[nodiscard]] double limit(Property property) const;
    [[nodiscard]] double quality_error(double found_Q) const;
    [[nodiscard]] bool allows_phase(double found_phase, double found_Q) const;

    const Reference& reference_;
    const sbtl::Source& source_;
    const sbtl::FluidConstants& fluid_;
    const State& state_;
    double tolerance_;
    Values values_{};
};

}  // namespace CoolProp::detail::sweep

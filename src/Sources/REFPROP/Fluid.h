#pragma once
#include <optional>

#include "Sources/REFPROP/Library.h"
#include "Thermo/Newton.h"

namespace CoolProp::detail::refprop {

using sbtl::Point;
using sbtl::Var;
using sbtl::detail::Target;

/// REFPROP's routines for one fluid, in SI mass units. Each method takes the Lock and selects the fluid; hold the Lock
/// over a run of calls, or another thread's fluid may be loaded between them. A failure gives NaN or nothing.
class Fluid {
  public:
    /// Throws ValueError if REFPROP cannot load the fluid. The library remembers this object: never destroy it.
    Fluid(Library& library, FluidFiles files, int error_threshold);

    /// Needs the Lock.
    bool select(std::string* why = nullptr) const { return library_.select(files_, error_threshold_, why); }

    /// As REFPROP reports them. The dome's range and the transport flags are not filled in.
    [[nodiscard]] const sbtl::FluidConstants& stated() const noexcept { return stated_; }
    [[nodiscard]] const std::string& cas() const noexcept { return cas_; }
    [[nodiscard]] double dipole_moment() const noexcept { return dipole_moment_; }

    [[nodiscard]] Point point(double T, double rho) const;
    [[nodiscard]] sbtl::Curvature curvature(double T, double rho) const;
    [[nodiscard]] double alpha(sbtl::Source::Part part, int tau_order, int delta_order, double T, double rho) const;

    /// One of REFPROP's own flashes, converged as loosely as REFPROP leaves it.
    [[nodiscard]] std::optional<Point> rough_flash(sbtl::Pair pair, double first, double second) const;

    struct RoughSaturation {
        double T, p, rho_liquid, rho_vapour;
    };
    /// At a given T or P. For a pseudo-pure fluid only the bubble point's side, or the dew point's, is of use.
    [[nodiscard]] std::optional<RoughSaturation> rough_saturation(Var given, double value, bool bubble) const;

    struct Transport {
        double viscosity = sbtl::not_a_number, conductivity = sbtl::not_a_number;
    };
    [[nodiscard]] Transport transport(double T, double rho) const;
    [[nodiscard]] double surface_tension(double T) const;

    [[nodiscard]] double melting_p(double T) const;
    [[nodiscard]] double melting_T(double p) const;

  private:
    /// The outputs of THERM2dll, in REFPROP's units. All are NaN if the fluid cannot be selected.
    using Properties = std::array<double, 22>;
    [[nodiscard]] Properties properties(double T, double rho) const;

    /// Calls routine(arguments..., ierr, herr) and says whether it succeeded.
    template <class... Arguments>
    bool checked(const Routine& routine, Arguments... arguments) const;

    /// What a value in SI mass units is divided by to give REFPROP's.
    [[nodiscard]] double unit(Var var) const noexcept;

    Library& library_;
    FluidFiles files_;
    int error_threshold_;
    sbtl::FluidConstants stated_;
    std::string cas_;
    double dipole_moment_ = sbtl::not_a_number;
};

/// The T near `start` at which p_of_T gives p, to rounding error: REFPROP's explicit curves are exact, but their
/// inverses are not. `start` itself if the secant method fails.
double polished_T(const std::function<double(double)>& p_of_T, double p, double start);

}  // namespace CoolProp::detail::refprop

// A fluid's transport correlations as functions of the state, and the readers that make them.
#pragma once
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>

#include "Sources/Helmholtz/Transport/Series.h"
#include "Sources/Helmholtz/Transport/TransportModel.h"

namespace CoolProp::detail::transport {

using sbtl::not_a_number;

/// A state, and the way that a correlation takes at it. Every branch that is not smooth goes through `trace.note`.
struct Point : sbtl::Point {
    mutable sbtl::Traced trace{};
};

inline constexpr double pi = 3.14159265358979323846;
/// The values with which the correlations are compiled (CODATA 2010).
inline constexpr double avogadro = 6.02214129e23, boltzmann = 1.3806488e-23;

/// A property, or one of the terms that add up to it, in SI units.
using Contribution = std::function<double(const Point&)>;

class ConformalMap;

/// The contributions refer to the Correlations that holds them, so it never moves.
struct Correlations {
    explicit Correlations(Fluid given) : fluid(std::move(given)), constants(fluid.source->constants()) {}
    Correlations(const Correlations&) = delete;
    Correlations& operator=(const Correlations&) = delete;

    Fluid fluid;
    const sbtl::FluidConstants& constants;
    double sigma = 0, epsilon = 0;  ///< Lennard-Jones diameter in m and well depth in K
    Contribution viscosity, conductivity;

    std::function<sbtl::Onset(const Point&)> onset;  ///< empty unless the enhancement is Olchowy and Sengers's

    // Set only for a correlation by parts.
    Contribution dilute_viscosity;
    std::function<double(const Point&, double dilute)> excess_viscosity;
    Contribution residual_conductivity;
    bool excess_needs_pressure = false;  ///< otherwise these parts read only T and rho

    std::shared_ptr<const ConformalMap> conformal;  ///< shared by both properties if they have one reference fluid

    /// -tau^2 d2alpha0/dtau2, which is the ideal gas's cv/R.
    [[nodiscard]] double ideal_cv(const Point& point) const {
        return -square(constants.T_reducing / point.T) *
               fluid.source->alpha(sbtl::Source::Part::ideal, 2, 0, point.T, point.rho);
    }
};

/// One of the models that a block may name, and how to read it.
struct Choice {
    std::string_view name;
    Contribution (*read)(const Json& block, Correlations& self);
};

/// Reads the model that the block's field `key` names. Throws if it is none of `choices`, listing them.
Contribution choose(const Json& block, std::string_view key, Correlations& self, std::initializer_list<Choice> choices);

/// The reader of a model that has no coefficients in the record.
template <double (*Model)(const Point&, const Correlations&)>
Contribution fixed(const Json& /*block*/, Correlations& self) {
    return [&self](const Point& point) { return Model(point, self); };
}

// Viscosity.cpp
Contribution read_viscosity(const Json& block, Correlations& self);
/// The Lennard-Jones collision integral at T/epsilon (Neufeld et al. 1972).
double collision_integral(double reduced_T) noexcept;
/// The Chapman-Enskog viscosity of the dilute gas.
double kinetic_viscosity(const Point& point, const Correlations& self);

// Conductivity.cpp
Contribution read_conductivity(const Json& block, Correlations& self);

/// The reduced susceptibility, less the background that the isotherm T_ref gives. Zero far from the critical point, and
/// NaN unless the state is mechanically stable.
double critical_susceptibility(const Point& point, const Correlations& self, double T_ref);
/// The same, but negative far from the critical point.
double signed_susceptibility(const Point& point, const Correlations& self, double T_ref);

/// The simplified Olchowy-Sengers (1989) enhancement of the conductivity, with the defaults of Perkins et al. (2013).
struct Enhancement {
    double T_ref;
    double R0 = 1.03, gamma = 1.239, Gamma = 0.0496, xi0 = 1.94e-10, qD = 2e9;

    [[nodiscard]] double operator()(const Point& point, const Correlations& self) const;
    /// Makes this the enhancement whose onset `self` gives.
    void declare_onset(Correlations& self) const;
};

// NamedViscosity.cpp and NamedConductivity.cpp: the blocks with a `hardcoded` name.
Contribution named_viscosity(const Json& block, Correlations& self);
Contribution named_dilute_viscosity(const Json& block, Correlations& self);
Contribution named_dense_viscosity(const Json& block, Correlations& self);
Contribution named_conductivity(const Json& block, Correlations& self);
Contribution named_dilute_conductivity(const Json& block, Correlations& self);
Contribution named_enhancement(const Json& block, Correlations& self);

// Water.cpp and SharedForms.cpp
double water_viscosity(const Point& point, const Correlations& self);
Contribution read_water_conductivity(const Json& block, Correlations& self);
double heavy_water_viscosity(const Point& point, const Correlations& self);
double heavy_water_conductivity(const Point& point, const Correlations& self);
double r23_viscosity(const Point& point, const Correlations& self);
double r23_conductivity(const Point& point, const Correlations& self);
double ethane_dilute_viscosity(const Point& point, const Correlations& self);
double ethane_dense_viscosity(const Point& point, const Correlations& self);
double ethane_dilute_conductivity(const Point& point, const Correlations& self);
Contribution read_methane_conductivity(const Json& block, Correlations& self);

// CorrespondingStates.cpp
Contribution read_corresponding_viscosity(const Json& block, Correlations& self);
Contribution read_corresponding_conductivity(const Json& block, Correlations& self);

}  // namespace CoolProp::detail::transport

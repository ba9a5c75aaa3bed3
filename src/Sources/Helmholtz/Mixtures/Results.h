// What a mixture's source answers beyond what a pure fluid's does. SI mass units, but for mole fractions and where a
// name says otherwise. Every vector of fractions has an entry for each component of the definition.
#pragma once
#include <vector>

#include "CoolProp/sbtl/State.h"
#include "Thermo/Derivatives/Partials.h"

namespace CoolProp::detail::helmholtz::mixtures {

/// What a vapour fraction counts.
enum class Basis { molar, mass };

/// An equilibrium state with the compositions of its phases.
struct Equilibrium {
    /// Its Q is molar. In two phases `saturation` holds the phases that coexist, each per kilogram of itself, so the
    /// lever rule between them holds in Q_mass. Its two slopes are NaN.
    sbtl::State state;
    double Q_mass = -1;                                   ///< -1 in a single phase
    std::vector<double> x, y;                             ///< of the liquid and the vapour; empty in a single phase
    double molar_mass_liquid = 0, molar_mass_vapour = 0;  ///< kg/mol; set in two phases only
    bool two_liquids = false;                             ///< the phase that stands as the vapour is a second liquid
};

/// Of each component in one phase. For a zero fraction: 0, the limit at infinite dilution, and minus infinity.
struct Potentials {
    std::vector<double> fugacity;              ///< Pa
    std::vector<double> fugacity_coefficient;  ///< f/(x p)
    std::vector<double> chemical_potential;    ///< J/mol
};

/// How a state of two phases changes while they stay in equilibrium and the overall composition is fixed. Each member
/// is a gradient in the same two coordinates, which are arbitrary: only their ratios have a meaning.
struct TwoPhaseSlopes {
    struct Slope {
        double first = 0, second = 0;
    };
    Slope T, p, rho, h, s, u, Q, Q_mass;

    [[nodiscard]] const Slope& of(sbtl::Var var) const noexcept {
        const Slope* const all[] = {&T, &p, &rho, &h, &s, &u, &Q};
        return *all[static_cast<int>(var)];
    }
    /// (d of/d by) with `held` constant. With Q held it is the derivative along a bubble, dew or quality line.
    [[nodiscard]] static double derivative(const Slope& of, const Slope& by, const Slope& held) noexcept {
        const double below = by.first * held.second - by.second * held.first;
        return below == 0 ? sbtl::not_a_number : (of.first * held.second - of.second * held.first) / below;
    }

    [[nodiscard]] DomeSlopes in_p_and_v(double density) const noexcept {
        const auto by_p = [this](const Slope& of) { return derivative(of, p, rho); };
        const auto by_v = [&](const Slope& of) { return -density * density * derivative(of, rho, p); };
        return {by_p(T), by_p(h), by_p(s), by_v(T), by_v(h), by_v(s)};
    }
    /// The reverse of that. The slopes of Q are NaN.
    static TwoPhaseSlopes from(const DomeSlopes& x, double pressure, double density) noexcept {
        const Slope unknown{sbtl::not_a_number, sbtl::not_a_number};
        return {{x.dT_dp, x.dT_dv},
                {1, 0},
                {0, -density * density},
                {x.dh_dp, x.dh_dv},
                {x.ds_dp, x.ds_dv},
                {x.dh_dp - 1 / density, x.dh_dv - pressure},
                unknown,
                unknown};
    }
};

struct CriticalPoint {
    double T = 0, p = 0, rho = 0;
    bool stable = false;  ///< the pressure is positive, and no other phase would form
};

/// A state at which the mixture, the bulk phase, is about to form a second one, the incipient phase.
struct EnvelopePoint {
    sbtl::Point bulk, incipient;  ///< each per kilogram of itself
    std::vector<double> incipient_fractions;
    double incipient_molar_mass = 0;  ///< kg/mol
    double Q = 0;                     ///< 1 on a dew line and 0 on a bubble line
    bool stable = true;               ///< false where a third phase would have formed first
};

struct Envelope {
    /// From the dew point at a low pressure, through the critical point and down the bubble line.
    std::vector<EnvelopePoint> points;
    /// The indices of the points of highest pressure and temperature, which are solved for, and of the last point
    /// before the critical point; -1 for one that the line does not have.
    int cricondenbar = -1, cricondentherm = -1, critical = -1;
    /// The line has come back to a low pressure or temperature. If not, it has left the range at a high pressure.
    bool closed = false;
};

}  // namespace CoolProp::detail::helmholtz::mixtures

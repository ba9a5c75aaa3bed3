#include "Sources/Helmholtz/Mixtures/Equilibrium/System.h"

#include <algorithm>

namespace CoolProp::detail::helmholtz::mixtures {

double System::operator[](Var var) const noexcept { return Point{T, 1 / v, p, h, s}[var]; }

bool System::has_positive_cv() const noexcept {
    double cv = 0;
    for (int k = 0; k < count; ++k) cv += phases[k].amount * phases[k].point.cv;
    return cv > 0;
}

System homogeneous(const Feed& feed, double T, double p, double delta) noexcept {
    System system;
    system.T = T;
    system.p = p;
    system.count = 1;
    system.phases[0] = {feed.z, delta, 1, {}};
    return system;
}

void complete(const Feed& feed, System& system) noexcept {
    const IdealGases ideal(feed.equation(), system.T);
    PhaseEquation equation = feed.workspace();
    for (int k = 0; k < system.count; ++k) {
        PhaseState& phase = system.phases[k];
        equation.set_composition(phase.x);
        equation.evaluate(system.T, phase.delta);
        phase.point = molar_point(equation, ideal);
    }
    add_up(feed, system);
}

void add_up(const Feed& feed, System& system) noexcept {
    const auto mass_density = [&](const PhaseState& phase) {
        return phase.point.rho * feed.equation().molar_mass(phase.x);
    };
    system.v = system.h = system.s = 0;
    for (int k = 0; k < system.count; ++k) {
        Point& point = system.phases[k].point;
        // Rounding in a liquid's density is a large error in its own pressure, and none in its energy.
        point.h += (system.p - point.p) / point.rho;
        point.p = system.p;
        const double amount = system.phases[k].amount;
        system.v += amount / point.rho;
        system.h += amount * point.h;
        system.s += amount * point.s;
        for (int j = k; j > 0 && mass_density(system.phases[j]) > mass_density(system.phases[j - 1]); --j)
            std::swap(system.phases[j], system.phases[j - 1]);
    }
}

double distance(const Vector& x, double delta, const PhaseState& other, int n) noexcept {
    const double in_density = 2 * (delta - other.delta) / (delta + other.delta);
    double sum = in_density * in_density;
    for (int i = 0; i < n; ++i) sum += 2 * (x[i] - other.x[i]) * (x[i] - other.x[i]) / (x[i] + other.x[i]);
    return std::sqrt(sum);
}

}  // namespace CoolProp::detail::helmholtz::mixtures

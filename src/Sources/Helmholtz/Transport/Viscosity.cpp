// The viscosity models whose coefficients are in the fluid's record.
#include <array>

#include "Sources/Helmholtz/Transport/Correlations.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail::transport {
namespace {

/// Derived: below this packing fraction y, (1 - exp(-A y))/y equals its limit A to the last bit, and y may underflow.
constexpr double min_packing = 1e-20;

Contribution read_collision_integral(const Json& block, Correlations& self) {
    const double scale =
        block["C"].as_number() * std::sqrt(1000 * positive(block, "molar_mass")) / square(1e9 * self.sigma);
    return [scale, epsilon = self.epsilon, log_omega = Series(block, "a", "t")](const Point& point) {
        return scale * std::sqrt(point.T) * std::exp(-log_omega(std::log(point.T / epsilon)));
    };
}

/// Reads both powers_of_T, which has no T_reducing, and powers_of_Tr.
Contribution read_powers_of_T(const Json& block, Correlations& /*self*/) {
    const double T_r = block["type"].as_string() == "powers_of_T" ? 1 : positive(block, "T_reducing");
    return [T_r, sum = Series(block, "a", "t")](const Point& point) { return sum(point.T / T_r); };
}

Contribution read_collision_powers(const Json& block, Correlations& self) {
    return [C = block["C"].as_number(), omega = read_powers_of_T(block, self)](const Point& point) {
        return C * std::sqrt(point.T) / omega(point);
    };
}

/// Rainwater and Friend (1987), as a multiple of the dilute gas's viscosity.
Contribution read_rainwater_friend(const Json& block, Correlations& self) {
    const double volume = avogadro * whole_power(self.sigma, 3) / self.constants.molar_mass;
    return [volume, epsilon = self.epsilon, virial = Series(block, "b", "t")](const Point& point) {
        return volume * point.rho * virial(point.T / epsilon);
    };
}

/// Tariq et al. (2014).
Contribution read_empirical(const Json& block, Correlations& self) {
    const double T_r = positive(block, "T_reducing");
    const double rho_r = positive(block, "rhomolar_reducing") * self.constants.molar_mass;
    return [T_r, rho_r, sum = Series(block, "n", "t", "d")](const Point& point) {
        return sum(T_r / point.T, point.rho / rho_r);
    };
}

/// A polynomial, and a free-volume term with a pole at the close-packed density (Vogel et al. 1998).
Contribution read_batschinski_hildebrand(const Json& block, Correlations& self) {
    const double T_r = positive(block, "T_reduce");
    const double rho_r = positive(block, "rhomolar_reduce") * self.constants.molar_mass;
    return [T_r, rho_r, sum = Series(block, "a", "t1", "d1", "gamma", "l"), free = Series(block, "f", "t2", "d2"),
            above = Series(block, "g", "h"), below = Series(block, "p", "q")](const Point& point) {
        const double x = point.rho / rho_r, y = T_r / point.T;
        if (free.empty()) return sum(y, x);
        const double packed = above(y) / below(y);
        if (x == packed) return not_a_number;
        point.trace.note(x < packed);
        return sum(y, x) + free(y, x) * x / (packed * (packed - x));
    };
}

/// Quinones-Cisneros and Deiters (2006): powers of the ideal, repulsive and attractive pressures, in bar.
Contribution read_friction_theory(const Json& block, Correlations& self) {
    enum Pressure { ideal, repulsive, excess_repulsive, attractive };
    struct Kind {
        const char *coefficients, *exponent;
        Pressure pressure;
        int power;
    };
    constexpr Kind kinds[] = {
        {"Ai", nullptr, ideal, 1},     {"Ar", "Nr", excess_repulsive, 1},     {"Aa", "Na", attractive, 1},
        {"Aii", "Nii", ideal, 2},      {"Adrdr", "Nrr", excess_repulsive, 2}, {"Arr", "Nrr", repulsive, 2},
        {"Aaa", "Naa", attractive, 2}, {"Arrr", "Nrrr", repulsive, 3},        {"Aaaa", "Naaa", attractive, 3}};
    struct Friction {
        std::vector<double> A;
        Exponent N;
        Kind kind;
    };
    std::vector<Friction> terms;
    for (const Kind& kind : kinds) {
        if (!block.contains(kind.coefficients)) continue;
        const double N = kind.exponent != nullptr ? block[kind.exponent].as_number() : 1;
        terms.push_back({numbers(block, kind.coefficients, 3), Exponent(N), kind});
    }
    self.excess_needs_pressure = true;
    return [terms = std::move(terms), T_r = positive(block, "T_reduce"), c1 = block["c1"].as_number(),
            c2 = block["c2"].as_number(), R = self.constants.R](const Point& point) {
        const double y = T_r / point.T, psi1 = std::exp(y) - c1, psi2 = std::exp(y * y) - c2;
        const double p_i = 1e-5 * point.rho * R * point.T, p_r = 1e-5 * point.T * point.dp_dT;
        const double pressures[] = {p_i, p_r, p_r - p_i, 1e-5 * point.p - p_r};
        double sum = 0;
        for (const auto& [A, N, kind] : terms) {
            sum += (A[0] + A[1] * psi1 + A[2] * psi2) * N.of(y) * whole_power(pressures[kind.pressure], kind.power);
        }
        return sum;
    };
}

/// Chung et al. (1988), without association.
Contribution read_chung(const Json& block, Correlations& self) {
    constexpr double table[10][3] = {{6.32402, 50.41190, -51.68010}, {0.0012102, -0.0011536, -0.0062571},
                                     {5.28346, 254.20900, -168.481}, {6.62263, 38.09570, -8.46414},
                                     {19.74540, 7.63034, -14.35440}, {-1.89992, -12.53670, 4.98529},
                                     {24.27450, 3.44945, -11.29130}, {0.79716, 1.11764, 0.012348},
                                     {-0.23816, 0.067695, -0.81630}, {0.068629, 0.34793, 0.59256}};
    const double V = 1e6 / positive(block, "rhomolar_critical"), T_c = positive(block, "T_critical");
    const double omega = block["acentric"].as_number();
    const double mu4 = whole_power(131.3 * block["dipole_moment_D"].as_number() / std::sqrt(V * T_c), 4);
    std::array<double, 10> A{};
    for (std::size_t i = 0; i < A.size(); ++i) A[i] = table[i][0] + table[i][1] * omega + table[i][2] * mu4;
    const double scale = std::sqrt(1000 * positive(block, "molar_mass")) / square(std::cbrt(V));
    const double thin = 4.0785e-6 * (1 - 0.2756 * omega + 0.059035 * mu4) * scale;
    const double dense = 3.6344e-6 * std::sqrt(T_c) * scale * A[6];
    return [A, T_c, thin, dense, packing = V / (6e6 * self.constants.molar_mass)](const Point& point) {
        const double t = 1.2593 * point.T / T_c, y = packing * point.rho, log_t = std::log(t);
        if (y >= 1) return not_a_number;
        const double ripple = std::exp(0.14874 * log_t) * std::sin(18.0323 * std::exp(-0.76830 * log_t) - 7.27371);
        const double dilute = thin * std::sqrt(point.T) / (collision_integral(t) - 6.435e-4 * ripple);
        const double G1 = (1 - y / 2) / whole_power(1 - y, 3);
        const double rise = y < min_packing ? A[3] : -std::expm1(-A[3] * y) / y;
        const double G2 = (A[0] * rise + G1 * (A[1] * std::exp(A[4] * y) + A[2])) / (A[0] * A[3] + A[1] + A[2]);
        return dilute * (1 / G2 + A[5] * y) + dense * y * y * G2 * std::exp(A[7] + (A[8] + A[9] / t) / t);
    };
}

/// Residual-entropy scaling (Bell and Laesecke 2016).
Contribution read_entropy_scaling(const Json& block, Correlations& self) {
    const double critical = block["rhosr_critical"].as_number();
    if (critical >= 0) block["rhosr_critical"].fail(text("is {}, but must be below zero.", critical));
    return [&self, scale = self.constants.R / critical, C = block["C"].as_number(),
            crossover = block.number_or("x_crossover", 2), liquid = numbers(block, "c_liq", 4),
            vapour = numbers(block, "c_vap", 4)](const Point& point) {
        const Residual alpha = self.fluid.residual(point.T, point.rho);
        const double x = scale * point.rho * (alpha.t - alpha.a), w = logistic(100 * (x - crossover));
        double log_ratio = 0;
        for (std::size_t i = 4; i-- > 0;) log_ratio = log_ratio * x + w * liquid[i] + (1 - w) * vapour[i];
        return kinetic_viscosity(point, self) * (1 + C * std::expm1(log_ratio));
    };
}

Contribution read_parts(const Json& block, Correlations& self) {
    const Json dilute = block["dilute"], higher = block["higher_order"];
    self.dilute_viscosity = dilute.contains("hardcoded")
                                ? named_dilute_viscosity(dilute, self)
                                : choose(dilute, "type", self,
                                         {{"kinetic_theory", fixed<kinetic_viscosity>},
                                          {"collision_integral", read_collision_integral},
                                          {"powers_of_T", read_powers_of_T},
                                          {"powers_of_Tr", read_powers_of_T},
                                          {"collision_integral_powers_of_Tstar", read_collision_powers}});
    Contribution dense = higher.contains("hardcoded")
                             ? named_dense_viscosity(higher, self)
                             : choose(higher, "type", self,
                                      {{"modified_Batschinski_Hildebrand", read_batschinski_hildebrand},
                                       {"friction_theory", read_friction_theory}});
    Contribution initial;
    bool relative = false;
    if (const auto part = block.find("initial_density")) {
        initial =
            choose(*part, "type", self, {{"Rainwater-Friend", read_rainwater_friend}, {"empirical", read_empirical}});
        relative = (*part)["type"].as_string() == "Rainwater-Friend";
    }
    self.excess_viscosity = [dense = std::move(dense), initial = std::move(initial), relative](const Point& point,
                                                                                               double thin) {
        return dense(point) + (initial ? initial(point) * (relative ? thin : 1) : 0);
    };
    return [&self](const Point& point) {
        const double thin = self.dilute_viscosity(point);
        return thin + self.excess_viscosity(point, thin);
    };
}

}  // namespace

double collision_integral(double reduced_T) noexcept {
    return 1.16145 * std::pow(reduced_T, -0.14874) + 0.52487 * std::exp(-0.77320 * reduced_T) +
           2.16178 * std::exp(-2.43787 * reduced_T);
}

double kinetic_viscosity(const Point& point, const Correlations& self) {
    return 26.692e-9 * std::sqrt(1000 * self.constants.molar_mass * point.T) /
           (square(1e9 * self.sigma) * collision_integral(point.T / self.epsilon));
}

Contribution read_viscosity(const Json& block, Correlations& self) {
    if (block.contains("hardcoded")) return named_viscosity(block, self);
    if (!block.contains("type")) return read_parts(block, self);
    return choose(block, "type", self,
                  {{"Chung", read_chung}, {"rhosr-CS", read_entropy_scaling}, {"ECS", read_corresponding_viscosity}});
}

}  // namespace CoolProp::detail::transport

#include "Sources/REFPROP/Fluid.h"

#include <filesystem>
#include <tuple>

#include "CoolProp/detail/strings.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail::refprop {
namespace {

using sbtl::not_a_number;

/// The relative step in T of the central difference for dcv/dT. Derived: rounding leaves epsilon over the step, or
/// 2e-10 of cv/T, and truncation its square. A wrong value costs accuracy in second derivatives.
constexpr double cv_difference_step = 1e-6;

// The secant method of polished_T. Its steps are shares of T.

/// The distance to the second point. Derived: the first slope is then good to about 1e-6, from curvature and rounding.
constexpr double secant_offset = 1e-7;
/// Derived: the error after a step is the product of the last two, so this leaves only rounding error.
constexpr double secant_converged_step = 1e-12;
/// A longer step is no longer polishing: it may be heading for another branch of the line, as water's melting line has.
constexpr double max_secant_step = 1e-4;
/// Derived: from max_secant_step, four steps reach secant_converged_step. The rest are spare, and cost only time.
constexpr int max_secant_steps = 8;

/// Coulomb metres.
constexpr double one_debye = 3.33564095198152e-30;

/// Mole fractions, for which REFPROP always takes room for 20 components.
struct Fractions {
    double of[20] = {1};
};

namespace therm2 {
/// The outputs of THERM2dll, in order. Two spare ones follow.
enum Output { P, e, h, s, Cv, Cp, w, Z, hjt, a, g, kappa, beta, dPdD, d2PdD2, dPdT, dDdT, dDdP, d2PdT2, d2PdTD };
}  // namespace therm2

bool positive(double value) noexcept { return std::isfinite(value) && value > 0; }
double positive_or_nan(double value) noexcept { return positive(value) ? value : not_a_number; }

}  // namespace

Fluid::Fluid(Library& library, FluidFiles files, int error_threshold)
    : library_(library), files_(std::move(files)), error_threshold_(error_threshold) {
    const Lock lock;

    std::string why;
    if (!select(&why)) throw ValueError(why);

    sbtl::FluidConstants& c = stated_;
    int component = 1;
    double grams_per_mole = 0, T_boiling = 0, Z_critical = 0, debye = 0, rho_max = 0;
    library_.info(&component, &grams_per_mole, &c.T_triple, &T_boiling, &c.T_critical, &c.p_critical, &c.rho_critical,
                  &Z_critical, &c.acentric, &debye, &c.R);
    Fractions z;
    Chars<3> model("EOS");
    library_.limits(model.data(), z.of, &c.T_min, &c.T_max, &rho_max, &c.p_max, model.length);
    for (const double value :
         {grams_per_mole, c.T_critical, c.p_critical, c.rho_critical, c.R, c.T_min, c.T_max, c.p_max}) {
        if (!positive(value))
            throw ValueError(text("REFPROP gives no usable constants for \"{}\". Is it a fluid file?", files_.fluid));
    }
    c.T_reducing = c.T_critical;
    c.rho_reducing = c.rho_critical;
    if (library_.redx) library_.redx(z.of, &c.T_reducing, &c.rho_reducing);
    if (library_.name) {
        Chars<12> name, cas;
        Chars<80> long_name;
        library_.name(&component, name.data(), long_name.data(), cas.data(), name.length, long_name.length, cas.length);
        cas_ = cas.trimmed();
    }

    c.source = "REFPROP";
    c.name = upper(std::filesystem::path(files_.fluid).stem().string());
    c.pseudo_pure = files_.pseudo_pure;
    c.concurrent = false;
    c.molar_mass = grams_per_mole / 1e3;
    c.R *= unit(Var::S);
    c.p_critical *= unit(Var::P);
    c.p_max *= unit(Var::P);
    c.rho_critical *= unit(Var::D);
    c.rho_reducing *= unit(Var::D);
    if (debye >= 0) dipole_moment_ = debye * one_debye;
}

double Fluid::unit(Var var) const noexcept {
    if (var == Var::T) return 1;
    if (var == Var::P) return 1e3;
    return var == Var::D ? 1e3 * stated_.molar_mass : 1 / stated_.molar_mass;
}

template <class... Arguments>
bool Fluid::checked(const Routine& routine, Arguments... arguments) const {
    const Lock lock;
    if (!routine || !select()) return false;
    int error = 0;
    Message message;
    routine(arguments..., &error, message.data(), message.length);
    return error <= error_threshold_;
}

Fluid::Properties Fluid::properties(double T, double rho) const {
    const Lock lock;
    Properties out;
    if (!positive(T) || !positive(rho) || !select()) {
        out.fill(not_a_number);
        return out;
    }
    out.fill(0);
    double D = rho / unit(Var::D);
    Fractions z;
    std::apply([&](auto&... value) { library_.therm2(&T, &D, z.of, &value...); }, out);
    return out;
}

Point Fluid::point(double T, double rho) const {
    const Properties out = properties(T, rho);
    const double kPa = unit(Var::P), per_mole = unit(Var::H);
    Point at{T, rho};
    at.p = out[therm2::P] * kPa;
    at.h = out[therm2::h] * per_mole;
    at.s = out[therm2::s] * per_mole;
    at.cv = out[therm2::Cv] * per_mole;
    at.dp_dT = out[therm2::dPdT] * kPa;
    at.dp_drho = out[therm2::dPdD] * kPa / unit(Var::D);
    return at;
}

sbtl::Curvature Fluid::curvature(double T, double rho) const {
    const Lock lock;
    const Properties out = properties(T, rho);
    // No routine that every version has gives this derivative.
    const double step = cv_difference_step * T;
    const double dcv_dT = positive(T) ? (point(T + step, rho).cv - point(T - step, rho).cv) / (2 * step) : not_a_number;
    const double kPa = unit(Var::P), density = unit(Var::D);
    return {out[therm2::d2PdT2] * kPa, out[therm2::d2PdTD] * kPa / density,
            out[therm2::d2PdD2] * kPa / (density * density), dcv_dT};
}

double Fluid::alpha(sbtl::Source::Part part, int tau_order, int delta_order, double T, double rho) const {
    const Lock lock;
    const bool ideal = part == sbtl::Source::Part::ideal;
    const Routine& routine = ideal ? library_.phi0 : library_.phix;
    const bool offered = routine && tau_order >= 0 && delta_order >= 0 && tau_order + delta_order <= 3;
    if (!offered || !positive(T) || !positive(rho) || !select()) return not_a_number;
    const double tau = stated_.T_reducing / T, delta = rho / stated_.rho_reducing;
    const double powers = std::pow(tau, tau_order) * std::pow(delta, delta_order);
    double first = ideal ? T : tau, second = ideal ? rho / unit(Var::D) : delta, value = not_a_number;
    Fractions z;
    routine(&tau_order, &delta_order, &first, &second, z.of, &value);
    return value / powers;
}

std::optional<Point> Fluid::rough_flash(sbtl::Pair pair, double first, double second) const {
    // Each takes two inputs and gives twelve outputs. Places are counted over the inputs and the outputs together.
    struct FlashRoutine {
        sbtl::Pair pair;
        Routine Library::*routine;
        bool swapped;  ///< it takes the inputs in the other order than the pair
        int T_place, D_place;
    };
    using sbtl::Pair;
    constexpr FlashRoutine flashes[] = {
        {Pair::PT, &Library::tpflsh, true, 0, 2},  {Pair::DP, &Library::pdflsh, true, 2, 1},
        {Pair::HP, &Library::phflsh, true, 2, 3},  {Pair::PS, &Library::psflsh, false, 2, 3},
        {Pair::HS, &Library::hsflsh, false, 2, 4}, {Pair::DU, &Library::deflsh, false, 2, 0}};
    for (const FlashRoutine& flash : flashes) {
        if (flash.pair != pair) continue;
        // Every place has room for a composition, so it does not matter here which two are one.
        Fractions z, v[14];
        v[flash.swapped ? 1 : 0].of[0] = first / unit(sbtl::vars_of(pair).first);
        v[flash.swapped ? 0 : 1].of[0] = second / unit(sbtl::vars_of(pair).second);
        if (!checked(library_.*flash.routine, v[0].of, v[1].of, z.of, v[2].of, v[3].of, v[4].of, v[5].of, v[6].of,
                     v[7].of, v[8].of, v[9].of, v[10].of, v[11].of, v[12].of, v[13].of))
            break;
        return Point{v[flash.T_place].of[0], v[flash.D_place].of[0] * unit(Var::D)};
    }
    return std::nullopt;
}

std::optional<Fluid::RoughSaturation> Fluid::rough_saturation(Var given, double value, bool bubble) const {
    const bool at_T = given == Var::T;
    double input = value / unit(given), other = 0, D_liquid = 0, D_vapour = 0;
    int side = bubble ? 1 : 2;
    Fractions z, x, y;
    if (!checked(at_T ? library_.satt : library_.satp, &input, z.of, &side, &other, &D_liquid, &D_vapour, x.of, y.of) ||
        !positive(other))
        return std::nullopt;
    return RoughSaturation{at_T ? value : other, at_T ? other * unit(Var::P) : value, D_liquid * unit(Var::D),
                           D_vapour * unit(Var::D)};
}

Fluid::Transport Fluid::transport(double T, double rho) const {
    double D = rho / unit(Var::D), micro_Pa_s = 0, conductivity = 0;
    Fractions z;
    if (!positive(T) || !positive(rho) || !checked(library_.trnprp, &T, &D, z.of, &micro_Pa_s, &conductivity))
        return {};
    return {positive_or_nan(1e-6 * micro_Pa_s), positive_or_nan(conductivity)};
}

double Fluid::surface_tension(double T) const {
    double D_liquid = 0, sigma = 0;
    Fractions z;
    const bool found = positive(T) && checked(library_.surft, &T, &D_liquid, z.of, &sigma);
    return found && std::isgreaterequal(sigma, 0.0) ? sigma : not_a_number;
}

double Fluid::melting_p(double T) const {
    double P = 0;
    Fractions z;
    return positive(T) && checked(library_.meltt, &T, z.of, &P) ? positive_or_nan(P * unit(Var::P)) : not_a_number;
}

double Fluid::melting_T(double p) const {
    const Lock lock;
    double P = p / unit(Var::P), T = 0;
    Fractions z;
    if (!positive(p) || !checked(library_.meltp, &P, z.of, &T) || !positive(T)) return not_a_number;
    return polished_T([this](double at) { return melting_p(at); }, p, T);
}

double polished_T(const std::function<double(double)>& p_of_T, double p, double start) {
    double T = start, last_T = start * (1 + secant_offset), last_excess = p_of_T(last_T) - p;
    if (std::isnan(last_excess)) last_excess = p_of_T(last_T = start * (1 - secant_offset)) - p;
    for (int count = 0; count < max_secant_steps; ++count) {
        const double excess = p_of_T(T) - p;
        if (std::isnan(excess - last_excess) || excess == last_excess) break;
        const double step = excess * (T - last_T) / (last_excess - excess);
        if (std::abs(step) > max_secant_step * T) break;
        if (std::abs(step) < secant_converged_step * T) return T + step;
        last_T = T;
        last_excess = excess;
        T += step;
    }
    return start;
}

}  // namespace CoolProp::detail::refprop

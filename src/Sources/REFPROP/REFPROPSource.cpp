#include "Sources/REFPROP/REFPROPSource.h"

#include <algorithm>
#include <map>

#include "Numerics/Roots.h"
#include "Sources/REFPROP/Dome.h"
#include "Support/Hash.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Immortal.h"
#include "Support/Version.h"
#include "Thermo/BuiltInSource.h"
#include "Thermo/FlashParts.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::detail::refprop {
namespace {

using namespace sbtl;
using namespace sbtl::detail;

/// Far below these the square of the density underflows.
constexpr double p_min = 1e-100, rho_min = 1e-110;

/// A solved T or p that passes a limit by no more than this share is on the limit.
constexpr double slack = 1e-11;

/// Below the triple point REFPROP's lowest temperature holds at a few pressures at best, as for water.
FluidConstants above_triple_point(FluidConstants constants) {
    constants.T_min = std::max(constants.T_min, constants.T_triple);
    return constants;
}

/// What the library gives for a gas and a dense fluid, which tells apart two builds that report one version. Seven
/// digits are more than a table's default tolerance, and too few to show how another compiler rounds.
std::string probe_of(const Fluid& fluid) {
    std::string digits;
    for (const double reduced_rho : {0.1, 1.5}) {
        const Point at = fluid.point(1.1 * fluid.stated().T_critical, reduced_rho * fluid.stated().rho_critical);
        const Fluid::Transport transport = fluid.transport(at.T, at.rho);
        for (const double value : {at.p, at.h, at.s, at.cv, transport.viscosity, transport.conductivity})
            digits += std::isnan(value) ? "none|" : text("{:.6e}|", value);
    }
    return digits;
}

class REFPROPSource final : public sbtl::detail::BuiltInSource {
  public:
    REFPROPSource(Library& library, const FluidFiles& files, int error_threshold, std::uint64_t fingerprint)
        : fluid_(library, files, error_threshold), dome_(fluid_, constants_ = above_triple_point(fluid_.stated())) {
        FluidConstants& c = constants_;
        c.fingerprint = hash_of(probe_of(fluid_), fingerprint);
        c.p_reducing = fluid_.point(c.T_reducing, c.rho_reducing).p;
        const Fluid::Transport gas = fluid_.transport(c.T_critical, 0.01 * c.rho_critical);
        c.has_viscosity = !std::isnan(gas.viscosity);
        c.has_conductivity = !std::isnan(gas.conductivity);
        c.has_surface_tension = !std::isnan(fluid_.surface_tension(0.5 * (c.T_min + c.T_critical)));
        p_melting_ = find_melting_pressure();
    }

    Status flash(Pair pair, double first, double second, Phase imposed, State& state, std::string* why) const override {
        Target target = target_of(pair, first, second);
        Status status = admit_target(
            target, [&](Var var, double& value, bool saturated) { return check(var, value, saturated, why); });
        if (status != Status::ok) return status;

        const Lock lock;
        if (!fluid_.select(why)) return Status::internal_error;
        if (const auto by_Q = with_first(Var::Q, target)) return flash_at_quality(*by_Q, state, why);
        const Side side = side_of(imposed);
        status = pair == Pair::PT ? flash_PT(target, side, state, why) : flash_other(pair, target, state, why);
        return status == Status::ok ? follow_phase(*this, side, target, state, why) : status;
    }

    [[nodiscard]] Point evaluate(int /*branch*/, double T, double rho, double /*p*/) const override {
        return fluid_.point(T, rho);
    }
    [[nodiscard]] Curvature curvature(const Point& point) const override {
        return fluid_.curvature(point.T, point.rho);
    }

    bool saturation_at_p(double p, Saturation& ends) const override {
        const Lock lock;
        return dome_.at(Var::P, p, ends);
    }
    bool saturation_at_T(double T, Saturation& ends) const override {
        const Lock lock;
        return dome_.at(Var::T, T, ends);
    }

    [[nodiscard]] std::vector<Border> borders() const override {
        const FluidConstants& c = constants_;
        std::vector<Border> lines = {{Border::Kind::coldest, 0, p_melting_, [T = c.T_min](double /*p*/) { return T; }},
                                     {Border::Kind::hottest, 0, c.p_max, [T = c.T_max](double /*p*/) { return T; }}};
        if (p_melting_ < c.p_max)
            lines.push_back({Border::Kind::coldest, p_melting_, c.p_max, [this](double p) { return coldest_T(p); }});
        return lines;
    }

    [[nodiscard]] double viscosity(const Point& point) const override {
        return fluid_.transport(point.T, point.rho).viscosity;
    }
    [[nodiscard]] double conductivity(const Point& point) const override {
        return fluid_.transport(point.T, point.rho).conductivity;
    }
    [[nodiscard]] double surface_tension(double T) const override {
        if (!constants_.has_surface_tension || !admit(T, constants_.T_min, constants_.T_critical)) return not_a_number;
        return T >= fluid_.stated().T_critical ? 0 : fluid_.surface_tension(T);
    }

    [[nodiscard]] double alpha(Part part, int tau_order, int delta_order, double T, double rho) const override {
        return fluid_.alpha(part, tau_order, delta_order, T, rho);
    }

    [[nodiscard]] double melting_p(double T) const override { return fluid_.melting_p(T); }
    [[nodiscard]] double melting_T(double p) const override {
        const Lock lock;
        const double rough = fluid_.rough_melting_T(p);
        return std::isnan(rough) ? rough : polished_T([this](double T) { return melting_p(T); }, p, rough);
    }
    [[nodiscard]] std::optional<MeltingRange> melting_range() const override {
        const FluidConstants& c = constants_;
        const double T_top = melting_T(c.p_max);
        if (std::isnan(T_top)) return std::nullopt;
        return MeltingRange{std::min(c.T_min, T_top), std::max(c.T_min, T_top), c.p_triple, c.p_max};
    }

    [[nodiscard]] std::optional<std::string> string_constant(const std::string& key) const override {
        if (key == "name" || key == "REFPROP_name") return constants_.name;
        if (key == "pure") return constants_.pseudo_pure ? "false" : "true";
        if (key == "CAS" && !fluid_.cas().empty()) return fluid_.cas();
        return std::nullopt;
    }
    [[nodiscard]] double number_constant(const std::string& key) const override {
        return key == "dipole_moment" ? fluid_.dipole_moment() : not_a_number;
    }

  private:
    /// The pressure above which the melting line, and not T_min, is the cold limit; p_max if there is none.
    [[nodiscard]] double find_melting_pressure() const {
        const FluidConstants& c = constants_;
        const auto excess = [&](double p) {
            const double T = melting_T(p);
            return std::isnan(T) ? -1 : T - c.T_min;
        };
        if (excess(c.p_max) <= 0) return c.p_max;
        for (double high = c.p_max; high > c.p_sat_min; high /= 4) {
            const double low = std::max(high / 4, c.p_sat_min);
            if (excess(low) <= 0) return root_or_closest(excess, low, high);
        }
        return c.p_sat_min;
    }

    [[nodiscard]] double coldest_T(double p) const {
        const double T_min = constants_.T_min;
        return p > p_melting_ ? std::min(std::fmax(melting_T(p), T_min), constants_.T_max) : T_min;
    }

    /// Checks one input by itself. For D, H, S and U the bounds only keep the arithmetic finite.
    Status check(Var var, double& value, bool saturated, std::string* why) const {
        const FluidConstants& c = constants_;
        const char* range = saturated ? "the saturation range" : "the range of REFPROP's equation";
        const char* advice = saturated ? "For a single phase use PT_INPUTS." : "";
        if (var == Var::T) {
            if (std::isless(value, c.T_min)) advice = "Below it the fluid may be solid.";
            return admit_input(var, value, c.T_min, saturated ? c.T_critical : c.T_max, range, advice, why);
        }
        if (var == Var::P)
            return admit_input(var, value, saturated ? c.p_sat_min : p_min, saturated ? c.p_sat_max : c.p_max, range,
                               advice, why);
        if (var == Var::Q) return admit_input(var, value, 0, 1, "the range", "", why);
        return admit_input(var, value, var == Var::D ? rho_min : -1e10, var == Var::D ? 1e5 : 1e10,
                           "the range of any fluid", "", why);
    }

    [[nodiscard]] SaturationFunction saturation() const {
        return [this](double p, Saturation& ends) { return dome_.at(Var::P, p, ends); };
    }

    Status flash_at_quality(const Target& target, State& state, std::string* why) const {
        const double Q = target.x_value;
        Saturation ends;
        if (target.y == Var::T || target.y == Var::P) {
            const bool exists = dome_.at(target.y, target.y_value, ends);
            const bool glides = target.y == Var::T && constants_.pseudo_pure;
            if (exists && glides && find_in_glide(Q, ends, state)) return Status::ok;
            if (!exists || (glides && Q != 0 && Q != 1))
                return refuse_target(target, "two-phase state", "REFPROP finds no saturation state there", why);
            state = mix(ends, Q);
            return Status::ok;
        }
        if (find_at_quality(constants_, saturation(), Q, target.y, target.y_value, survey().tie_lines, state))
            return Status::ok;
        return refuse_in_range(target, "two-phase state", why);
    }

    /// A blend's state at (Q, T) lies on the tie line of one pressure, between those of the dew and the bubble point at
    /// T. False if that is beyond the dome's range.
    bool find_in_glide(double Q, const Saturation& at_T, State& state) const {
        const auto tie_line = [this](double p, Saturation& ends) {
            return dome_.at(Var::P, std::clamp(p, constants_.p_sat_min, constants_.p_sat_max), ends);
        };
        Saturation low, high;
        return tie_line(at_T.vapour.p, low) && tie_line(at_T.liquid.p, high) &&
               solve_at_quality(constants_, saturation(), Q, Var::T, at_T.liquid.T, low, high, state);
    }

    Status flash_PT(const Target& target, Side side, State& state, std::string* why) const {
        const FluidConstants& c = constants_;
        const double p = target.x_value, T = target.y_value, T_melting = coldest_T(p);
        if (T < T_melting * (1 - slack)) {
            return refuse(Status::out_of_range, why, "At p = {} Pa and T = {} K the fluid is solid: it melts at {} K.",
                          p, T, T_melting);
        }
        Saturation ends;
        if (!c.pseudo_pure && p == c.p_critical && T == c.T_critical && dome_.at(Var::P, p, ends)) {
            state = {ends.liquid, -1, {}};
            return Status::ok;
        }
        if (dome_.at(Var::T, T, ends) && p >= ends.vapour.p * (1 - saturation_band) &&
            p <= ends.liquid.p * (1 + saturation_band)) {
            if (side == Side::either) return refuse_on_saturation(p, T, why);
            // Any state in the dome will do: the imposed phase is followed from its end of the tie line.
            state = mix(ends, 0.5);
            return Status::ok;
        }
        return flash_single_phase(Pair::PT, target, state, why);
    }

    Status flash_other(Pair pair, const Target& target, State& state, std::string* why) const {
        const FluidConstants& c = constants_;
        const auto by_T = c.pseudo_pure ? std::nullopt : with_first(Var::T, target);
        Saturation ends;
        const bool wet =
            by_T ? dome_.at(Var::T, by_T->x_value, ends) && state_on_tie_line(c, ends, by_T->y, by_T->y_value, state)
                 : solve_two_phase(c, saturation(), target, c.p_sat_min, c.p_sat_max, state);
        return wet ? Status::ok : flash_single_phase(pair, target, state, why);
    }

    /// Newton's method on REFPROP's equation: from REFPROP's own flash, and where there is none or it fails, from the
    /// nearest surveyed states.
    Status flash_single_phase(Pair pair, const Target& target, State& state, std::string* why) const {
        const auto succeeds = [&](Point point) {
            if (!converge(pair, target, point) || !settle(point)) return false;
            state = {point, -1, {}};
            return true;
        };
        const auto rough = pair == Pair::DT ? Point{} : fluid_.rough_flash(pair, target.x_value, target.y_value);
        if (rough && succeeds(*rough)) return Status::ok;
        if (pair != Pair::DT) {
            for (const Point& start : starts_for(target))
                if (succeeds(start)) return Status::ok;
        }
        return refuse_in_range(target, "fluid state", why);
    }

    bool converge(Pair pair, const Target& target, Point& point) const {
        if (pair == Pair::DT) {
            point = fluid_.point(target.y_value, target.x_value);
            return true;
        }
        if (refine(*this, target, point)) return true;
        // In a thin gas h and u hardly depend on the density, so rounding keeps the steps from becoming small.
        if (pair == Pair::HT || pair == Pair::TU) return refine(*this, target, point, 1e-4);
        if (pair != Pair::SU) return false;

        // On a liquid's isentrope u is nearly a parabola about p = 0, and a shallow one: keep to the isentrope.
        double p = std::max(point.p, constants_.p_critical);
        for (int count = 0; count < 20 && refine(*this, {Var::P, p, Var::S, target.x_value}, point); ++count) {
            const double shortfall = target.y_value - point.u();
            if (std::abs(shortfall) < 1e-3 * snap_width(constants_, Var::U, 0)) return true;
            p *= std::sqrt(std::clamp(1 + 2 * shortfall * point.w_squared() * std::pow(point.rho / p, 2), 0.01, 100.0));
        }
        return false;
    }

    /// Moves a root that is within the slack of the range onto it. False if it is further out, or not the stable state.
    bool settle(Point& point) const {
        const FluidConstants& c = constants_;
        if (!point.stable() || point.p <= 0 || point.p > c.p_max * (1 + slack)) return false;
        point.p = std::min(point.p, c.p_max);
        if (point.T < coldest_T(point.p) * (1 - slack) || point.T > c.T_max * (1 + slack)) return false;
        point.T = std::clamp(point.T, c.T_min, c.T_max);
        Saturation ends;
        // Next to the critical point the saturated densities are only this good.
        const double doubt = point.T > 0.999 * c.T_critical ? 1e-5 : 1e-9;
        return !dome_.at(Var::T, point.T, ends) || point.rho >= ends.liquid.rho * (1 - doubt) ||
               point.rho <= ends.vapour.rho * (1 + doubt);
    }

    /// The surveyed states nearest to the target, after the saturated phases at its T or p, or a state on its isochore.
    [[nodiscard]] std::vector<Point> starts_for(const Target& target) const {
        const FluidConstants& c = constants_;
        const auto offset = [&](const Point& from, Var var, double value) {
            if (var == Var::P) return 0.3 * std::log(value / from.p);
            if (var == Var::D) return 0.3 * std::log(value / from.rho) + 2 * (value - from.rho) / c.rho_critical;
            return (value - from[var]) /
                   (var == Var::T ? 0.1 * c.T_critical : (var == Var::S ? c.R : c.R * c.T_critical));
        };
        std::vector<std::pair<double, const Point*>> ranked;
        for (const Point& point : survey().points)
            ranked.emplace_back(
                std::hypot(offset(point, target.x, target.x_value), offset(point, target.y, target.y_value)), &point);
        const auto count = std::min<std::ptrdiff_t>(6, static_cast<std::ptrdiff_t>(ranked.size()));
        std::partial_sort(ranked.begin(), ranked.begin() + count, ranked.end());

        std::vector<Point> starts;
        for (const Var var : {Var::T, Var::P}) {
            Saturation ends;
            const auto led = with_first(var, target);
            if (led && dome_.at(var, led->x_value, ends)) starts.insert(starts.end(), {ends.vapour, ends.liquid});
        }
        if (target.x == Var::D) starts.push_back({1.01 * c.T_critical, target.x_value});
        for (std::ptrdiff_t k = 0; k < count; ++k) starts.push_back(*ranked[k].second);
        return starts;
    }

    Status refuse_in_range(const Target& target, const char* kind, std::string* why) const {
        if (why == nullptr) return Status::out_of_range;
        const FluidConstants& c = constants_;
        return refuse_target(target, kind,
                             text("REFPROP's equation covers {} to {} K up to {} Pa, where the fluid is not solid",
                                  c.T_min, c.T_max, c.p_max),
                             why);
    }

    /// States spread over the whole range, made when first needed.
    struct Survey {
        std::vector<Saturation> tie_lines;  ///< in order of pressure
        std::vector<Point> points;
    };
    const Survey& survey() const {
        if (!survey_.tie_lines.empty()) return survey_;
        const FluidConstants& c = constants_;
        constexpr int steps = 24;
        Saturation ends;
        for (int k = steps; k >= 0; --k) {
            const double p = c.p_sat_max * std::pow(c.p_sat_min / c.p_sat_max, std::pow(1.0 * k / steps, 3));
            if (!dome_.at(Var::P, k == steps ? c.p_sat_min : p, ends)) continue;
            survey_.tie_lines.push_back(ends);
            if (k > 1) survey_.points.insert(survey_.points.end(), {ends.liquid, ends.vapour});
        }
        for (const double reduced : {1e-6, 1e-4, 1e-2, 0.1, 0.5, 1.1, 1.5, 2.5, 5.0, 12.0, 30.0, 100.0, 1e4}) {
            const double p = std::min(reduced * c.p_critical, c.p_max), T_low = coldest_T(p);
            for (int k = 0; k <= 10; ++k) {
                const double T = k == 10 ? 1.02 * c.T_critical : T_low * std::pow(c.T_max / T_low, k / 9.0);
                const auto rough = fluid_.rough_flash(Pair::PT, p, T);
                const Point point = rough ? fluid_.point(T, rough->rho) : Point{};
                if (point.stable() && point.p > 0) survey_.points.push_back(point);
            }
            if (p == c.p_max) break;
        }
        return survey_;
    }

    Fluid fluid_;
    Dome dome_;
    double p_melting_ = 0;
    mutable Survey survey_;  ///< under the Lock
};

}  // namespace

std::shared_ptr<const sbtl::Source> source_of(const Settings& settings, const std::string& name) {
    const std::string path = library_path(settings);
    const int threshold = settings.error_threshold;
    const Lock lock;
    Library& library = Library::at(path);
    const FluidFiles files = FluidFiles::find(settings, name);
    const std::uint64_t fingerprint =
        hash_of(text("{}|{}|{}|{}", code_digest, library.version, threshold, files.pseudo_pure), files.content);

    // A library knows its current fluid by address, so a source is never destroyed.
    static Immortal<std::map<std::string, std::shared_ptr<const sbtl::Source>>> sources;
    auto& source = sources.get()[text("{}|{}|{}|{}", path, files.fluid, files.mixture, fingerprint)];
    try {
        if (!source) source = std::make_shared<const REFPROPSource>(library, files, threshold, fingerprint);
    } catch (const CoolPropBaseError&) {
        library.current = nullptr;
        throw;
    }
    return source;
}

std::string library_version(const Settings& settings) {
    const Lock lock;
    try {
        return Library::at(library_path(settings)).version;
    } catch (const ValueError&) {
        return "n/a";
    }
}

}  // namespace CoolProp::detail::refprop

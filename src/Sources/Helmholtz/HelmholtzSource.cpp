#include "Sources/Helmholtz/HelmholtzSource.h"

#include "Sources/Helmholtz/Flash/Flash.h"
#include "Sources/Helmholtz/Saturation/TieLines.h"
#include "Support/Text/Text.h"
#include "Support/Warnings.h"

namespace CoolProp::detail::helmholtz {
namespace {

using sbtl::not_a_number;

/// alpha takes a T and a rho up to here, far beyond any range, where its powers cannot yet overflow.
constexpr double alpha_T_lowest = 1e-3, alpha_highest = 1e9;
/// The vector kernel gives derivatives times delta. Below the first of these reduced densities, dividing by delta would
/// magnify their rounding by more than two digits; below the second, ln delta nears the limit of the kernel's
/// exponents.
constexpr double min_kernel_delta_for_derivatives = 0.01, min_kernel_delta = 1e-200;

bool within(double value, double low, double high) noexcept {
    return std::isgreaterequal(value, low) && std::islessequal(value, high);
}

}  // namespace

HelmholtzSource::HelmholtzSource(const Json& record, const std::optional<Json>& transport, std::uint64_t fingerprint,
                                 const HelmholtzSettings& settings, References references)
    : record_(read_record(record)),
      settings_(settings),
      equation_(record_.terms, record_.constants.R, record_.constants.T_reducing, record_.constants.rho_reducing),
      model_(published_model()) {
    constants_ = record_.constants;
    constants_.fingerprint = fingerprint;
    const Point& top = model_.dome.top().vapour;
    if (!constants_.pseudo_pure) {
        constants_.T_critical = top.T;
        constants_.p_critical = top.p;
        constants_.rho_critical = top.rho;
    }
    constants_.p_sat_min = model_.dome.bottom().vapour.p;
    constants_.p_sat_max = top.p;
    constants_.saturation_joints = model_.dome.joints();

    for (const auto& [key, name] :
         {std::pair{"viscosity", "BibTeX-VISCOSITY"}, {"conductivity", "BibTeX-CONDUCTIVITY"}}) {
        std::optional<Json> block = transport ? transport->find(key) : std::nullopt;
        if (block && block->is_array()) block = (*block)[std::size_t{0}];
        record_.strings[name] = block && block->contains("BibTeX") ? (*block)["BibTeX"].as_string() : "";
    }
    if (transport) add_transport(record, *transport, std::move(references));
}

Model HelmholtzSource::published_model() const {
    const std::string& name = record_.constants.name;
    try {
        const auto dome = dome_down_to(record_.constants.T_min);
        const Range range(record_, *dome, Reach::published);
        if (const auto span = dome->unconverged()) {
            warn(
                text("The saturation curve of \"{}\" could not be fitted to {} between {} and {} K, so its saturated "
                     "states are less accurate there. Its equation or its ancillaries are not smooth.",
                     name, sbtl::saturation_snap, dome->value(DomeSide::liquid, Var::T, span->second),
                     dome->value(DomeSide::vapour, Var::T, span->first)));
        }
        if (const auto p_end = range.melting_line_end()) {
            warn(
                text("The melting line of \"{}\" cannot be continued from {} Pa to its highest pressure, {} Pa. Its "
                     "last temperature is taken for the rest.",
                     name, *p_end, range.p_highest()));
        }
        return {equation_, record_.constants, dome, range};
    } catch (const ValueError& error) {
        throw ValueError(text("The fluid \"{}\" cannot be used: {}.", name, error.what()));
    }
}

std::shared_ptr<const Superancillary> HelmholtzSource::dome_down_to(double T) const {
    return std::make_shared<const Superancillary>(equation_, tie_lines_of(equation_, record_, T),
                                                  !settings_.superancillaries);
}

const Model& HelmholtzSource::model(Reach reach) const {
    if (reach == Reach::published) return model_;
    return wider_models_[static_cast<int>(reach) - 1].get([&] {
        Range range(record_, model_.dome, reach);
        auto dome =
            reach == Reach::supercooled ? model(Reach::extended).shared_dome : dome_down_to(range.T_saturation());
        return std::make_unique<Model>(equation_, constants_, std::move(dome), std::move(range));
    });
}

void HelmholtzSource::add_transport(const Json& record, const Json& block, References references) {
    transport::Fluid fluid{this, {}, {}, std::move(references)};
    fluid.residual = [&equation = equation_](double T, double rho) {
        const Alpha sum = equation.residual(equation.reduce(T, rho));
        return transport::Residual{sum.a, sum.t, sum.d, sum.dd, sum.dt};
    };
    if (record.contains("ANCILLARIES") && record["ANCILLARIES"].contains("rhoV")) {
        fluid.vapour_density = [line = read_ancillary(record["ANCILLARIES"]["rhoV"], constants_.molar_mass)](double T) {
            return line.scale * std::exp(line.ln_ratio(T));
        };
    }
    transport_.emplace(block, std::move(fluid));
    constants_.has_viscosity = transport_->has_viscosity();
    constants_.has_conductivity = transport_->has_conductivity();
    constants_.chaotic_transport = transport_->needs_conformal_state();
}

/// The widest reach that these inputs may use.
Reach HelmholtzSource::reach_for(sbtl::Pair pair, double second, sbtl::Phase imposed) const {
    if (settings_.limits_lifted != nullptr && settings_.limits_lifted()) return Reach::unchecked;
    if (settings_.strict_limits) return Reach::published;
    const bool below_T_min = pair == sbtl::Pair::DT && second < constants_.T_min;
    const bool one_phase = sbtl::detail::side_of(imposed) != sbtl::detail::Side::either;
    return below_T_min || one_phase ? Reach::supercooled : Reach::extended;
}

// Each reach answers only what the narrower ones refuse, so a state in the published range wins over any other.
sbtl::Status HelmholtzSource::flash(sbtl::Pair pair, double first, double second, sbtl::Phase imposed,
                                    sbtl::State& state, std::string* why) const {
    try {
        const auto solve = [&](Reach reach, std::string* reason) {
            return helmholtz::flash(*this, model(reach), pair, first, second, imposed, state, reason);
        };
        Status status = solve(Reach::published, nullptr);
        if (status == Status::ok) return status;
        const bool may_widen = status == Status::out_of_range && std::isfinite(first) && std::isfinite(second);
        const Reach widest = may_widen ? reach_for(pair, second, imposed) : Reach::published;
        Reach reach = Reach::published;
        while (status == Status::out_of_range && reach < widest) {
            reach = static_cast<Reach>(static_cast<int>(reach) + 1);
            status = solve(reach, nullptr);
        }
        if (status == Status::ok || why == nullptr) return status;

        // A state beyond the melting line is named as such, whichever inputs led to it.
        if (status == Status::out_of_range && reach == Reach::extended && pair != sbtl::Pair::PT &&
            solve(Reach::supercooled, nullptr) == Status::ok && !state.two_phase()) {
            std::string reason;
            if (model(reach).range.check(state.point.T, state.point.p, &reason) != Status::ok)
                return refuse_beyond_range(sbtl::detail::target_of(pair, first, second), reason, why);
        }
        return solve(reach, why);
    } catch (const ValueError& error) {  // only iteration for a tie line throws
        return sbtl::refuse(Status::internal_error, why, "The flash failed: {}.", error.what());
    }
}

Point HelmholtzSource::evaluate(int /*branch*/, double T, double rho, double /*p*/) const {
    return equation_.evaluate(T, rho);
}

sbtl::Curvature HelmholtzSource::curvature(const Point& point) const { return equation_.curvature(point.T, point.rho); }

bool HelmholtzSource::saturation_at_p(double p, Saturation& ends) const { return model_.saturation_at_p(p, ends); }

bool HelmholtzSource::saturation_at_T(double T, Saturation& ends) const {
    if (!within(T, constants_.T_min, model_.dome.top().liquid.T)) return false;
    ends = model_.dome.at_T(T);
    return true;
}

std::vector<sbtl::Border> HelmholtzSource::borders() const {
    const sbtl::FluidConstants& c = constants_;
    // Tables take the cold liquid from the extended range, and leave all else of it to the source.
    const Range extended(record_, model_.dome, Reach::extended);
    const double p_cold = extended.has_cold_liquid() && !settings_.strict_limits ? c.p_sat_min : c.p_max;
    std::vector<sbtl::Border> lines = model_.range.cold_borders(0, p_cold);
    for (sbtl::Border& line : extended.cold_borders(p_cold, c.p_max)) lines.push_back(std::move(line));
    lines.push_back({sbtl::Border::Kind::hottest, 0, c.p_max, [T = c.T_max](double /*p*/) { return T; }});
    return lines;
}

bool HelmholtzSource::is_extrapolated(const sbtl::State& state) const {
    return Source::is_extrapolated(state) ||
           (!state.two_phase() && model_.range.too_cold(state.point.T, state.point.p));
}

double HelmholtzSource::viscosity(const Point& point) const {
    return transport_ ? transport_->viscosity(point) : not_a_number;
}

double HelmholtzSource::conductivity(const Point& point) const {
    return transport_ ? transport_->conductivity(point) : not_a_number;
}

sbtl::Traced HelmholtzSource::trace(sbtl::Transport property, const Point& point) const {
    return transport_ ? transport_->trace(property, point) : sbtl::Traced{};
}

sbtl::Onset HelmholtzSource::conductivity_onset(const Point& point) const {
    return transport_ ? transport_->conductivity_onset(point) : sbtl::Onset{};
}

double HelmholtzSource::surface_tension(double T) const {
    // A correlation may end a little short of the equation's critical point. It has fallen to zero by then.
    const double T_end = std::max(record_.surface_tension.T_r, model_.dome.top().vapour.T);
    return constants_.has_surface_tension && within(T, 0, T_end) ? record_.surface_tension(T) : not_a_number;
}

double HelmholtzSource::alpha(Part part, int tau_order, int delta_order, double T, double rho) const {
    constexpr int highest = Derivatives::order;
    if (tau_order < 0 || delta_order < 0 || tau_order > highest - delta_order) return not_a_number;
    if (!within(T, alpha_T_lowest, alpha_highest) || !within(rho, 0, alpha_highest) ||
        (part == Part::ideal && rho == 0))
        return not_a_number;
    const Equation& equation = equation_;
    if (tau_order + delta_order > 2 ||
        rho < (delta_order > 0 ? min_kernel_delta_for_derivatives : min_kernel_delta) * equation.rho_reducing()) {
        return equation.derivatives(part == Part::ideal, T, rho).at[tau_order][delta_order];
    }
    const Reduced at = equation.reduce(T, rho);
    const Alpha sum = part == Part::ideal ? equation.ideal(at) : equation.residual(at);
    if (delta_order == 0) return tau_order == 0 ? sum.a : tau_order == 1 ? sum.t / at.tau : sum.tt / (at.tau * at.tau);
    return (delta_order == 2 ? sum.dd / at.delta : tau_order == 1 ? sum.dt / at.tau : sum.d) / at.delta;
}

std::optional<std::string> HelmholtzSource::string_constant(const std::string& key) const {
    const auto found = record_.strings.find(key);
    return found == record_.strings.end() ? std::nullopt : std::optional(found->second);
}

double HelmholtzSource::number_constant(const std::string& key) const {
    const auto found = record_.numbers.find(key);
    return found == record_.numbers.end() ? not_a_number : found->second;
}

}  // namespace CoolProp::detail::helmholtz

#include "Sources/Helmholtz/HelmholtzSource.h"

#include "Sources/Helmholtz/Flash/Flash.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail::helmholtz {
namespace {

using sbtl::not_a_number;

Model model_of(const FluidRecord& record, bool superancillaries) {
    try {
        return {record, superancillaries};
    } catch (const ValueError& error) {
        throw ValueError(text("The fluid \"{}\" cannot be used: {}.", record.constants.name, error.what()));
    }
}

bool within(double value, double low, double high) noexcept {
    return std::isgreaterequal(value, low) && std::islessequal(value, high);
}

}  // namespace

HelmholtzSource::HelmholtzSource(const Json& record, const std::optional<Json>& transport, std::uint64_t fingerprint,
                                 bool superancillaries, References references)
    : record_(read_record(record)), model_(model_of(record_, superancillaries)) {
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

void HelmholtzSource::add_transport(const Json& record, const Json& block, References references) {
    transport::Fluid fluid{this, {}, {}, std::move(references)};
    fluid.residual = [&equation = model_.equation](double T, double rho) {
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

sbtl::Status HelmholtzSource::flash(sbtl::Pair pair, double first, double second, sbtl::Phase imposed,
                                    sbtl::State& state, std::string* why) const {
    try {
        return Flash(*this, model_, state, why).run(pair, first, second, imposed);
    } catch (const ValueError& error) {  // only iteration for a tie line throws
        return sbtl::refuse(Status::internal_error, why, "The flash failed: {}.", error.what());
    }
}

Point HelmholtzSource::evaluate(int /*branch*/, double T, double rho, double /*p*/) const {
    return model_.equation.evaluate(T, rho);
}

sbtl::Curvature HelmholtzSource::curvature(const Point& point) const {
    return model_.equation.curvature(point.T, point.rho);
}

bool HelmholtzSource::saturation_at_p(double p, Saturation& ends) const {
    if (!within(p, constants_.p_sat_min, constants_.p_sat_max)) return false;
    ends = model_.dome.at_p(p);
    return true;
}

bool HelmholtzSource::saturation_at_T(double T, Saturation& ends) const {
    if (!within(T, constants_.T_min, model_.dome.top().liquid.T)) return false;
    ends = model_.dome.at_T(T);
    return true;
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

double HelmholtzSource::surface_tension(double T) const {
    // A correlation may end a little short of the equation's critical point. It has fallen to zero by then.
    const double T_end = std::max(record_.surface_tension.T_r, model_.dome.top().vapour.T);
    return constants_.has_surface_tension && within(T, 0, T_end) ? record_.surface_tension(T) : not_a_number;
}

double HelmholtzSource::alpha(Part part, int tau_order, int delta_order, double T, double rho) const {
    constexpr int highest = Derivatives::order;
    if (tau_order < 0 || delta_order < 0 || tau_order > highest - delta_order) return not_a_number;
    if (!within(T, 1e-3, 1e9) || !within(rho, 0, 1e9) || (part == Part::ideal && rho == 0)) return not_a_number;
    const Equation& equation = model_.equation;
    // The vector kernel is quicker, but in a dilute gas dividing by delta would magnify its rounding.
    if (tau_order + delta_order > 2 || rho < (delta_order > 0 ? 0.01 : 1e-200) * equation.rho_reducing()) {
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

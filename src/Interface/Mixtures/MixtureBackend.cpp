// A mixture's updates, batches and outputs.
#include "Interface/Mixtures/MixtureBackend.h"

#include <algorithm>

#include "CoolProp/Backends/Helmholtz/HelmholtzEOSBackend.h"
#include "CoolProp/Configuration.h"
#include "CoolProp/detail/Batch.h"
#include "Interface/Keys.h"
#include "Interface/Mixtures/PhaseEnvelope.h"
#include "Interface/State/GuessedRoot.h"
#include "Sources/Helmholtz/Transport/Mixtures/SurfaceTension.h"
#include "Support/Text/Json.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Interrupt.h"
#include "Thermo/Derivatives/BatchQuantities.h"

namespace CoolProp::detail {
namespace {

using mixtures::Basis;
using mixtures::Equilibrium;
using mixtures::MixtureSource;

/// As put_state, but what the lever rule gives one fluid comes from the phases' equilibrium.
sbtl::Status put_equilibrium(QuantityBlock& block, std::size_t i, const Equilibrium& found, const Batch& batch,
                             const MixtureSource& mixture) {
    const sbtl::Status status = put_state(block, i, found.state, batch, mixture);
    block[Quantity::Q_mass][i] = found.Q_mass;
    if (!found.state.two_phase()) return status;
    if (batch.wants(Quantity::surface_tension))
        block[Quantity::surface_tension][i] = transport::estimate_surface_tension(mixture, found);
    if ((batch.wanted & dome_slope_quantities) != 0)
        put_dome_slopes(block, i, mixture.two_phase_slopes(found).in_p_and_v(found.state.point.rho));
    return status;
}

/// The sum of the squares of what separates a state from each thing guessed, on that thing's scale.
double distance(const sbtl::State& state, const Guess& guess, double R) {
    const auto ratio = [](double value, double guessed) {
        return std::isfinite(guessed) && guessed > 0 ? std::log(value / guessed) : 0;
    };
    const auto gap = [](double value, double guessed) { return std::isfinite(guessed) ? value - guessed : 0; };
    const sbtl::Point& x = state.point;
    double sum = 0;
    for (const double part :
         {ratio(x.T, guess.T), ratio(x.p, guess.p), ratio(x.rho, guess.rho), gap(x.h, guess.h) / (R * x.T),
          gap(x.s, guess.s) / R, ratio(state.saturation.liquid.rho, guess.rho_liquid),
          ratio(state.saturation.vapour.rho, guess.rho_vapour)})
        sum += part * part;
    return sum;
}

// A line of constant Q has two roots of one T or p only where it turns. These say when a guess is so near to the usual
// root, and the line so far from turning, that the slow search for others is left out. Tuned on Amarillo.mix, whose dew
// line has a slope of 3 some 7 % of T from its cricondenbar. Wider limits could give the wrong root; narrower cost
// time.
constexpr double near_in_ln_T = 0.01, near_in_ln_p = 0.05;
constexpr double min_ln_slope = 3, max_ln_slope = 30;  ///< d ln p / d ln T along the line
constexpr double min_density_ratio = 2;                ///< a blend's line turns sharply near the critical point

bool is_plainly_meant(const MixtureSource& mixture, const Equilibrium& root, sbtl::Pair pair, const Guess& guess) {
    const sbtl::Point& x = root.state.point;
    const auto is_near = [](double value, double guessed, double limit) {
        return std::isless(std::abs(guessed - value), limit * value);
    };
    const bool near = (pair == sbtl::Pair::PQ && is_near(x.T, guess.T, near_in_ln_T)) ||
                      (pair == sbtl::Pair::QT && is_near(x.p, guess.p, near_in_ln_p));
    const sbtl::Saturation& ends = root.state.saturation;
    if (!near || ends.liquid.rho < min_density_ratio * ends.vapour.rho) return false;
    const mixtures::TwoPhaseSlopes slopes = mixture.two_phase_slopes(root);
    const double slope = mixtures::TwoPhaseSlopes::derivative(slopes.p, slopes.T, slopes.Q) * x.T / x.p;
    return std::isgreater(slope, min_ln_slope) && slope < max_ln_slope;
}

/// The bulk phase's fraction of each component over the incipient phase's.
std::vector<double> fraction_ratios(const MixtureSource& mixture, const mixtures::EnvelopePoint& point) {
    const std::vector<double>&bulk = mixture.mole_fractions(), &incipient = point.incipient_fractions;
    std::vector<double> ratios(bulk.size());
    for (std::size_t i = 0; i < bulk.size(); ++i) {
        if (incipient[i] > 0) {
            ratios[i] = bulk[i] / incipient[i];
            continue;
        }
        // The limit for a trace of it, at which its fugacities are equal.
        const MixtureSource forming(mixture.model(), incipient);
        ratios[i] = forming.potentials(point.incipient.T, point.incipient.rho).fugacity_coefficient[i] /
                    mixture.potentials(point.bulk.T, point.bulk.rho).fugacity_coefficient[i];
    }
    return ratios;
}

}  // namespace

MixtureBackend::MixtureBackend(std::shared_ptr<const MixtureSource> source, ReferenceOffset offset)
    : AbstractState(std::move(source)), fractions_(mixture().mole_fractions()) {
    mixture_ = true;
    offset_ = offset;
    for (const mixtures::Component& component : mixture().definition().components)
        names_.push_back(component.fluid->constants().name);
}

std::unique_ptr<AbstractState> MixtureBackend::clone() const { return std::make_unique<MixtureBackend>(*this); }

std::string MixtureBackend::backend_name() const {
    return get_backend_string(predefined_ ? HEOS_BACKEND_PURE : HEOS_BACKEND_MIX);
}

std::string MixtureBackend::fluid_param_string(const std::string& key) const {
    if (key == "name") return name();
    if (key == "pure") return "false";
    if (key == "aliases" || key == "aliases_bar") return {};
    std::vector<std::string> strings;
    for (const mixtures::Component& component : mixture().definition().components)
        strings.push_back(HelmholtzEOSBackend(component.fluid).fluid_param_string(key));
    if (key != "JSON") return strjoin(strings, "&");
    JsonValue records = JsonValue::array();
    for (const std::string& array : strings) records.push_back(Json::parse(array)[std::size_t{0}]);
    return records.dump();
}

// Setting the state

Basis MixtureBackend::basis() const noexcept {
    const PairKeys keys = pair_keys[pair_];
    return keys.first == iQmass || keys.second == iQmass ? Basis::mass : Basis::molar;
}

void MixtureBackend::solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) {
    require_fractions();
    count_source_lookup();
    std::string why;
    const sbtl::Status status = mixture().flash(pair, first, second, imposed, basis(), equilibrium_, &why);
    if (status != sbtl::Status::ok) fail_to_solve(status, why);
    has_equilibrium_ = true;
    adopt(equilibrium_.state, core);
}

std::optional<sbtl::State> MixtureBackend::guessed_root(sbtl::Pair pair, double first, double second,
                                                        sbtl::Phase /*imposed*/, const Guess& guess) {
    require_fractions();
    const auto guessed = {guess.T, guess.p, guess.rho, guess.h, guess.s, guess.rho_liquid, guess.rho_vapour};
    const bool any = std::any_of(guessed.begin(), guessed.end(), [](double value) { return std::isfinite(value); });
    if (!any || !decode(pair_).has_quality) return std::nullopt;
    const sbtl::Status usual =
        mixture().flash(pair, first, second, sbtl::Phase::not_imposed, basis(), equilibrium_, nullptr);
    if (usual == sbtl::Status::ok && is_plainly_meant(mixture(), equilibrium_, pair, guess)) return std::nullopt;
    const std::vector<Equilibrium> roots = mixture().quality_roots(pair, first, second, basis());
    if (roots.size() < 2) return std::nullopt;
    equilibrium_ = *std::min_element(roots.begin(), roots.end(), [&](const Equilibrium& one, const Equilibrium& other) {
        return distance(one.state, guess, fluid().R) < distance(other.state, guess, fluid().R);
    });
    has_equilibrium_ = true;
    return equilibrium_.state;
}

void MixtureBackend::calc_batch(const Batch& batch) const {
    require_fractions();
    QuantityBlock block;
    Equilibrium found;
    for (std::size_t start = 0; start < batch.count; start += QuantityBlock::size) {
        check_interrupt();
        const std::size_t count = std::min(QuantityBlock::size, batch.count - start);
        for (std::size_t i = 0, point = start; i < count; ++i, ++point) {
            batch.asked_source[point] = true;
            sbtl::Status status = mixture().flash(batch.pair, batch.first[point], batch.second[point], batch.imposed,
                                                  batch.mass_quality ? Basis::mass : Basis::molar, found, nullptr);
            if (status == sbtl::Status::ok) status = put_equilibrium(block, i, found, batch, mixture());
            batch.status[point] = static_cast<int>(status);
        }
        batch.deliver(block, start, count);
    }
}

// The phases

const Equilibrium& MixtureBackend::equilibrium() const {
    if (has_equilibrium_) return equilibrium_;
    count_source_lookup();
    const auto finds_two = [this](sbtl::Pair pair, double first, double second) {
        return mixture().flash(pair, first, second, sbtl::Phase::not_imposed, Basis::molar, equilibrium_, nullptr) ==
                   sbtl::Status::ok &&
               equilibrium_.state.two_phase();
    };
    // The core has the inputs exactly, but for u. Within its rounding of the envelope, the source may see one phase.
    const sbtl::Pair pair = decode(pair_).pair;
    const sbtl::State own{{core_.T, core_.rho, core_.p, core_.h, core_.s}, core_.Q, {}};
    if (!finds_two(pair, own[vars_of(pair).first], own[vars_of(pair).second]) &&
        !finds_two(sbtl::Pair::PQ, p(), core_.Q))
        fail(text("the two phases at T = {} K and p = {} Pa could not be found", T(), p()));
    has_equilibrium_ = true;
    return equilibrium_;
}

double MixtureBackend::vapour_fraction(parameters key) const {
    state();
    return input_or(key, key == iQ ? equilibrium().state.Q : equilibrium().Q_mass);
}

std::vector<double> MixtureBackend::phase_fractions(Side side) const {
    require_two_phase("a phase's composition");
    return side == Side::liquid ? equilibrium().x : equilibrium().y;
}

double MixtureBackend::saturated_output(parameters key, Side side) {
    require_two_phase("a saturated phase's output");
    const bool liquid = side == Side::liquid;
    if (key == iQ || key == iQmass) return liquid ? 0 : 1;
    if (key == iPhase || key == isurface_tension) return keyed_output(key);
    MixtureBackend phase(std::make_shared<const MixtureSource>(mixture().model(), phase_fractions(side), name()),
                         offset_);
    const sbtl::Saturation& ends = equilibrium().state.saturation;
    phase.adopt({liquid ? ends.liquid : ends.vapour, -1, {}}, phase.core_);
    phase.valid_ = true;
    return phase.keyed_output(key);
}

void MixtureBackend::require_model(parameters key) const {
    require_fractions();
    // Only a transport property can be lacking, and then a component says which.
    if (key != iviscosity && key != iconductivity && key != iPrandtl && key != isurface_tension) return;
    for (std::size_t i = 0; i < fractions_.size(); ++i) {
        if (fractions_[i] == 0) continue;
        try {
            const HelmholtzEOSBackend alone(component_at(i).fluid);
            static_cast<const AbstractState&>(alone).require_model(key);
        } catch (const NotAvailableError& lack) {
            throw NotAvailableError(text("{} has no estimate of {}, since one component has no model. {}", name(),
                                         name_of(key), lack.what()));
        }
    }
}

double MixtureBackend::surface_tension() {
    require_model(isurface_tension);
    require_two_phase("the surface tension");
    const double tension = calc_surface_tension();
    if (std::isnan(tension) && equilibrium().two_liquids)
        fail("the two phases are both liquids, between which no tension is estimated");
    return finite(tension, isurface_tension);
}

double MixtureBackend::calc_surface_tension() { return transport::estimate_surface_tension(mixture(), equilibrium()); }

mixtures::Potentials MixtureBackend::potentials() const {
    if (Q() < 0) return mixture().potentials(T(), rhomass());
    const bool liquid = Q() < 0.5;
    const sbtl::Point& phase = liquid ? equilibrium().state.saturation.liquid : equilibrium().state.saturation.vapour;
    return MixtureSource(mixture().model(), liquid ? equilibrium().x : equilibrium().y).potentials(phase.T, phase.rho);
}

double MixtureBackend::fugacity(std::size_t component) {
    component_at(component);
    return finite(potentials().fugacity[component], iGmolar_residual);
}

double MixtureBackend::fugacity_coefficient(std::size_t component) {
    component_at(component);
    if (Q() > 0 && Q() < 1)
        fail(
            text("at Q = {} each phase has its own fugacity coefficients. Divide fugacity by p, and by the fraction "
                 "that mole_fractions_liquid or mole_fractions_vapor gives",
                 Q()));
    return finite(potentials().fugacity_coefficient[component], iGmolar_residual);
}

double MixtureBackend::chemical_potential(std::size_t component) {
    const sbtl::FluidConstants& own = component_at(component).fluid->constants();
    const double shift = (offset_.h - T() * offset_.s) * own.molar_mass;
    if (fractions_[component] == 0)
        fail(text("the chemical potential of {} is minus infinity, since its fraction is 0", own.name));
    return finite(potentials().chemical_potential[component] + shift, iGmolar);
}

double MixtureBackend::excess(parameters key) const {
    double ideal = 0;
    for (std::size_t i = 0; i < fractions_.size(); ++i) {
        const double x = fractions_[i];
        if (x == 0) continue;
        const mixtures::Component& component = component_at(i);
        const sbtl::FluidConstants& own = component.fluid->constants();
        sbtl::State alone;
        std::string why;
        if (component.fluid->flash(sbtl::Pair::PT, p(), T(), sbtl::Phase::not_imposed, alone, &why) != sbtl::Status::ok)
            fail(text("an excess property needs {} alone at this T and p. {}", own.name, why));
        const double per_kilogram = key == iHmolar   ? alone.point.h + component.h_shift + offset_.h
                                    : key == iSmolar ? alone.point.s + component.s_shift + offset_.s
                                                     : 1 / alone.point.rho;
        ideal += x * (per_kilogram * own.molar_mass - (key == iSmolar ? gas_constant() * std::log(x) : 0));
    }
    return (key == iHmolar ? hmolar() : key == iSmolar ? smolar() : 1 / rhomolar()) - ideal;
}

// Constants, the critical points and the phase envelope

double MixtureBackend::trivial_keyed_output(parameters key) const {
    require_fractions();
    if (key == iP_reducing) return mixture().evaluate(0, fluid().T_reducing, fluid().rho_reducing, 0).p;
    if (key != iT_critical && key != iP_critical && key != irhomass_critical && key != irhomolar_critical)
        return AbstractState::trivial_keyed_output(key);
    const std::optional<mixtures::CriticalPoint> point = mixture().critical_point();
    if (!point)
        fail(
            "this composition has no stable critical point. all_critical_points gives the others, and T_reducing a "
            "temperature of the same order");
    if (key == iT_critical || key == iP_critical) return key == iT_critical ? point->T : point->p;
    return key == irhomass_critical ? point->rho : point->rho / molar_mass();
}

double MixtureBackend::get_fluid_constant(std::size_t component, parameters key) const {
    return HelmholtzEOSBackend(component_at(component).fluid).trivial_keyed_output(key);
}

std::vector<CriticalState> MixtureBackend::all_critical_points() const {
    require_fractions();
    std::vector<CriticalState> points;
    for (const mixtures::CriticalPoint& point : mixture().critical_points())
        points.push_back({point.T, point.p, point.rho / molar_mass(), point.stable});
    return points;
}

void MixtureBackend::build_phase_envelope(const std::string& type) {
    require_fractions();
    const int refinement = type == "none" ? 0 : type == "veryfine" ? 3 : 1;
    const mixtures::Envelope line =
        mixture().envelope(get_config_double(PHASE_ENVELOPE_STARTING_PRESSURE_PA), refinement);
    auto data = std::make_shared<PhaseEnvelopeData>();
    data->x = data->y = data->K = data->lnK = std::vector<std::vector<double>>(fractions_.size());
    for (const mixtures::EnvelopePoint& point : line.points) {
        add_envelope_point({point.bulk, molar_mass()}, {point.incipient, point.incipient_molar_mass}, point.Q, offset_,
                           *data);
        data->stable.push_back(point.stable);
        const std::vector<double> ratios = fraction_ratios(mixture(), point);
        for (std::size_t i = 0; i < fractions_.size(); ++i) {
            data->x[i].push_back(point.incipient_fractions[i]);
            data->y[i].push_back(fractions_[i]);
            data->K[i].push_back(ratios[i]);
            data->lnK[i].push_back(std::log(ratios[i]));
        }
    }
    const auto index = [](int found) { return found < 0 ? PhaseEnvelopeData::none : static_cast<std::size_t>(found); };
    data->iTsat_max = index(line.cricondentherm);
    data->ipsat_max = index(line.cricondenbar);
    data->icrit = index(line.critical);
    data->closed = data->TypeI = line.closed;
    data->built = true;
    envelope_ = std::move(data);
}

}  // namespace CoolProp::detail

// What a state of one fluid answers to the calls that are meant for mixtures.
#include "CoolProp/AbstractState.h"
#include "Support/Text/Text.h"

namespace CoolProp {
namespace {

/// How far a lone fraction may be from 1: enough for a sum that was normalised in floating point. It changes no result.
constexpr double fraction_tolerance = 1e-10;

constexpr const char* no_pairs = "one fluid has no binary interaction parameters. Name a mixture, as in \"R32&R125\"";

}  // namespace

void AbstractState::require_one_fluid(const std::vector<double>& fractions) const {
    if (mixture_) {
        throw CompositionError(detail::text(
            "{} takes no fractions by volume, and none while it is const. Use set_mole_fractions or set_mass_fractions",
            name()));
    }
    if (fractions.size() != 1 || !std::isless(std::abs(fractions[0] - 1), fraction_tolerance)) {
        throw CompositionError(detail::text(
            "{} is one fluid, so its composition is [1]. For a mixture name every component, as in \"R32&R125\"",
            name()));
    }
}

std::vector<double> AbstractState::phase_fractions(Side /*side*/) const {
    require_two_phase("a phase's composition");
    return {1.0};
}

double AbstractState::excess(parameters /*key*/) const {
    state();
    return 0;
}

std::vector<CriticalState> AbstractState::all_critical_points() const {
    return {{T_critical(), p_critical(), rhomolar_critical(), true}};
}

double AbstractState::get_binary_interaction_double(std::size_t /*i*/, std::size_t /*j*/,
                                                    const std::string& /*key*/) const {
    fail(no_pairs);
}

void AbstractState::set_binary_interaction_double(std::size_t /*i*/, std::size_t /*j*/, const std::string& /*key*/,
                                                  double /*value*/) {
    fail(no_pairs);
}

void AbstractState::set_binary_interaction_string(std::size_t /*i*/, std::size_t /*j*/, const std::string& /*key*/,
                                                  const std::string& /*value*/) {
    fail(no_pairs);
}

void AbstractState::apply_simple_mixing_rule(std::size_t /*i*/, std::size_t /*j*/, const std::string& /*rule*/) {
    fail(no_pairs);
}

}  // namespace CoolProp

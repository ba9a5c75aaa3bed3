// Valid states for the wild-input and the trap tests, and the backends that they cover.
#pragma once
#include <cstdlib>
#include <map>

#include "Interface/Keys.h"
#include "Support.h"
#include "Support/Text/Text.h"
#include "Tests/Sources/REFPROP/Mock.h"
#include "Tests/Sweep.h"

struct Subject {
    std::string backend, fluid;
};

inline const std::vector<Subject> subjects = {
    {"HEOS", "Water"},           {"IF97", "Water"},         {"REFPROP", "CO2"},
    {"SVDSBTL&HEOS", "Propane"}, {"SVDSBTL&IF97", "Water"}, {"BICUBIC&HEOS", "Propane"},
    {"TTSE&HEOS", "Propane"},    {"SBTL&IF97", "Water"},    {"HEOS", "Air"}};

/// States that lie exactly on the dome, the source's borders, its limits and the critical point.
inline std::vector<CoolProp::sbtl::State> boundary_states(const CoolProp::sbtl::Source& source, int draws) {
    using namespace CoolProp::sbtl;
    const FluidConstants& fluid = source.constants();
    std::vector<State> states;
    const auto add = [&](Pair pair, double first, double second) {
        State state;
        if (source.flash(pair, first, second, Phase::not_imposed, state, nullptr) == Status::ok)
            states.push_back(state);
    };
    Random random(5);
    std::vector<double> pressures = fluid.saturation_joints;
    pressures.insert(pressures.end(),
                     {fluid.p_sat_min, fluid.p_sat_max, fluid.p_critical, fluid.p_table_min, fluid.p_max});
    for (const Border& border : source.borders()) pressures.insert(pressures.end(), {border.p_low, border.p_high});
    for (int k = 0; k < draws; ++k) {
        for (const double p : pressures) add(Pair::PT, p, random.log_uniform(fluid.T_min, fluid.T_max));
    }
    for (int k = 0; k < 4 * draws; ++k) pressures.push_back(random.log_uniform(fluid.p_table_min, fluid.p_max));
    for (const double p : pressures) {
        for (const double Q : {0.0, 0.5, 1.0}) add(Pair::PQ, p, Q);
        for (const double T : {fluid.T_min, fluid.T_critical, fluid.T_max}) add(Pair::PT, p, T);
        for (const Border& border : source.borders()) {
            if (p >= border.p_low && p <= border.p_high) add(Pair::PT, p, border.T_of_p(p));
        }
    }
    add(Pair::DT, fluid.rho_critical, fluid.T_critical);
    return states;
}

/// What one input of a pair stands for.
struct InputKind {
    CoolProp::sbtl::Var var;
    double per_mass_unit;

    [[nodiscard]] double of(const CoolProp::sbtl::State& state) const { return state[var] * per_mass_unit; }
};

inline std::pair<InputKind, InputKind> kinds_of(CoolProp::input_pairs pair, double molar_mass) {
    const auto& decoding = CoolProp::detail::decode(pair);
    return {{decoding.vars.first, std::pow(molar_mass, decoding.first.power)},
            {decoding.vars.second, std::pow(molar_mass, decoding.second.power)}};
}

/// Whether that state can be given by that pair.
inline bool describes(CoolProp::input_pairs pair, const CoolProp::sbtl::State& state) {
    using CoolProp::sbtl::Var;
    const auto& decoding = CoolProp::detail::decode(pair);
    if (state.two_phase()) return decoding.pair != CoolProp::sbtl::Pair::PT;
    return decoding.vars.first != Var::Q && decoding.vars.second != Var::Q;
}

/// SVDSBTL_WILD_VALUES, or a count for every day.
inline long wild_value_count() {
    const char* given = std::getenv("SVDSBTL_WILD_VALUES");
    return given != nullptr ? std::atol(given) : 40000;
}

/// A long run has the default tables. A short one has coarse tables, which are quicker to build.
inline bool long_run() { return wild_value_count() >= 1000000; }

inline StatePointer state_of(const Subject& subject) {
    use_refprop();
    if (!long_run()) {
        for (const auto key : {TABULAR_NX, TABULAR_NY}) CoolProp::set_config_int(key, 50);
    }
    const bool coarse = !long_run() && mentions(subject.backend, "SVDSBTL");
    return StatePointer(
        CoolProp::AbstractState::factory(subject.backend, subject.fluid, coarse ? R"({"tolerance":1e-3})" : ""));
}

/// Counts faults by kind, and keeps the first example of each.
class FaultLog {
  public:
    void add(const std::string& kind, const std::string& example) {
        if (auto& [count, first] = faults_[kind]; count++ == 0) first = example;
    }
    [[nodiscard]] std::string report() const {
        std::string all;
        for (const auto& [kind, fault] : faults_) all += text("{} x {}: {}\n", fault.first, kind, fault.second);
        return all;
    }

  private:
    std::map<std::string, std::pair<long, std::string>> faults_;
};

// Compares a table backend with its source at seeded random states that no builder has seen.
#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "CoolProp/AbstractState.h"
#include "StateSampler.h"
#include "Support/Text/Text.h"

namespace sweep {

struct NamedPair {
    Pair pair;
    CoolProp::input_pairs key;
    const char* name;
};
inline constexpr std::array<NamedPair, 6> pairs{{{Pair::HP, CoolProp::HmassP_INPUTS, "HP"},
                                                 {Pair::PT, CoolProp::PT_INPUTS, "PT"},
                                                 {Pair::PS, CoolProp::PSmass_INPUTS, "PS"},
                                                 {Pair::DT, CoolProp::DmassT_INPUTS, "DT"},
                                                 {Pair::DU, CoolProp::DmassUmass_INPUTS, "DU"},
                                                 {Pair::HS, CoolProp::HmassSmass_INPUTS, "HS"}}};
/// Those with no table of their own.
inline constexpr std::array<NamedPair, 13> other_pairs{{{Pair::PQ, CoolProp::PQ_INPUTS, "PQ"},
                                                        {Pair::QT, CoolProp::QT_INPUTS, "QT"},
                                                        {Pair::QS, CoolProp::QSmass_INPUTS, "QS"},
                                                        {Pair::HQ, CoolProp::HmassQ_INPUTS, "HQ"},
                                                        {Pair::DQ, CoolProp::DmassQ_INPUTS, "DQ"},
                                                        {Pair::PU, CoolProp::PUmass_INPUTS, "PU"},
                                                        {Pair::DP, CoolProp::DmassP_INPUTS, "DP"},
                                                        {Pair::DH, CoolProp::DmassHmass_INPUTS, "DH"},
                                                        {Pair::DS, CoolProp::DmassSmass_INPUTS, "DS"},
                                                        {Pair::SU, CoolProp::SmassUmass_INPUTS, "SU"},
                                                        {Pair::ST, CoolProp::SmassT_INPUTS, "ST"},
                                                        {Pair::HT, CoolProp::HmassT_INPUTS, "HT"},
                                                        {Pair::TU, CoolProp::TUmass_INPUTS, "TU"}}};

/// (p, T) fixes no state in the dome, and a pair with Q none outside it.
inline bool fixes(Pair pair, const State& state) {
    return state.two_phase() ? pair != Pair::PT : vars_of(pair).first != Var::Q && vars_of(pair).second != Var::Q;
}

enum Property {
    T,
    p,
    rho,
    h,
    s,
    u,
    w,
    cp,
    cv,
    dp_dT,
    dp_drho,
    viscosity,
    conductivity,
    surface_tension,
    property_count
};
inline constexpr const char* property_names[] = {"T",
                                                 "p",
                                                 "rho",
                                                 "h",
                                                 "s",
                                                 "u",
                                                 "w",
                                                 "cp",
                                                 "cv",
                                                 "dp_dT",
                                                 "dp_drho",
                                                 "viscosity",
                                                 "conductivity",
                                                 "surface tension"};

struct Findings {
    std::size_t states = 0, unanswered = 0;
    std::array<double, property_count> worst{};  ///< in default tolerances
    std::array<std::size_t, property_count> beyond{};
    std::array<State, property_count> where{};

    State last_unanswered;

    void add(const Findings& other) {
        states += other.states;
        unanswered += other.unanswered;
        if (other.unanswered > 0) last_unanswered = other.last_unanswered;
        for (int i = 0; i < property_count; ++i) {
            beyond[i] += other.beyond[i];
            if (other.worst[i] > worst[i]) where[i] = other.where[i];
            worst[i] = std::max(worst[i], other.worst[i]);
        }
    }

    /// A line for each kind of fault; empty if there is none.
    [[nodiscard]] std::string faults(const std::string& label) const {
        const auto line = [&](const std::string& what, const State& at) {
            return CoolProp::detail::text("{}: {} at T = {} K, p = {} Pa, rho = {} kg/m3, Q = {}\n", label, what,
                                          at.point.T, at.point.p, at.point.rho, at.Q);
        };
        std::string lines =
            unanswered == 0 ? "" : line(std::to_string(unanswered) + " unanswered, the last", last_unanswered);
        for (int i = 0; i < property_count; ++i) {
            if (beyond[i] == 0) continue;
            lines += line(CoolProp::detail::text("{} beyond its tolerance {} times, by up to {:.3g}", property_names[i],
                                                 beyond[i], worst[i]),
                          where[i]);
        }
        return lines;
    }
};

/// A property of the source's state, and its default tolerance. The value is NaN where there is none to be near.
inline std::pair<double, double> truth_of(Property property, const State& state, const Source& source) {
    const auto& fluid = source.constants();
    const Point& x = state.point;
    const bool mixed = state.Q > 0 && state.Q < 1;
    const double energy = fluid.R * fluid.T_critical, loose = fluid.iapws_g13_limits ? 5e-6 : 1e-5;
    const auto relative = [](double value, double share) { return std::pair{value, share * value}; };
    if (mixed && property >= w && property != surface_tension) return {CoolProp::sbtl::not_a_number, 0};
    switch (property) {
        case T:
            return relative(x.T, 1e-6);
        case p:
            return {x.p, 1e-6 * std::max(x.p, mixed ? 0 : 0.01 * x.rho * x.w_squared())};
        case rho:
            return relative(x.rho, 1e-6);
        case h:
            return {x.h, 1e-6 * energy};
        case s:
            return {x.s, 1e-6 * fluid.R};
        case u:
            return {x.u(), 1e-6 * energy};
        case w:
            return relative(x.w(), loose);
        case cp:
            return relative(x.cp(), 1e-5);
        case cv:
            return relative(x.cv, 1e-5);
        case dp_dT:
            return {x.dp_dT, 1e-4 * std::max(std::abs(x.dp_dT), x.rho * fluid.R)};
        case dp_drho:
            return relative(x.dp_drho, 1e-4);
        case viscosity:
            return relative(source.viscosity(x), loose);
        case conductivity:
            return relative(source.conductivity(x), 1e-5);
        default:
            return {source.surface_tension(x.T), 1e-5 * source.surface_tension(fluid.T_min)};
    }
}

/// The first `properties` properties at each point, NaN where the source has no model.
struct Answers {
    std::vector<std::array<double, property_count>> values;
    std::vector<int> status;

    Answers(const CoolProp::AbstractState& table, CoolProp::input_pairs pair, const std::vector<double>& first,
            const std::vector<double>& second, int properties)
        : values(first.size()), status(first.size()) {
        using namespace CoolProp;
        const auto& fluid = table.source().constants();
        const BatchOutput outputs[] = {{iT},
                                       {iP},
                                       {iDmass},
                                       {iHmass},
                                       {iSmass},
                                       {iUmass},
                                       {ispeed_sound},
                                       {iCpmass},
                                       {iCvmass},
                                       {iP, iT, iDmass},
                                       {iP, iDmass, iT},
                                       {iviscosity},
                                       {iconductivity},
                                       {isurface_tension}};
        const bool modelled[] = {fluid.has_viscosity, fluid.has_conductivity, fluid.has_surface_tension};
        // A transport property goes in a batch of its own, since a hole in its correlation fails the whole row. The
        // statuses are those of the last batch.
        for (int end = properties, begin = 0; end > 0; end = begin) {
            begin = end > viscosity ? end - 1 : 0;
            const std::vector<BatchOutput> some(outputs + begin, outputs + end);
            std::vector<double> cells(first.size() * some.size(), sbtl::not_a_number);
            if (begin == 0 || modelled[begin - viscosity]) {
                table.fast_evaluate(pair, first.data(), second.data(), first.size(), some, cells.data(), cells.size(),
                                    status.data(), status.size());
            }
            for (std::size_t i = 0; i < cells.size(); ++i) values[i / some.size()][begin + i % some.size()] = cells[i];
        }
    }
};

/// Looks the states up in a batch, and compares the first `properties` properties with the source's answer to the same
/// inputs. States that the pair does not fix are left out.
inline Findings compare(const CoolProp::AbstractState& table, const NamedPair& pair, const std::vector<State>& states,
                        int properties = property_count) {
    const Source& source = table.source();
    const auto [x, y] = vars_of(pair.pair);
    std::vector<double> first, second;
    std::vector<const State*> drawn;
    for (const State& state : states) {
        if (!fixes(pair.pair, state)) continue;
        drawn.push_back(&state);
        first.push_back(state[x]);
        second.push_back(state[y]);
    }
    const Answers answers(table, pair.key, first, second, properties);

    Findings findings;
    for (std::size_t k = 0; k < first.size(); ++k) {
        State truth;
        const Status expected = source.flash(pair.pair, first[k], second[k], Phase::not_imposed, truth, nullptr);
        // A state drawn in (T, rho) may lie in the band round the saturation line that (p, T) refuses.
        if (expected == Status::two_phase_disallowed && answers.status[k] == static_cast<int>(expected)) continue;
        ++findings.states;
        if (expected != Status::ok || answers.status[k] != 0) {
            ++findings.unanswered;
            findings.last_unanswered = *drawn[k];
            continue;
        }
        // On the dome's very edge a single phase is as right an answer, and has no surface tension.
        const bool surely_wet = x == Var::Q || y == Var::Q || std::min(truth.Q, 1 - truth.Q) > 1e-6;
        for (int i = 0; i < std::min<int>(properties, surely_wet ? property_count : surface_tension); ++i) {
            const auto [value, limit] = truth_of(static_cast<Property>(i), truth, source);
            if (std::isnan(value)) continue;
            const double found = answers.values[k][i];
            const double error = found == value ? 0 : std::isnan(found) ? 1e99 : std::abs((found - value) / limit);
            if (!(error <= 1)) ++findings.beyond[i];
            if (!(error <= findings.worst[i])) {
                findings.worst[i] = error;
                findings.where[i] = truth;
            }
        }
    }
    return findings;
}

/// Compares every one of other_pairs, and describes its faults.
inline Findings compare_other_pairs(const CoolProp::AbstractState& table, const std::vector<State>& states,
                                    std::string& faults, int properties = property_count) {
    Findings all;
    for (const NamedPair& pair : other_pairs) {
        const Findings found = compare(table, pair, states, properties);
        faults += found.faults(table.name() + ' ' + pair.name);
        all.add(found);
    }
    return all;
}

}  // namespace sweep

// Compares a table backend with its source at seeded random states that no builder has seen.
#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "CoolProp/AbstractState.h"
#include "StateSampler.h"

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

enum Property { T, p, rho, h, s, u, w, cp, cv, dp_dT, dp_drho, viscosity, conductivity, property_count };
inline constexpr const char* property_names[] = {"T",  "p",  "rho",   "h",       "s",         "u",           "w",
                                                 "cp", "cv", "dp_dT", "dp_drho", "viscosity", "conductivity"};

struct Findings {
    std::size_t states = 0, unanswered = 0;
    std::array<double, property_count> worst{};  ///< in default tolerances
    std::array<std::size_t, property_count> beyond{};
    std::array<State, property_count> where{};

    State last_unanswered;

    void add(const Findings& other) {
        states += other.states;
        unanswered += other.unanswered;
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

/// Looks the states up in one batch, and compares the first `properties` properties with the source's answer to the
/// same inputs. For (p, T), two-phase states are left out, since that pair does not fix them.
inline Findings compare(const CoolProp::AbstractState& table, const NamedPair& pair, const std::vector<State>& states,
                        int properties = property_count) {
    using namespace CoolProp;
    const Source& source = table.source();
    const auto& fluid = source.constants();
    std::vector<BatchOutput> outputs{{iT},           {iP},      {iDmass},  {iHmass},         {iSmass},        {iUmass},
                                     {ispeed_sound}, {iCpmass}, {iCvmass}, {iP, iT, iDmass}, {iP, iDmass, iT}};
    if (fluid.has_viscosity) outputs.push_back({iviscosity});
    if (fluid.has_viscosity && fluid.has_conductivity) outputs.push_back({iconductivity});
    outputs.resize(std::min<std::size_t>(outputs.size(), properties));

    std::vector<double> first, second;
    std::vector<const State*> drawn;
    for (const State& state : states) {
        if (pair.pair == Pair::PT && state.two_phase()) continue;
        drawn.push_back(&state);
        first.push_back(state[vars_of(pair.pair).first]);
        second.push_back(state[vars_of(pair.pair).second]);
    }
    std::vector<double> out(first.size() * outputs.size());
    std::vector<int> status(first.size());
    // A transport property goes in a batch of its own, since a hole in its correlation fails the whole row.
    for (std::size_t end = outputs.size(), begin = 0; end > 0; end = begin) {
        begin = end > viscosity ? end - 1 : 0;
        const std::vector<BatchOutput> some(&outputs[begin], outputs.data() + end);
        std::vector<double> cells(first.size() * some.size());
        table.fast_evaluate(pair.key, first.data(), second.data(), first.size(), some, cells.data(), cells.size(),
                            status.data(), status.size());
        for (std::size_t i = 0; i < cells.size(); ++i)
            out[i / some.size() * outputs.size() + begin + i % some.size()] = cells[i];
    }

    Findings findings;
    for (std::size_t k = 0; k < first.size(); ++k) {
        State truth;
        const Status expected = source.flash(pair.pair, first[k], second[k], Phase::not_imposed, truth, nullptr);
        // A state drawn in (T, rho) may lie in the band round the saturation line that (p, T) refuses.
        if (expected == Status::two_phase_disallowed && status[k] == static_cast<int>(expected)) continue;
        ++findings.states;
        if (expected != Status::ok || status[k] != 0) {
            ++findings.unanswered;
            findings.last_unanswered = *drawn[k];
            continue;
        }
        const Point& x = truth.point;
        const bool mixed = truth.Q > 0 && truth.Q < 1;
        const double energy = fluid.R * fluid.T_critical, loose = fluid.source == "IF97" ? 5e-6 : 1e-5;
        const double sound = mixed ? 0 : x.w();
        for (std::size_t i = 0; i < (mixed ? std::min<std::size_t>(w, outputs.size()) : outputs.size()); ++i) {
            const double values[] = {x.T,  x.p,     x.rho,    x.h, x.s, x.u(), sound, mixed ? 0 : x.cp(),
                                     x.cv, x.dp_dT, x.dp_drho};
            const double value = i == viscosity      ? source.viscosity(x)
                                 : i == conductivity ? source.conductivity(x)
                                                     : values[i];
            const double limits[] = {1e-6 * x.T,     1e-6 * std::max(x.p, 0.01 * x.rho * sound * sound),
                                     1e-6 * x.rho,   1e-6 * energy,
                                     1e-6 * fluid.R, 1e-6 * energy,
                                     loose * value,  1e-5 * value,
                                     1e-5 * value,   1e-4 * std::max(std::abs(value), x.rho * fluid.R),
                                     1e-4 * value,   loose * value,
                                     1e-5 * value};
            const double found = out[k * outputs.size() + i];
            // Where a correlation has no value there is nothing to be near.
            if (i >= viscosity && std::isnan(value)) continue;
            const double error = found == value ? 0 : std::isnan(found) ? 1e99 : std::abs((found - value) / limits[i]);
            if (!(error <= 1)) ++findings.beyond[i];
            if (!(error <= findings.worst[i])) {
                findings.worst[i] = error;
                findings.where[i] = truth;
            }
        }
    }
    return findings;
}

}  // namespace sweep

#include "Interface/Check/Sweep.h"

#include <algorithm>

#include "Interface/Backends/Factory.h"
#include "Interface/Check/Answers.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Interrupt.h"
#include "Tiles/Format/Options.h"

namespace CoolProp::detail::sweep {
namespace {

using sbtl::Status;
using Verdicts = std::array<Verdict, property_count>;

constexpr double infinity = std::numeric_limits<double>::infinity();
/// Inputs between two looks for Ctrl-C. It bounds the memory too.
constexpr std::size_t block_size = 4096;

/// What became of one input.
struct Outcome {
    Verdicts verdicts;
    bool unanswered = false, hole = false;
};

/// Keeps the worse of the two. Any comparison is worse than none.
void keep_worse(Verdict& kept, const Verdict& other) {
    if (other.error > kept.error || std::isnan(kept.error)) kept = other;
}

class Judge {
  public:
    Judge(const AbstractState& table, const NamedPair& pair, const Scope& scope)
        : table_(table),
          single_(table.clone()),
          pair_(pair),
          scope_(scope),
          reference_(table.source(), tabulated_source(table), tolerance_of(table, scope)) {}

    /// Calls `report` with the index and the Outcome of each input.
    /// @param is_state  whether the source must answer the input with this index
    template <class IsState, class Report>
    void run(const double* first, const double* second, std::size_t count, IsState&& is_state, Report&& report) {
        for (std::size_t start = 0; start < count; start += block_size) {
            check_interrupt();
            const std::size_t size = std::min(block_size, count - start);
            const auto answers = batch_answers(table_, pair_.key, first + start, second + start, size, scope_);
            for (std::size_t k = start; k < start + size; ++k)
                report(k, judge(first[k], second[k], is_state(k), answers[k - start]));
        }
    }

  private:
    [[nodiscard]] bool covers(int property) const {
        return scope_.covers(static_cast<Property>(property), table_.source().constants());
    }

    [[nodiscard]] double tension_at(const State& state, double first, double second) const {
        if (!state.two_phase() || !covers(surface_tension)) return sbtl::not_a_number;
        if (reference_.glide == nullptr) return reference_.source.surface_tension(state.point.T);
        sbtl::detail::WetState wet;
        return reference_.glide->flash_wet(pair_.pair, first, second, wet) ? reference_.glide->tension_at(wet)
                                                                           : sbtl::not_a_number;
    }

    Outcome judge(double first, double second, bool is_state, const Answer& batch) {
        const Values single = single_answer(*single_, pair_.key, first, second, scope_);
        State state;
        const Status status = table_.source().flash(pair_.pair, first, second, Phase::not_imposed, state, nullptr);
        // A state drawn in (T, rho) may lie in the band round the saturation line that (p, T) refuses.
        if (status != Status::ok) return refused(is_state && status != Status::two_phase_disallowed, batch, single);

        const Truth truth(reference_, state, tension_at(state, first, second), scope_.groups);
        Outcome outcome;
        outcome.unanswered = std::isnan(batch.values[Q]) || std::isnan(single[Q]);
        for (const PropertyRun& run : batches) {
            if (!covers(run.first)) continue;
            const double *begin = truth.values().data() + run.first, *end = truth.values().data() + run.last + 1;
            const bool hole = needs_one_phase(run.last) && !is_mixture(state.Q) &&
                              std::any_of(begin, end, [](double value) { return std::isnan(value); });
            outcome.hole = outcome.hole || hole;
            for (int index = run.first; index <= run.last; ++index) {
                const auto property = static_cast<Property>(index);
                outcome.verdicts[property] = of_batch(truth, property, batch, hole);
                keep_worse(outcome.verdicts[property], of_value(truth, property, single, true));
            }
        }
        return outcome;
    }

    [[nodiscard]] Outcome refused(bool lost, const Answer& batch, const Values& single) const {
        Outcome outcome;
        outcome.unanswered = lost;
        outcome.hole = !lost;
        for (int property = 0; property < property_count; ++property) {
            if (!covers(property)) continue;
            const bool by_batch = batch.status[property] == fast_evaluate_ok;
            if (lost) {
                outcome.verdicts[property] = {infinity, Fault::lost};
            } else if (by_batch || !std::isnan(single[property])) {
                outcome.verdicts[property] = {infinity, Fault::invented, !by_batch};
            }
        }
        return outcome;
    }

    static Verdict of_value(const Truth& truth, Property property, const Values& found, bool from_update) {
        if (truth.excuses(property, found[Q])) return {};
        const double error = truth.error(property, found);
        const Fault fault = !(error > 1)                           ? Fault::none
                            : std::isnan(found[property])          ? Fault::missing
                            : std::isnan(truth.values()[property]) ? Fault::invented
                            : property == phase                    ? Fault::wrong_phase
                                                                   : Fault::beyond_limit;
        return {error, fault, from_update};
    }

    /// @param hole  the source lacks one of the values of this property's batch, which blanks the whole row
    static Verdict of_batch(const Truth& truth, Property property, const Answer& batch, bool hole) {
        const int status = batch.status[property];
        if (hole && !std::isnan(batch.values[property])) return {infinity, Fault::invented};
        if (hole)
            return status == fast_evaluate_unsupported_output ? Verdict{} : Verdict{infinity, Fault::wrong_status};
        const Verdict verdict = of_value(truth, property, batch.values, false);
        const bool sound = status == fast_evaluate_ok || std::isnan(verdict.error) || verdict.fault != Fault::none;
        return sound ? verdict : Verdict{infinity, Fault::wrong_status};
    }

    const AbstractState& table_;
    std::unique_ptr<AbstractState> single_;
    const NamedPair& pair_;
    const Scope& scope_;
    Reference reference_;
};

}  // namespace

std::string describe(const Verdict& verdict) {
    const char* const way = verdict.from_update ? "update" : "fast_evaluate";
    switch (verdict.fault) {
        case Fault::none:
            return "is within its limit";
        case Fault::beyond_limit:
            return text("is {:.3g} times its limit off, from {}", verdict.error, way);
        case Fault::wrong_phase:
            return text("is not that of any state within the limits, from {}", way);
        case Fault::missing:
            return text("has no value where the source has one, from {}", way);
        case Fault::invented:
            return text("has a value where the source has none, from {}", way);
        case Fault::wrong_status:
            return "has the wrong status: a hole needs 4 (unsupported_output), and a value 0";
        default:
            return "cannot be compared, since the source refuses its own state";
    }
}

void Findings::add(const Findings& other) {
    states += other.states;
    unanswered += other.unanswered;
    holes += other.holes;
    for (int property = 0; property < property_count; ++property) {
        compared[property] += other.compared[property];
        failed[property] += other.failed[property];
        if (other.worst[property] > worst[property]) where[property] = other.where[property];
        worst[property] = std::max(worst[property], other.worst[property]);
    }
}

std::string Findings::faults(const std::string& label) const {
    std::string lines;
    for (int property = 0; property < property_count; ++property) {
        if (failed[property] == 0) continue;
        const auto& [verdict, first, second, state] = where[property];
        lines += text(
            "{}: {} fails at {} of {} states. At worst it {}, with the inputs {} and {} (T = {} K, p = {} Pa, "
            "rho = {} kg/m3, Q = {})\n",
            label, property_names[property], failed[property], compared[property], describe(verdict), first, second,
            state.point.T, state.point.p, state.point.rho, state.Q);
    }
    return lines;
}

double tolerance_of(const AbstractState& table, const Scope& scope) {
    return scope.tolerance.value_or(
        sbtl::detail::TableOptions::parse(table.build_options_json(), source_names()).tolerance);
}

Findings compare(const AbstractState& table, const NamedPair& pair, const std::vector<State>& states,
                 const Scope& scope) {
    std::vector<double> first, second;
    std::vector<const State*> drawn;
    const bool has_glide = table.fluid_names().size() > 1;
    for (const State& state : states) {
        if (!fixes(pair.pair, state, has_glide)) continue;
        drawn.push_back(&state);
        first.push_back(state[vars_of(pair.pair).first]);
        second.push_back(state[vars_of(pair.pair).second]);
    }
    Findings findings;
    const auto is_state = [&](std::size_t k) { return !is_continued(*drawn[k]); };
    const auto record = [&](std::size_t k, const Outcome& outcome) {
        ++findings.states;
        findings.unanswered += outcome.unanswered ? 1 : 0;
        findings.holes += outcome.hole ? 1 : 0;
        for (int property = 0; property < property_count; ++property) {
            const Verdict& verdict = outcome.verdicts[property];
            if (std::isnan(verdict.error)) continue;
            findings.failed[property] += verdict.fault != Fault::none ? 1 : 0;
            if (++findings.compared[property] > 1 && verdict.error <= findings.worst[property]) continue;
            findings.worst[property] = verdict.error;
            findings.where[property] = {verdict, first[k], second[k], *drawn[k]};
        }
    };
    Judge(table, pair, scope).run(first.data(), second.data(), drawn.size(), is_state, record);
    return findings;
}

Findings compare_other_pairs(const AbstractState& table, const std::vector<State>& states, std::string& faults,
                             const Scope& scope) {
    Findings all;
    for (const NamedPair& pair : other_pairs) {
        const Findings found = compare(table, pair, states, scope);
        faults += found.faults(table.name() + ' ' + pair.name);
        all.add(found);
    }
    return all;
}

std::vector<Values> errors_at(const AbstractState& table, const NamedPair& pair, const double* first,
                              const double* second, std::size_t count, const Scope& scope) {
    std::vector<Values> errors(count);
    const auto is_state = [&](std::size_t k) { return !std::isnan(first[k] + second[k]); };
    const auto record = [&](std::size_t k, const Outcome& outcome) {
        for (int property = 0; property < property_count; ++property)
            errors[k][property] = outcome.verdicts[property].error;
    };
    Judge(table, pair, scope).run(first, second, count, is_state, record);
    return errors;
}

}  // namespace CoolProp::detail::sweep

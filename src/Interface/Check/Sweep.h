// Compares a table backend with its source: for the tests, sweep_tables, and `svdsbtl check` and `plot`.
//
// Each input is given to the source, to fast_evaluate, and to update and the getters. The backend must have the default
// reference state and no imposed phase.
#pragma once
#include <string>
#include <vector>

#include "CoolProp/AbstractState.h"
#include "Interface/Check/Limits.h"
#include "Interface/Check/Sampler.h"

namespace CoolProp::detail::sweep {

enum class Fault {
    none,
    beyond_limit,
    wrong_phase,
    missing,       ///< the source has a value and the table has none
    invented,      ///< the table has a value and the source has none
    wrong_status,  ///< a hole must have status 4, fast_evaluate_unsupported_output, and a value status 0
    lost,          ///< the source refuses a state that it gave itself from other inputs
};

/// One property at one input: the worse of the two ways to ask.
struct Verdict {
    /// As a share of the limit. Infinite for a fault other than beyond_limit, and NaN if there is nothing to compare.
    double error = sbtl::not_a_number;
    Fault fault = Fault::none;
    bool from_update = false;  ///< and not from fast_evaluate
};

struct Findings {
    /// Where a property's error was worst.
    struct Case {
        Verdict verdict;
        double first = 0, second = 0;  ///< the inputs
        State state;                   ///< the one drawn
    };

    std::size_t states = 0;
    std::size_t unanswered = 0;  ///< states of the source that the table, or the source itself, refused
    std::size_t holes = 0;       ///< states at which both lack a value, or which both refuse
    Values worst{};              ///< as shares of the limits
    std::array<std::size_t, property_count> compared{}, failed{};
    std::array<Case, property_count> where{};

    void add(const Findings& other);
    /// A line for each property that failed; empty if none did.
    [[nodiscard]] std::string faults(const std::string& label) const;
};

/// Such as "has a value where the source has none, from update".
std::string describe(const Verdict& verdict);

/// The scope's tolerance, or else the table's own.
double tolerance_of(const AbstractState& table, const Scope& scope);

/// States that the pair does not fix are left out.
Findings compare(const AbstractState& table, const NamedPair& pair, const std::vector<State>& states,
                 const Scope& scope = {});

/// Compares every one of other_pairs, and adds their faults to `faults`.
Findings compare_other_pairs(const AbstractState& table, const std::vector<State>& states, std::string& faults,
                             const Scope& scope = {});

/// Verdict::error for each property at each of `count` inputs, which should be those of states of the source.
std::vector<Values> errors_at(const AbstractState& table, const NamedPair& pair, const double* first,
                              const double* second, std::size_t count, const Scope& scope);

}  // namespace CoolProp::detail::sweep

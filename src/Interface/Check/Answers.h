// A backend's answers to a sweep's inputs, by each of the two ways that a program can ask.
#pragma once
#include <vector>

#include "CoolProp/AbstractState.h"
#include "Interface/Check/Limits.h"

namespace CoolProp::detail::sweep {

/// Q is always there, whatever the groups. A property outside the scope, or without a value, is NaN.
struct Answer {
    Values values;
    /// Of the batch that each property was asked for in.
    std::array<int, property_count> status;
};

/// A property without a value fails its whole row, so the properties go in several batches, one for each of these.
struct PropertyRun {
    Property first, last;
};
inline constexpr PropertyRun batches[] = {{T, w},
                                          {phase, phase},
                                          {cp, du_drho},
                                          {fundamental_derivative, fundamental_derivative},
                                          {viscosity, viscosity},
                                          {conductivity, conductivity},
                                          {surface_tension, surface_tension}};

/// From fast_evaluate.
std::vector<Answer> batch_answers(const AbstractState& table, input_pairs pair, const double* first,
                                  const double* second, std::size_t count, const Scope& scope);

/// From update and the getters. One that throws gives NaN.
Values single_answer(AbstractState& table, input_pairs pair, double first, double second, const Scope& scope);

}  // namespace CoolProp::detail::sweep

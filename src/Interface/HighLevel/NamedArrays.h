// Outputs by name at many points, for PropsSImulti, and for PropsSI and evaluate in Python.
#pragma once
#include <string>
#include <vector>

#include "CoolProp/AbstractState.h"

namespace CoolProp::detail {

struct ArrayQuery {
    std::vector<std::string> outputs;
    std::string name1, name2;
    const double *values1, *values2;
    std::size_t count;
    double* out;  ///< count rows of outputs.size() cells
};

/// Through fast_evaluate, with its NaN cells. Leaves `state` as it is.
/// @param strict  give no NaN, but throw for the first point that has one, with the reason
void evaluate_arrays(const AbstractState& state, const ArrayQuery& query, bool strict);

/// Each cell as PropsSI gives it, +infinity where that fails. Throws the first failure if every cell fails.
void props_arrays(const std::string& backend, const std::string& fluid, const ArrayQuery& query);

}  // namespace CoolProp::detail

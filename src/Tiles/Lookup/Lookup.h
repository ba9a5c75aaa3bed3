#pragma once
#include <optional>

#include "Tiles/Format/Decode.h"
#include "Tiles/Kernels/Kernel.h"

namespace CoolProp::sbtl::detail {

class Table;

struct GivenInputs {
    Pair pair;
    double first, second;
};

/// One solved state, and what is needed to find its other properties.
struct Lookup : TableState {
    const Table* table;  ///< null if no table holds the state
    double patch_weight;
    const Source* solver;  ///< the source that has solved the state, if one has; `point` is then complete
    Point point;
    Saturation ends;                 ///< of a two-phase state that no table holds
    bool has_ends;                   ///< false for such a state from the saturation rows, which give no tie line
    std::optional<Pair> other_pair;  ///< the pair of (a, b), if Newton from another pair's table has solved the state
    GivenInputs inputs;              ///< set unless a kernel has answered
    double h_shift, s_shift;         ///< from the solver's reference state to ours

    /// @param by  null if the state came from the saturation table
    void adopt(const State& found, const Source* by) noexcept;
    /// A state from the saturation rows, which is in `state` already.
    void adopt_from_rows() noexcept {
        table = nullptr;
        solver = nullptr;
        has_ends = false;
    }
    /// One slot of a group other than the state, or several, for a single phase. Slots that are not in
    /// `wanted` are undefined.
    [[nodiscard]] Slots slots(Group group, unsigned wanted);
    /// What those slots of the derivatives group give.
    [[nodiscard]] DecodedDerivatives<double> derivatives(unsigned wanted);
    [[nodiscard]] double fundamental_derivative() {
        return slots(Group::curvature,
                     bit_of(curvature_slot::fundamental_derivative))[curvature_slot::fundamental_derivative];
    }

  private:
    [[nodiscard]] Slots slots_carefully(Group group, unsigned wanted);
};

/// Where Newton's method on one of the source's equations starts from.
inline Point start_from(const BasicState& state, int branch) noexcept {
    Point start;
    start.T = state.T;
    start.rho = state.rho;
    start.p = state.p;
    start.branch = branch;
    return start;
}

}  // namespace CoolProp::sbtl::detail

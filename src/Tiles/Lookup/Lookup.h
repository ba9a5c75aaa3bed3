#pragma once
#include <optional>

#include "Numerics/FlatAtlas.h"
#include "Tiles/Format/Layout.h"

namespace CoolProp::sbtl::detail {

class Table;

/// One solved state, and what is needed to find its other properties.
struct Lookup {
    BasicState core;
    const Table* table;                      ///< null if no table holds the state
    region::detail::FlatAtlas::Place place;  ///< in that table
    double a, b;                             ///< its primary and secondary input
    double patch_weight;
    const Source* solver;  ///< the source that has solved the state, if one has; `point` is then complete
    Point point;
    std::optional<Pair> polished;  ///< the pair of (a, b), if Newton from another pair's table has solved the state
    double h_shift, s_shift;       ///< from the solver's reference state to ours

    /// @param by  null if the state came from the saturation table
    void adopt(const State& state, const Source* by) noexcept;
    /// One slot of the derivatives or the transport group, or several, for a single phase. Slots that are not in the
    /// bit mask `wanted` are undefined.
    [[nodiscard]] Slots slots(Group group, unsigned wanted);
};

}  // namespace CoolProp::sbtl::detail

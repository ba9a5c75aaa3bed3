#pragma once
#include "Saturation/LineRows.h"
#include "Saturation/SaturationTable.h"
#include "Thermo/BasicState.h"

namespace CoolProp::sbtl::detail {

/// A saturation table resampled as LineRows, for two-phase states at table speed. The rows follow its series to about
/// 1e-12. Where they cannot, or the series leave the answer to the source, they leave the point to the table. Each set
/// of rows is fitted on first use, and is not cached. Safe from any thread.
class SaturationRows {
  public:
    using QuantityBlock = CoolProp::detail::QuantityBlock;
    using Quantity = CoolProp::detail::Quantity;
    /// A bit for each point of a block.
    using Points = std::uint64_t;

    /// `table` must outlive the rows.
    /// @param with_transport  false to leave the viscosity, the conductivity and the surface tension to the source
    SaturationRows(const SaturationTable& table, bool with_transport)
        : table_(table), with_transport_(with_transport) {}

    static constexpr bool takes(Pair pair) noexcept { return pair == Pair::PQ || pair == Pair::QT; }

    /// From a pair that the rows take, and any doubles. False for a state that they leave.
    bool solve(Pair pair, double first, double second, BasicState& state) const;
    /// The same for a block, with every quantity in the mask `wanted`. Returns the points that it has answered.
    Points solve(Pair pair, const double* first, const double* second, std::size_t count, unsigned wanted,
                 QuantityBlock& block) const;

    /// Of a state that solve has given. At Q = 0 and 1 that end is the state, to the bit.
    [[nodiscard]] Saturation tie_line(const BasicState& state) const;

    /// Adds the wanted ones of two_phase_quantities to those `points` of a block that are in the dome, from their T, p
    /// and Q. Returns the points that it has left.
    Points add_two_phase(Points points, std::size_t count, unsigned wanted, QuantityBlock& block) const;

  private:
    /// Up to four quantities that share rows.
    struct Set {
        enum class Kind { phase, transport, dome } kind;
        std::size_t count;
        Quantity quantities[LineRows::narrow];
    };
    static constexpr std::size_t set_count = 7;
    static const Set sets[set_count];

    /// A pseudo-pure fluid's phases at one temperature differ in pressure, so the lever rule does not join them. Nor
    /// does it join any across a glide.
    [[nodiscard]] bool joins_phases(Pair pair) const noexcept {
        return !glides_ && (pair == Pair::PQ || !pseudo_pure_);
    }
    Points add_sets(Points inside, Points liquid, Points vapour, std::size_t count, unsigned wanted,
                    QuantityBlock& block, const LineRows::Positions* by_pressure) const;
    void add_surface_tension(Points points, std::size_t count, QuantityBlock& block) const;

    [[nodiscard]] const LineRows& states(Pair pair) const;
    [[nodiscard]] const LineRows& rows_of(std::size_t set, bool vapour) const;

    // SaturationRecipes.cpp
    [[nodiscard]] LineRows::Recipe state_recipe(Pair pair) const;
    [[nodiscard]] LineRows::Recipe recipe_of(const Set& set, bool vapour) const;
    [[nodiscard]] LineRows::Recipe surface_tension_recipe() const;

    const SaturationTable& table_;
    bool with_transport_, pseudo_pure_ = table_.source().constants().pseudo_pure, glides_ = table_.glide() != nullptr;
    Lazy<LineRows> by_pressure_, by_temperature_, surface_tension_;
    Lazy<LineRows> sets_[set_count][2];  ///< the liquid's and the vapour's; the first alone if it holds both
};

/// The functions in the rows of states.
namespace state_lane {
enum : std::size_t { T_or_p, v, h, s };
}

}  // namespace CoolProp::sbtl::detail

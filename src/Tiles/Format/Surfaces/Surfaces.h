#pragma once
#include <memory>

#include "Tiles/Format/Surfaces/TileSet.h"

namespace CoolProp::sbtl::detail {

/// One group of a table, as the scalar path and the report see it. Here the tiles answer; GridSurfaces is the other
/// way.
class Surfaces {
  public:
    /// Of whichever kind the record holds. Throws unless it is sound, and was fitted on this atlas.
    static std::unique_ptr<Surfaces> from(const Record& record, const Atlas& atlas);
    virtual ~Surfaces() = default;

    /// What the vector kernels read.
    [[nodiscard]] const TileSet& tiles() const noexcept { return tiles_; }

    /// The slots in `wanted` at a place whose region holds the group. `exact` gives the source's, where they are
    /// needed.
    /// @param p  the primary variable, which is read only if it is the pressure
    [[nodiscard]] virtual Slots evaluate(const Place& place, double p, unsigned wanted,
                                         const std::function<Slots()>& exact) const {
        return tiles_.blended(place, p, wanted, exact);
    }
    /// Every slot of the surface there, whether or not it has converged. False if there is none.
    virtual bool evaluate_unchecked(const Place& place, double p, Slots& slots) const;

    [[nodiscard]] virtual bool meet_tolerance() const noexcept { return true; }
    /// The slots that the source answers in one of tiles().
    [[nodiscard]] virtual unsigned left_to_source(const Tile& tile) const noexcept { return tile.failed; }
    /// For each slot, the worst error that the builder found, in tolerances.
    [[nodiscard]] virtual Slots worst_error() const noexcept;
    [[nodiscard]] virtual std::size_t bytes() const noexcept { return tiles_.bytes(); }

  protected:
    Surfaces(const Record& record, const Atlas& atlas);

  private:
    TileSet tiles_;
};

}  // namespace CoolProp::sbtl::detail

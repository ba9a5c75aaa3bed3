#include "Tiles/Format/Surfaces/Surfaces.h"

#include "Tiles/Format/Surfaces/GridSurfaces.h"

namespace CoolProp::sbtl::detail {

std::unique_ptr<Surfaces> Surfaces::from(const Record& record, const Atlas& atlas) {
    require_sound(record.get<std::vector<double>>("outline") == atlas.outline(), "it was fitted on another atlas");
    if (GridSurfaces::are_in(record)) return std::make_unique<GridSurfaces>(record, atlas);
    return std::unique_ptr<Surfaces>(new Surfaces(record, atlas));
}

Surfaces::Surfaces(const Record& record, const Atlas& atlas) : tiles_(record, atlas.kinds.size()) {
    for (const Tile& tile : tiles_.tiles()) {
        require_sound(tile.phases == phases_in(atlas.kinds[tile.region]), "a tile is in the wrong phase");
    }
}

bool Surfaces::evaluate_unchecked(const Place& place, double p, Slots& slots) const {
    const std::size_t tile = tiles_.tile_at(place);
    if (!tiles_.tiles()[tile].has_surface()) return false;
    slots = tiles_.unblended(tile, place, p);
    return true;
}

Slots Surfaces::worst_error() const noexcept {
    Slots worst{};
    for (const Tile& tile : tiles_.tiles()) {
        for (int slot = 0; slot < slot_count; ++slot) {
            if (!has_slot(tile.failed, slot)) worst[slot] = std::max<double>(worst[slot], tile.error[slot]);
        }
    }
    return worst;
}

}  // namespace CoolProp::sbtl::detail

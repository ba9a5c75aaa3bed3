#include "Tiles/Format/Surfaces/GridSurfaces.h"

namespace CoolProp::sbtl::detail {
namespace {

/// What "grid.shapes" holds for each region and slot. The rank is 0 where there is no surface.
enum Shape { rank, knots_x, knots_y, logarithmic, shape_size };

}  // namespace

std::vector<double> GridSurfaces::uniform_knots(std::size_t count) {
    std::vector<double> knots(count);
    for (std::size_t i = 0; i < count; ++i) knots[i] = static_cast<double>(i) / (count - 1);
    return knots;
}

void GridSurfaces::store(const std::vector<Decompositions>& regions, const Slots& worst_error, Record& record) {
    std::vector<std::uint32_t> shapes;
    std::vector<double> modes;
    for (const Decompositions& region : regions) {
        for (const std::optional<svd::SVDDecomposition>& d : region) {
            shapes.resize(shapes.size() + shape_size);
            if (!d) continue;
            std::uint32_t* shape = &shapes[shapes.size() - shape_size];
            shape[rank] = static_cast<std::uint32_t>(d->rank);
            shape[knots_x] = static_cast<std::uint32_t>(d->x.knots.size());
            shape[knots_y] = static_cast<std::uint32_t>(d->y.knots.size());
            shape[logarithmic] = d->out_transform == svd::OutputTransform::EXP ? 1 : 0;
            for (const auto* part : {&d->x.values, &d->x.slopes, &d->y.values, &d->y.slopes})
                modes.insert(modes.end(), part->begin(), part->end());
        }
    }
    record.put("grid.shapes", shapes);
    record.put("grid.modes", modes);
    record.put("grid.errors", worst_error);
}

GridSurfaces::GridSurfaces(const Record& record, const Atlas& atlas)
    : Surfaces(record, atlas), regions_(atlas.kinds.size()) {
    const auto shapes = record.get<std::vector<std::uint32_t>>("grid.shapes");
    const auto modes = record.get<std::vector<double>>("grid.modes");
    const auto errors = record.get<std::vector<double>>("grid.errors");
    require_sound(shapes.size() == shape_size * regions_.size() * slot_count && errors.size() == slot_count,
                  "the surfaces do not match the regions");
    std::copy(errors.begin(), errors.end(), worst_error_.begin());
    bytes_ = sizeof(double) * modes.size();
    auto next = modes.begin();
    for (std::size_t i = 0; i < regions_.size() * slot_count; ++i) {
        const std::uint32_t* shape = &shapes[shape_size * i];
        svd::SVDDecomposition d;
        d.rank = shape[rank];
        if (d.rank == 0) continue;
        d.out_transform = shape[logarithmic] != 0 ? svd::OutputTransform::EXP : svd::OutputTransform::IDENTITY;
        for (svd::Modes* axis : {&d.x, &d.y}) {
            const std::size_t knots = shape[axis == &d.x ? knots_x : knots_y];
            require_sound(knots >= 2 && knots * d.rank <= static_cast<std::size_t>(modes.end() - next) / 2,
                          "a surface is cut short");
            const auto size = static_cast<std::ptrdiff_t>(knots * d.rank);
            *axis = {uniform_knots(knots), {next, next + size}, {next + size, next + 2 * size}};
            next += 2 * size;
        }
        regions_[i / slot_count][i % slot_count].emplace(std::move(d));
    }
}

unsigned GridSurfaces::missing_in(unsigned region) const noexcept {
    unsigned missing = 0;
    for (int slot = 0; slot < slot_count; ++slot) missing |= regions_[region][slot] ? 0 : bit_of(slot);
    return missing;
}

Slots GridSurfaces::own_slots(const Place& place, unsigned wanted) const noexcept {
    Slots slots{};
    for (int slot = 0; slot < slot_count; ++slot) {
        const std::optional<svd::SVDEvaluator>& surface = regions_[place.region][slot];
        if (surface && has_slot(wanted, slot)) slots[slot] = surface->eval(place.xi, place.eta);
    }
    return slots;
}

Slots GridSurfaces::evaluate(const Place& place, double /*p*/, unsigned wanted,
                             const std::function<Slots()>& exact) const {
    return (missing_in(place.region) & wanted) != 0 ? exact() : own_slots(place, wanted);
}

bool GridSurfaces::evaluate_unchecked(const Place& place, double /*p*/, Slots& slots) const {
    slots = own_slots(place, all_slots);
    return missing_in(place.region) == 0;
}

}  // namespace CoolProp::sbtl::detail

#include "Tiles/Format/CriticalPatch.h"

#include "Tiles/Format/Surfaces/Tile.h"

namespace CoolProp::sbtl::detail {
namespace {

/// Of the box's side. Table and source differ by a tolerance at most, so any width gives a smooth blend; a wider one
/// only sends more lookups to the source.
constexpr double margin = 0.01;

}  // namespace

Record CriticalPatch::store() const {
    const region::Box& box = image.box;
    Record record;
    record.put("multipliers", std::vector{multipliers.T_lo, multipliers.T_hi, multipliers.p_lo, multipliers.p_hi});
    record.put("box", std::vector{box.a_lo, box.a_hi, box.b_lo, box.b_hi, image.shear});
    return record;
}

CriticalPatch CriticalPatch::from(const Record& record) {
    const auto m = record.get<std::vector<double>>("multipliers"), box = record.get<std::vector<double>>("box");
    require_sound(m.size() == 4 && box.size() == 5 && std::islessequal(std::abs(box.back()), ShearedBox::max_shear),
                  "the patch is malformed");
    return {{m[0], m[1], m[2], m[3]}, {{box[0], box[1], box[2], box[3]}, box.back()}};
}

ShearedBox CriticalPatch::with_margin() const noexcept {
    const region::Box& box = image.box;
    const double dx = margin * (box.a_hi - box.a_lo), dy = margin * (box.b_hi - box.b_lo);
    return {{box.a_lo - dx, box.a_hi + dx, box.b_lo - dy, box.b_hi + dy}, image.shear};
}

double CriticalPatch::weight(double x, double y) const noexcept {
    if (image.contains(x, y)) return 1;
    if (!with_margin().contains(x, y)) return 0;
    const auto along = [](double at, double low, double high) {
        return high > low ? smooth_step(1 - std::max(low - at, at - high) / (margin * (high - low))) : 0;
    };
    const auto& [box, shear] = image;
    return along(x, box.a_lo, box.a_hi) * along(y - shear * x, box.b_lo, box.b_hi);
}

}  // namespace CoolProp::sbtl::detail

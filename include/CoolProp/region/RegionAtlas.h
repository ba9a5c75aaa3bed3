#pragma once
#include <vector>

#include "CoolProp/region/Region.h"

namespace CoolProp::region {

/// Regions whose interiors do not overlap. For lookups in bulk, FlatAtlas compiles it to rows of cubics.
class RegionAtlas {
  public:
    /// Adds a `region`, and returns its index.
    int add(Region region) {
        boxes_.push_back(region.box());
        regions_.push_back(std::move(region));
        return static_cast<int>(regions_.size()) - 1;
    }

    /// The first region that holds the point, or -1. The boxes spare most of the curve evaluations.
    [[nodiscard]] int find_region(double a, double b) const noexcept {
        for (std::size_t i = 0; i < boxes_.size(); ++i) {
            if (boxes_[i].contains(a, b) && regions_[i].curve_contains(a, b)) return static_cast<int>(i);
        }
        return -1;
    }

    /// The number of regions.
    [[nodiscard]] std::size_t size() const noexcept { return regions_.size(); }
    /// The region of this `index`. Throws std::out_of_range unless that is below size().
    [[nodiscard]] const Region& region(std::size_t index) const { return regions_.at(index); }

  private:
    std::vector<Box> boxes_;
    std::vector<Region> regions_;
};

}  // namespace CoolProp::region

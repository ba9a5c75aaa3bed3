// IF97's basic equations, inverted. Each border has an owner: region 1 over 3, and region 2 over 3 and 5. A state is
// the owner's if the owner's equation puts it inside or on the border. Otherwise it is the other region's, whose
// equation is followed a little way past the border where that is needed to leave no gap.
#pragma once
#include <array>
#include <optional>
#include <vector>

#include "Sources/IF97/Dome.h"

namespace CoolProp::detail::if97 {

/// The stable state at a pressure and temperature within range. On the saturation line it is the liquid.
Point point_at(double p, double T) noexcept;

/// Every method takes a target that is known to lie outside the dome, and gives nothing if it is out of range.
class SinglePhase {
  public:
    SinglePhase();

    /// Where two states fit, the one at the lower pressure or, on an isobar, the warmer one.
    /// @param target       any pair without Q but (p, T), in the order of sbtl::Pair
    /// @param owners_only  look in regions 1 and 2 only
    [[nodiscard]] std::optional<Point> find(const Target& target, bool owners_only) const;

  private:
    /// Starts for Newton's method, spread over one region.
    struct Seeds {
        int region = 0;
        std::vector<Point> points;
        std::array<std::vector<float>, 6> coordinates;  ///< by Var, then by point
    };
    std::array<Seeds, 4> seeds_;
};

}  // namespace CoolProp::detail::if97

// f(x, y) = sum over k of u_k(x) v_k(y), with each mode a cubic Hermite interpolant.
#pragma once
#include <cmath>
#include <stdexcept>
#include <utility>
#include <vector>

#include "CoolProp/svd/Hermite1D.h"
#include "CoolProp/svd/Slopes.h"

namespace CoolProp::svd {

/// What the sum of the modes stands for.
enum class OutputTransform {
    IDENTITY,
    EXP  ///< the modes hold ln f, which suits a positive function that spans decades
};

/// The modes along one axis. Entry i * rank + k is mode k at knot i.
struct Modes {
    std::vector<double> knots;   ///< strictly ascending
    std::vector<double> values;  ///< of each mode at each knot
    std::vector<double> slopes;  ///< the same for the derivative along the axis
};

/// A function of two variables as a sum of products, which SVDBuilder makes and SVDEvaluator evaluates.
struct SVDDecomposition {
    std::size_t rank = 0;                 ///< the number of modes
    Modes x;                              ///< the modes along x
    Modes y;                              ///< the modes along y, with the singular values folded in
    std::vector<double> singular_values;  ///< in falling order
    OutputTransform out_transform = OutputTransform::IDENTITY;  ///< what the modes hold
};

/// Evaluates an SVDDecomposition. It is immutable, and so safe to share between threads. Beyond the knots the outermost
/// cubics continue.
class SVDEvaluator {
  public:
    /// A value and its gradient.
    struct Result {
        double value;  ///< f
        double d_dx;   ///< df/dx
        double d_dy;   ///< df/dy
    };

    /// Throws std::invalid_argument if the parts of `decomposition` do not fit together.
    explicit SVDEvaluator(SVDDecomposition decomposition) : d_(std::move(decomposition)) {
        for (const Modes* modes : {&d_.x, &d_.y}) {
            detail::check_knots(modes->knots, "An SVD axis");
            const std::size_t size = modes->values.size(), knots = modes->knots.size();
            if (size % knots != 0 || size / knots != d_.rank || modes->slopes.size() != size) {
                throw std::invalid_argument("An SVD axis needs one value and one slope for each knot and mode.");
            }
        }
    }

    /// The function at (`x`, `y`).
    [[nodiscard]] double eval(double x, double y) const noexcept {
        const Hermite1D at_x(d_.x.knots, x), at_y(d_.y.knots, y);
        double sum = 0;
        for (std::size_t k = 0; k < d_.rank; ++k)
            sum += mode(d_.x, at_x, at_x.value, k) * mode(d_.y, at_y, at_y.value, k);
        return d_.out_transform == OutputTransform::EXP ? std::exp(sum) : sum;
    }

    /// The same, with both partial derivatives.
    [[nodiscard]] Result eval_with_gradient(double x, double y) const noexcept {
        const Hermite1D at_x(d_.x.knots, x), at_y(d_.y.knots, y);
        Result sum{0, 0, 0};
        for (std::size_t k = 0; k < d_.rank; ++k) {
            const double u = mode(d_.x, at_x, at_x.value, k), v = mode(d_.y, at_y, at_y.value, k);
            sum.value += u * v;
            sum.d_dx += mode(d_.x, at_x, at_x.slope, k) * v;
            sum.d_dy += u * mode(d_.y, at_y, at_y.slope, k);
        }
        if (d_.out_transform == OutputTransform::IDENTITY) return sum;
        const double f = std::exp(sum.value);
        return {f, f * sum.d_dx, f * sum.d_dy};
    }

    /// What it was made from.
    [[nodiscard]] const SVDDecomposition& decomposition() const noexcept { return d_; }

  private:
    [[nodiscard]] double mode(const Modes& modes, const Hermite1D& at, const HermiteBasis& weights,
                              std::size_t k) const noexcept {
        return at.apply(weights, &modes.values[k], &modes.slopes[k], d_.rank);
    }

    SVDDecomposition d_;
};

}  // namespace CoolProp::svd

// The best low-rank approximation (Eckart and Young 1936) of a function sampled on a rectangular grid.
#pragma once
#include <functional>
#include <vector>

#include "CoolProp/svd/SVDEvaluator.h"

/// Low-rank approximation of any smooth function of two variables.
namespace CoolProp::svd {

/// How an SVDBuilder approximates.
struct SVDBuildOptions {
    std::size_t rank = 20;  ///< reduced to the length of the shorter axis, if that is less
    /// How the modes' slopes at the knots are found.
    SlopeSource slope_source = SlopeSource::NATURAL_CUBIC_SPLINE;
    /// Whether f or its logarithm is approximated.
    OutputTransform out_transform = OutputTransform::IDENTITY;
    /// If set, it supplies the slopes in place of slope_source: given one mode's values at the knots of axis 0 (x) or
    /// 1 (y), it returns that mode's slopes there.
    std::function<std::vector<double>(int axis, const std::vector<double>& knots, const std::vector<double>& values)>
        mode_slopes;
};

/// Approximates a sampled function of two variables by a few products of functions of one. Units are the caller's.
class SVDBuilder {
  public:
    /// A builder with these `options`.
    explicit SVDBuilder(SVDBuildOptions options = {}) : options_(std::move(options)) {}

    /// The truncated SVD of the samples, with slopes for each mode.
    /// @param x,y the knots of each axis: at least two, finite and strictly ascending
    /// @param f the samples, row-major: entry i * y.size() + j is f(x[i], y[j]), before any transform. They must be
    ///     finite, and positive for EXP.
    /// @throws std::invalid_argument for any other input
    [[nodiscard]] SVDDecomposition build(const std::vector<double>& x, const std::vector<double>& y,
                                         const std::vector<double>& f) const;

    /// With the slopes taken from the function's own partial derivatives at the same nodes.
    [[nodiscard]] SVDDecomposition build(const std::vector<double>& x, const std::vector<double>& y,
                                         const std::vector<double>& f, const std::vector<double>& df_dx,
                                         const std::vector<double>& df_dy) const;

    /// The modes at the nodes with zero slopes, for a caller who interpolates them in another way.
    [[nodiscard]] SVDDecomposition factorise(const std::vector<double>& x, const std::vector<double>& y,
                                             const std::vector<double>& f) const;

  private:
    SVDBuildOptions options_;
};

}  // namespace CoolProp::svd

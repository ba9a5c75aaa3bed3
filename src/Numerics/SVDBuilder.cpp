#include "CoolProp/svd/SVDBuilder.h"

// Results must not depend on the cache sizes that Eigen finds, and one thread is all that it may use.
#define EIGEN_NO_CPUID
#define EIGEN_DONT_PARALLELIZE
#include <Eigen/QR>
#include <Eigen/SVD>
#include <algorithm>
#include <string>

#include "CoolProp/detail/NumberText.h"

namespace CoolProp::svd {
namespace {

/// Rows of the pivoted QR are dropped below this share of the first pivot that the truncation drops anyway, or below
/// the rounding error of the largest.
constexpr double negligible_pivot = 1e-3, pivot_rounding = 1e-15;
/// Of the largest singular value. A mode below this is far beneath the samples' rounding, and is left at zero.
constexpr double negligible_mode = 1e-18;
/// The same, for a mode's slopes from the function's derivatives. They are divided by the singular value, which
/// magnifies their rounding error of 1e-16 to 1e-7 here.
constexpr double min_mode_with_slopes = 1e-9;

/// Eigen would otherwise initialise a static under a lock in the first build, which a forked child could find taken.
[[maybe_unused]] const bool eigen_is_ready = (Eigen::initParallel(), true);

void check_samples(const std::vector<double>& f, std::size_t count, const std::string& name, bool positive) {
    if (f.size() != count) {
        throw std::invalid_argument(name + " has " + std::to_string(f.size()) + " samples, but the grid has " +
                                    std::to_string(count) + " nodes.");
    }
    for (std::size_t i = 0; i < count; ++i) {
        if (!std::isfinite(f[i]) || (positive && f[i] <= 0)) {
            throw std::invalid_argument("Sample " + std::to_string(i) + " of " + name + " is " +
                                        CoolProp::detail::number_text(f[i]) + "; it must be finite" +
                                        (positive ? ", and positive for EXP." : "."));
        }
    }
}

}  // namespace

SVDDecomposition SVDBuilder::factorise(const std::vector<double>& x, const std::vector<double>& y,
                                       const std::vector<double>& f) const {
    const bool logarithmic = options_.out_transform == OutputTransform::EXP;
    detail::check_knots(x, "The x grid");
    detail::check_knots(y, "The y grid");
    check_samples(f, x.size() * y.size(), "f", logarithmic);
    if (options_.rank == 0) throw std::invalid_argument("The rank is 0; it must be at least 1.");

    const auto rows = static_cast<Eigen::Index>(x.size()), columns = static_cast<Eigen::Index>(y.size());
    const Eigen::Index full = std::min(rows, columns);
    const auto rank = static_cast<Eigen::Index>(std::min<std::size_t>(options_.rank, full));
    Eigen::MatrixXd M(rows, columns);
    for (Eigen::Index i = 0; i < rows; ++i) {
        for (Eigen::Index j = 0; j < columns; ++j)
            M(i, j) = logarithmic ? std::log(f[i * columns + j]) : f[i * columns + j];
    }

    // A pivoted QR finds the few rows that matter, and the slow Jacobi sweeps see only those.
    const Eigen::ColPivHouseholderQR<Eigen::MatrixXd> qr(M);
    const auto pivot = [&qr](Eigen::Index i) { return std::abs(qr.matrixQR()(i, i)); };
    Eigen::Index kept = rank;
    while (kept < full && pivot(kept) > std::max(negligible_pivot * pivot(rank), pivot_rounding * pivot(0))) ++kept;
    const Eigen::MatrixXd R = qr.matrixQR().topRows(kept).triangularView<Eigen::Upper>();
    const Eigen::JacobiSVD<Eigen::MatrixXd> svd(R, Eigen::ComputeThinV);
    const Eigen::MatrixXd V = qr.colsPermutation() * svd.matrixV();

    SVDDecomposition d;
    d.rank = rank;
    d.out_transform = options_.out_transform;
    d.x = {x, std::vector<double>(rows * rank), std::vector<double>(rows * rank)};
    d.y = {y, std::vector<double>(columns * rank), std::vector<double>(columns * rank)};
    for (Eigen::Index k = 0; k < rank; ++k) {
        const double sigma = svd.singularValues()(k);
        d.singular_values.push_back(sigma);
        if (sigma <= negligible_mode * svd.singularValues()(0)) continue;
        for (Eigen::Index i = 0; i < rows; ++i) d.x.values[i * rank + k] = M.row(i).dot(V.col(k)) / sigma;
        for (Eigen::Index j = 0; j < columns; ++j) d.y.values[j * rank + k] = sigma * V(j, k);
    }
    return d;
}

SVDDecomposition SVDBuilder::build(const std::vector<double>& x, const std::vector<double>& y,
                                   const std::vector<double>& f) const {
    SVDDecomposition d = factorise(x, y, f);
    for (int axis = 0; axis < 2; ++axis) {
        Modes& modes = axis == 0 ? d.x : d.y;
        std::vector<double> values(modes.knots.size());
        for (std::size_t k = 0; k < d.rank; ++k) {
            for (std::size_t i = 0; i < values.size(); ++i) values[i] = modes.values[i * d.rank + k];
            const std::vector<double> slopes = options_.mode_slopes
                                                   ? options_.mode_slopes(axis, modes.knots, values)
                                                   : slopes_of(modes.knots, values, options_.slope_source);
            if (options_.mode_slopes) check_samples(slopes, values.size(), "the result of mode_slopes", false);
            for (std::size_t i = 0; i < values.size(); ++i) modes.slopes[i * d.rank + k] = slopes[i];
        }
    }
    return d;
}

SVDDecomposition SVDBuilder::build(const std::vector<double>& x, const std::vector<double>& y,
                                   const std::vector<double>& f, const std::vector<double>& df_dx,
                                   const std::vector<double>& df_dy) const {
    SVDDecomposition d = factorise(x, y, f);
    check_samples(df_dx, f.size(), "df_dx", false);
    check_samples(df_dy, f.size(), "df_dy", false);
    // The modes are projections of the samples, u = M v / sigma and sigma v = M^T u, so their slopes are the same
    // projections of the derivatives. A mode at the level of rounding has no direction to project on.
    for (std::size_t k = 0; k < d.rank && d.singular_values[k] > min_mode_with_slopes * d.singular_values[0]; ++k) {
        const double sigma = d.singular_values[k];
        for (std::size_t i = 0; i < x.size(); ++i) {
            for (std::size_t j = 0; j < y.size(); ++j) {
                const std::size_t node = i * y.size() + j, u = i * d.rank + k, v = j * d.rank + k;
                const double chain = d.out_transform == OutputTransform::EXP ? 1 / f[node] : 1;
                d.x.slopes[u] += chain * df_dx[node] * (d.y.values[v] / sigma) / sigma;
                d.y.slopes[v] += chain * df_dy[node] * d.x.values[u];
            }
        }
    }
    return d;
}

}  // namespace CoolProp::svd

#include "Numerics/UniformSpline.h"

// As in SVDBuilder.cpp.
#define EIGEN_NO_CPUID
#define EIGEN_DONT_PARALLELIZE
#include <Eigen/Cholesky>

#include "CoolProp/svd/Chebyshev.h"

namespace CoolProp::svd::detail {
namespace {

using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// The squares are summed at this many points an interval. It is even, so that the middles are among them, and more
/// than the four that a single interval needs.
constexpr int samples_per_interval = 8;

}  // namespace

SplineFit::SplineFit(int degree, int intervals) {
    const int nodes = degree + 1, samples = samples_per_interval * intervals + 1, count = intervals + spline_order - 1;
    const ChebyshevTransform transform(degree);
    // At each sample: every basis spline, and the polynomial that is 1 at one node and 0 at the others.
    Matrix splines = Matrix::Zero(samples, count), polynomials(samples, nodes);
    for (int i = 0; i < samples; ++i) {
        const auto [interval, t] = spline_place(i / (samples - 1.0), intervals);
        for (int k = 0; k < spline_order; ++k) splines(i, interval + k) = spline_weights(t)[k];
    }
    for (int node = 0; node < nodes; ++node) {
        std::vector<double> values(nodes);
        values[node] = 1;
        const std::vector<double> series = transform.coefficients(values.data());
        for (int i = 0; i < samples; ++i)
            polynomials(i, node) = chebyshev_sum(series.data(), nodes, 2 * i / (samples - 1.0) - 1);
    }

    // B-splines are so well conditioned that the normal equations lose no more than two digits.
    const Matrix normal = splines.transpose().lazyProduct(splines);
    Matrix fit = splines.transpose().lazyProduct(polynomials);
    const Eigen::LDLT<Matrix> factors(normal);
    for (int node = 0; node < nodes; ++node) fit.col(node) = factors.solve(Eigen::VectorXd(fit.col(node)));
    coefficients.assign(fit.data(), fit.data() + fit.size());
    for (int i = 0; i < samples; i += samples_per_interval / 2) {
        for (int node = 0; node < nodes; ++node)
            errors.push_back(splines.row(i).dot(fit.col(node)) - polynomials(i, node));
    }
}

}  // namespace CoolProp::svd::detail

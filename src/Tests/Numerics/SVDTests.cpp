#include <functional>

#include "Catch.h"
#include "CoolProp/svd/Chebyshev.h"
#include "CoolProp/svd/SVDBuilder.h"

using namespace CoolProp::svd;
using namespace CoolProp::svd::detail;
using Function = std::function<double(double, double)>;

namespace {

std::vector<double> uniform(int count, double low, double high) {
    std::vector<double> x(count);
    for (int i = 0; i < count; ++i) x[i] = low + (high - low) * i / (count - 1);
    return x;
}

std::vector<double> sampled(const Function& f, const std::vector<double>& x, const std::vector<double>& y) {
    std::vector<double> values;
    for (const double a : x) {
        for (const double b : y) values.push_back(f(a, b));
    }
    return values;
}

double rank_three(double x, double y) { return std::sin(x + y) + 0.2 * std::exp(-x * x - y * y); }
double rank_three_dx(double x, double y) { return std::cos(x + y) - 0.4 * x * std::exp(-x * x - y * y); }

double worst_error(const SVDEvaluator& surface, const Function& f, double reach) {
    Random random(1);
    double worst = 0;
    for (int i = 0; i < 3000; ++i) {
        const double x = random.uniform(-reach, reach), y = random.uniform(-reach, reach);
        worst = std::max(worst, std::abs(surface.eval(x, y) - f(x, y)));
    }
    return worst;
}

}  // namespace

TEST_CASE("Hermite1D reproduces a cubic and its slope, also beyond the knots", "[svd]") {
    const auto f = [](double x) { return 2 - x + 0.5 * x * x - 0.25 * x * x * x; };
    const auto df = [](double x) { return -1 + x - 0.75 * x * x; };
    const std::vector<double> knots{-1, 0.5, 3}, values{f(-1), f(0.5), f(3)}, slopes{df(-1), df(0.5), df(3)};
    for (const double x : {-1.5, -1.0, 0.1, 0.5, 2.0, 3.0, 3.5}) {
        const Hermite1D at(knots, x);
        CHECK_THAT(at.apply(at.value, values.data(), slopes.data()), WithinAbs(f(x), 1e-14));
        CHECK_THAT(at.apply(at.slope, values.data(), slopes.data()), WithinAbs(df(x), 1e-14));
    }
    const auto c = hermite_powers(2, f(0), df(0), f(2), df(2));
    CHECK(c == std::array<double, 4>{2, -1, 0.5, -0.25});
}

TEST_CASE("Each slope source has its defining property", "[svd]") {
    const std::vector<double> x{0, 0.4, 1, 1.3, 2.5, 3}, y{0, 0.01, 0.02, 1, 1.01, 4};
    const auto curvature = [&](const std::vector<double>& m, std::size_t i, double share) {
        const auto c = hermite_powers(x[i + 1] - x[i], y[i], m[i], y[i + 1], m[i + 1]);
        return 2 * c[2] + 6 * c[3] * share * (x[i + 1] - x[i]);
    };
    const auto spline = slopes_of(x, y, SlopeSource::NATURAL_CUBIC_SPLINE);
    CHECK_THAT(curvature(spline, 0, 0), WithinAbs(0, 1e-12));
    CHECK_THAT(curvature(spline, 4, 1), WithinAbs(0, 1e-12));
    for (std::size_t i = 0; i < 4; ++i)
        CHECK_THAT(curvature(spline, i, 1), WithinAbs(curvature(spline, i + 1, 0), 1e-12));

    const auto pchip = slopes_of(x, y, SlopeSource::PCHIP);
    double least_slope = 0;
    for (const double a : uniform(500, 0, 3)) {
        const Hermite1D at(x, a);
        least_slope = std::min(least_slope, at.apply(at.slope, y.data(), pchip.data()));
    }
    CHECK(least_slope > -1e-14);

    std::vector<double> parabola(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) parabola[i] = x[i] * x[i];
    const auto differences = slopes_of(x, parabola, SlopeSource::HERMITE_FD);
    for (std::size_t i = 0; i < x.size(); ++i) CHECK_THAT(differences[i], WithinAbs(2 * x[i], 1e-14));
}

TEST_CASE("A Chebyshev series matches exp and its derivative", "[svd]") {
    std::vector<double> values = lobatto_nodes(16, 0, 2);
    for (double& value : values) value = std::exp(value);
    const ChebyshevTransform transform(16);
    const std::vector<double> series = transform.coefficients(values.data());
    CHECK(transform.tail(values.data()) < 1e-14);
    CHECK_THAT(chebyshev_sum(series.data(), series.size(), -0.3), WithinRel(std::exp(0.7), 1e-14));
    CHECK_THAT(chebyshev_slope(series.data(), series.size(), -0.3), WithinRel(std::exp(0.7), 1e-13));
}

TEST_CASE("The singular values of a rank-3 function are LAPACK's", "[svd]") {
    const auto x = uniform(16, -2, 2);
    const SVDDecomposition d = SVDBuilder().build(x, x, sampled(rank_three, x, x));
    REQUIRE(d.rank == 16);
    CHECK_THAT(d.singular_values[0], WithinRel(8.258993, 1e-6));
    CHECK_THAT(d.singular_values[1], WithinRel(7.402935, 1e-6));
    CHECK_THAT(d.singular_values[2], WithinRel(8.391294e-2, 1e-6));
    CHECK(d.singular_values[3] < 1e-14);
    CHECK_THAT(SVDEvaluator(d).eval(x[9], x[10]), WithinAbs(rank_three(x[9], x[10]), 1e-13));

    SVDBuildOptions options;
    options.rank = 2;
    const SVDEvaluator truncated(SVDBuilder(options).build(x, x, sampled(rank_three, x, x)));
    CHECK_THAT(truncated.eval(x[9], x[10]), WithinRel(9.850788e-1, 1e-6));
}

TEST_CASE("Surfaces converge at the order of their slopes", "[svd]") {
    const auto order = [](const std::function<SVDDecomposition(const std::vector<double>&)>& build, double reach) {
        const auto error = [&](int n) {
            return worst_error(SVDEvaluator(build(uniform(n, -2, 2))), rank_three, reach);
        };
        return std::log2(error(41) / error(81));
    };
    SVDBuildOptions options;
    options.rank = 3;
    const auto from_values = [&](const auto& x) { return SVDBuilder(options).build(x, x, sampled(rank_three, x, x)); };
    CHECK(order(from_values, 1) > 3.7);
    CHECK_THAT(order(from_values, 2), WithinAbs(2, 0.3));
    options.slope_source = SlopeSource::HERMITE_FD;
    CHECK(order(from_values, 2) > 2.7);
    options.slope_source = SlopeSource::PCHIP;
    CHECK(order(from_values, 2) > 1.7);

    const auto with_derivatives = [&](const auto& x) {
        const auto dy = [](double a, double b) { return rank_three_dx(b, a); };
        return SVDBuilder(options).build(x, x, sampled(rank_three, x, x), sampled(rank_three_dx, x, x),
                                         sampled(dy, x, x));
    };
    CHECK(order(with_derivatives, 2) > 3.7);
}

TEST_CASE("EXP keeps the relative error of values and gradients small over decades", "[svd]") {
    const auto f = [](double x, double y) { return std::exp(10 * x + x * y); };
    const auto x = uniform(12, -2, 2), y = uniform(7, -1, 1);
    SVDBuildOptions options;
    options.out_transform = OutputTransform::EXP;
    int calls = 0;
    options.mode_slopes = [&](int, const auto& knots, const auto& values) {
        ++calls;
        return slopes_of(knots, values, SlopeSource::HERMITE_FD);
    };
    const auto result = SVDEvaluator(SVDBuilder(options).build(x, y, sampled(f, x, y))).eval_with_gradient(-1.7, 0.3);
    CHECK(calls == 14);
    CHECK_THAT(result.value, WithinRel(f(-1.7, 0.3), 1e-11));
    CHECK_THAT(result.d_dx, WithinRel(10.3 * f(-1.7, 0.3), 1e-11));
    CHECK_THAT(result.d_dy, WithinRel(-1.7 * f(-1.7, 0.3), 1e-11));
}

TEST_CASE("Bad samples and grids are refused by name", "[svd]") {
    SVDBuildOptions options;
    options.out_transform = OutputTransform::EXP;
    const auto error = [&](const std::vector<double>& x, const std::vector<double>& f) {
        return error_of([&] { (void)SVDBuilder(options).build(x, {0, 1}, f); });
    };
    CHECK(mentions(error({0, 0}, {1, 1, 1, 1}), "ascending"));
    CHECK(mentions(error({0, 1}, {1, 1, 1}), "3 samples"));
    CHECK(mentions(error({0, 1}, {1, -1, 1, 1}), "positive for EXP"));
    CHECK(mentions(error({0, 1}, {1, NAN, 1, 1}), "finite"));
    CHECK(SVDEvaluator(SVDBuilder().build({0, 1}, {0, 1}, {0, 0, 0, 0})).eval(0.3, 0.3) == 0);
}

#include "Catch.h"
#include "CoolProp/region/CubicSplineCurve.h"
#include "CoolProp/region/PatchCalibrator.h"
#include "CoolProp/region/PiecewiseChebyshevCurve.h"
#include "Numerics/FlatAtlas.h"

using namespace CoolProp::region;

TEST_CASE("Each axis scale inverts itself and has the right derivative", "[region]") {
    for (const AxisScale scale : {AxisScale::LINEAR, AxisScale::LOG, AxisScale::ROOT_LOG}) {
        const AxisTransform axis(scale, 611, 1e8, 2.2e7);
        CHECK(axis.forward(611) == 0);
        CHECK(axis.inverse(1) == 1e8);
        for (const double a : {1e4, 2e7, 5e7}) {
            CHECK_THAT(axis.inverse(axis.forward(a)), WithinRel(a, 1e-12));
            const double difference = (axis.forward(a * 1.00001) - axis.forward(a * 0.99999)) / (2e-5 * a);
            CHECK_THAT(axis.dxi_da(a), WithinRel(difference, 1e-7));
        }
    }
    CHECK(mentions(error_of([] { AxisTransform(AxisScale::LOG, -1, 1); }), "positive"));
}

TEST_CASE("Curves give values, slopes and bounds", "[region]") {
    const PiecewiseChebyshevCurve chebyshev([](double a) { return std::sin(3 * std::log(a)); },
                                            {AxisScale::LOG, 1, 1e6}, 1e-10);
    std::vector<double> a(200), b(200);
    for (int i = 0; i < 200; ++i) b[i] = std::sin(a[i] = std::acos(-1.0) * i / 199);
    const CubicSplineCurve spline(a, b);
    for (const double x : {1.1, 2.0, 3.1}) {
        CHECK_THAT(chebyshev.eval(100 * x), WithinAbs(std::sin(3 * std::log(100 * x)), 1e-10));
        CHECK_THAT(chebyshev.eval_da(x), WithinAbs(3 * std::cos(3 * std::log(x)) / x, 1e-8));
        CHECK_THAT(spline.eval(x), WithinAbs(std::sin(x), 1e-9));
        CHECK_THAT(spline.eval_da(x), WithinAbs(std::cos(x), 1e-7));
    }
    CHECK((chebyshev.bounds().first <= -1 && chebyshev.bounds().second >= 1));
    CHECK((spline.bounds().second >= 1 - 1e-9 && spline.bounds().second < 1.001));
    CHECK(ConstantCurve(3).bounds() == std::pair{3.0, 3.0});
}

TEST_CASE("A Chebyshev curve owns up to a jump, and is exact beside it", "[region]") {
    const PiecewiseChebyshevCurve curve([](double a) { return a < 0.3 ? a : a + 1; }, {AxisScale::LINEAR, 0, 1}, 1e-9);
    CHECK_FALSE(curve.accurate(0.29, 0.31));
    CHECK(curve.accurate(0.300001, 1));
    CHECK_THAT(curve.eval(0.300001), WithinAbs(1.300001, 1e-12));
}

TEST_CASE("An atlas and its flat form find the same regions", "[region]") {
    // Liquid and vapour on either side of a dome with a square-root top, and one region beyond it.
    const AxisTransform below(AxisScale::LINEAR, 0, 1), above(AxisScale::LINEAR, 1, 2);
    const auto side = [&](double sign) {
        return std::make_shared<PiecewiseChebyshevCurve>([=](double a) { return sign * std::sqrt(1 - a); }, below,
                                                         1e-9);
    };
    const auto floor = std::make_shared<ConstantCurve>(-2), ceiling = std::make_shared<ConstantCurve>(2);
    RegionAtlas atlas;
    atlas.add({below, floor, side(-1)});
    atlas.add({below, side(1), ceiling});
    atlas.add({above, floor, ceiling});
    const auto flat = detail::FlatAtlas::compile(atlas, 1e-8, [](double) { return 1e-12; });

    Random random(2);
    int wrong = 0;
    double worst = 0;
    for (int i = 0; i < 20000; ++i) {
        const double a = random.uniform(-0.2, 2.2), b = random.uniform(-2.2, 2.2);
        const bool inside = a > 0 && a < 2 && std::abs(b) < 2 && b * b > 1 - a;
        const int expected = !inside ? -1 : a > 1 ? 2 : static_cast<int>(b > 0);
        const auto place = flat.locate(a, b);
        wrong +=
            static_cast<int>(atlas.find_region(a, b) != expected || static_cast<int>(place.region) != expected + 1);
        if (!inside) continue;
        const auto [xi, eta] = atlas.region(expected).to_normalized(a, b);
        worst = std::max({worst, std::abs(xi - place.xi), std::abs(eta - place.eta),
                          std::abs(atlas.region(expected).from_normalized(xi, eta).second - b)});
    }
    CHECK(wrong == 0);
    CHECK(worst < 1.1e-8);
    CHECK(flat.locate(0.75, 0.5 + 1e-9).region == 0);
    CHECK(flat.locate(NAN, 0).region == 0);
    CHECK(flat.locate(0.5, NAN).region == 0);
}

TEST_CASE("The calibrator shrinks each side to the failures, and never grows", "[region]") {
    const PatchBox box =
        calibrate_patch({}, [](const PatchBox& b) { return b.contains(0.999, 0.75) && b.contains(1.002, 0.9); });
    CHECK((box.T_lo <= 0.999 && box.T_lo > 0.99898));
    CHECK((box.T_hi >= 1.002 && box.T_hi < 1.00203));
    CHECK(box.p_lo == 0.75);
    CHECK(box.p_hi == 1 + 1e-6);
}

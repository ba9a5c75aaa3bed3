#include <CoolProp/region/AxisTransform.h>
#include <CoolProp/region/BoundaryCurve.h>
#include <CoolProp/region/CubicSplineCurve.h>
#include <CoolProp/region/PatchCalibrator.h>
#include <CoolProp/region/PiecewiseChebyshevCurve.h>
#include <CoolProp/region/Region.h>
#include <CoolProp/region/RegionAtlas.h>

#include "Checks.h"

using namespace CoolProp::region;

namespace {

struct Diagonal : BoundaryCurve {
    double eval(double a) const noexcept override { return a; }
    double eval_da(double) const noexcept override { return 1; }
    std::pair<double, double> bounds() const noexcept override { return {1, 4}; }
    bool accurate(double a_lo, double a_hi) const noexcept override { return BoundaryCurve::accurate(a_lo, a_hi); }
};

}  // namespace

void use_region() {
    const AxisTransform axis(AxisScale::LOG, 1, 4, 2);
    EXPECT(axis.scale() == AxisScale::LOG && axis.a_lo() == 1 && axis.a_hi() == 4);
    EXPECT(axis.pivot() == 2 && axis.inverse_pivot() == 0.5);
    EXPECT(axis.warp(2) == 0 && axis.unwarp(0) == 2 && axis.warp_da(2) == 0.5);
    EXPECT(close_to(axis.forward(2), 0.5) && close_to(axis.inverse(0.5), 2));
    EXPECT(close_to(axis.dxi_da(2), 0.5 / std::log(4.0)));
    EXPECT(close_to(AxisTransform(AxisScale::ROOT_LOG, 1, 100).warp(std::exp(4.0)), 2));
    EXPECT(throws<std::invalid_argument>([] { AxisTransform(AxisScale::LINEAR, 1, 0); }));

    const ConstantCurve level(3);
    EXPECT(level.eval(0) == 3 && level.eval_da(0) == 0 && level.bounds().first == 3);
    const CubicSplineCurve line({1, 2, 4}, {2, 4, 8}, CoolProp::svd::SlopeSource::PCHIP);
    EXPECT(close_to(line.eval(3), 6) && close_to(line.eval_da(3), 2) && line.bounds().second == 8);
    const PiecewiseChebyshevCurve square([](double a) { return a * a; }, axis, 1e-10, 16);
    EXPECT(close_to(square.eval(3), 9) && close_to(square.eval_da(3), 6, 1e-7) && square.bounds().second >= 16);
    EXPECT(square.accurate(1, 4) && square.piece_count() >= 1);

    const Region::Curve lower = std::make_shared<ConstantCurve>(0), upper = std::make_shared<Diagonal>();
    const Region wedge(axis, lower, upper);
    const Box& box = wedge.box();
    EXPECT(box.a_lo == 1 && box.a_hi == 4 && box.b_lo == 0 && box.b_hi == 4 && box.contains(2, 3));
    EXPECT(wedge.contains(2, 1) && !wedge.curve_contains(2, 3) && wedge.upper()->accurate(1, 4));
    EXPECT(wedge.to_normalized(2, 1).second == 0.5 && wedge.from_normalized(1, 0.5).second == 2);
    EXPECT(wedge.axis().pivot() == 2 && wedge.lower() == lower);
    RegionAtlas atlas;
    EXPECT(atlas.add(wedge) == 0);
    EXPECT(atlas.size() == 1 && atlas.find_region(2, 1) == 0 && atlas.find_region(2, 3) == -1);
    EXPECT(atlas.region(0).upper() == upper);

    const auto holds = [](const PatchBox& patch) { return patch.contains(0.99, 0.9) && patch.contains(1.01, 1.1); };
    const PatchBox patch = calibrate_patch(PatchBox{}, holds, 1e-6);
    EXPECT(close_to(patch.T_lo, 0.99, 1e-3) && close_to(patch.T_hi, 1.01, 1e-3));
    EXPECT(close_to(patch.p_lo, 0.9, 1e-2) && close_to(patch.p_hi, 1.1, 1e-2));
}

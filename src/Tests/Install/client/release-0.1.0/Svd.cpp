#include <CoolProp/svd/Hermite1D.h>
#include <CoolProp/svd/SVDBuilder.h>
#include <CoolProp/svd/SVDEvaluator.h>
#include <CoolProp/svd/Slopes.h>

#include "Checks.h"

using namespace CoolProp::svd;
using Numbers = std::vector<double>;

void use_svd() {
    // x^3 on [0, 1]
    constexpr HermiteBasis basis = hermite_basis(0.5), basis_dt = hermite_basis_dt(0.5);
    EXPECT(basis.h00 == 0.5 && basis.h10 == 0.125 && basis.h01 == 0.5 && basis.h11 == -0.125);
    EXPECT(basis.apply(0, 0, 1, 3) == 0.125 && basis_dt.apply(0, 0, 1, 3) == 0.75);
    const Numbers x{0, 1, 2, 3}, cubes{0, 1, 8, 27}, cube_slopes{0, 3, 12, 27};
    const Hermite1D at(x, 1.5);
    EXPECT(at.left == 1 && close_to(at.apply(at.value, cubes.data(), cube_slopes.data()), 3.375));
    EXPECT(close_to(at.apply(at.slope, cubes.data(), cube_slopes.data(), 1), 6.75));
    for (const SlopeSource source : {SlopeSource::NATURAL_CUBIC_SPLINE, SlopeSource::HERMITE_FD, SlopeSource::PCHIP})
        EXPECT(close_to(slopes_of(x, {1, 3, 5, 7}, source)[2], 2));
    EXPECT(throws<std::invalid_argument>([] { slopes_of({1, 0}, {0, 0}, SlopeSource::PCHIP); }));

    // exp(x y)
    Numbers f, df_dx, df_dy;
    for (const double a : x) {
        for (const double b : x) {
            f.push_back(std::exp(a * b));
            df_dx.push_back(b * f.back());
            df_dy.push_back(a * f.back());
        }
    }
    SVDBuildOptions options;
    EXPECT(options.rank == 20 && options.out_transform == OutputTransform::IDENTITY);
    options.rank = 1;
    options.slope_source = SlopeSource::HERMITE_FD;
    options.out_transform = OutputTransform::EXP;
    EXPECT(close_to(SVDEvaluator(SVDBuilder(options).build(x, x, f, df_dx, df_dy)).eval(0.5, 2.5), std::exp(1.25)));
    options.mode_slopes = [](int, const Numbers& knots, const Numbers& values) {
        return slopes_of(knots, values, SlopeSource::PCHIP);
    };
    const SVDEvaluator surface(SVDBuilder(options).build(x, x, f));
    const SVDEvaluator::Result result = surface.eval_with_gradient(0.5, 2.5);
    EXPECT(close_to(result.d_dx, 2.5 * result.value) && close_to(result.d_dy, 0.5 * result.value));
    const SVDDecomposition& parts = surface.decomposition();
    const Modes &along_x = parts.x, &along_y = parts.y;
    EXPECT(parts.rank == 1 && close_to(parts.singular_values[0], 14) && parts.out_transform == OutputTransform::EXP);
    EXPECT(along_x.knots == x && along_x.values.size() == 4 && along_y.slopes.size() == 4);
    EXPECT(SVDBuilder().factorise(x, x, f).rank == 4);
    EXPECT(throws<std::invalid_argument>([&] { (void)SVDBuilder().build(x, x, x); }));
}

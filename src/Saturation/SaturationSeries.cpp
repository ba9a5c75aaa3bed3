#include "Saturation/SaturationSeries.h"

#include <algorithm>

#include "CoolProp/svd/Slopes.h"
#include "Saturation/SaturationAxis.h"

namespace CoolProp::sbtl::detail {
namespace {

using region::detail::ChebyshevPieces;
using Scale = ChebyshevPieces::Scale;

/// The error that the phases' series aim for. It is far inside saturation_snap, so that a saturated value of the source
/// is saturated for the table too. Goals up to 3e-10 gave no miss in the pairs with Q for five fluids, since most
/// pieces end far below the goal.
constexpr double series_goal = 3e-13;
static_assert(100 * series_goal < saturation_snap);
/// Where the source is noisy, beside the critical point, a piece is still used up to this error, a hundredth of the
/// default tolerance. Beyond it the source answers.
constexpr double max_series_error = 1e-8;
/// The derivatives may err this many times as much as the state, as their tolerances may.
constexpr double derivative_allowance = 100;
/// h and s are measured against R Tc and R, or against this share of their value where that is more, since the source's
/// rounding error grows with the value.
constexpr double share_of_large_value = 0.1;

/// The same two errors for the transport properties, whose default tolerance is 1e-5. At a kink a series' last terms
/// understate its error, hence the margin. Tuned: 100 times these two passes, and at 1e-6 and 1e-5 IF97 misses by 1.75
/// tolerances.
constexpr double transport_goal = 1e-9;
constexpr double max_transport_error = 2e-8;

/// Into how many parts survey cuts a piece. The points start searches and guesses. With 1, five fluids called the
/// source 6 % more often, and none missed.
constexpr int survey_parts = 4;

/// The next pressure after a joint, with a few ulp to spare.
constexpr double just_above = 1 + 1e-15;

std::vector<Scale> scales_of(const FluidConstants& fluid) {
    std::vector<Scale> scales(PhaseSeries::function_count);
    for (Scale* phase : {scales.data(), scales.data() + PhaseSeries::functions_per_phase}) {
        phase[PhaseSeries::T] = phase[PhaseSeries::v] = {0, 1};
        phase[PhaseSeries::s] = {fluid.R, share_of_large_value};
        phase[PhaseSeries::h] = {fluid.R * fluid.T_critical, share_of_large_value};
        phase[PhaseSeries::cv] = phase[PhaseSeries::dp_drho] = phase[PhaseSeries::dT_dlnp] = {0, derivative_allowance};
        // It passes through zero at water's density maximum.
        phase[PhaseSeries::dp_dT_per_rho] = {derivative_allowance * fluid.R, derivative_allowance};
    }
    return scales;
}

void describe(const Point& point, double dT_dp, double* values) {
    values[PhaseSeries::T] = point.T;
    values[PhaseSeries::v] = 1 / point.rho;
    values[PhaseSeries::s] = point.s;
    values[PhaseSeries::h] = point.h;
    values[PhaseSeries::cv] = point.cv;
    values[PhaseSeries::dp_dT_per_rho] = point.dp_dT / point.rho;
    values[PhaseSeries::dp_drho] = point.dp_drho;
    values[PhaseSeries::dT_dlnp] = dT_dp * point.p;
}

/// The pressure at x, kept inside the dome's range and on the right side of each joint.
double pressure_at(const FluidConstants& fluid, double x) {
    const region::AxisTransform axis = saturation_axis(fluid);
    double low = fluid.p_sat_min, high = fluid.p_sat_max;
    for (const double joint : fluid.saturation_joints) {
        if (x <= axis.warp(joint)) {
            high = std::min(high, joint);
        } else {
            low = std::max(low, joint * just_above);
        }
    }
    return std::clamp(axis.unwarp(x), low, high);
}

/// Where the saturated phases are not smooth in x: the ends, the joints, and the critical pressure.
std::vector<double> breaks_of(const FluidConstants& fluid) {
    const region::AxisTransform axis = saturation_axis(fluid);
    std::vector<double> x{axis.warp(fluid.p_sat_min), axis.warp(fluid.p_sat_max)};
    if (x[0] < 0 && x[1] > 0) x.push_back(0);
    for (const double joint : fluid.saturation_joints)
        x.insert(x.end(), {axis.warp(joint), axis.warp(joint * (1 + joint_piece_width))});
    std::sort(x.begin(), x.end());
    x.erase(std::unique(x.begin(), x.end()), x.end());
    return x;
}

void put_series(Record& record, const std::string& name, const ChebyshevPieces& series) {
    record.put(name + ".joints", series.joints);
    record.put(name + ".coefficients", series.coefficients);
    record.put(name + ".trusted", series.trusted);
}

ChebyshevPieces get_series(const Record& record, const std::string& name, std::size_t functions) {
    ChebyshevPieces series{functions, PhaseSeries::term_count, record.get<std::vector<double>>(name + ".joints"),
                           record.get<std::vector<double>>(name + ".coefficients"),
                           record.get<std::vector<std::uint8_t>>(name + ".trusted")};
    svd::detail::check_knots(series.joints, name);
    require_sound(series.trusted.size() + 1 == series.joints.size() &&
                      series.coefficients.size() == series.trusted.size() * series.terms * functions,
                  "a series does not match its pieces");
    return series;
}

}  // namespace

Record PhaseSeries::fit(const Source& source, double strictness) {
    const FluidConstants& fluid = source.constants();
    const auto sample = [&](double x, double* values) {
        Saturation ends;
        if (!source.saturation_at_p(pressure_at(fluid, x), ends)) return false;
        describe(ends.liquid, ends.dT_dp_liquid, values);
        describe(ends.vapour, ends.dT_dp_vapour, values + functions_per_phase);
        return true;
    };
    // At the top of the dome, the source's rounding is more than a tight tolerance allows, and a smooth series cannot
    // follow it. With 1e-8, IF97's saturated cp missed by 4 tolerances within 1e-5 of the critical pressure.
    std::vector<double> breaks = breaks_of(fluid);
    const double top = strictness < 1 ? saturation_axis(fluid).warp(top_of_dome * fluid.p_sat_max) : breaks.back();
    const auto above = std::lower_bound(breaks.begin(), breaks.end(), top);
    if (above != breaks.begin() && *above != top) breaks.insert(above, top);
    ChebyshevPieces series =
        ChebyshevPieces::fit(sample, breaks, {scales_of(fluid), series_goal, strictness * max_series_error});
    for (std::size_t piece = 0; piece < series.trusted.size(); ++piece) {
        if (series.joints[piece] >= top) series.trusted[piece] = 0;
    }
    std::vector<std::int32_t> branches;
    for (std::size_t piece = 0; piece < series.trusted.size(); ++piece) {
        Saturation ends;
        source.saturation_at_p(pressure_at(fluid, 0.5 * (series.joints[piece] + series.joints[piece + 1])), ends);
        branches.insert(branches.end(), {ends.liquid.branch, ends.vapour.branch});
    }
    Record record;
    put_series(record, "phases", series);
    record.put("branches", branches);
    return record;
}

PhaseSeries PhaseSeries::from(const Record& record) {
    PhaseSeries series{get_series(record, "phases", function_count), record.get<std::vector<std::int32_t>>("branches")};
    require_sound(series.branches.size() == 2 * series.pieces.trusted.size(), "the branches do not match the pieces");
    return series;
}

void PhaseSeries::evaluate(std::size_t piece, double x, double p, Saturation& ends) const noexcept {
    // Clenshaw's recurrence for all functions at once, which the compiler vectorises.
    const double t = pieces.reduced(piece, x), *c = pieces.series(piece);
    std::array<double, function_count> next{}, after{};
    for (std::size_t k = term_count - 1; k > 0; k -= 2) {
        for (std::size_t f = 0; f < function_count; ++f) {
            after[f] = (c[k * function_count + f] - after[f]) + 2 * t * next[f];
            next[f] = (c[(k - 1) * function_count + f] - next[f]) + 2 * t * after[f];
        }
    }
    for (std::size_t f = 0; f < function_count; ++f) next[f] = c[f] + (t * next[f] - after[f]);
    for (std::size_t side = 0; side < 2; ++side) {
        const double* f = &next[side * functions_per_phase];
        Point& end = side == 0 ? ends.liquid : ends.vapour;
        end.T = f[T];
        end.rho = 1 / f[v];
        end.p = p;
        end.h = f[h];
        end.s = f[s];
        end.cv = f[cv];
        end.dp_dT = f[dp_dT_per_rho] * end.rho;
        end.dp_drho = f[dp_drho];
        end.branch = branches[2 * piece + side];
        (side == 0 ? ends.dT_dp_liquid : ends.dT_dp_vapour) = f[dT_dlnp] / p;
    }
}

void PhaseSeries::survey(const std::function<void(std::size_t, double)>& visit) const {
    for (std::size_t piece = 0; piece < pieces.trusted.size(); ++piece) {
        const double low = pieces.joints[piece], width = pieces.joints[piece + 1] - low;
        for (int i = 0; i <= survey_parts && pieces.trusted[piece] != 0; ++i)
            visit(piece, low + static_cast<double>(i) / survey_parts * width);
    }
}

Record TransportSeries::fit(const Source& source, double strictness,
                            const std::function<bool(double, Saturation&)>& at_p) {
    const FluidConstants& fluid = source.constants();
    const ChebyshevPieces::Goal goal{{Scale{0, 1}}, strictness * transport_goal, strictness * max_transport_error};
    Record record;
    for (const Transport property : {Transport::viscosity, Transport::conductivity}) {
        for (const bool vapour : {false, true}) {
            const auto sample = [&](double x, double* value) {
                Saturation ends;
                if (!at_p(pressure_at(fluid, x), ends)) return false;
                *value = source.trace(property, vapour ? ends.vapour : ends.liquid).if_smooth();
                return true;
            };
            put_series(record, std::to_string(index_of(property, vapour)),
                       ChebyshevPieces::fit(sample, breaks_of(fluid), goal));
        }
    }
    const auto tension = [&source](double T, double* value) {
        *value = source.surface_tension(T);
        return true;
    };
    put_series(record, std::to_string(surface_tension_index),
               ChebyshevPieces::fit(tension, {fluid.T_min, fluid.T_critical}, goal));
    return record;
}

TransportSeries::TransportSeries(const Record& record) {
    for (std::size_t i = 0; i < series_.size(); ++i) series_[i] = get_series(record, std::to_string(i), 1);
}

}  // namespace CoolProp::sbtl::detail

// A SaturationTable's tie lines and transport properties.
#include "Saturation/SaturationTable.h"

#include "Support/Text/Text.h"
#include "Support/Threads/Registry.h"
#include "Thermo/SourceCalls.h"

namespace CoolProp::sbtl::detail {
namespace {

/// Within this of a joint, relatively, the rounding of x could pick the piece on the joint's other side.
constexpr double joint_clearance = 100 * joint_piece_width;

/// Newton's method for ln p at a temperature converges quadratically, so a step below this leaves an error of 1e-14.
constexpr double final_ln_p_step = 1e-7;
/// The guess leaves one or two steps. If these run out, the source answers.
constexpr int max_newton_steps = 6;

/// The guess takes no temperature outside these, in K, which only a damaged file would hold.
constexpr double min_plausible_T = 1e-3, max_plausible_T = 1e6;
/// Its knots are at least this far apart, relatively, so that rounding leaves their differences nine digits.
constexpr double min_knot_spacing = 1e-7;

double strictness_of(double tolerance) { return std::min(1.0, tolerance / default_tolerance); }
std::string settings_of(double strictness) { return CoolProp::detail::text("strictness {}", strictness); }

/// ln p is nearly linear in 1 / T.
std::optional<region::CubicSplineCurve> guess_from(const PhaseSeries& phases) {
    std::vector<double> minus_inverse_T, ln_p;
    phases.survey([&](std::size_t piece, double x) {
        const double T = phases.pieces.value(piece, PhaseSeries::T, x), at = -1 / T;
        if (!(T > min_plausible_T && T < max_plausible_T)) return;
        if (!ln_p.empty() && at <= minus_inverse_T.back() * (1 - min_knot_spacing)) return;
        minus_inverse_T.push_back(at);
        ln_p.push_back(ln_reduced_pressure(x));
    });
    if (ln_p.size() < 2) return std::nullopt;
    return region::CubicSplineCurve(minus_inverse_T, ln_p, svd::SlopeSource::HERMITE_FD);
}

}  // namespace

std::shared_ptr<const SaturationTable> SaturationTable::open(const SourceCache& cache, double tolerance) {
    using Holder = Lazy<SaturationTable>;
    const auto holder = shared_instance<Holder>(settings_of(strictness_of(tolerance)) + cache.memory_key(),
                                                [] { return std::make_shared<Holder>(); });
    return {holder, &holder->get([&] { return std::make_unique<SaturationTable>(cache, tolerance); })};
}

SaturationTable::SaturationTable(SourceCache cache, double tolerance)
    : cache_(std::move(cache)),
      fluid_(source().constants()),
      strictness_(strictness_of(tolerance)),
      axis_(saturation_axis(fluid_)),
      glide_(nullptr) {
    const auto find_glide = [this] { return glide_of(source(), strictness_ * default_tolerance, probed_glide_); };
    // The file says whether there is one, so that a warm start need not try a user's source again.
    const auto build = [&] {
        Record record = PhaseSeries::fit(source(), strictness_);
        if (find_glide() != nullptr) record.put("glides", std::vector<std::uint8_t>{1});
        return record;
    };
    bool glides = false;
    cache_.file("PQ_INPUTS", settings_of(strictness_), ".svd.bin.z").load_or_build(build, [&](const Record& record) {
        phases_ = PhaseSeries::from(record);
        glides = record.has("glides");
    });
    if (glides) glide_ = find_glide();
    ln_p_guess_ = guess_from(phases_);
}

/// The piece at a pressure and its coordinate. Nothing if the source must answer.
std::optional<std::size_t> SaturationTable::trusted_piece(double p, double x) const noexcept {
    for (const double joint : fluid_.saturation_joints) {
        if (std::abs(p - joint) < joint_clearance * joint) return std::nullopt;
    }
    const std::size_t piece = series().piece_of(x);
    return series().trusted[piece] != 0 ? std::optional(piece) : std::nullopt;
}

bool SaturationTable::series_at_p(double p, Saturation& ends) const noexcept {
    if (!(p >= fluid_.p_sat_min && p <= fluid_.p_sat_max)) return false;
    const double x = axis_.warp(p);
    const auto piece = trusted_piece(p, x);
    if (piece) phases_.evaluate(*piece, x, p, ends);
    return piece.has_value();
}

bool SaturationTable::series_at_T(double T, bool vapour, Saturation& ends) const {
    if (!ln_p_guess_ || !(T >= fluid_.T_min && T < fluid_.T_critical)) return false;
    const std::size_t phase = vapour ? PhaseSeries::functions_per_phase : 0;
    double ln_p = ln_p_guess_->eval(-1 / T);
    for (int steps = 0; steps < max_newton_steps && std::isless(ln_p, 0.0); ++steps) {
        const double x = saturation_coordinate(ln_p);
        const std::size_t piece = series().piece_of(x);
        if (series().trusted[piece] == 0) break;
        const double step = (T - series().value(piece, phase + PhaseSeries::T, x)) /
                            series().value(piece, phase + PhaseSeries::dT_dlnp, x);
        ln_p += step;
        if (!(std::abs(step) < final_ln_p_step)) continue;
        // Through the rounded pressure, so that at_p gives the same phases.
        const double p = fluid_.p_critical * std::exp(ln_p);
        // A blend's lines turn at the top of its dome, where one temperature has two tie lines.
        if ((fluid_.pseudo_pure && p > top_of_dome * fluid_.p_sat_max) || !series_at_p(p, ends)) break;
        if (!fluid_.pseudo_pure) ends.liquid.T = ends.vapour.T = T;
        return true;
    }
    return false;
}

bool SaturationTable::at_p(double p, Saturation& ends) const {
    return series_at_p(p, ends) || ask(source()).saturation_at_p(p, ends);
}

bool SaturationTable::at_T(double T, Saturation& ends) const {
    return (!fluid_.pseudo_pure && series_at_T(T, false, ends)) || ask(source()).saturation_at_T(T, ends);
}

Saturation tie_line_of(const Source& source, double p) {
    const FluidConstants& fluid = source.constants();
    Saturation ends;
    if (!ask(source).saturation_at_p(std::clamp(p, fluid.p_sat_min, fluid.p_sat_max), ends)) {
        throw SolutionError(CoolProp::detail::text("{} has no saturated phases at p = {} Pa.", fluid.name, p));
    }
    return ends;
}

Saturation SaturationTable::tie_line(double p) const {
    Saturation ends;
    return at_p(p, ends) ? ends : tie_line_of(source(), p);
}

const TransportSeries& SaturationTable::transport_series() const {
    return transport_.get([this] {
        const auto phases_at = [this](double p, Saturation& ends) { return at_p(p, ends); };
        std::unique_ptr<TransportSeries> result;
        cache_.file("PQ_INPUTS-transport", settings_of(strictness_), ".svd.bin.z")
            .load_or_build([&] { return TransportSeries::fit(source(), strictness_, phases_at); },
                           [&](const Record& record) { result = std::make_unique<TransportSeries>(record); });
        return result;
    });
}

std::optional<double> SaturationTable::series_transport(Transport property, double p, bool vapour) const {
    const double x = axis_.warp(p);
    const region::detail::ChebyshevPieces& own = transport_series().of(property, vapour);
    const std::size_t piece = own.piece_of(x);
    const bool tabulated =
        p >= fluid_.p_sat_min && p <= fluid_.p_sat_max && own.trusted[piece] != 0 && trusted_piece(p, x);
    return tabulated ? std::optional(own.value(piece, 0, x)) : std::nullopt;
}

std::optional<double> SaturationTable::series_surface_tension(double T) const {
    const region::detail::ChebyshevPieces& own = transport_series().surface_tension();
    const std::size_t piece = own.piece_of(T);
    const bool tabulated = T >= own.joints.front() && T <= own.joints.back() && own.trusted[piece] != 0;
    return tabulated ? std::optional(own.value(piece, 0, T)) : std::nullopt;
}

double SaturationTable::transport(Transport property, const Saturation& ends, bool vapour) const {
    const Point& end = vapour ? ends.vapour : ends.liquid;
    const std::optional<double> value = series_transport(property, end.p, vapour);
    return value ? *value : ask(source()).trace(property, end).value;
}

double SaturationTable::surface_tension(double T) const {
    const std::optional<double> value = series_surface_tension(T);
    return value ? *value : ask(source()).surface_tension(T);
}

}  // namespace CoolProp::sbtl::detail

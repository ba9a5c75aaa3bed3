#include "Saturation/SaturationTable.h"

#include "Cache/CacheFile.h"
#include "CoolProp/svd/Slopes.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Registry.h"

namespace CoolProp::sbtl::detail {
namespace {

using region::detail::ChebyshevPieces;
using Function = SaturationTable::Function;

constexpr std::size_t function_count = 2 * SaturationTable::functions_per_phase;
constexpr std::size_t term_count = 17;
const char* const recipe = "saturation 1";
const char* const extras_recipe = "saturation 1, extras 2";

void put_series(Record& record, const std::string& name, const ChebyshevPieces& series) {
    record.put(name + ".joints", series.joints);
    record.put(name + ".coefficients", series.coefficients);
    record.put(name + ".trusted", series.trusted);
}

ChebyshevPieces get_series(const Record& record, const std::string& name, std::size_t functions) {
    ChebyshevPieces series{functions, term_count, record.get<std::vector<double>>(name + ".joints"),
                           record.get<std::vector<double>>(name + ".coefficients"),
                           record.get<std::vector<std::uint8_t>>(name + ".trusted")};
    svd::detail::check_knots(series.joints, name);
    require_sound(series.trusted.size() + 1 == series.joints.size() &&
                      series.coefficients.size() == series.trusted.size() * term_count * functions,
                  "a series does not match its pieces");
    return series;
}

void describe(const Point& point, double dT_dp, double* values) {
    values[Function::T] = point.T;
    values[Function::v] = 1 / point.rho;
    values[Function::s] = point.s;
    values[Function::h] = point.h;
    values[Function::cv] = point.cv;
    values[Function::dp_dT_per_rho] = point.dp_dT / point.rho;
    values[Function::dp_drho] = point.dp_drho;
    values[Function::dT_dlnp] = dT_dp * point.p;
}

/// Pressures from coordinates, kept inside the range and on the right side of each joint.
class PressureOf {
  public:
    PressureOf(const FluidConstants& fluid, const region::AxisTransform& axis) : fluid_(fluid), axis_(axis) {}
    double operator()(double x) const {
        double low = fluid_.p_sat_min, high = fluid_.p_sat_max;
        for (const double joint : fluid_.saturation_joints) {
            if (x <= axis_.warp(joint)) {
                high = std::min(high, joint);
            } else {
                low = std::max(low, joint * (1 + 1e-15));
            }
        }
        return std::clamp(axis_.unwarp(x), low, high);
    }

  private:
    const FluidConstants& fluid_;
    const region::AxisTransform& axis_;
};

}  // namespace

std::shared_ptr<const SaturationTable> SaturationTable::open(const std::shared_ptr<const Source>& source,
                                                             const std::string& directory) {
    using Slot = Lazy<SaturationTable>;
    const std::string key = CacheFile::of(directory, source->constants(), "", "", "").key + directory;
    const auto slot = shared_instance<Slot>(key, [] { return std::make_shared<Slot>(); });
    return {slot, &slot->get([&] { return std::make_unique<SaturationTable>(source, directory); })};
}

/// A joint is followed by a piece too short to matter, which holds the jump, so that the pieces round it are smooth.
std::vector<double> SaturationTable::breaks() const {
    const FluidConstants& fluid = source_->constants();
    std::vector<double> x{axis_.warp(fluid.p_sat_min), axis_.warp(fluid.p_sat_max)};
    if (x[0] < 0 && x[1] > 0) x.push_back(0);
    for (const double joint : fluid.saturation_joints)
        x.insert(x.end(), {axis_.warp(joint), axis_.warp(joint * (1 + 1e-13))});
    std::sort(x.begin(), x.end());
    x.erase(std::unique(x.begin(), x.end()), x.end());
    return x;
}

SaturationTable::SaturationTable(std::shared_ptr<const Source> source, std::string directory)
    : source_(std::move(source)), directory_(std::move(directory)), axis_(saturation_axis(source_->constants())) {
    const FluidConstants& fluid = source_->constants();
    const auto build = [&] {
        const PressureOf pressure_of(fluid, axis_);
        const auto sample = [&](double x, double* values) {
            Saturation ends;
            if (!source_->saturation_at_p(pressure_of(x), ends)) return false;
            describe(ends.liquid, ends.dT_dp_liquid, values);
            describe(ends.vapour, ends.dT_dp_vapour, values + functions_per_phase);
            return true;
        };
        ChebyshevPieces::Goal goal{{{0, 1},
                                    {0, 1},
                                    {fluid.R, 0.1},
                                    {fluid.R * fluid.T_critical, 0.1},
                                    {0, 100},
                                    {100 * fluid.R, 100},
                                    {0, 100},
                                    {0, 100}},
                                   3e-13,
                                   1e-8};
        for (std::size_t f = 0; f < functions_per_phase; ++f) goal.scales.push_back(goal.scales[f]);
        const ChebyshevPieces series = ChebyshevPieces::fit(sample, breaks(), goal);
        std::vector<std::int32_t> branches;
        for (std::size_t piece = 0; piece < series.trusted.size(); ++piece) {
            Saturation ends;
            source_->saturation_at_p(pressure_of(0.5 * (series.joints[piece] + series.joints[piece + 1])), ends);
            branches.insert(branches.end(), {ends.liquid.branch, ends.vapour.branch});
        }
        Record record;
        put_series(record, "phases", series);
        record.put("branches", branches);
        return record;
    };
    CacheFile::of(directory_, fluid, "PQ_INPUTS", recipe, ".svd.bin.z").load_or_build(build, [&](const Record& record) {
        series_ = get_series(record, "phases", function_count);
        branches_ = record.get<std::vector<std::int32_t>>("branches");
        require_sound(branches_.size() == 2 * series_.trusted.size(), "the branches do not match the pieces");
    });

    std::vector<double> coldness, ln_p;
    for (std::size_t piece = 0; piece < series_.trusted.size(); ++piece) {
        for (int i = 0; i <= 4 && series_.trusted[piece] != 0; ++i) {
            const double x = series_.joints[piece] + 0.25 * i * (series_.joints[piece + 1] - series_.joints[piece]);
            const double temperature = series_.value(piece, T, x), at = -1 / temperature;
            if (!(temperature > 1e-3 && temperature < 1e6) || (!coldness.empty() && at <= coldness.back() * (1 - 1e-7)))
                continue;
            coldness.push_back(at);
            ln_p.push_back(x * std::abs(x));
        }
    }
    if (coldness.size() > 1) ln_p_guess_.emplace(coldness, ln_p, svd::SlopeSource::HERMITE_FD);
}

void SaturationTable::fill(std::size_t piece, double x, double p, Saturation& ends) const noexcept {
    // Clenshaw's recurrence for all functions at once, which the compiler vectorises.
    const double t = series_.reduced(piece, x), *c = series_.series(piece);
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
        const double rho = 1 / f[v];
        (side == 0 ? ends.liquid : ends.vapour) = {
            f[T], rho, p, f[h], f[s], f[cv], f[dp_dT_per_rho] * rho, f[dp_drho], branches_[2 * piece + side]};
        (side == 0 ? ends.dT_dp_liquid : ends.dT_dp_vapour) = f[dT_dlnp] / p;
    }
}

/// The piece at x, or the number of pieces if the source must answer.
std::size_t SaturationTable::piece_of(double p, double x) const noexcept {
    const std::size_t piece = series_.piece_of(x), none = series_.trusted.size();
    for (const double joint : source_->constants().saturation_joints) {
        if (std::abs(p - joint) < 1e-11 * joint) return none;
    }
    return series_.trusted[piece] != 0 ? piece : none;
}

bool SaturationTable::at_p(double p, Saturation& ends) const {
    const FluidConstants& fluid = source_->constants();
    if (p >= fluid.p_sat_min && p <= fluid.p_sat_max) {
        const double x = axis_.warp(p);
        if (const std::size_t piece = piece_of(p, x); piece < series_.trusted.size()) {
            fill(piece, x, p, ends);
            return true;
        }
    }
    return source_->saturation_at_p(p, ends);
}

bool SaturationTable::at_T(double temperature, Saturation& ends) const {
    const FluidConstants& fluid = source_->constants();
    if (fluid.pseudo_pure || !ln_p_guess_ || !(temperature >= fluid.T_min && temperature < fluid.T_critical)) {
        return source_->saturation_at_T(temperature, ends);
    }
    // ln p is nearly linear in 1 / T, so the guess leaves one or two Newton steps.
    double ln_p = ln_p_guess_->eval(-1 / temperature);
    for (int iteration = 0; iteration < 6 && std::isless(ln_p, 0.0); ++iteration) {
        const double x = saturation_coordinate(ln_p);
        const std::size_t piece = series_.piece_of(x);
        if (series_.trusted[piece] == 0) break;
        const double step = (temperature - series_.value(piece, T, x)) / series_.value(piece, dT_dlnp, x);
        ln_p += step;
        if (!(std::abs(step) < 1e-7)) continue;
        // Through the rounded pressure, so that at_p gives the same phases.
        const double p = fluid.p_critical * std::exp(ln_p), rounded = axis_.warp(p);
        const std::size_t found = piece_of(p, rounded);
        if (p < fluid.p_sat_min || p > fluid.p_sat_max || found == series_.trusted.size()) break;
        fill(found, rounded, p, ends);
        ends.liquid.T = ends.vapour.T = temperature;
        return true;
    }
    return source_->saturation_at_T(temperature, ends);
}

Saturation tie_line_of(const Source& source, double p) {
    const FluidConstants& fluid = source.constants();
    Saturation ends;
    if (!source.saturation_at_p(std::clamp(p, fluid.p_sat_min, fluid.p_sat_max), ends)) {
        throw SolutionError(CoolProp::detail::text("{} has no saturated phases at p = {} Pa.", fluid.name, p));
    }
    return ends;
}

Saturation SaturationTable::tie_line(double p) const {
    Saturation ends;
    return at_p(p, ends) ? ends : tie_line_of(*source_, p);
}

const SaturationTable::Extras& SaturationTable::extras() const {
    return extras_.get([this] {
        const auto build = [this] {
            const PressureOf pressure_of(source_->constants(), axis_);
            Record record;
            // The tail understates the error at a kink, hence the margin to the tolerance of 1e-5.
            const ChebyshevPieces::Goal goal{{{0, 1}}, 1e-9, 2e-8};
            for (int i = 0; i < 4; ++i) {
                const auto sample = [&](double x, double* value) {
                    Saturation ends;
                    if (!at_p(pressure_of(x), ends)) return false;
                    *value = source_->trace(static_cast<Transport>(i / 2), i % 2 == 0 ? ends.liquid : ends.vapour)
                                 .if_smooth();
                    return true;
                };
                put_series(record, std::to_string(i), ChebyshevPieces::fit(sample, breaks(), goal));
            }
            const auto tension = [this](double temperature, double* value) {
                *value = source_->surface_tension(temperature);
                return true;
            };
            const FluidConstants& fluid = source_->constants();
            put_series(record, "4", ChebyshevPieces::fit(tension, {fluid.T_min, fluid.T_critical}, goal));
            return record;
        };
        auto result = std::make_unique<Extras>();
        CacheFile::of(directory_, source_->constants(), "PQ_INPUTS-transport", extras_recipe, ".svd.bin.z")
            .load_or_build(build, [&](const Record& record) {
                for (int i = 0; i < 5; ++i) (*result)[i] = get_series(record, std::to_string(i), 1);
            });
        return result;
    });
}

void SaturationTable::prepare_extras() const { (void)extras(); }

double SaturationTable::transport(Transport property, const Saturation& ends, bool vapour) const {
    const FluidConstants& fluid = source_->constants();
    const Point& end = vapour ? ends.vapour : ends.liquid;
    const double x = axis_.warp(end.p);
    const ChebyshevPieces& series = extras()[2 * static_cast<int>(property) + (vapour ? 1 : 0)];
    const std::size_t piece = series.piece_of(x);
    const bool tabulated = end.p >= fluid.p_sat_min && end.p <= fluid.p_sat_max && series.trusted[piece] != 0 &&
                           piece_of(end.p, x) < series_.trusted.size();
    return tabulated ? series.value(piece, 0, x) : source_->trace(property, end).value;
}

double SaturationTable::surface_tension(double temperature) const {
    const ChebyshevPieces& series = extras().back();
    const std::size_t piece = series.piece_of(temperature);
    const bool tabulated =
        temperature >= series.joints.front() && temperature <= series.joints.back() && series.trusted[piece] != 0;
    return tabulated ? series.value(piece, 0, temperature) : source_->surface_tension(temperature);
}

}  // namespace CoolProp::sbtl::detail

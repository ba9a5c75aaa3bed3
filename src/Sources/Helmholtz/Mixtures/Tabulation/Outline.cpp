#include "Sources/Helmholtz/Mixtures/Tabulation/Outline.h"

#include <algorithm>

#include "Numerics/Roots.h"
#include "Sources/Helmholtz/Mixtures/Flash/Envelope.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// Pa. The line is followed both ways from its dew point at this pressure, or the first above it that is stable.
constexpr double p_start = 1e3;
/// It is followed to this share of the lowest pressure and temperature, so that it surely crosses them.
constexpr double overshoot = 0.98;

/// Beside a critical point the equations hardly fix a tie line. For R454B and Amarillo gas, rounding moves it by 1e-8
/// where the phases are 0.02 apart, and by 1e-11 at 0.1, which is what a table's curves can bear. Within that
/// separation the line is a polynomial. It passes through this many tie lines on each side, from there outward in steps
/// of this share of it.
constexpr double bridged_separations[] = {0.1, 0.07, 0.05, 0.035, 0};
constexpr int piers_a_side = 6;
constexpr double pier_spacing = 0.35;
/// The widest of those bridges is taken that meets the tie lines at 0.02 to this, in ln T and in ln rho. It is a few
/// times their rounding. The widest misses by 1e-3 in R469A, where CO2's equation is singular close by. The last starts
/// at those tie lines themselves: solving between them gives a spike at the critical point, which a table would follow.
constexpr double max_bridge_miss = 1e-7;

/// A turn is looked for at this many points of each stretch. The continuation makes its stretches so short that each
/// has one turn at most, but a blend's T and p both turn within the one that holds its critical point.
constexpr int turn_samples = 4;

/// Of the feed, which is the second phase.
double ln_delta_of(const Coordinates& at) noexcept { return at[ln_delta_at] + at[ln_ratio_at]; }

Condition all_in_second_phase() noexcept { return Condition::of(Var::Q, 1); }

}  // namespace

Outline::Outline(const MixtureSource& mixture, double p_low) : mixture_(mixture), feed_(mixture.feed()) {
    trace(p_low);
    for (std::size_t k = 0; k < stretches_.size(); ++k) {
        const Stretch& stretch = stretches_[k];
        if (!stretch.critical) continue;
        for (const double separation : bridged_separations) {
            std::optional<Bridge> bridge = bridge_over(k, separation);
            if (!bridge) continue;
            bridges_.push_back(*std::move(bridge));
            break;
        }
        // There the leading coordinate is one that vanishes when the phases are equal.
        const double from = stretch.from.line.at[stretch.coordinate], to = stretch.to.line.at[stretch.coordinate];
        if (!critical_) critical_ = static_cast<double>(k) + std::clamp(from / (from - to), 0.0, 1.0);
    }
    T_turns_ = find_turns(Var::T);
    p_turns_ = find_turns(Var::P);
}

void Outline::trace(double p_low) {
    const std::vector<EnvelopePoint> points = trace_envelope(feed_, p_start, 0).envelope.points;
    const auto first = std::find_if(points.begin(), points.end(), [](const auto& point) { return point.stable; });
    if (first == points.end()) return;
    const TieLine guess(first->bulk.T, first->bulk.p,
                        mixture_.phase_of(first->incipient_fractions, first->incipient, 0),
                        mixture_.phase_of(mixture_.mole_fractions(), first->bulk, 1), feed_.n);
    QualityLine line(feed_, all_in_second_phase(), {});
    const std::optional<Knot> start = line.start(guess, ln_p_at);
    if (!start) return;

    const Limits limits{overshoot * feed_.T_min, feed_.T_max, overshoot * p_low, feed_.p_max};
    line.follow(QualityLine::reversed(*start), limits, [&](const Stretch& back) {
        const Stretch forward{QualityLine::reversed(back.to), QualityLine::reversed(back.from), back.coordinate,
                              back.critical};
        stretches_.push_back(forward);
        return true;
    });
    std::reverse(stretches_.begin(), stretches_.end());
    line.follow(*start, limits, [&](const Stretch& stretch) {
        stretches_.push_back(stretch);
        return true;
    });
}

std::optional<Outline::Bridge> Outline::bridge_over(std::size_t critical, double separation) const {
    const Stretch& middle = stretches_[critical];
    const int leading = middle.coordinate;
    TieLineSolver solver(feed_);
    solver.evaluate(middle.from.line);
    Bridge bridge{leading,
                  std::abs(middle.from.line.at[leading]) * std::max(1.0, separation / solver.separation()),
                  critical,
                  critical,
                  {}};
    for (const Knot* knot : {&middle.from, &middle.to}) {
        TieLine line = knot->line;
        Coordinates slope = knot->tangent;
        for (int count = 0; count < piers_a_side; ++count) {
            const double wanted = std::copysign(bridge.reach * (1 + pier_spacing * count), line.at[leading]);
            const double length = (wanted - line.at[leading]) / slope[leading];
            for (int j = 0; j < solver.size; ++j) line.at[j] += length * slope[j];
            if (solver.solve(line, all_in_second_phase(), {{Quantity::coordinate, leading}, wanted},
                             TieLineSolver::Start::near) != TieLineSolver::Result::converged)
                return std::nullopt;
            slope = solver.tangent();
            bridge.piers.push_back(line);
        }
    }
    for (const Knot* knot : {&middle.from, &middle.to}) {
        const Coordinates& at = knot->line.at;
        const Point found = on(bridge, at[leading]);
        const double miss =
            std::max(std::abs(std::log(found.T) - at[ln_T_at]),
                     std::abs(std::log(found.rho / mixture_.constants().rho_reducing) - ln_delta_of(at)));
        if (!(miss <= max_bridge_miss)) return std::nullopt;
    }
    const auto reaches = [&](const Stretch& stretch, const Knot& inner) {
        return stretch.coordinate == leading && std::abs(inner.line.at[leading]) < bridge.reach;
    };
    while (bridge.first > 0 && reaches(stretches_[bridge.first - 1], stretches_[bridge.first].from)) --bridge.first;
    while (bridge.last + 1 < stretches_.size() && reaches(stretches_[bridge.last + 1], stretches_[bridge.last].to))
        ++bridge.last;
    return bridge;
}

/// Lagrange's polynomial, for the feed's T and density.
Point Outline::on(const Bridge& bridge, double position) const {
    const int leading = bridge.coordinate;
    const Coordinates& from = bridge.piers.front().at;
    double ln_T = from[ln_T_at], ln_delta = ln_delta_of(from);
    for (const TieLine& pier : bridge.piers) {
        double weight = 1;
        for (const TieLine& other : bridge.piers) {
            if (&other != &pier) weight *= (position - other.at[leading]) / (pier.at[leading] - other.at[leading]);
        }
        ln_T += weight * (pier.at[ln_T_at] - from[ln_T_at]);
        ln_delta += weight * (ln_delta_of(pier.at) - ln_delta_of(from));
    }
    return mixture_.evaluate(0, std::exp(ln_T), std::exp(ln_delta) * mixture_.constants().rho_reducing, 0);
}

bool Outline::at(double t, Point& point) const {
    if (stretches_.empty()) return false;
    const double whole = std::clamp(std::floor(t), 0.0, length() - 1), share = std::clamp(t - whole, 0.0, 1.0);
    const auto index = static_cast<std::size_t>(whole);
    const Stretch& stretch = stretches_[index];
    for (const Bridge& bridge : bridges_) {
        const double from = stretch.from.line.at[bridge.coordinate];
        const double position = from + share * (stretch.to.line.at[bridge.coordinate] - from);
        if (index < bridge.first || index > bridge.last || std::abs(position) >= bridge.reach) continue;
        point = on(bridge, position);
        return true;
    }
    const std::optional<Knot> knot = QualityLine(feed_, all_in_second_phase(), {}).at(stretch, share);
    if (!knot) return false;
    const Coordinates& found = knot->line.at;
    System bulk = homogeneous(feed_, std::exp(found[ln_T_at]), std::exp(found[ln_p_at]), std::exp(ln_delta_of(found)));
    complete(feed_, bulk);
    point = per_mass(bulk.phases[0].point, feed_.molar_mass);
    return true;
}

double Outline::value(Var var, double t) const {
    Point point;
    return at(t, point) ? point[var] : sbtl::not_a_number;
}

std::vector<double> Outline::find_turns(Var var) const {
    std::vector<std::pair<double, double>> samples;
    for (std::size_t k = 0; !stretches_.empty() && k <= turn_samples * stretches_.size(); ++k) {
        const double t = static_cast<double>(k) / turn_samples;
        if (const double here = value(var, t); std::isfinite(here)) samples.emplace_back(t, here);
    }
    if (samples.empty()) return {};
    std::vector<double> turns{samples.front().first, samples.back().first};
    for (std::size_t k = 1; k + 1 < samples.size(); ++k) {
        const double here = samples[k].second, rise = here - samples[k - 1].second;
        if (rise * (samples[k + 1].second - here) >= 0) continue;
        const auto shortfall = [&](double t) {
            const double other = value(var, t);
            return std::isfinite(other) ? std::copysign(1.0, rise) * (here - other) : here;
        };
        turns.push_back(find_minimum(shortfall, samples[k - 1].first, samples[k + 1].first));
    }
    std::sort(turns.begin(), turns.end());
    return turns;
}

std::vector<double> Outline::crossings(Var var, double wanted) const {
    const auto excess = [&](double t) {
        const double here = value(var, t);
        return std::isfinite(here) ? std::log(here / wanted) : 0;
    };
    const std::vector<double>& ends = turns(var);
    std::vector<double> found;
    for (std::size_t k = 1; k < ends.size(); ++k) {
        if (const std::optional<double> root = find_root(excess, ends[k - 1], ends[k])) found.push_back(*root);
    }
    return found;
}

}  // namespace CoolProp::detail::helmholtz::mixtures

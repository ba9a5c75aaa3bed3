#include "Sources/Helmholtz/Mixtures/Flash/Envelope.h"

#include <algorithm>

#include "Sources/Helmholtz/Mixtures/Equilibrium/QualityLine.h"
#include "Sources/Helmholtz/Mixtures/Equilibrium/Stability.h"
#include "Sources/Helmholtz/Mixtures/Equilibrium/Wilson.h"
#include "Sources/Helmholtz/Mixtures/Flash/QualityFlash.h"

namespace CoolProp::detail::helmholtz::mixtures {
namespace {

/// Where there is no dew point in range at the starting pressure, pressures are tried that rise by this ratio.
constexpr double start_ratio = 2;
/// The last point lies on its limit to within this, in ln T or ln p.
constexpr double end_tolerance = 1e-12;

/// The bulk phase is the tie line's second, and has all of the feed.
class Tracer {
  public:
    Tracer(const Feed& feed, double p_start, int refinement)
        : feed_(feed), limits_(feed.limits()), line_(feed, Condition::of(Var::Q, 1), {}), parts_(1 << refinement) {
        limits_.p_lowest = p_start;
        limits_.p_highest = feed.p_max;
    }

    TracedEnvelope run() {
        const std::optional<Knot> first = find_start();
        if (!first) return {};
        add(*first);
        const QualityLine::End end = line_.follow(*first, limits_, [&](const Stretch& stretch) {
            add(stretch);
            return true;
        });
        Envelope& envelope = result_.envelope;
        envelope.closed = end == QualityLine::End::too_cold || end == QualityLine::End::too_thin;
        envelope.cricondenbar = highest(&Point::p);
        envelope.cricondentherm = highest(&Point::T);
        return std::move(result_);
    }

  private:
    std::optional<Knot> find_start() {
        const Problem problem{feed_, limits_, {}};
        const double p_start = limits_.p_lowest, p_last = std::max(problem.typical_pressure(), p_start);
        std::optional<System> metastable;
        for (double p = p_start; p <= p_last; p *= start_ratio) {
            // Wilson's guess fails where it is too cold, and also where its liquid would split in two.
            const bool in_range = wilson_temperature(feed_, p, 1) > limits_.T_lowest;
            const QualityRoots found = find_quality_roots(problem.with(Var::Q, 1, Var::P, p), Basis::molar,
                                                          in_range ? Effort::preferred : Effort::guess);
            if (!found.roots.empty()) return line_.start({found.roots.front(), feed_.n}, ln_p_at);
            if (!metastable) metastable = found.third_phase;
        }
        return metastable ? line_.start({*metastable, feed_.n}, ln_p_at) : std::nullopt;
    }

    void add(const Knot& knot) {
        System system = line_.solver().system(knot.line);
        const bool stable = test_stability(feed_, system).holds();
        const bool dew = system.phases[1].amount == 1;
        const PhaseState &bulk = system.phases[dew ? 1 : 0], &incipient = system.phases[dew ? 0 : 1];
        EnvelopePoint point;
        point.incipient_molar_mass = feed_.equation().molar_mass(incipient.x);
        point.bulk = per_mass(bulk.point, feed_.molar_mass);
        point.incipient = per_mass(incipient.point, point.incipient_molar_mass);
        feed_.expand(incipient.x, point.incipient_fractions);
        point.Q = dew ? 1 : 0;
        point.stable = stable;
        result_.envelope.points.push_back(std::move(point));
    }

    /// Adds the stretch's points, with those at which T or p turns, as far as it is within the limits.
    void add(const Stretch& stretch) {
        std::vector<double> shares;
        // The middle of a critical stretch would be two equal phases.
        for (int k = 1; k <= parts_; ++k) {
            if (!stretch.critical || k == parts_) shares.push_back(static_cast<double>(k) / parts_);
        }
        for (const int coordinate : {ln_T_at, ln_p_at}) {
            if (const std::optional<double> turn = line_.turning_point(stretch, coordinate)) shares.push_back(*turn);
        }
        std::sort(shares.begin(), shares.end());
        if (stretch.critical) note_critical_point(stretch);
        Envelope& envelope = result_.envelope;
        for (const double share : shares) {
            const std::optional<Knot> knot = line_.at(stretch, share);
            if (!knot) continue;
            if (!limits_.contain(std::exp(knot->line.at[ln_T_at]), std::exp(knot->line.at[ln_p_at])))
                return add_end(stretch, share);
            add(*knot);
            const std::size_t last = envelope.points.size() - 1;
            if (stretch.critical && envelope.critical < 0 && envelope.points[last].Q != envelope.points[last - 1].Q)
                envelope.critical = static_cast<int>(last) - 1;
        }
    }

    void add_end(const Stretch& stretch, double beyond) {
        for (const auto& [coordinate, limit] :
             {std::pair{ln_T_at, limits_.T_lowest}, {ln_p_at, limits_.p_lowest}, {ln_p_at, limits_.p_highest}}) {
            const std::optional<Knot> knot =
                line_.crossing(stretch, coordinate, std::log(limit), end_tolerance, 0, beyond);
            if (knot && limits_.contain(std::exp(knot->line.at[ln_T_at]), std::exp(knot->line.at[ln_p_at])))
                return add(*knot);
        }
    }

    void note_critical_point(const Stretch& stretch) {
        const Coordinates &from = stretch.from.line.at, &to = stretch.to.line.at;
        result_.critical_guesses.push_back(
            {std::exp(0.5 * (from[ln_T_at] + to[ln_T_at])), std::exp(0.5 * (from[ln_delta_at] + to[ln_delta_at]))});
    }

    /// The highest of the stable points at which the line turns back.
    [[nodiscard]] int highest(double Point::*value) const noexcept {
        const std::vector<EnvelopePoint>& points = result_.envelope.points;
        int best = -1;
        for (int k = 1; k + 1 < static_cast<int>(points.size()); ++k) {
            const double here = points[k].bulk.*value;
            const bool turns = here >= points[k - 1].bulk.*value && here >= points[k + 1].bulk.*value;
            if (turns && points[k].stable && (best < 0 || here > points[best].bulk.*value)) best = k;
        }
        return best;
    }

    const Feed& feed_;
    Limits limits_;
    QualityLine line_;
    const int parts_;
    TracedEnvelope result_;
};

}  // namespace

TracedEnvelope trace_envelope(const Feed& feed, double p_start, int refinement) {
    return Tracer(feed, p_start, refinement).run();
}

}  // namespace CoolProp::detail::helmholtz::mixtures

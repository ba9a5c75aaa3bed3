// Round trips of a mixture through every pair of inputs, mostly beside its envelope and its critical point.
#pragma once
#include <ctime>
#include <functional>
#include <map>

#include "Tests/Sources/Helmholtz/Mixtures/Judge.h"

namespace mixture_checks {

struct Times {
    long count = 0;
    double total = 0, longest = 0;  ///< CPU seconds

    void add(double seconds) {
        ++count;
        total += seconds;
        longest = std::max(longest, seconds);
    }
};

struct Tally {
    long states = 0, two_phase = 0, flashes = 0, dense_searches = 0;
    long three_phase = 0;   ///< states that were refused, with the third phase shown
    long denser_roots = 0;  ///< of the other roots: the denser one, on an isotherm that turns in two phases
    std::map<std::string, long> other_roots;  ///< by pair: a second stable state that fits the inputs
    double worst_residual = 0;
    std::array<Times, CoolProp::sbtl::pair_count> times;  ///< only reported, never judged
    std::vector<std::string> faults;
    /// If set, it is given every flash that has passed.
    std::function<void(const MixtureSource&, const Target&, Basis, const Equilibrium&)> record;
};

inline std::string pair_name(Pair pair) {
    return text("({}, {})", symbol_of(vars_of(pair).first), symbol_of(vars_of(pair).second));
}

/// A mixture of that many of the library's fluids that all have parameters with one another.
inline std::unique_ptr<MixtureSource> random_mixture(Random& random, std::size_t size) {
    static const std::map<std::string, std::vector<std::string>> partners = [] {
        std::map<std::string, std::vector<std::string>> all;
        for (const auto& pair : CoolProp::detail::binary_pairs()) {
            const auto both = CoolProp::detail::mixture_components({pair.cas1, pair.cas2});
            for (const int k : {0, 1})
                all[both[k].fluid->constants().name].push_back(both[1 - k].fluid->constants().name);
        }
        return all;
    }();
    std::vector<std::string> fluids, open;
    while (fluids.size() < size) {
        if (open.empty()) {
            fluids.clear();
            for (const auto& entry : partners) open.push_back(entry.first);
        }
        fluids.push_back(open[random.bits() % open.size()]);
        const std::vector<std::string>& own = partners.at(fluids.back());
        const auto stranger = [&](const std::string& name) { return std::count(own.begin(), own.end(), name) == 0; };
        open.erase(std::remove_if(open.begin(), open.end(), stranger), open.end());
    }
    std::vector<double> fractions(size);
    const double least = random.log_uniform(1e-4, 0.5);
    for (double& fraction : fractions) fraction = random.log_uniform(least, 1);
    return mixture_of(fluids, fractions);
}

class Sweep {
  public:
    Sweep(const MixtureSource& source, std::uint64_t seed, Tally& tally)
        : source_(source), random_(seed), tally_(tally) {}

    /// A round is eight states.
    void run(int rounds) {
        const CoolProp::sbtl::FluidConstants& c = source_.constants();
        std::vector<EnvelopePoint> edge;
        try {
            const Envelope envelope = source_.envelope(100, 1);
            edge = envelope.points;
            if (envelope.critical >= 0) check_critical_point(edge[envelope.critical], edge[envelope.critical + 1]);
        } catch (const CoolProp::ValueError& error) {
            tally_.faults.push_back(text("{}: {}", label(), error.what()));
        }
        const auto outside = [&](const EnvelopePoint& point) {
            return !point.stable || !in_range(point.bulk.T, point.bulk.p);
        };
        edge.erase(std::remove_if(edge.begin(), edge.end(), outside), edge.end());
        const std::optional<CriticalPoint> critical = source_.critical_point();
        for (int round = 0; round < rounds; ++round) {
            start_at_T_p(random_.log_uniform(c.T_min, c.T_max), random_.log_uniform(100, c.p_max));
            if (!edge.empty()) beside_envelope(edge);
            if (critical) {
                start_at_T_p(nudged(critical->T, 0.03), nudged(critical->p, 0.1));
                start_at_T_rho(critical->T * (1 - random_.log_uniform(1e-7, 0.03)), nudged(critical->rho, 0.5, 1e-4));
            } else {
                start_at_T_p(random_.uniform(c.T_min, 1.5 * c.T_reducing), random_.log_uniform(1e5, 3e7));
                start_at_T_rho(random_.uniform(c.T_min, 1.5 * c.T_reducing),
                               random_.uniform(0.01, 1.5) * c.rho_reducing);
            }
        }
    }

    /// The round trips of one state.
    void run_at(Pair pair, double first, double second) {
        Equilibrium state;
        if (ask(pair, first, second, Basis::molar, state, pair == Pair::PT || pair == Pair::DT))
            round_trip(state, pair);
    }

    [[nodiscard]] std::string label() const {
        std::string words = source_.model()->name() + " ";
        for (const double x : source_.mole_fractions()) words += text("{},", x);
        words.pop_back();
        return words;
    }

  private:
    [[nodiscard]] bool in_range(double T, double p) const {
        const CoolProp::sbtl::FluidConstants& c = source_.constants();
        return T >= c.T_min && T <= c.T_max && p <= c.p_max;
    }
    double nudged(double value, double most, double least = 1e-7) {
        return value * (1 + (random_.bits() % 2 == 0 ? 1 : -1) * random_.log_uniform(least, most));
    }

    /// Where the stable envelope changes from dew to bubble with nearly equal phases, there must be a critical point.
    void check_critical_point(const EnvelopePoint& before, const EnvelopePoint& after) {
        const auto between = [&](const CriticalPoint& point) {
            return point.stable &&
                   std::abs(point.T - before.bulk.T) < 0.01 * point.T + std::abs(after.bulk.T - before.bulk.T) &&
                   (point.rho - before.bulk.rho) * (point.rho - after.bulk.rho) <= 0;
        };
        const std::vector<CriticalPoint>& points = source_.critical_points();
        if (before.stable && after.stable && std::none_of(points.begin(), points.end(), between))
            tally_.faults.push_back(text("{} env: no stable critical point near {} K", label(), before.bulk.T));
    }

    void beside_envelope(const std::vector<EnvelopePoint>& edge) {
        const auto any = [&] { return edge[random_.bits() % edge.size()]; };
        EnvelopePoint point = any();
        run_at(Pair::QT, point.Q, point.bulk.T);
        point = any();
        start_at_T_p(nudged(point.bulk.T, 0.03), point.bulk.p);
        point = any();
        start_at_T_rho(point.bulk.T, nudged(point.bulk.rho, 0.1));
        // Across the two-phase region, which for a close-boiling blend no (T, p) would hit.
        for (const double share : {random_.uniform(), random_.log_uniform(1e-5, 1)}) {
            point = any();
            start_at_T_rho(point.bulk.T, 1 / ((1 - share) / point.bulk.rho + share / point.incipient.rho));
        }
    }

    void start_at_T_p(double T, double p) {
        if (in_range(T, p)) run_at(Pair::PT, p, T);
    }
    void start_at_T_rho(double T, double rho) {
        const bool wanted = in_range(T, source_.evaluate(0, T, rho, 0).p) || rho < 2 * source_.constants().rho_reducing;
        if (wanted && in_range(T, 0)) run_at(Pair::DT, rho, T);
    }

    void fault(Pair pair, double first, double second, Basis basis, const std::string& what) {
        tally_.faults.push_back(text("{} {} {} {} {}: {}{}", label(), static_cast<int>(pair), first, second,
                                     pair_name(pair), basis == Basis::mass ? "by mass: " : "", what));
    }

    /// Flashes, and judges all but the stability.
    bool ask(Pair pair, double first, double second, Basis basis, Equilibrium& answer, bool may_have_three) {
        ++tally_.flashes;
        std::string why;
        const std::clock_t start = std::clock();
        const Status status = source_.flash(pair, first, second, Phase::not_imposed, basis, answer, &why);
        tally_.times[static_cast<int>(pair)].add(static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
        if (status != Status::ok) {
            const bool shown = may_have_three && why.find("Three phases") != std::string::npos &&
                               shows_third_phase(source_, second, vars_of(pair).first, first);
            tally_.three_phase += shown ? 1 : 0;
            if (!shown) fault(pair, first, second, basis, "refused: " + why + origin_);
            return false;
        }
        const Target inputs = CoolProp::sbtl::detail::target_of(pair, first, second);
        const double residual = residual_of(source_, answer, inputs, basis);
        if (!(residual <= tolerance)) {
            fault(pair, first, second, basis, text("a residual of {}{}", residual, origin_));
            return false;
        }
        tally_.worst_residual = std::max(tally_.worst_residual, residual);
        if (tally_.record) tally_.record(source_, inputs, basis, answer);
        return true;
    }

    bool is_stable(const Equilibrium& answer, Pair pair, double first, double second) {
        ++tally_.dense_searches;
        DenseSearch search(source_, answer);
        const double depth = search.depth(random_, dense_trials);
        if (depth > tolerance) {
            fault(pair, first, second, Basis::molar,
                  text("not stable by {:.3g} at {}; {}", depth, search.lowest(), described(answer)));
        }
        return depth <= tolerance;
    }

    static std::string described(const Equilibrium& answer) {
        const Point& point = answer.state.point;
        return text("T = {}, p = {}, rho = {}, Q = {}", point.T, point.p, point.rho, answer.state.Q);
    }

    /// The tangent plane depends on T, p and the phases alone. Some inputs fix the pressure poorly, and (T, p) fixes an
    /// azeotrope's vapour fraction poorly, so either pressure or density may differ.
    [[nodiscard]] static bool same_state(const Point& a, const Point& b) {
        const auto close = [](double x, double y, double share) { return std::abs(x / y - 1) < share; };
        return close(a.T, b.T, 1e-6) && (close(a.p, b.p, 1e-6) || close(a.rho, b.rho, 1e-6));
    }

    [[nodiscard]] static bool has_positive_cv(const Equilibrium& answer) {
        const CoolProp::sbtl::State& state = answer.state;
        if (!state.two_phase()) return state.point.cv > 0;
        return (1 - answer.Q_mass) * state.saturation.liquid.cv + answer.Q_mass * state.saturation.vapour.cv > 0;
    }

    /// Whether Web/explanation/mixture-method.md allows this answer for inputs that were read from `origin`.
    bool is_allowed(Pair pair, const Equilibrium& origin, const Equilibrium& answer) {
        const Point &from = origin.state.point, &to = answer.state.point;
        const auto [first, second] = vars_of(pair);
        if (first == Var::Q || second == Var::Q) return true;
        if (first != Var::T && second != Var::T && !has_positive_cv(origin)) return true;
        // Along an isotherm an ideal gas's energy is constant, and a liquid's pressure hardly shows in (s, u).
        const bool thin = std::max(from.rho, to.rho) < 1e-3 * source_.constants().rho_reducing;
        if (pair == Pair::HT || pair == Pair::TU || pair == Pair::ST) {
            if (to.rho < from.rho || thin) return true;
            ++tally_.denser_roots;
            return origin.state.two_phase() || answer.state.two_phase();
        }
        return pair == Pair::DP ? to.T > from.T : pair == Pair::SU && std::abs(to.T / from.T - 1) < 1e-6;
    }

    void round_trip(const Equilibrium& origin, Pair made_by) {
        const CoolProp::sbtl::State& state = origin.state;
        if (!in_range(state.point.T, state.point.p)) return;
        ++tally_.states;
        tally_.two_phase += state.two_phase() ? 1 : 0;
        if (!is_stable(origin, made_by, state[vars_of(made_by).first], state[vars_of(made_by).second])) return;
        origin_ = "; from " + described(origin);
        for (int index = 0; index < CoolProp::sbtl::pair_count; ++index) {
            const Pair pair = static_cast<Pair>(index);
            const bool with_Q = vars_of(pair).first == Var::Q || vars_of(pair).second == Var::Q;
            if (pair == made_by || (with_Q && !state.two_phase())) continue;
            const Basis basis = with_Q && random_.bits() % 4 == 0 ? Basis::mass : Basis::molar;
            const auto value = [&](Var var) {
                return var == Var::Q && basis == Basis::mass ? origin.Q_mass : state[var];
            };
            const double first = value(vars_of(pair).first), second = value(vars_of(pair).second);
            Equilibrium answer;
            if (!ask(pair, first, second, basis, answer, false) || same_state(state.point, answer.state.point))
                continue;
            if (!is_stable(answer, pair, first, second)) continue;
            ++tally_.other_roots[pair_name(pair)];
            if (!is_allowed(pair, origin, answer))
                fault(pair, first, second, basis, "another root: " + described(answer) + origin_);
        }
        origin_.clear();
    }

    const MixtureSource& source_;
    Random random_;
    Tally& tally_;
    std::string origin_;  ///< for messages: the state that the inputs were read from
};

}  // namespace mixture_checks

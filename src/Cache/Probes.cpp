#include "Cache/Probes.h"

#include <algorithm>
#include <cmath>

#include "Support/Hash.h"
#include "Support/Threads/Interrupt.h"
#include "Thermo/TwoPhase.h"

namespace CoolProp::sbtl::detail {
namespace {

// More probes find a smaller difference, and cost time once for each source object. With these counts a change is met
// if it covers a band of a thousandth of the range in T or p, or a patch of a few per cent in both. All of them take a
// small part of the time of one table's build, which samples the source some 300,000 times.
constexpr int probes_by_pressure = 4096, probes_by_density = 2048, probes_near_critical = 1024, probes_of_dome = 1024,
              probes_of_border = 128;
/// Every state is flashed again from one other pair, in turn: those that tables are sampled in.
constexpr Pair other_pairs[] = {Pair::HP, Pair::PS, Pair::DU, Pair::HS};
constexpr int states_per_other_flash = 7;

/// The finest tolerance that a table may have.
constexpr double resolution = 1e-8;
/// The critical point is probed from this far, relatively, down to the finest tolerance.
constexpr double critical_reach = 0.3;
/// Liquids at the triple point are about three times as dense as the critical point.
constexpr double max_reduced_density = 4;

/// Two coordinates that fill the unit square evenly, with no two points on one line of either: Roberts's additive
/// sequence, whose steps are the inverse powers of the plastic number.
std::pair<double, double> evenly_spread(int n) {
    return {std::fmod(0.5 + n * 0.7548776662466927, 1.0), std::fmod(0.5 + n * 0.5698402909980532, 1.0)};
}

double log_between(double low, double high, double share) { return low * std::pow(high / low, share); }

class Prober {
  public:
    explicit Prober(const Source& source) : source_(source), fluid_(source.constants()) {}

    std::uint64_t run() {
        add_constants();
        const double p_low = std::min(fluid_.p_table_min, fluid_.p_sat_min);
        each(probes_by_pressure, [&](double a, double b) {
            add_flash(Pair::PT, log_between(p_low, fluid_.p_max, a), log_between(fluid_.T_min, fluid_.T_max, b));
        });
        each(probes_by_density, [&](double a, double b) {
            add_flash(Pair::DT, a * max_reduced_density * fluid_.rho_critical,
                      log_between(fluid_.T_min, fluid_.T_max, b));
        });
        each(probes_near_critical, [&](double a, double b) {
            const double side = 2 * b - 1, distance = log_between(resolution, critical_reach, std::abs(side));
            add_flash(Pair::DT, (0.5 + a) * fluid_.rho_critical,
                      (1 + std::copysign(distance, side)) * fluid_.T_critical);
        });
        each(probes_of_dome, [&](double a, double b) {
            const double T = fluid_.T_min + b * (fluid_.T_critical - fluid_.T_min);
            if (Saturation ends; source_.saturation_at_p(log_between(fluid_.p_sat_min, fluid_.p_sat_max, a), ends))
                add(ends);
            if (Saturation ends; source_.saturation_at_T(T, ends)) add(ends);
            add(source_.surface_tension(T));
            // A dome that does not follow the lever rule can change while its outline stays.
            if (State wet; flash(Pair::PQ, log_between(fluid_.p_sat_min, fluid_.p_sat_max, a), b, wet))
                add_rounded(wet.point.h / natural_scale(fluid_, Var::H, 1));
        });
        for (const Border& border : source_.borders()) {
            add_all({static_cast<double>(border.kind), border.p_low, border.p_high});
            each(probes_of_border, [&](double a, double /*b*/) {
                add(border.T_of_p(border.p_low + a * (border.p_high - border.p_low)));
            });
        }
        return hash_;
    }

  private:
    /// A source may throw at states that no table of it ever needs, so here that is only one more answer.
    template <class Probe>
    void each(int count, const Probe& probe) {
        for (int n = 0; n < count; ++n) {
            CoolProp::detail::check_interrupt();
            const auto [a, b] = evenly_spread(n);
            try {
                probe(a, b);
            } catch (...) {
                if (CoolProp::detail::thread_is_being_ended()) throw;
                add(not_a_number);
            }
        }
    }

    void add_constants() {
        const FluidConstants& c = fluid_;
        add_all({c.molar_mass, c.R, c.T_critical, c.p_critical, c.rho_critical, c.T_min, c.T_max, c.p_max, c.p_sat_min,
                 c.p_sat_max, c.p_table_min});
        for (const double joint : c.saturation_joints) add(joint);
        for (const bool flag : {c.pseudo_pure, c.has_viscosity, c.has_conductivity, c.has_surface_tension,
                                c.chaotic_transport, c.iapws_g13_limits})
            add(flag ? 1 : 0);
    }

    void add_flash(Pair pair, double first, double second) {
        State state;
        if (!flash(pair, first, second, state)) return;
        if (!state.two_phase()) add(state.point);
        if (++states_ % states_per_other_flash != 0) return;
        const Pair other = other_pairs[states_ % std::size(other_pairs)];
        flash(other, state[vars_of(other).first], state[vars_of(other).second], state);
    }

    bool flash(Pair pair, double first, double second, State& state) {
        const Status status = source_.flash(pair, first, second, Phase::not_imposed, state, nullptr);
        add(static_cast<double>(status));
        if (status == Status::ok) add_all({state.point.T, state.point.rho});
        return status == Status::ok;
    }

    void add(const Saturation& ends) {
        add(ends.liquid);
        add(ends.vapour);
        add_all({ends.dT_dp_liquid, ends.dT_dp_vapour});
    }

    void add(const Point& point) {
        // What passes through zero is rounded on its natural scale.
        for (const Var var : {Var::H, Var::S}) add_rounded(point[var] / natural_scale(fluid_, var, 1));
        add_rounded(point.p / (point.rho * fluid_.R * point.T));
        add_rounded(point.dp_dT / (point.rho * fluid_.R));
        add_rounded(point.dp_drho / (fluid_.R * point.T));
        add_all({point.T, point.rho, point.cv, static_cast<double>(point.branch)});
        for (const Transport property : {Transport::viscosity, Transport::conductivity}) {
            const Traced traced = source_.trace(property, point);
            add_all({traced.if_smooth(), static_cast<double>(traced.piece)});
        }
    }

    void add_all(std::initializer_list<double> values) {
        for (const double value : values) add(value);
    }
    void add(double value) { add_rounded(std::log(std::abs(value))); }

    /// Byte by byte from the lowest, so that the hash is the same for either byte order.
    void add_rounded(double value) {
        constexpr std::int64_t no_number = std::numeric_limits<std::int64_t>::min();
        const double steps = value / resolution;
        const auto bits =
            static_cast<std::uint64_t>(std::isless(std::abs(steps), 0x1p62) ? std::llround(steps) : no_number);
        char bytes[sizeof bits];
        for (std::size_t i = 0; i < sizeof bits; ++i) bytes[i] = static_cast<char>(bits >> (8 * i));
        hash_ = CoolProp::detail::hash_of({bytes, sizeof bytes}, hash_);
    }

    const Source& source_;
    const FluidConstants& fluid_;
    std::uint64_t hash_ = CoolProp::detail::hash_of("");
    std::size_t states_ = 0;
};

}  // namespace

std::uint64_t hash_of_probes(const Source& source) { return Prober(source).run(); }

}  // namespace CoolProp::sbtl::detail

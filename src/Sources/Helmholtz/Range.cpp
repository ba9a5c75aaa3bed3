#include "Sources/Helmholtz/Range.h"

#include <algorithm>

#include "Numerics/Roots.h"
#include "Support/Text/Text.h"
#include "Thermo/FlashParts.h"

namespace CoolProp::detail::helmholtz {
namespace {

using sbtl::refuse;
using sbtl::Status;

/// What a Reach allows. These are choices, which Web/reference/heos.md states.
struct Limits {
    double T_floor;       ///< as a share of T_min: the cold limit where no melting line sets it
    double margin;        ///< K beyond the cold limit. 0.05 K lets water be liquid at 273.15 K at any ordinary pressure
    double T_saturation;  ///< as a share of T_min
    double T_ceiling;     ///< K, or T_max_factor T_max if that is more
    double p_factor;      ///< of p_max
    bool melts;           ///< whether the melting line is a limit
};
constexpr double T_max_factor = 1.5;
constexpr Limits limits_of_reach[] = {{1, 0, 1, 0, 1, true},
                                      {1, 0.05, 0.8, 6000, 10, true},
                                      {0.1, 0, 0.8, 6000, 10, false},
                                      {0.01, 0, 0.1, 1e5, 1000, false}};

/// A rising melting line is continued past its ends in steps of these ratios of T: down to half of its first
/// temperature, and up to 45 times its last. Steps only have to bracket the root, and so cost only time.
constexpr double colder_ratio = 0.97, hotter_ratio = 1.1;
constexpr int max_colder_steps = 20, max_hotter_steps = 40;
/// A melting line that starts within this share of the triple pressure starts at it, so that no table gets a sliver
/// between the two. Where the line falls they may differ more: by 3.6e-6 for water.
constexpr double same_pressure = 1e-6, same_pressure_if_colder = 1e-4;

bool falls(const MeltingPart& part) noexcept { return part.T_last < part.T_first; }

/// Nothing if the part, continued, never has this pressure. A falling part is not continued, but keeps to its ends.
std::optional<double> temperature_on(const MeltingPart& part, double p) {
    const auto f = [&](double T) { return part.p(T) - p; };
    if (falls(part)) return root_or_closest(f, part.T_last, part.T_first);
    double low = part.T_first, high = part.T_last;
    for (int count = 0; count < max_colder_steps && f(low) > 0; ++count) high = std::exchange(low, colder_ratio * low);
    for (int count = 0; count < max_hotter_steps && f(high) < 0; ++count)
        low = std::exchange(high, hotter_ratio * high);
    return find_root(f, low, high);
}

/// Where a rising melting line leaves the bubble line. Few are fitted to meet it at T_min exactly.
double first_pressure(const MeltingPart& part, const Superancillary& dome, double T_min) {
    const auto bubble = [&](double T) {
        return dome.value(DomeSide::liquid, Var::P, dome.x_of_T(DomeSide::liquid, T));
    };
    const auto f = [&](double T) { return part.p(T) - bubble(T); };
    if (f(T_min) >= 0) return part.p(T_min);
    const std::optional<double> T = find_root(f, T_min, dome.top().liquid.T);
    if (!T) throw ValueError("its melting line stays below the saturation pressure up to the critical point");
    return bubble(*T);
}

}  // namespace

Range::Range(const FluidRecord& record, const Superancillary& dome, Reach reach)
    : reach_(reach), T_min_(record.constants.T_min) {
    const Limits& limits = limits_of_reach[static_cast<int>(reach)];
    T_hottest_ = std::max(limits.T_ceiling, T_max_factor * record.constants.T_max);
    p_highest_ = limits.p_factor * record.constants.p_max;
    T_saturation_ = limits.T_saturation * T_min_;
    margin_ = std::min(limits.margin, 0.5 * T_min_);
    if (limits.melts) add_melting_line(record, dome);
    add_isotherm(limits.T_floor * T_min_, p_highest_);

    T_lowest_ = stretches_.front().T_low;
    for (const ColdStretch& stretch : stretches_) T_lowest_ = std::min(T_lowest_, stretch.T_low);
    has_cold_liquid_ = limits.melts && T_lowest_ < T_min_ - margin_;
    T_lowest_ -= margin_;
}

void Range::add_isotherm(double T, double p_high) {
    if (p_high <= p_reached()) return;
    if (!stretches_.empty() && !stretches_.back().melting && stretches_.back().T_low == T) stretches_.pop_back();
    stretches_.push_back({p_high, T, T, std::nullopt});
}

void Range::add_melting_line(const FluidRecord& record, const Superancillary& dome) {
    const double p_triple = dome.bottom().vapour.p;
    for (const MeltingPart& part : record.melting) {
        const bool first = &part == &record.melting.front(), last = &part == &record.melting.back();
        const bool continued = last && temperature_on(part, p_highest_);
        const double p_end = continued ? p_highest_ : std::min(p_highest_, part.p(part.T_last));

        // The published reach stops at T_min, wherever the line goes.
        const double T_own = std::min(part.T_first, part.T_last);
        const bool colder = reach_ != Reach::published && T_own < T_min_;
        double p_start = p_end;
        if (colder) {
            p_start = first ? std::max(p_triple, part.p(part.T_first)) : p_reached();
        } else if (!falls(part)) {
            p_start = first_pressure(part, dome, T_min_);
        }
        if (std::abs(p_start / p_triple - 1) < (colder ? same_pressure_if_colder : same_pressure)) p_start = p_triple;
        add_isotherm(T_min_, std::min(p_start, p_end));

        const double T_end = temperature_on(part, p_end).value_or(part.T_last), T_low = colder ? T_own : T_min_;
        if (p_end > p_reached())
            stretches_.push_back({p_end, T_low, std::max(T_low, falls(part) ? part.T_first : T_end), part});
        if (last && p_end < p_highest_) {
            melting_line_end_ = p_end;
            add_isotherm(std::max(T_low, T_end), p_highest_);
        }
    }
}

double Range::ColdStretch::T_at(double p) const {
    // Beyond the stretch's temperatures the nearer end is the answer.
    return melting ? root_or_closest([&](double T) { return melting->p(T) - p; }, T_low, T_high) : T_low;
}

const Range::ColdStretch& Range::stretch_at(double p) const noexcept {
    return *std::find_if(stretches_.begin(), stretches_.end() - 1, [p](const auto& at) { return p <= at.p_high; });
}

double Range::T_coldest(double p) const { return stretch_at(p).T_at(p) - margin_; }

bool Range::too_cold(double T, double p) const noexcept {
    const double warmer = (T + margin_) * (1 + slack);
    const auto too_cold_at = [&](double pressure) {
        const ColdStretch& stretch = stretch_at(pressure);
        if (warmer < stretch.T_low) return true;
        return stretch.melting && warmer < stretch.T_high &&
               (stretch.melting->p(warmer) < pressure) != falls(*stretch.melting);
    };
    // The line jumps at some joints, and rounding must not carry a state across one.
    return too_cold_at(p * (1 - slack)) && too_cold_at(p * (1 + slack));
}

const char* Range::way_out() const noexcept {
    if (reach_ == Reach::published) return "Unset STRICT_PROPERTY_LIMITS to extrapolate.";
    return reach_ == Reach::unchecked ? "" : "DONT_CHECK_PROPERTY_LIMITS widens it.";
}

Status Range::check_p(double p, std::string* why) const {
    if (p >= p_lowest * (1 - slack) && p <= p_highest_ * (1 + slack)) return Status::ok;
    return sbtl::detail::refuse_input(Var::P, p, p_lowest, p_highest_, "the range", p > p_highest_ ? way_out() : "",
                                      why);
}

Status Range::check_T(double T, std::string* why) const {
    if (T >= T_lowest_ * (1 - slack) && T <= T_hottest_ * (1 + slack)) return Status::ok;
    const char* if_colder = reach_ == Reach::extended
                                ? "Below it the fluid may be solid; impose a phase for a supercooled liquid or a gas."
                                : "Below it the fluid may be solid.";
    return sbtl::detail::refuse_input(Var::T, T, T_lowest_, T_hottest_, "the range",
                                      T > T_hottest_ ? way_out() : if_colder, why);
}

Status Range::check(double T, double p, std::string* why) const {
    if (check_p(p, why) != Status::ok) return Status::out_of_range;
    if (T <= 0 || !too_cold(T, p)) return check_T(T, why);
    if (why == nullptr) return Status::out_of_range;
    const ColdStretch& stretch = stretch_at(p);
    const char* advice = reach_ == Reach::extended ? " Impose a phase for a supercooled liquid or a gas." : "";
    return refuse(Status::out_of_range, why,
                  stretch.melting
                      ? "T = {} K is below the melting temperature, {} K at p = {} Pa: the fluid is solid there.{}"
                      : "T = {} K is below the lowest temperature, {} K at p = {} Pa: the fluid may be solid there.{}",
                  T, stretch.T_at(p), p, advice);
}

std::vector<sbtl::Border> Range::cold_borders(double p_low, double p_high) const {
    std::vector<sbtl::Border> borders;
    for (const ColdStretch& stretch : stretches_) {
        const double p_end = std::min(stretch.p_high, p_high);
        if (p_end <= p_low) continue;
        borders.push_back({sbtl::Border::Kind::coldest, std::exchange(p_low, p_end), p_end,
                           [stretch, margin = margin_](double p) { return stretch.T_at(p) - margin; }});
    }
    return borders;
}

double melting_T(const std::vector<MeltingPart>& parts, double p) {
    if (parts.empty() || !std::isgreaterequal(p, parts.front().p(parts.front().T_first))) return sbtl::not_a_number;
    for (const MeltingPart& part : parts) {
        // A part that cannot be continued down across a gap starts with a jump.
        if (p <= part.p(part.T_last)) return temperature_on(part, p).value_or(part.T_first);
    }
    return sbtl::not_a_number;
}

double melting_p(const std::vector<MeltingPart>& parts, double T) noexcept {
    if (std::isnan(T)) return T;
    for (const MeltingPart& part : parts) {
        if (T >= std::min(part.T_first, part.T_last) && T <= std::max(part.T_first, part.T_last)) return part.p(T);
    }
    return sbtl::not_a_number;
}

std::optional<sbtl::Source::MeltingRange> melting_range(const std::vector<MeltingPart>& parts) noexcept {
    if (parts.empty()) return std::nullopt;
    const MeltingPart &first = parts.front(), &last = parts.back();
    return sbtl::Source::MeltingRange{first.T_first, last.T_last, first.p(first.T_first), last.p(last.T_last)};
}

}  // namespace CoolProp::detail::helmholtz

#include "Sources/Helmholtz/Range.h"

#include <algorithm>

#include "Numerics/Roots.h"

namespace CoolProp::detail::helmholtz {
namespace {

using sbtl::refuse;
using sbtl::Status;

/// A rising part is continued past its ends where need be.
double temperature_on(const MeltingPart& part, double p) {
    const auto f = [&](double T) { return part.p(T) - p; };
    if (part.T_last < part.T_first) return root_or_closest(f, part.T_last, part.T_first);
    double low = part.T_first, high = part.T_last;
    for (int count = 0; count < 20 && f(low) > 0; ++count) high = std::exchange(low, 0.97 * low);
    for (int count = 0; count < 40 && f(high) < 0; ++count) low = std::exchange(high, 1.1 * high);
    return root_or_closest(f, low, high);
}

/// Where a melting line leaves the bubble line. Few are fitted to meet it at T_min exactly.
double first_pressure(const MeltingPart& part, const Superancillary& dome, double T_min) {
    const auto bubble = [&](double T) {
        return dome.value(DomeSide::liquid, Var::P, dome.x_of_T(DomeSide::liquid, T));
    };
    const auto f = [&](double T) { return part.p(T) - bubble(T); };
    return f(T_min) >= 0 ? part.p(T_min) : bubble(root_or_closest(f, T_min, dome.top().liquid.T));
}

}  // namespace

Range::Range(const FluidRecord& record, const Superancillary& dome)
    : T_min_(record.constants.T_min),
      T_max_(record.constants.T_max),
      p_max_(record.constants.p_max),
      parts_(record.melting) {
    const auto reached = [&] { return stretches_.empty() ? 0 : stretches_.back().p_high; };
    const auto extend_at_T_min = [&](double p) {
        if (p <= reached()) return;
        if (!stretches_.empty() && !stretches_.back().melting) stretches_.pop_back();
        stretches_.push_back({p, T_min_, std::nullopt});
    };
    for (const MeltingPart& part : parts_) {
        const double p_end = &part == &parts_.back() ? p_max_ : std::min(p_max_, part.p(part.T_last));
        double p_start = part.T_last > part.T_first ? first_pressure(part, dome, T_min_) : p_end;
        // A line that starts within rounding of the triple point starts at it.
        if (std::abs(p_start / dome.bottom().vapour.p - 1) < 1e-6) p_start = dome.bottom().vapour.p;
        extend_at_T_min(std::min(p_start, p_end));
        if (p_end > reached()) stretches_.push_back({p_end, temperature_on(part, p_end), part});
    }
    extend_at_T_min(p_max_);
}

const Range::Stretch& Range::stretch_at(double p) const noexcept {
    return *std::find_if(stretches_.begin(), stretches_.end() - 1, [p](const Stretch& at) { return p <= at.p_high; });
}

double Range::T_coldest(double p) const {
    const Stretch& stretch = stretch_at(p);
    return stretch.melting ? std::max(T_min_, temperature_on(*stretch.melting, p)) : T_min_;
}

bool Range::solid(double T, double p) const noexcept {
    const Stretch& stretch = stretch_at(p);
    return stretch.melting && T < stretch.T_high && stretch.melting->p(T * (1 + slack)) < p;
}

Status Range::check_p(double p, std::string* why) const {
    if (p >= p_lowest * (1 - slack) && p <= p_max_ * (1 + slack)) return Status::ok;
    return refuse(Status::out_of_range, why, "p = {} Pa is outside the range [{}, {}] Pa.", p, p_lowest, p_max_);
}

Status Range::check_T(double T, std::string* why) const {
    if (T < T_min_ * (1 - slack)) {
        return refuse(Status::out_of_range, why,
                      "T = {} K is below the lowest temperature, {} K. The fluid may be solid there.", T, T_min_);
    }
    if (T <= T_hottest() * (1 + slack)) return Status::ok;
    return refuse(Status::out_of_range, why, "T = {} K is above {} K, which is 1.5 times the equation's limit of {} K.",
                  T, T_hottest(), T_max_);
}

Status Range::check(double T, double p, std::string* why) const {
    if (check_p(p, why) != Status::ok) return Status::out_of_range;
    // The line jumps at some joints, and rounding must not carry a state across one.
    if (T > 0 && solid(T, p * (1 - slack)) && solid(T, p * (1 + slack))) {
        if (why == nullptr) return Status::out_of_range;
        return refuse(Status::out_of_range, why,
                      "T = {} K is below the melting temperature, {} K at p = {} Pa: the "
                      "fluid is solid there.",
                      T, T_coldest(p), p);
    }
    return check_T(T, why);
}

std::vector<sbtl::Border> Range::borders() const {
    using Kind = sbtl::Border::Kind;
    std::vector<sbtl::Border> borders;
    double p_low = 0;
    for (const Stretch& stretch : stretches_) {
        borders.push_back({Kind::coldest, std::exchange(p_low, stretch.p_high), stretch.p_high,
                           [part = stretch.melting, T_min = T_min_](double p) {
                               return part ? std::max(T_min, temperature_on(*part, p)) : T_min;
                           }});
    }
    borders.push_back({Kind::hottest, 0, p_max_, [T = T_max_](double /*p*/) { return T; }});
    return borders;
}

std::optional<sbtl::Source::MeltingRange> Range::melting_range() const noexcept {
    if (parts_.empty()) return std::nullopt;
    const MeltingPart &first = parts_.front(), &last = parts_.back();
    return sbtl::Source::MeltingRange{first.T_first, last.T_last, first.p(first.T_first), last.p(last.T_last)};
}

double Range::melting_T(double p) const {
    if (parts_.empty() || !std::isgreaterequal(p, parts_.front().p(parts_.front().T_first))) return sbtl::not_a_number;
    for (const MeltingPart& part : parts_) {
        if (p <= part.p(part.T_last)) return temperature_on(part, p);
    }
    return sbtl::not_a_number;
}

double Range::melting_p(double T) const noexcept {
    if (std::isnan(T)) return T;
    for (const MeltingPart& part : parts_) {
        if (T >= std::min(part.T_first, part.T_last) && T <= std::max(part.T_first, part.T_last)) return part.p(T);
    }
    return sbtl::not_a_number;
}

}  // namespace CoolProp::detail::helmholtz

#include "Sources/Helmholtz/Transport/Series.h"

#include "Support/Text/Text.h"

namespace CoolProp::detail::transport {

namespace {

/// A larger exponent goes to std::pow. Repeated squaring loses about an ulp for every two units of the exponent, and a
/// fluid's record may hold one that does not fit an int.
constexpr double max_whole_exponent = 64;

}  // namespace

Exponent::Exponent(double value) noexcept : value_(value) {
    if (std::fabs(value) > max_whole_exponent || 4 * value != std::floor(4 * value)) return;
    whole_ = static_cast<int>(std::floor(value));
    quarters_ = static_cast<int>(4 * (value - whole_));
}

Series::Series(const Json& block, std::string_view c, std::string_view t, std::string_view d, std::string_view g,
               std::string_view l, double g_sign) {
    const std::vector<double> cs = block[c].as_numbers();
    const auto column = [&](std::string_view key) {
        return key.empty() ? std::vector<double>(cs.size()) : numbers(block, key, cs.size());
    };
    const std::vector<double> ts = column(t), ds = column(d), gs = column(g), ls = column(l);
    for (std::size_t i = 0; i < cs.size(); ++i) {
        if (cs[i] != 0) terms_.push_back({cs[i], g_sign * gs[i], Exponent(ts[i]), Exponent(ds[i]), Exponent(ls[i])});
    }
}

double Series::operator()(double y, double x) const noexcept {
    double sum = 0;
    for (const Summand& term : terms_) {
        const double value = term.c * term.t.of(y) * term.d.of(x);
        sum += term.g == 0 ? value : value * std::exp(term.g * term.l.of(x));
    }
    return sum;
}

std::vector<double> numbers(const Json& block, std::string_view key, std::size_t count) {
    std::vector<double> values = block[key].as_numbers();
    if (values.size() < count) block[key].fail(text("has {} numbers, but needs {}.", values.size(), count));
    values.resize(count);
    return values;
}

double positive(const Json& block, std::string_view key, double fallback) {
    if (fallback > 0 && !block.contains(key)) return fallback;
    const double value = block[key].as_number();
    if (value <= 0) block[key].fail(text("is {}, but must be above zero.", value));
    return value;
}

}  // namespace CoolProp::detail::transport

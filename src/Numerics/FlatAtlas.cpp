#include "Numerics/FlatAtlas.h"

namespace CoolProp::region::detail {
namespace {

/// A narrower strip could not be told from its neighbours by CubicRows::cell_of.
constexpr double min_strip_width = 10 * CubicRows::slack;
/// In a tag, the regions below and above the lowest curve.
constexpr std::uint64_t beside_first_curve = (std::uint64_t{1} << 2 * FlatAtlas::bits_per_region) - 1;

/// The curves that cross a strip from bottom to top, and the regions between them.
struct Stack {
    std::vector<const BoundaryCurve*> curves;
    std::uint64_t tag = 0;
    bool complete = true;
};

/// @param spans  the range of x that each region answers
Stack stack_at(const RegionAtlas& atlas, const std::vector<std::pair<double, double>>& spans, double x) {
    std::vector<std::pair<double, std::size_t>> crossed;
    for (std::size_t i = 0; i < spans.size(); ++i) {
        if (x > spans[i].first && x < spans[i].second) crossed.emplace_back(atlas.region(i).lower()->eval(x), i);
    }
    std::sort(crossed.begin(), crossed.end());
    Stack stack;
    for (const auto& [bottom, index] : crossed) {
        const Region& region = atlas.region(index);
        const bool joined = !stack.curves.empty() && stack.curves.back() == region.lower().get();
        stack.complete = stack.curves.size() + (joined ? 1 : 2) <= CubicRows::max_lanes;
        if (!stack.complete) break;
        if (!joined) stack.curves.push_back(region.lower().get());
        stack.tag |= std::uint64_t{index + 1} << (FlatAtlas::bits_per_region * stack.curves.size());
        stack.curves.push_back(region.upper().get());
    }
    return stack;
}

}  // namespace

FlatAtlas FlatAtlas::compile(const RegionAtlas& atlas, double tolerance, const std::function<double(double)>& margin,
                             bool* complete) {
    const std::size_t region_count = std::min(atlas.size(), max_regions);
    bool all_fit = region_count == atlas.size();
    FlatAtlas flat;
    flat.guard = guard_per_tolerance * tolerance;
    flat.x_low = flat.xi_per_x = {0};
    std::vector<std::pair<double, double>> spans;
    std::vector<double> breaks;
    for (std::size_t i = 0; i < region_count; ++i) {
        const Box& box = atlas.region(i).box();
        flat.x_low.push_back(box.a_lo);
        flat.xi_per_x.push_back(1 / (box.a_hi - box.a_lo));
        spans.emplace_back(box.a_lo + margin(box.a_lo), box.a_hi - margin(box.a_hi));
        breaks.insert(breaks.end(), {spans.back().first, spans.back().second});
    }
    std::sort(breaks.begin(), breaks.end());

    std::vector<CubicRows::Stretch> stretches;
    std::size_t width = CubicRows::narrow;
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        const double low = breaks[i - 1], high = breaks[i];
        if (high - low < min_strip_width) continue;
        const Stack stack = stack_at(atlas, spans, 0.5 * (low + high));
        all_fit = all_fit && stack.complete;
        if (stack.tag == 0) continue;
        if (stack.curves.size() > CubicRows::narrow) width = CubicRows::max_lanes;
        const auto knot = [curves = stack.curves, tolerance](double x) {
            CubicRows::Knot at{};
            for (std::size_t lane = 0; lane < curves.size(); ++lane) {
                at.value[lane] = curves[lane]->eval(x);
                at.slope[lane] = curves[lane]->eval_da(x);
                at.tolerance[lane] = tolerance;
            }
            return at;
        };
        const auto inaccurate = [curves = stack.curves](double from, double to) {
            unsigned lanes = 0;
            for (std::size_t lane = 0; lane < curves.size(); ++lane)
                lanes |= curves[lane]->accurate(from, to) ? 0 : 1U << lane;
            return lanes;
        };
        // An inaccurate curve costs only the two regions beside it.
        const auto tag = [all = stack.tag](unsigned lanes) {
            std::uint64_t kept = all;
            for (std::size_t lane = 0; lane < CubicRows::max_lanes; ++lane) {
                if ((lanes >> lane & 1) != 0) kept &= ~(beside_first_curve << (FlatAtlas::bits_per_region * lane));
            }
            return kept;
        };
        stretches.push_back({low, high, stack.curves.size(), knot, inaccurate, tag});
    }
    flat.curves = CubicRows(stretches, width);
    if (complete != nullptr) *complete = all_fit;
    return flat;
}

}  // namespace CoolProp::region::detail

#include "Tiles/Build/Fit/GridFitter.h"

#include "CoolProp/svd/SVDBuilder.h"
#include "Support/Random.h"
#include "Support/Threads/Parallel.h"
#include "Tiles/Build/Fit/TileSplitter.h"
#include "Tiles/Format/Surfaces/GridSurfaces.h"

namespace CoolProp::sbtl::detail {
namespace {

/// A neighbour stands in for a node that the source cannot solve. With more than this share of them a region has no
/// surface, and the source answers it.
constexpr double max_unsolved_share = 0.1;
/// The random states of a region at which the report's error is measured.
constexpr int error_samples = 300;

double worst_error_of(const svd::SVDEvaluator& surface, const RegionSampler& sampler, int slot) {
    CoolProp::detail::Random random(sampler.region());
    double worst = 0;
    for (int n = 0; n < error_samples; ++n) {
        double xi = random.uniform(), eta = random.uniform();
        RegionSampler::Node truth;
        if (sampler.probe(xi, eta, nullptr, truth) != RegionSampler::Verdict::agrees) continue;
        worst = std::max(worst, std::abs(surface.eval(xi, eta) - truth.value[slot]) / truth.tolerance[slot]);
    }
    return worst;
}

GridSurfaces::Decompositions fit_region(const RegionSampler& sampler, const TableOptions::Grid& grid,
                                        Slots& worst_error) {
    const std::vector<double> xi = GridSurfaces::uniform_knots(grid.NR), eta = GridSurfaces::uniform_knots(grid.NT);
    const std::vector<RegionSampler::Node> nodes = sampler.grid(xi, eta);
    const auto unsolved = std::count_if(nodes.begin(), nodes.end(), [](const auto& node) { return !node.solved; });
    GridSurfaces::Decompositions surfaces;
    if (nodes.empty() || unsolved > max_unsolved_share * nodes.size()) return surfaces;

    std::vector<double> f(nodes.size());
    for (int slot = 0; slot < slot_count; ++slot) {
        std::transform(nodes.begin(), nodes.end(), f.begin(), [slot](const auto& node) { return node.value[slot]; });
        const bool logarithmic = slot == state_slot::pv && sampler.may_divide_by_pressure();
        const auto usable = [logarithmic](double value) { return std::isfinite(value) && (!logarithmic || value > 0); };
        const bool in_use = std::any_of(f.begin(), f.end(), [](double value) { return value != 0; });
        if (!in_use || !std::all_of(f.begin(), f.end(), usable)) continue;
        svd::SVDBuildOptions options;
        options.rank = grid.rank;
        options.out_transform = logarithmic ? svd::OutputTransform::EXP : svd::OutputTransform::IDENTITY;
        const svd::SVDEvaluator surface(svd::SVDBuilder(options).build(xi, eta, f));
        surfaces[slot] = surface.decomposition();
        worst_error[slot] = worst_error_of(surface, sampler, slot);
    }
    return surfaces;
}

}  // namespace

void fit_grid(const std::vector<RegionSampler>& regions, const TableOptions::Grid& grid, int threads, Record& record) {
    fit_tiles(regions, TiledRegions::dome_only, threads, {}, record);
    std::vector<GridSurfaces::Decompositions> surfaces(regions.size() + 1);
    std::vector<Slots> errors(regions.size());
    CoolProp::detail::for_each_index(regions.size(), threads, [&](std::size_t i) {
        if (regions[i].holds_group()) surfaces[regions[i].region()] = fit_region(regions[i], grid, errors[i]);
    });
    Slots worst{};
    for (const Slots& error : errors) {
        for (int slot = 0; slot < slot_count; ++slot) worst[slot] = std::max(worst[slot], error[slot]);
    }
    GridSurfaces::store(surfaces, worst, record);
}

}  // namespace CoolProp::sbtl::detail

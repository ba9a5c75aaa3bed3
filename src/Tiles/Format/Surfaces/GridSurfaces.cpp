#include "Tiles/Format/Surfaces/GridSurfaces.h"

#include "CoolProp/svd/SVDBuilder.h"
#include "Support/Random.h"
#include "Support/Threads/Parallel.h"

namespace CoolProp::sbtl::detail {
namespace {

using Surfaces = std::array<std::optional<svd::SVDDecomposition>, 4>;

std::vector<double> uniform_knots(std::size_t count) {
    std::vector<double> knots(count);
    for (std::size_t i = 0; i < count; ++i) knots[i] = static_cast<double>(i) / (count - 1);
    return knots;
}

Surfaces fit_region(const RegionSampler& sampler, const TableOptions::Grid& grid, Slots& worst_error) {
    const std::vector<double> xi = uniform_knots(grid.NR), eta = uniform_knots(grid.NT);
    const std::vector<RegionSampler::Node> nodes = sampler.grid(xi, eta);
    const auto unsolved = std::count_if(nodes.begin(), nodes.end(), [](const auto& node) { return !node.solved; });
    Surfaces surfaces;
    if (nodes.empty() || 10 * static_cast<std::size_t>(unsolved) > nodes.size()) return surfaces;

    std::vector<double> f(nodes.size());
    for (int slot = 0; slot < 4; ++slot) {
        std::transform(nodes.begin(), nodes.end(), f.begin(), [slot](const auto& node) { return node.value[slot]; });
        const bool logarithmic = slot == 1 && sampler.may_divide_by_pressure();
        const auto usable = [logarithmic](double value) { return std::isfinite(value) && (!logarithmic || value > 0); };
        if (!std::all_of(f.begin(), f.end(), usable) ||
            std::all_of(f.begin(), f.end(), [](double value) { return value == 0; }))
            continue;
        svd::SVDBuildOptions options;
        options.rank = grid.rank;
        options.out_transform = logarithmic ? svd::OutputTransform::EXP : svd::OutputTransform::IDENTITY;
        surfaces[slot] = svd::SVDBuilder(options).build(xi, eta, f);

        const svd::SVDEvaluator surface(*surfaces[slot]);
        CoolProp::detail::Random random(sampler.region());
        for (int n = 0; n < 300; ++n) {
            double u = random.uniform(), v = random.uniform();
            RegionSampler::Node truth;
            if (sampler.probe(u, v, nullptr, truth) != RegionSampler::Verdict::agrees) continue;
            worst_error[slot] =
                std::max(worst_error[slot], std::abs(surface.eval(u, v) - truth.value[slot]) / truth.tolerance[slot]);
        }
    }
    return surfaces;
}

}  // namespace

void FixedSurfaces::build(const SaturationTable& saturation, const Layout& layout, const Regions& regions,
                          const region::detail::FlatAtlas& flat, Group group, const TableOptions::Grid& grid,
                          int threads, Record& record) {
    const std::size_t count = regions.kinds.size();
    std::vector<Surfaces> surfaces(count);
    std::vector<Slots> errors(count);
    CoolProp::detail::for_each_index(count, threads, [&](std::size_t region) {
        if (regions.kinds[region].kind != RegionKind::fluid) return;
        surfaces[region] =
            fit_region({saturation, layout, regions, flat, static_cast<unsigned>(region), group}, grid, errors[region]);
    });

    std::vector<std::uint32_t> shapes;
    std::vector<double> modes, worst(4);
    for (std::size_t i = 0; i < 4 * count; ++i) {
        const std::optional<svd::SVDDecomposition>& d = surfaces[i / 4][i % 4];
        worst[i % 4] = std::max(worst[i % 4], errors[i / 4][i % 4]);
        const bool logarithmic = d && d->out_transform == svd::OutputTransform::EXP;
        shapes.insert(shapes.end(), {static_cast<std::uint32_t>(d ? d->rank : 0), static_cast<std::uint32_t>(grid.NR),
                                     static_cast<std::uint32_t>(grid.NT), logarithmic ? 1U : 0U});
        if (!d) continue;
        for (const auto* part : {&d->x.values, &d->x.slopes, &d->y.values, &d->y.slopes})
            modes.insert(modes.end(), part->begin(), part->end());
    }
    record.put("grid.shapes", shapes);
    record.put("grid.modes", modes);
    record.put("grid.errors", worst);
}

FixedSurfaces::FixedSurfaces(const Record& record, std::size_t region_count) : surfaces_(4 * region_count) {
    const auto shapes = record.get<std::vector<std::uint32_t>>("grid.shapes");
    const auto modes = record.get<std::vector<double>>("grid.modes"),
               errors = record.get<std::vector<double>>("grid.errors");
    require_sound(shapes.size() == 4 * surfaces_.size() && errors.size() == 4, "the surfaces do not match the regions");
    std::copy(errors.begin(), errors.end(), worst_error_.begin());
    bytes_ = 8 * modes.size();
    auto next = modes.begin();
    for (std::size_t i = 0; i < surfaces_.size(); ++i) {
        svd::SVDDecomposition d;
        d.rank = shapes[4 * i];
        if (d.rank == 0) continue;
        d.out_transform = shapes[4 * i + 3] != 0 ? svd::OutputTransform::EXP : svd::OutputTransform::IDENTITY;
        for (svd::Modes* axis : {&d.x, &d.y}) {
            const std::size_t knots = shapes[4 * i + (axis == &d.x ? 1 : 2)];
            require_sound(knots >= 2 && knots * d.rank <= static_cast<std::size_t>(modes.end() - next) / 2,
                          "a surface is cut short");
            const auto size = static_cast<std::ptrdiff_t>(knots * d.rank);
            *axis = {uniform_knots(knots), {next, next + size}, {next + size, next + 2 * size}};
            next += 2 * size;
        }
        surfaces_[i].emplace(std::move(d));
    }
}

bool FixedSurfaces::evaluate(const region::detail::FlatAtlas::Place& place, unsigned wanted,
                             Slots& slots) const noexcept {
    for (unsigned slot = 0; slot < 4; ++slot) {
        if ((wanted >> slot & 1) == 0) continue;
        const std::optional<svd::SVDEvaluator>& surface = surfaces_[4 * place.region + slot];
        if (!surface) return false;
        slots[slot] = surface->eval(place.xi, place.eta);
    }
    return true;
}

}  // namespace CoolProp::sbtl::detail

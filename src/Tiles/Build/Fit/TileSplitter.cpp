#include "Tiles/Build/Fit/TileSplitter.h"

#include "Support/Threads/Parallel.h"
#include "Tiles/Build/Fit/TileFitter.h"
#include "Tiles/Format/Surfaces/TileSet.h"

namespace CoolProp::sbtl::detail {
namespace {

using Advice = TileFit::Advice;

Tile half_of(const Tile& parent, Advice advice, std::uint32_t half) {
    Tile tile{parent.region, parent.depth_x, parent.depth_y, parent.index_x, parent.index_y};
    ++(advice == Advice::split_x ? tile.depth_x : tile.depth_y);
    std::uint32_t& index = advice == Advice::split_x ? tile.index_x : tile.index_y;
    index = 2 * index + half;
    return tile;
}

/// When to stop splitting what has not converged.
class Patience {
  public:
    Patience(const FluidConstants& fluid, const Layout& layout, Group group) {
        const double strictness = std::sqrt(std::max(1.0, default_tolerance / layout.tolerance()));
        // A square-root axis has already magnified the critical point, though (p, T) squeezes it again. The further a
        // range reaches above it, the smaller its share of a region is.
        const bool magnified = layout.x_axis.scale() == region::AxisScale::ROOT_LOG;
        const double reach = std::max(1.0, fluid.T_max / (4 * fluid.T_critical));
        least_area_ = (group == Group::transport ? 2e-6
                                                 : (layout.pair == Pair::PT ? 1e-7
                                                    : magnified             ? 5e-7
                                                                            : 3e-8) /
                                                       reach) /
                      strictness;
        most_fits_ = (group == Group::transport ? 3000 : 8000) * strictness;
    }

    /// @param area   the share of the region that each of its `count` open tiles covers
    /// @param spent  the number of fits so far, over all regions
    [[nodiscard]] bool goes_on(const RegionSampler& sampler, double area, std::size_t count, std::size_t spent) const {
        // Round a singular point each halving of the open area costs the same few tiles, but along a kink or a jump it
        // costs twice as many as the last. So the more tiles are open, the larger they are left.
        const double worth = area * std::min(1.0, 10 * sampler.width());
        return worth > (sampler.dome() ? 1e-4 : least_area_) * count && spent + 2 * count < most_fits_;
    }

  private:
    double least_area_, most_fits_;
};

}  // namespace

void build_tiles(const SaturationTable& saturation, const Layout& layout, const Regions& regions,
                 const region::detail::FlatAtlas& flat, Group group, bool fitted, int threads, Record& record) {
    std::vector<RegionSampler> samplers;
    std::vector<TileFit> done;
    std::vector<Tile> open, given_up;
    for (std::uint32_t region = 0; region < regions.kinds.size(); ++region) {
        if (region > 0) samplers.emplace_back(saturation, layout, regions, flat, region, group);
        Tile whole{region};
        whole.dome = regions.kinds[region].kind == RegionKind::dome ? 1 : 0;
        const bool needs_guess = group == Group::state && layout.primary != Var::P;
        if (region > 0 && (whole.dome != 0 ? needs_guess : fitted)) {
            open.push_back(whole);
        } else {
            if (whole.dome != 0) whole.failed = 0;
            done.push_back({whole, std::vector<float>(row_size)});
        }
    }

    const auto fit_all = [&](const std::vector<Tile>& tiles, bool last) {
        std::vector<TileFit> fits(tiles.size());
        CoolProp::detail::for_each_index(tiles.size(), threads, [&](std::size_t i) {
            fits[i] = fit_tile(samplers[tiles[i].region - 1], tiles[i], last);
        });
        return fits;
    };
    const Patience patience(saturation.source().constants(), layout, group);
    for (std::size_t spent = open.size(); !open.empty();) {
        std::vector<std::vector<TileFit>> failing(regions.kinds.size());
        for (TileFit& fit : fit_all(open, false))
            (fit.advice == Advice::keep ? done : failing[fit.tile.region]).push_back(std::move(fit));
        open.clear();
        for (const std::vector<TileFit>& fits : failing) {
            if (fits.empty()) continue;
            const Tile& any = fits[0].tile;  // the tiles of one round have one area
            const bool goes_on = patience.goes_on(samplers[any.region - 1], any.width() * any.height(), fits.size(),
                                                  spent + open.size());
            for (const TileFit& fit : fits) {
                const Tile& tile = fit.tile;
                if (goes_on && std::max(tile.depth_x, tile.depth_y) < deepest_split) {
                    open.insert(open.end(), {half_of(tile, fit.advice, 0), half_of(tile, fit.advice, 1)});
                } else {
                    given_up.push_back({tile.region, tile.depth_x, tile.depth_y, tile.index_x, tile.index_y});
                }
            }
        }
        spent += open.size();
    }
    for (TileFit& fit : fit_all(given_up, true)) done.push_back(std::move(fit));

    // Large tiles come first, so the rows that most lookups read lie together.
    std::vector<Tile> tiles;
    TileSet::Rows rows;
    for (const TileFit& fit : done) {
        tiles.push_back(fit.tile);
        rows.insert(rows.end(), fit.rows.begin(), fit.rows.end());
    }
    TileSet::store(tiles, rows, record);
}

}  // namespace CoolProp::sbtl::detail

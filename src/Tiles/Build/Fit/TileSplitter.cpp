#include "Tiles/Build/Fit/TileSplitter.h"

#include "Support/Threads/Parallel.h"
#include "Tiles/Build/Fit/TileFitter.h"
#include "Tiles/Format/Surfaces/TileSet.h"

namespace CoolProp::sbtl::detail {
namespace {

// When splitting stops. What is left then goes to the source, so these trade the time of a build and the size of a
// table against the share of lookups that are slow. None of them decides the accuracy.

/// The smallest share of a region's area that is worth one more open tile. A square-root axis has already magnified the
/// critical point, though (p, T) squeezes it again. For CO2 and n-hexane, ten times these makes tables 11 % smaller and
/// leaves four times the area to the source; a tenth makes them 11 % larger and leaves 0.4 of it.
constexpr double min_area_magnified = 5e-7;
constexpr double min_area_pt = 1e-7;
constexpr double min_area_plain = 3e-8;
/// Transport's kinks are long, and following them further would take most of a build. For methane and R32, ten times
/// this doubles the source's 2 % and saves a third of the size; a tenth gains 0.3 % for half as much again.
constexpr double min_area_transport = 2e-6;
/// The dome's tiles hold only a guess, and a poor one costs a Newton step or two.
constexpr double min_area_dome = 1e-4;
/// A wet tile costs ten times as much as another to sample.
constexpr double min_area_wet = 1e-5;
/// The further a range reaches beyond this multiple of Tc, the smaller the critical point's share of a region is.
constexpr double usual_reach = 4;
/// A region narrower than this in x counts for less in proportion, since few lookups fall into it.
constexpr double full_width = 0.1;
/// The fits of one group. With 500, CO2 and n-hexane leave up to 12 times the area to the source. With 1000 for
/// transport, methane and R32 leave 1.6 times as much.
constexpr double max_fits = 8000;
constexpr double max_transport_fits = 3000;
/// A blend needs under a thousand. More go only into the border of a third phase that the survey has missed.
constexpr double max_wet_fits = 2500;

/// Progress is reported once for this many fits, which for a natural gas take a second or two.
constexpr std::size_t fits_per_report = 32;

/// Whether to halve a region's open tiles again.
/// @param area   the share of the region that each of the `count` covers
/// @param spent  the number of fits so far, over all regions
bool worth_splitting(const RegionSampler& sampler, double area, std::size_t count, std::size_t spent) {
    const Layout& layout = sampler.layout();
    const bool transport = sampler.group() == Group::transport;
    // A tighter tolerance needs more tiles everywhere, so it is given more.
    const double strictness = std::sqrt(std::max(1.0, default_tolerance / layout.tolerance));
    const double by_axes = layout.pair == Pair::PT                                ? min_area_pt
                           : layout.x_axis.scale() == region::AxisScale::ROOT_LOG ? min_area_magnified
                                                                                  : min_area_plain;
    const double reach = std::max(1.0, sampler.fluid().T_max / (usual_reach * sampler.fluid().T_critical));
    const double min_area = sampler.dome() ? min_area_dome
                                           : (sampler.wet() ? min_area_wet
                                              : transport   ? min_area_transport
                                                            : by_axes / reach) /
                                                 strictness;
    // Round a singular point each halving of the open area costs the same few tiles, but along a kink or a jump it
    // costs twice as many as the last. So the more tiles are open, the larger they are left.
    const double worth = area * std::min(1.0, sampler.width() / full_width);
    return worth > min_area * count && spent + 2 * count < (sampler.wet() ? max_wet_fits
                                                            : transport   ? max_transport_fits
                                                                          : max_fits) *
                                                               strictness;
}

/// The same rectangle, as yet with nothing fitted.
Tile outline_of(const Tile& tile) { return {tile.region, tile.depth_x, tile.depth_y, tile.index_x, tile.index_y}; }

Tile half_of(const Tile& parent, Split split, std::uint32_t half) {
    Tile tile = outline_of(parent);
    ++(split == Split::in_x ? tile.depth_x : tile.depth_y);
    std::uint32_t& index = split == Split::in_x ? tile.index_x : tile.index_y;
    index = 2 * index + half;
    return tile;
}

/// A whole region with no surface. In the dome nothing has failed, since the saturation table answers there.
TileFit unfitted(std::uint32_t region, TilePhases phases) {
    Tile whole{region};
    whole.phases = phases;
    if (phases == dome_phases) whole.failed = 0;
    return {whole, std::vector<double>(row_size)};
}

void store(const std::vector<TileFit>& fits, Record& record) {
    std::vector<Tile> tiles;
    TileSet::Rows rows;
    for (const TileFit& fit : fits) {
        tiles.push_back(fit.tile);
        rows.insert(rows.end(), fit.rows.begin(), fit.rows.end());
    }
    TileSet::store(tiles, rows, record);
}

}  // namespace

// Each round halves all that failed in the last. So large tiles come first, and the rows that most lookups read lie
// together.
void fit_tiles(const std::vector<RegionSampler>& regions, TiledRegions which, int threads, const Progress& progress,
               Record& record) {
    std::vector<TileFit> done{unfitted(0, one_phase)};
    std::vector<Tile> open, given_up;
    for (const RegionSampler& sampler : regions) {
        const bool needs_guess = sampler.group() == Group::state && sampler.layout().primary != Var::P;
        if (sampler.dome() ? needs_guess : which == TiledRegions::all && sampler.holds_group()) {
            open.push_back({sampler.region()});
        } else {
            done.push_back(unfitted(sampler.region(), sampler.phases()));
        }
    }

    const auto fit_all = [&](const std::vector<Tile>& tiles, bool last) {
        std::vector<TileFit> fits(tiles.size());
        CoolProp::detail::for_each_index(tiles.size(), threads, [&](std::size_t i) {
            fits[i] = fit_tile(regions[tiles[i].region - 1], tiles[i], last);
            if (progress && i % fits_per_report == 0) progress(done.size(), tiles.size() - i);
        });
        return fits;
    };
    for (std::size_t spent = open.size(); !open.empty(); spent += open.size()) {
        std::vector<std::vector<TileFit>> failing(regions.size() + 1);
        for (TileFit& fit : fit_all(open, false))
            (fit.split == Split::none ? done : failing[fit.tile.region]).push_back(std::move(fit));
        open.clear();
        for (const std::vector<TileFit>& fits : failing) {
            if (fits.empty()) continue;
            const Tile& any = fits[0].tile;  // the tiles of one round have one area
            const bool goes_on =
                worth_splitting(regions[any.region - 1], any.width() * any.height(), fits.size(), spent + open.size());
            for (const TileFit& fit : fits) {
                if (goes_on && std::max(fit.tile.depth_x, fit.tile.depth_y) < max_depth) {
                    open.insert(open.end(), {half_of(fit.tile, fit.split, 0), half_of(fit.tile, fit.split, 1)});
                } else {
                    given_up.push_back(outline_of(fit.tile));
                }
            }
        }
    }
    for (TileFit& fit : fit_all(given_up, true)) done.push_back(std::move(fit));
    store(done, record);
}

void store_unfitted_tiles(const Atlas& atlas, Record& record) {
    std::vector<TileFit> fits;
    for (std::uint32_t region = 0; region < atlas.kinds.size(); ++region)
        fits.push_back(unfitted(region, phases_in(atlas.kinds[region])));
    store(fits, record);
}

}  // namespace CoolProp::sbtl::detail

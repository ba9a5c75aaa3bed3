#include "Tiles/Build/Builder.h"

#include "Support/Text/Text.h"
#include "Tiles/Build/Fit/GridFitter.h"
#include "Tiles/Build/Fit/TileSplitter.h"
#include "Tiles/Build/PatchBuilder.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::text;

/// How far in x another processor's rounding may move a region's two ends together. It is far more than such rounding,
/// and less than any region is wide.
constexpr double max_end_shift = 0.1 * min_region_width;

/// The regions just found, between the ends that `atlas` has stored. Nothing if they are not the same regions.
std::optional<Regions> aligned_with(const Atlas& atlas, const Regions& found) {
    if (std::min(found.kinds.size(), Atlas::max_regions + 1) != atlas.kinds.size()) return std::nullopt;
    Regions aligned{{}, atlas.kinds};
    for (unsigned number = 1; number < atlas.kinds.size(); ++number) {
        const region::Region& region = found.atlas.region(number - 1);
        const double low = atlas.x_at(number, 0), high = atlas.x_at(number, 1);
        if (!(std::abs(region.box().a_lo - low) + std::abs(region.box().a_hi - high) < max_end_shift))
            return std::nullopt;
        aligned.atlas.add({{region::AxisScale::LINEAR, low, high}, region.lower(), region.upper()});
    }
    return aligned;
}

class SamplingBuilder final : public TableBuilder {
  public:
    SamplingBuilder(const SaturationTable& saturation, const Layout& layout, const TableOptions& options,
                    std::function<int()> threads, std::function<void(const std::string&)> report)
        : saturation_(saturation),
          layout_(layout),
          options_(options),
          threads_(std::move(threads)),
          report_(std::move(report)) {}

    [[nodiscard]] BuiltRecord build_state() const override {
        const Atlas atlas = compile_atlas(regions(), layout_);
        Record record = fit(Group::state, regions(), atlas);
        atlas.store(record);
        return on(atlas, std::move(record));
    }

    [[nodiscard]] BuiltRecord build_group(Group group, const Atlas& atlas) const override {
        if (const auto aligned = aligned_with(atlas, regions())) return on(atlas, fit(group, *aligned, atlas));
        Record record;
        record.put("outline", atlas.outline());
        store_unfitted_tiles(atlas, record);
        return {std::move(record), text("{} lacks its {} group, and the source answers that at its own speed. This "
                                        "process finds other regions than the "
                                        "one that cached the table, as the rounding of another processor can cause. "
                                        "Delete the fluid's cache files, and build "
                                        "all groups on one machine with the option prebuild.",
                                        title(), name_of(group))};
    }

    [[nodiscard]] BuiltRecord build_patch(const Atlas& atlas, const Surfaces& state) const override {
        return on(atlas, make_patch(saturation_, layout_, options_, atlas, state).store());
    }

  private:
    /// A record that was made on this atlas.
    [[nodiscard]] BuiltRecord on(const Atlas& atlas, Record record) const {
        if (atlas.complete) return record;
        return {
            std::move(record),
            text(
                "{} is not saved. The source's borders cut its range into more than {} regions, or more than {} curves "
                "lie above each other, so the source answers part of it. Narrow the range with the options pmin, pmax, "
                "Tmin and Tmax.",
                title(), Atlas::max_regions, region::detail::CubicRows::max_lanes)};
    }

    [[nodiscard]] std::string title() const {
        return text("The table of {} for {}", saturation_.source().constants().name, name_of(layout_.pair));
    }

    [[nodiscard]] const Regions& regions() const {
        return regions_.get([this] {
            const TableRange range(saturation_.source().constants(), options_);
            return std::make_unique<Regions>(build_regions(saturation_, layout_, range));
        });
    }

    [[nodiscard]] Record fit(Group group, const Regions& regions, const Atlas& atlas) const {
        const int threads = saturation_.source().constants().concurrent ? threads_() : 1;
        std::vector<RegionSampler> samplers;
        for (unsigned region = 1; region < atlas.kinds.size(); ++region)
            samplers.emplace_back(saturation_, layout_, regions, atlas, region, group);
        Record record;
        record.put("outline", atlas.outline());
        if (options_.grid) {
            fit_grid(samplers, *options_.grid, threads, record);
        } else {
            const auto progress = [&](std::size_t finished, std::size_t left) {
                report_(text("{}, {}: {} tiles are finished, and {} are left to try at this size", title(),
                             name_of(group), finished, left));
            };
            fit_tiles(samplers, TiledRegions::all, threads, report_ ? Progress(progress) : Progress(), record);
        }
        return record;
    }

    const SaturationTable& saturation_;
    const Layout& layout_;
    const TableOptions& options_;
    std::function<int()> threads_;
    std::function<void(const std::string&)> report_;
    Lazy<Regions> regions_;
};

}  // namespace

BuilderFactory sampling_builder(std::function<int()> threads, std::function<void(const std::string&)> report) {
    return [threads = std::move(threads), report = std::move(report)](
               const SaturationTable& saturation, const Layout& layout, const TableOptions& options) {
        return std::make_unique<SamplingBuilder>(saturation, layout, options, threads, report);
    };
}

}  // namespace CoolProp::sbtl::detail

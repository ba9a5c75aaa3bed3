#pragma once
#include <vector>

#include "Tiles/Build/Atlas/AtlasBuilder.h"
#include "Tiles/Format/Surfaces/TileSet.h"

namespace CoolProp::sbtl::detail {

/// The source's values of one group over one region. Any number of threads may share one.
class RegionSampler {
  public:
    struct Node {
        Point point;
        std::shared_ptr<const WetState> wet;  ///< in a wet region
        Slots value{}, tolerance{1, 1, 1, 1};
        std::array<unsigned, std::size(transport_properties)> piece{};  ///< of each transport correlation
        bool solved = false;                                            ///< if not, the rest is a neighbour's
    };

    /// Failures are slow, and this share of a grid's nodes tells all that more would.
    static constexpr double max_unsolved_share = 0.25;

    RegionSampler(const SaturationTable& saturation, const Layout& layout, const Regions& regions, const Atlas& flat,
                  unsigned region, Group group);

    /// Row-major over xi and eta. Each node starts from a neighbour, outward from the middle. Empty if none was solved.
    [[nodiscard]] std::vector<Node> grid(const std::vector<double>& xi, const std::vector<double>& eta) const;

    /// False if the atlas leaves all of this range of xi to the source, because it could not resolve a curve there.
    [[nodiscard]] bool looked_up(double xi_low, double xi_high) const noexcept;

    /// Where in this range of xi the atlas's cubics stray furthest from the region's curves: the middle of each cell,
    /// or the nearest to it. Empty if there are more than `max_count` cells.
    [[nodiscard]] std::vector<double> cell_middles(double xi_low, double xi_high, std::size_t max_count) const;

    enum class Verdict { agrees, not_looked_up, foreign };
    /// The truth at a point, and in (xi, eta) where a lookup finds it. Without a start it comes from the source's full
    /// flash, which also tells whether the point is what the region claims to hold; nor may another region claim it.
    Verdict probe(double& xi, double& eta, const Node* start, Node& node) const;

    [[nodiscard]] bool dome() const noexcept { return kind_.kind == RegionKind::dome; }
    [[nodiscard]] bool wet() const noexcept { return kind_.kind == RegionKind::wet; }
    [[nodiscard]] TilePhases phases() const noexcept { return phases_in(kind_); }
    /// Whether the region has surfaces of this group that answer lookups.
    [[nodiscard]] bool holds_group() const noexcept { return flat_.holds(group_, number_); }
    /// How far in eta the error of the region's curves may move a lookup.
    [[nodiscard]] double eta_error(double xi) const noexcept;
    [[nodiscard]] const Source& source() const noexcept { return source_; }
    [[nodiscard]] const Layout& layout() const noexcept { return layout_; }
    [[nodiscard]] const FluidConstants& fluid() const noexcept { return source_.constants(); }
    [[nodiscard]] Group group() const noexcept { return group_; }
    [[nodiscard]] unsigned region() const noexcept { return number_; }
    [[nodiscard]] double width() const noexcept { return region_.box().a_hi - region_.box().a_lo; }
    /// Whether state_slot::pv may be divided by the pressure.
    [[nodiscard]] bool may_divide_by_pressure() const noexcept {
        return group_ == Group::state && layout_.primary == Var::P && layout_.pair != Pair::DP &&
               !layout_.has_quality();
    }

  private:
    /// @param near  a start, if there is one
    bool solve(const Target& target, const Node* near, Node& node) const;
    bool solve_wet(const Target& target, const Node* near, Node& node) const;
    bool flash(const Target& target, Point& point) const;
    void fill(Node& node) const;
    [[nodiscard]] std::vector<double> inside(std::vector<double> eta, double xi) const;

    const SaturationTable& saturation_;
    const Source& source_;
    const Layout& layout_;
    const region::RegionAtlas& atlas_;
    const region::Region& region_;
    const Atlas& flat_;
    RegionKind kind_;
    unsigned number_;
    Group group_;
    double tension_scale_ = not_a_number;
};

}  // namespace CoolProp::sbtl::detail

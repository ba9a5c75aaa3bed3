#include "Tiles/Build/RegionSampler.h"

#include "Saturation/DomeRows.h"
#include "Tiles/Build/ErrorBudget.h"

namespace CoolProp::sbtl::detail {
namespace {

/// Newton's last step at a node, as a share of the tolerance. It leaves an error of its own size in the derivatives,
/// which must be far below their share of the tolerance, and of its square in the rest.
constexpr double final_step_share = 1e-3;
/// Below this |x| on the saturation axis, the tolerance of the guess at ln p stops shrinking, or tiles would be split
/// without end at the critical point. The guess then takes more than one Newton step there.
constexpr double min_guess_coordinate = 0.3;
/// A single phase continues past its edges, but the dome does not, so its nodes keep this far inside the unit square:
/// further than the edges' own error.
constexpr double dome_inset = 1e-7;

}  // namespace

RegionSampler::RegionSampler(const SaturationTable& saturation, const Layout& layout, const Regions& regions,
                             const Atlas& flat, unsigned region, Group group)
    : saturation_(saturation),
      source_(saturation.source()),
      layout_(layout),
      atlas_(regions.atlas),
      region_(atlas_.region(region - 1)),
      flat_(flat),
      kind_(regions.kinds[region]),
      number_(region),
      group_(group) {}

bool RegionSampler::flash(const Target& target, Point& point) const {
    State state;
    if (layout_.flash(source_, target, state) != Status::ok || state.two_phase() != dome()) return false;
    point = state.point;
    return dome() || (point.branch == kind_.branch && point.stable());
}

bool RegionSampler::solve(const Target& target, const Point* near, Point& point) const {
    if (dome()) {
        State state;
        if (!saturation_.two_phase(target, state, near != nullptr ? near->p : not_a_number))
            return flash(target, point);
        point = state.point;
        return true;
    }
    if (near != nullptr) {
        point = predict(*near, target);
        // Below the critical pressure, (p, T) has a second root in the other phase.
        const auto in_phase = [&] {
            const FluidConstants& fluid = source_.constants();
            return layout_.pair != Pair::PT || point.p >= fluid.p_sat_max ||
                   (point.rho > fluid.rho_critical) == (kind_.dense != 0);
        };
        if (refine(source_, target, point, final_step_share * layout_.tolerance) && in_phase() &&
            !layout_.is_colder_root(point))
            return true;
    }
    return flash(target, point);
}

void RegionSampler::fill(Node& node) const {
    if (dome()) {
        // Close enough that one Newton step along the saturation line is the last: d ln p = 2 |x| dx.
        const double ln_p = std::log(node.point.p / fluid().p_critical);
        node.value[state_slot::ln_p_guess] = ln_p;
        node.tolerance[state_slot::ln_p_guess] =
            2 * DomeRows::final_step * std::max(std::sqrt(std::abs(ln_p)), min_guess_coordinate);
        return;
    }
    if (group_ == Group::transport) {
        for (const Transport property : transport_properties) {
            const int slot = transport_slot::of(property);
            if (layout_.slot_name(group_, slot) == nullptr) continue;
            const Traced traced = source_.trace(property, node.point);
            node.value[slot] = std::log(traced.if_smooth());
            node.piece[slot] = traced.piece;
        }
    } else {
        node.value = group_ == Group::state ? layout_.encode_state(node.point)
                                            : source_slots(source_, group_, all_slots, node.point);
    }
    node.tolerance = slot_tolerances(fluid(), layout_, group_, node.point, node.value);
}

std::vector<RegionSampler::Node> RegionSampler::grid(const std::vector<double>& xi,
                                                     const std::vector<double>& eta) const {
    const int rows = static_cast<int>(xi.size()), columns = static_cast<int>(eta.size());
    std::vector<Node> nodes(xi.size() * eta.size());
    // A single phase continues past its edges, but the dome does not.
    const auto inside = [this](double at) { return dome() ? std::clamp(at, dome_inset, 1 - dome_inset) : at; };
    int failures = 0;
    const auto solve_row = [&](int i, const Node* start) {
        const double x = region_.axis().inverse(inside(xi[i])), low = region_.lower()->eval(x),
                     high = region_.upper()->eval(x);
        const double a = layout_.x_axis.unwarp(x);
        Node* row = &nodes[i * eta.size()];
        const auto solve_node = [&](int j, const Node* near) {
            const Target target{layout_.primary, a, layout_.secondary,
                                layout_.y_axis.unwarp(low + inside(eta[j]) * (high - low))};
            const bool has_start = near != nullptr && near->point.T > 0;
            if (failures < max_unsolved_share * rows * columns &&
                solve(target, has_start ? &near->point : nullptr, row[j].point)) {
                fill(row[j]);
                row[j].solved = true;
            } else {
                row[j] = has_start ? *near : Node{};
                row[j].solved = false;
                ++failures;
            }
        };
        solve_node(columns / 2, start);
        for (int j = columns / 2 + 1; j < columns; ++j) solve_node(j, &row[j - 1]);
        for (int j = columns / 2 - 1; j >= 0; --j) solve_node(j, &row[j + 1]);
    };
    const auto middle_of = [&](int i) { return &nodes[i * eta.size() + columns / 2]; };
    solve_row(rows / 2, nullptr);
    for (int i = rows / 2 + 1; i < rows; ++i) solve_row(i, middle_of(i - 1));
    for (int i = rows / 2 - 1; i >= 0; --i) solve_row(i, middle_of(i + 1));
    if (failures == rows * columns) nodes.clear();
    return nodes;
}

bool RegionSampler::looked_up(double xi_low, double xi_high) const noexcept {
    const auto& curves = flat_.curves;
    const auto [first, last] = curves.cells_between(region_.axis().inverse(xi_low), region_.axis().inverse(xi_high));
    for (std::size_t cell = first; cell < last; ++cell) {
        for (std::size_t below = 1; below < curves.width(); ++below) {
            if (Atlas::region_in(curves.tags()[cell], below) == number_) return true;
        }
    }
    return false;
}

std::vector<double> RegionSampler::cell_middles(double xi_low, double xi_high, std::size_t max_count) const {
    const auto& curves = flat_.curves;
    const auto [first, last] = curves.cells_between(flat_.x_at(number_, xi_low), flat_.x_at(number_, xi_high));
    std::vector<double> middles;
    for (std::size_t cell = first; cell < last && last - first <= max_count; ++cell) {
        const double x = 0.5 * (curves.starts()[cell] + curves.starts()[cell + 1]);
        middles.push_back(std::clamp((x - flat_.x_low[number_]) * flat_.xi_per_x[number_], xi_low, xi_high));
    }
    return middles;
}

RegionSampler::Verdict RegionSampler::probe(double& xi, double& eta, const Point* start, Node& node) const {
    const auto [x, y] = region_.from_normalized(xi, eta);
    const auto place = flat_.locate(x, y);
    if (place.region != number_) return Verdict::not_looked_up;
    if (start == nullptr && atlas_.find_region(x, y) + 1 != static_cast<int>(number_)) return Verdict::foreign;
    const Target target = layout_.target(x, y);
    if (!(start != nullptr ? solve(target, start, node.point) : flash(target, node.point))) return Verdict::foreign;
    fill(node);
    xi = place.xi;
    eta = place.eta;
    return Verdict::agrees;
}

}  // namespace CoolProp::sbtl::detail

#include "Tiles/Build/RegionSampler.h"

#include "Saturation/DomeRows.h"
#include "Tiles/Build/ErrorBudget.h"
#include "Tiles/Format/Limits.h"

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
/// Nor does a wet region, and there the difference counts. A node on its edge is solved this many curve tolerances
/// inside, but no further than this share of the way to the next, and its values are continued to the edge.
constexpr double wet_inset = 3, max_wet_inset_share = 0.1;

/// A wet node starts from the polynomial through up to this many before it in its row. That halves Newton's steps.
constexpr int max_predictors = 4;

/// @param step  from each of the nodes that were solved before `j` to the next: 1 or -1
RegionSampler::Node predicted(const RegionSampler::Node* row, const std::vector<double>& at, int j, int step) {
    const int columns = static_cast<int>(at.size());
    int count = 0;
    for (int k = j - step; count < max_predictors && k >= 0 && k < columns && row[k].solved; k -= step) ++count;
    RegionSampler::Node start = row[j - step];
    if (count < 2) return start;
    WetState wet = *start.wet;
    std::fill(wet.unknowns.begin(), wet.unknowns.end(), 0.0);
    for (int one = 1; one <= count; ++one) {
        double weight = 1;
        for (int other = 1; other <= count; ++other) {
            if (other != one) weight *= (at[j] - at[j - other * step]) / (at[j - one * step] - at[j - other * step]);
        }
        const std::vector<double>& known = row[j - one * step].wet->unknowns;
        for (std::size_t k = 0; k < wet.unknowns.size(); ++k) wet.unknowns[k] += weight * known[k];
    }
    start.wet = std::make_shared<const WetState>(std::move(wet));
    return start;
}

/// Moves a node's values from `at` to `edge`, along the line through its neighbour's.
void continue_to_edge(RegionSampler::Node& node, double at, double edge, const RegionSampler::Node& next,
                      double next_at) {
    if (at == edge || !node.solved || !next.solved) return;
    for (int slot = 0; slot < slot_count; ++slot)
        node.value[slot] += (node.value[slot] - next.value[slot]) * (edge - at) / (at - next_at);
}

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
      group_(group) {
    if (group == Group::surface_tension && wet()) tension_scale_ = limit::tension_scale(source_, layout.glide);
}

bool RegionSampler::flash(const Target& target, Point& point) const {
    State state;
    if (layout_.flash(source_, target, state) != Status::ok || state.two_phase() != dome()) return false;
    point = state.point;
    return dome() || (point.branch == kind_.branch && point.stable());
}

bool RegionSampler::solve_wet(const Target& target, const Node* near, Node& node) const {
    WetState found = near != nullptr ? *near->wet : WetState{};
    const auto [first, second] = layout_.reordered(target.x_value, target.y_value);
    if (!(near != nullptr && layout_.glide->refine_wet(target, found)) &&
        !layout_.glide->flash_wet(layout_.pair, first, second, found))
        return false;
    node.point = found.state.point;
    node.wet = std::make_shared<const WetState>(std::move(found));
    return true;
}

bool RegionSampler::solve(const Target& target, const Node* near, Node& node) const {
    if (wet()) return solve_wet(target, near, node);
    Point& point = node.point;
    if (dome()) {
        State state;
        if (!saturation_.two_phase(target, state, near != nullptr ? near->point.p : not_a_number))
            return flash(target, point);
        point = state.point;
        return true;
    }
    if (near != nullptr) {
        point = predict(near->point, target);
        // Below the critical pressure, (p, T) has a second root in the other phase. No one density divides a
        // mixture's phases, and there a node on the wrong root is left to spoil the fit.
        const auto in_phase = [&] {
            const FluidConstants& fluid = source_.constants();
            return layout_.pair != Pair::PT || layout_.glide != nullptr || point.p >= fluid.p_sat_max ||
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
    if (wet()) {
        node.value = layout_.encode_wet(group_, *node.wet);
        node.tolerance = wet_tolerances(fluid(), layout_, group_, node.point, node.value, tension_scale_);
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

double RegionSampler::eta_error(double xi) const noexcept {
    if (layout_.has_quality()) return 0;
    const double x = region_.axis().inverse(xi), height = region_.upper()->eval(x) - region_.lower()->eval(x);
    return layout_.curve_tolerance / std::max(height, layout_.curve_tolerance);
}

/// Where the nodes of one row are solved. A single phase continues past its edges, but two phases do not.
std::vector<double> RegionSampler::inside(std::vector<double> eta, double xi) const {
    if (kind_.kind == RegionKind::fluid) return eta;
    const double inset =
        dome() ? dome_inset : std::min(wet_inset * eta_error(xi), max_wet_inset_share * (eta[1] - eta[0]));
    for (double& at : eta) at = std::clamp(at, inset, 1 - inset);
    return eta;
}

std::vector<RegionSampler::Node> RegionSampler::grid(const std::vector<double>& xi,
                                                     const std::vector<double>& eta) const {
    const int rows = static_cast<int>(xi.size()), columns = static_cast<int>(eta.size());
    std::vector<Node> nodes(xi.size() * eta.size());
    int failures = 0;
    const auto solve_row = [&](int i, const Node* start) {
        const std::vector<double> at = inside(eta, xi[i]);
        const double x = region_.axis().inverse(dome() ? std::clamp(xi[i], dome_inset, 1 - dome_inset) : xi[i]),
                     low = region_.lower()->eval(x), high = region_.upper()->eval(x);
        const double a = layout_.x_axis.unwarp(x);
        Node* row = &nodes[i * eta.size()];
        const auto solve_node = [&](int j, const Node* near) {
            const Target target{layout_.primary, a, layout_.secondary,
                                layout_.y_axis.unwarp(low + at[j] * (high - low))};
            const bool has_start = near != nullptr && near->point.T > 0;
            if (failures < max_unsolved_share * rows * columns && solve(target, has_start ? near : nullptr, row[j])) {
                fill(row[j]);
                row[j].solved = true;
            } else {
                row[j] = has_start ? *near : Node{};
                row[j].solved = false;
                ++failures;
            }
        };
        solve_node(columns / 2, start);
        for (const int step : {1, -1}) {
            for (int j = columns / 2 + step; j >= 0 && j < columns; j += step) {
                const Node ahead = wet() ? predicted(row, at, j, step) : Node{};
                solve_node(j, wet() ? &ahead : &row[j - step]);
            }
        }
        if (!wet()) return;
        continue_to_edge(row[0], at[0], eta[0], row[1], at[1]);
        continue_to_edge(row[columns - 1], at.back(), eta.back(), row[columns - 2], at[columns - 2]);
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

RegionSampler::Verdict RegionSampler::probe(double& xi, double& eta, const Node* start, Node& node) const {
    const auto [x, y] = region_.from_normalized(xi, eta);
    const auto place = flat_.locate(x, y);
    if (place.region != number_) return Verdict::not_looked_up;
    if (start == nullptr && atlas_.find_region(x, y) + 1 != static_cast<int>(number_)) return Verdict::foreign;
    const Target target = layout_.target(x, y);
    if (!(start != nullptr || wet() ? solve(target, start, node) : flash(target, node.point))) return Verdict::foreign;
    fill(node);
    xi = place.xi;
    eta = place.eta;
    return Verdict::agrees;
}

}  // namespace CoolProp::sbtl::detail

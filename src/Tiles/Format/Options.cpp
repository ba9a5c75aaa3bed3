#include "Tiles/Format/Options.h"

#include <algorithm>
#include <vector>

#include "Support/Text/Json.h"
#include "Support/Text/JsonWriter.h"
#include "Support/Text/Text.h"
#include "Tiles/Format/Groups.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::Json;
using CoolProp::detail::JsonValue;
using CoolProp::detail::text;

struct Limits {
    double low, high;
};
/// Below the lower limit, the rounding of the sources stops tiles from converging.
constexpr Limits tolerance_limits{1e-8, 1e-2};
// These only refuse what cannot be meant: no fluid's range comes near them.
constexpr Limits pressure_limits{1e-12, 1e12}, temperature_limits{1e-3, 1e6};
constexpr Limits patch_multiplier_limits{0.01, 100}, patch_tolerance_limits{1e-15, 1e15};

// These keep a fixed grid's build within the time and memory that Web/reference/guarantees.md states.
constexpr int max_grid_side = 100000, max_grid_rank = 10000;
constexpr double max_grid_nodes = 4e6;
/// The nodes times the shorter side, which the SVD's time goes with.
constexpr double max_grid_work = 4e9;
/// For each region of a table.
constexpr double max_grid_megabytes = 32;

// Each in the order of its enum.
constexpr std::string_view mode_names[] = {"auto", "off", "fixed"};
constexpr std::string_view metric_names[] = {"D", "A", "H"};
constexpr std::string_view transport_names[] = {"auto", "on", "off"};

double number_in(const Json& value, Limits limits) {
    const double number = value.as_number();
    if (number < limits.low || number > limits.high)
        value.fail(text("is {}, but must be from {} to {}.", number, limits.low, limits.high));
    return number;
}

template <class Names>
std::size_t choice_of(const Json& value, const Names& choices) {
    std::string listed;
    for (std::size_t i = 0; i < std::size(choices); ++i) {
        if (value.is_string() && value.as_string() == choices[i]) return i;
        listed += text("{}\"{}\"", i == 0 ? "" : ", ", choices[i]);
    }
    value.fail(text("is {}, but must be one of {}.", value.dump(), listed));
}

TableOptions::Grid grid_of(const Json& json) {
    json.allow_only({"NR", "NT", "rank"});
    TableOptions::Grid grid;
    if (const auto value = json.find("NT")) grid.NT = value->as_integer(2, max_grid_side);
    if (const auto value = json.find("NR")) grid.NR = value->as_integer(2, max_grid_side);
    if (const auto value = json.find("rank")) grid.rank = value->as_integer(1, max_grid_rank);
    const double nodes = static_cast<double>(grid.NT) * grid.NR, work = nodes * std::min(grid.NT, grid.NR);
    if (nodes > max_grid_nodes || work > max_grid_work) {
        json.fail(
            text("has NT x NR = {} x {} nodes. The limits are {} nodes, and {} for the nodes times the shorter side. "
                 "Use a smaller grid, or leave it out and set \"tolerance\".",
                 grid.NT, grid.NR, max_grid_nodes, max_grid_work));
    }
    // Each slot has a value and a slope for every mode at every knot.
    const double megabytes =
        slot_count * 2 * sizeof(double) / 1e6 * (grid.NT + grid.NR) * std::min({grid.rank, grid.NT, grid.NR});
    if (megabytes > max_grid_megabytes) {
        json.fail(text("would take {:.0f} MB for each region of a table, and the limit is {} MB. Use a lower rank.",
                       megabytes, max_grid_megabytes));
    }
    return grid;
}

region::PatchBox box_of(const Json& json) {
    if (json.items().size() != 4) json.fail("must be [Tlo, Thi, plo, phi], as multiples of Tc and pc.");
    const auto at = [&](std::size_t i) { return number_in(json[i], patch_multiplier_limits); };
    const region::PatchBox box{at(0), at(1), at(2), at(3)};
    if (box.T_lo >= box.T_hi || box.p_lo >= box.p_hi)
        json.fail(text("is {}, but needs Tlo < Thi and plo < phi.", json.dump()));
    return box;
}

void read_patch(const Json& json, const std::vector<std::string_view>& sources, TableOptions& options) {
    json.allow_only({"bbox", "metric", "mode", "source", "tolerance"});
    if (const auto value = json.find("mode")) {
        options.patch_mode = static_cast<TableOptions::PatchMode>(choice_of(*value, mode_names));
    }
    if (const auto value = json.find("source"); value && !value->is_null()) {
        choice_of(*value, sources);
        options.patch_source = value->as_string();
    }
    if (const auto value = json.find("bbox"); value && !value->is_null()) options.patch_box = box_of(*value);
    if (const auto value = json.find("tolerance")) options.patch_tolerance = number_in(*value, patch_tolerance_limits);
    if (const auto value = json.find("metric")) {
        options.patch_metric = static_cast<TableOptions::PatchMetric>(choice_of(*value, metric_names));
    }
}

}  // namespace

TableOptions TableOptions::parse(const std::string& json_text, const std::vector<std::string_view>& sources) {
    TableOptions options;
    if (json_text == "{}" || json_text.find_first_not_of(" \t\r\n") == std::string::npos) return options;
    const Json json = Json::parse(json_text, "SVDSBTL options");
    json.allow_only({"Tmax", "Tmin", "consistent", "critical_patch", "grid", "pmax", "pmin", "prebuild", "properties",
                     "schema", "tolerance"});
    if (const auto value = json.find("schema")) (void)value->as_integer(1, 1);
    if (const auto value = json.find("prebuild")) options.prebuild = value->as_bool();
    if (const auto value = json.find("tolerance")) options.tolerance = number_in(*value, tolerance_limits);
    if (const auto value = json.find("pmin")) options.p_min = number_in(*value, pressure_limits);
    if (const auto value = json.find("pmax")) options.p_max = number_in(*value, pressure_limits);
    if (const auto value = json.find("Tmin")) options.T_min = number_in(*value, temperature_limits);
    if (const auto value = json.find("Tmax")) options.T_max = number_in(*value, temperature_limits);
    if (const auto value = json.find("grid")) options.grid = grid_of(*value);
    if (const auto value = json.find("critical_patch")) read_patch(*value, sources, options);
    if (const auto properties = json.find("properties")) {
        properties->allow_only({"transport"});
        if (const auto value = properties->find("transport")) {
            options.transport = static_cast<Transport>(choice_of(*value, transport_names));
        }
    }
    if (const auto value = json.find("consistent")) {
        options.consistent = value->as_bool();
        if (options.consistent && (options.grid || !options.patch_source.empty()))
            value->fail("needs one surface within the tolerance. Leave out \"grid\" and \"critical_patch.source\".");
    }
    return options;
}

TableOptions TableOptions::of_table(Pair pair) const {
    TableOptions own = *this;
    own.prebuild = false;
    own.consistent = consistent && pair == surface_pair;
    return own;
}

std::string TableOptions::canonical(bool with_prebuild) const {
    JsonValue patch = JsonValue::object(), all = JsonValue::object();
    if (patch_box)
        patch.set("bbox", JsonValue::array({patch_box->T_lo, patch_box->T_hi, patch_box->p_lo, patch_box->p_hi}));
    if (patch_metric != PatchMetric::all) patch.set("metric", metric_names[static_cast<int>(patch_metric)]);
    if (patch_mode != PatchMode::automatic) patch.set("mode", mode_names[static_cast<int>(patch_mode)]);
    if (!patch_source.empty()) patch.set("source", patch_source);
    if (patch_tolerance) patch.set("tolerance", *patch_tolerance);

    if (T_max) all.set("Tmax", *T_max);
    if (T_min) all.set("Tmin", *T_min);
    if (consistent) all.set("consistent", true);
    if (!patch.empty()) all.set("critical_patch", std::move(patch));
    if (grid) all.set("grid", JsonValue::object({{"NR", grid->NR}, {"NT", grid->NT}, {"rank", grid->rank}}));
    if (p_max) all.set("pmax", *p_max);
    if (p_min) all.set("pmin", *p_min);
    if (prebuild && with_prebuild) all.set("prebuild", true);
    if (transport != Transport::automatic)
        all.set("properties", JsonValue::object({{"transport", transport_names[static_cast<int>(transport)]}}));
    if (tolerance != default_tolerance) all.set("tolerance", tolerance);
    return all.dump();
}

TableRange::TableRange(const FluidConstants& fluid, const TableOptions& options)
    : Bounds{options.p_min.value_or(fluid.p_table_min), std::min(options.p_max.value_or(fluid.p_max), fluid.p_max),
             options.T_min.value_or(0), std::min(options.T_max.value_or(fluid.T_max), fluid.T_max)} {
    if (p_low >= p_high || std::max(T_low, fluid.T_min) >= T_high) {
        throw ValueError(text(
            "{}: the options pmin, pmax, Tmin and Tmax leave p in [{}, {}] Pa and T in [{}, {}] K, which is empty. The "
            "source reaches {} Pa, and from {} to {} K.",
            fluid.name, p_low, p_high, std::max(T_low, fluid.T_min), T_high, fluid.p_max, fluid.T_min, fluid.T_max));
    }
}

}  // namespace CoolProp::sbtl::detail

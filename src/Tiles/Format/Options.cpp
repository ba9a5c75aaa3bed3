#include "Tiles/Format/Options.h"

#include <algorithm>
#include <vector>

#include "Support/Text/Json.h"
#include "Support/Text/Text.h"

namespace CoolProp::sbtl::detail {
namespace {

using CoolProp::detail::Json;
using CoolProp::detail::text;

constexpr double most_grid_nodes = 4e6;
constexpr double most_grid_work = 4e9;
constexpr double most_grid_megabytes = 32;  // for each region of a table

double number_in(const Json& value, double low, double high) {
    const double number = value.as_number();
    if (number < low || number > high) value.fail(text("is {}, but must be from {} to {}.", number, low, high));
    return number;
}

std::size_t choice_of(const Json& value, const std::vector<std::string>& choices) {
    std::string listed;
    for (std::size_t i = 0; i < choices.size(); ++i) {
        if (value.is_string() && value.as_string() == choices[i]) return i;
        listed += text("{}\"{}\"", i == 0 ? "" : ", ", choices[i]);
    }
    value.fail(text("is {}, but must be one of {}.", value.dump(), listed));
}

TableOptions::Grid grid_of(const Json& json) {
    json.allow_only({"NR", "NT", "rank"});
    TableOptions::Grid grid;
    if (const auto value = json.find("NT")) grid.NT = value->as_integer(2, 100000);
    if (const auto value = json.find("NR")) grid.NR = value->as_integer(2, 100000);
    if (const auto value = json.find("rank")) grid.rank = value->as_integer(1, 10000);
    const double nodes = static_cast<double>(grid.NT) * grid.NR, work = nodes * std::min(grid.NT, grid.NR);
    if (nodes > most_grid_nodes || work > most_grid_work) {
        json.fail(
            text("has NT x NR = {} x {} nodes. The limits are {} nodes, and {} for the nodes times the shorter side. "
                 "Use a smaller grid, or leave it out and set \"tolerance\".",
                 grid.NT, grid.NR, most_grid_nodes, most_grid_work));
    }
    // Four properties, each with a value and a slope for every mode at every knot.
    const double megabytes = 64e-6 * (grid.NT + grid.NR) * std::min({grid.rank, grid.NT, grid.NR});
    if (megabytes > most_grid_megabytes) {
        json.fail(text("would take {:.0f} MB for each region of a table, and the limit is {} MB. Use a lower rank.",
                       megabytes, most_grid_megabytes));
    }
    return grid;
}

region::PatchBox box_of(const Json& json) {
    if (json.items().size() != 4) json.fail("must be [Tlo, Thi, plo, phi], as multiples of Tc and pc.");
    const auto at = [&](std::size_t i) { return number_in(json[i], 0.01, 100); };
    const region::PatchBox box{at(0), at(1), at(2), at(3)};
    if (box.T_lo >= box.T_hi || box.p_lo >= box.p_hi)
        json.fail(text("is {}, but needs Tlo < Thi and plo < phi.", json.dump()));
    return box;
}

void read_patch(const Json& json, TableOptions& options) {
    json.allow_only({"bbox", "metric", "mode", "source", "tolerance"});
    if (const auto value = json.find("mode")) {
        options.patch_mode = static_cast<TableOptions::PatchMode>(choice_of(*value, {"auto", "off", "fixed"}));
    }
    if (const auto value = json.find("source"); value && !value->is_null()) {
        choice_of(*value, {"HEOS", "IF97", "REFPROP"});
        options.patch_source = value->as_string();
    }
    if (const auto value = json.find("bbox"); value && !value->is_null()) options.patch_box = box_of(*value);
    if (const auto value = json.find("tolerance")) options.patch_tolerance = number_in(*value, 1e-15, 1e15);
    if (const auto value = json.find("metric")) {
        choice_of(*value, {"D", "A", "H"});
        options.patch_metric = value->as_string();
    }
}

/// Collects the members of a JSON object.
class Members {
  public:
    void add(const char* key, const std::string& value) {
        text_ += text("{}\"{}\":{}", text_.empty() ? "" : ",", key, value);
    }
    void add(const char* key, const std::optional<double>& value) {
        if (value) add(key, text("{}", *value));
    }
    void add_word(const char* key, const std::string& word) {
        if (!word.empty()) add(key, '"' + word + '"');
    }
    [[nodiscard]] bool empty() const noexcept { return text_.empty(); }
    [[nodiscard]] std::string object() const { return '{' + text_ + '}'; }

  private:
    std::string text_;
};

}  // namespace

TableOptions TableOptions::parse(const std::string& json_text) {
    TableOptions options;
    if (json_text == "{}" || json_text.find_first_not_of(" \t\r\n") == std::string::npos) return options;
    const Json json = Json::parse(json_text, "SVDSBTL options");
    json.allow_only(
        {"Tmax", "Tmin", "critical_patch", "grid", "pmax", "pmin", "prebuild", "properties", "schema", "tolerance"});
    if (const auto value = json.find("schema")) (void)value->as_integer(1, 1);
    if (const auto value = json.find("prebuild")) options.prebuild = value->as_bool();
    if (const auto value = json.find("tolerance")) options.tolerance = number_in(*value, 1e-8, 1e-2);
    if (const auto value = json.find("pmin")) options.p_min = number_in(*value, 1e-12, 1e12);
    if (const auto value = json.find("pmax")) options.p_max = number_in(*value, 1e-12, 1e12);
    if (const auto value = json.find("Tmin")) options.T_min = number_in(*value, 1e-3, 1e6);
    if (const auto value = json.find("Tmax")) options.T_max = number_in(*value, 1e-3, 1e6);
    if (const auto value = json.find("grid")) options.grid = grid_of(*value);
    if (const auto value = json.find("critical_patch")) read_patch(*value, options);
    if (const auto properties = json.find("properties")) {
        properties->allow_only({"transport"});
        if (const auto value = properties->find("transport")) {
            options.transport = static_cast<Transport>(choice_of(*value, {"auto", "on", "off"}));
        }
    }
    return options;
}

std::string TableOptions::canonical(bool with_prebuild) const {
    Members patch, all;
    if (patch_box)
        patch.add("bbox", text("[{},{},{},{}]", patch_box->T_lo, patch_box->T_hi, patch_box->p_lo, patch_box->p_hi));
    patch.add_word("metric", patch_metric);
    if (patch_mode != PatchMode::automatic) patch.add_word("mode", patch_mode == PatchMode::off ? "off" : "fixed");
    patch.add_word("source", patch_source);
    patch.add("tolerance", patch_tolerance);

    all.add("Tmax", T_max);
    all.add("Tmin", T_min);
    if (!patch.empty()) all.add("critical_patch", patch.object());
    if (grid) all.add("grid", text(R"({{"NR":{},"NT":{},"rank":{}}})", grid->NR, grid->NT, grid->rank));
    all.add("pmax", p_max);
    all.add("pmin", p_min);
    if (prebuild && with_prebuild) all.add("prebuild", std::string("true"));
    if (transport != Transport::automatic) {
        all.add("properties", text(R"({{"transport":"{}"}})", transport == Transport::on ? "on" : "off"));
    }
    if (tolerance != default_tolerance) all.add("tolerance", std::optional<double>(tolerance));
    return all.object();
}

}  // namespace CoolProp::sbtl::detail

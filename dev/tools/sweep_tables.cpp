// Sweeps SVDSBTL against its source, and prints the summary of Web/reference/accuracy.md. Each fault goes to standard
// error. Exits with 1 if there is any, and with 2 on an error.
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <mutex>
#include <random>

#include "CoolProp/Configuration.h"
#include "CoolProp/detail/strings.h"
#include "Interface/Backends/Factory.h"
#include "Interface/Check/Sweep.h"
#include "Sources/Helmholtz/Library/FluidLibrary.h"
#include "Support/Text/Json.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Parallel.h"

namespace {

namespace fs = std::filesystem;
namespace sweep = CoolProp::detail::sweep;
using CoolProp::detail::Json;
using CoolProp::detail::text;

constexpr const char* usage = R"(Usage: sweep_tables [OPTION ...] [FLUID ...]
Without a fluid it takes all pure ones of HEOS; a mixture must be named.
Tables are built in a temporary folder, and removed fluid by fluid.
  --source NAME    HEOS (the default), IF97 or REFPROP
  --tolerance X    of the tables, and so of every limit (1e-6)
  --options JSON   all options of the tables, in the place of --tolerance
  --pairs A,B      such as HP,PT,QT (all 19)
  --groups A,B     of state, derivatives, transport and curvature (all); --state-only is --groups state
  --states N       for each pair with a table; the others get a fifth as many (50000)
  --seed N         (1)
  --threads N      fluids at a time (1)
  --csv FILE       where each fluid's row goes (standard output)
)";

struct Arguments {
    std::string source = "HEOS", options, csv;
    std::vector<std::string> fluids, pairs;
    sweep::Scope scope;
    std::size_t count = 50000;
    std::uint64_t seed = 1;
    int threads = 1;

    [[nodiscard]] bool wants(const sweep::NamedPair& pair) const {
        return pairs.empty() || std::find(pairs.begin(), pairs.end(), pair.name) != pairs.end();
    }
};

Arguments parse(const std::vector<std::string>& words) {
    Arguments arguments;
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string& word = words[i];
        const auto value = [&]() -> const std::string& {
            if (++i == words.size()) throw std::invalid_argument(text("{} needs a value\n{}", word, usage));
            return words[i];
        };
        if (word == "--source") {
            arguments.source = value();
        } else if (word == "--tolerance") {
            arguments.options = text(R"({{"tolerance": {}}})", value());
        } else if (word == "--options") {
            arguments.options = value();
        } else if (word == "--pairs") {
            for (const std::string& name : strsplit(value(), ','))
                arguments.pairs.emplace_back(sweep::pair_named(name).name);
        } else if (word == "--groups") {
            arguments.scope.groups = 0;
            for (const std::string& name : strsplit(value(), ',')) arguments.scope.groups |= sweep::group_named(name);
        } else if (word == "--state-only") {
            arguments.scope.groups = sweep::state_group;
        } else if (word == "--states") {
            arguments.count = std::stoul(value());
        } else if (word == "--seed") {
            arguments.seed = std::stoull(value());
        } else if (word == "--threads") {
            arguments.threads = std::stoi(value());
        } else if (word == "--csv") {
            arguments.csv = value();
        } else if (word.rfind('-', 0) == 0) {
            throw std::invalid_argument(text("There is no option {}\n{}", word, usage));
        } else {
            arguments.fluids.push_back(word);
        }
    }
    if (arguments.fluids.empty()) arguments.fluids = CoolProp::detail::helmholtz_fluid_names();
    return arguments;
}

/// A size or a share is NaN if there is no such table.
struct Summary {
    sweep::Findings findings;
    double state_megabytes = NAN, state_share = NAN, transport_share = NAN;

    void add(const Summary& other) {
        findings.add(other.findings);
        state_megabytes = std::fmax(state_megabytes, other.state_megabytes);
        state_share = std::fmax(state_share, other.state_share);
        transport_share = std::fmax(transport_share, other.transport_share);
    }
};

/// Reads the sizes and shares of a pair's table, and removes its files.
void add_report(const CoolProp::AbstractState& table, const sweep::NamedPair& pair, Summary& summary) {
    const Json report = Json::parse(CoolProp::detail::table_report(table, pair.key, false)), groups = report["groups"];
    const auto largest_share = [&](const char* group) {
        double share = NAN;
        if (const auto found = groups.find(group)) {
            const Json shares = (*found)["source_share"];
            for (const std::string& key : shares.keys()) share = std::fmax(share, shares[key].as_number());
        }
        return share;
    };
    summary.state_megabytes = groups["state"]["bytes"].as_number() / 1e6;
    summary.state_share = largest_share("state");
    summary.transport_share = largest_share("transport");
    for (const std::string& group : groups.keys()) fs::remove(fs::u8path(groups[group]["file"].as_string()));
}

/// One column of worst errors, which covers the properties from `first` to `last`.
struct Column {
    const char *heading, *csv_heading;
    sweep::Property first, last;
};
constexpr Column columns[] = {
    {"T, p, rho", "T_p_rho", sweep::T, sweep::rho},
    {"h, s, u", "h_s_u", sweep::h, sweep::u},
    {"Q", "Q", sweep::Q, sweep::Q},
    {"w", "w", sweep::w, sweep::w},
    {"cp, cv", "cp_cv", sweep::cp, sweep::cv},
    {"Derivatives", "derivatives", sweep::dp_dT, sweep::du_drho},
    {"Fundamental derivative", "fundamental_derivative", sweep::fundamental_derivative, sweep::fundamental_derivative},
    {"Viscosity", "viscosity", sweep::viscosity, sweep::viscosity},
    {"Conductivity", "conductivity", sweep::conductivity, sweep::conductivity},
    {"Surface tension", "surface_tension", sweep::surface_tension, sweep::surface_tension}};

std::string csv_header() {
    std::string line = "fluid,lookups,unanswered,wrong_phases,holes";
    for (const Column& column : columns) line += text(",{}", column.csv_heading);
    return line + ",largest_state_table_MB,state_percent_by_source,transport_percent_by_source\n";
}

std::string markdown_header() {
    std::string line = "| Pair | Lookups | Unanswered | Wrong phases | Holes |", rule = "|---|--:|--:|--:|--:|";
    for (const Column& column : columns) {
        line += text(" {} |", column.heading);
        rule += "--:|";
    }
    return line + " Largest state table, MB | State left to the source, % | Transport left to the source, % |\n" +
           rule + "--:|--:|--:|\n";
}

/// A cell is empty if nothing was compared for it, as where a fluid has no model.
std::vector<std::string> cells_of(const std::string& name, const Summary& summary) {
    const sweep::Findings& found = summary.findings;
    std::vector<std::string> cells{name, std::to_string(found.states), std::to_string(found.unanswered),
                                   std::to_string(found.failed[sweep::phase]), std::to_string(found.holes)};
    const auto add = [&cells](double value, int decimals) {
        cells.push_back(std::isnan(value) ? "" : text("{:.{}f}", value, decimals));
    };
    for (const Column& column : columns) {
        double worst = NAN;
        for (int property = column.first; property <= column.last; ++property)
            if (found.compared[property] > 0) worst = std::fmax(worst, found.worst[property]);
        add(worst, 2);
    }
    add(summary.state_megabytes, 1);
    add(100 * summary.state_share, 4);
    add(100 * summary.transport_share, 1);
    return cells;
}

std::string markdown_row(const std::string& name, const Summary& summary) {
    return "| " + strjoin(cells_of(name, summary), " | ") + " |\n";
}

/// One for each pair with a table, and a last one for all the others.
using Summaries = std::array<Summary, sweep::pairs.size() + 1>;

Summaries sweep_fluid(const CoolProp::AbstractState& table, const Arguments& arguments) {
    const auto compare = [&](const sweep::NamedPair& pair, const std::vector<sweep::State>& states) {
        const sweep::Findings found = sweep::compare(table, pair, states, arguments.scope);
        std::fputs(found.faults(table.name() + ' ' + pair.name).c_str(), stderr);
        return found;
    };
    Summaries summaries;
    auto states = sweep::states_to_sweep(CoolProp::detail::tabulated_source(table), arguments.count, arguments.seed);
    for (std::size_t i = 0; i < sweep::pairs.size(); ++i) {
        if (!arguments.wants(sweep::pairs[i])) continue;
        summaries[i].findings = compare(sweep::pairs[i], states);
        add_report(table, sweep::pairs[i], summaries[i]);
    }
    // These call the source, so there are fewer.
    states = sweep::states_to_sweep(CoolProp::detail::tabulated_source(table), arguments.count / 5, arguments.seed + 1);
    for (const sweep::NamedPair& pair : sweep::other_pairs)
        if (arguments.wants(pair)) summaries.back().findings.add(compare(pair, states));
    return summaries;
}

/// True if there is no fault.
bool run(const Arguments& arguments) {
    std::ofstream file;
    if (!arguments.csv.empty()) file.open(fs::u8path(arguments.csv));
    std::ostream& csv = arguments.csv.empty() ? std::cout : file;
    if (!(csv << csv_header())) throw std::runtime_error(text("\"{}\" cannot be written", arguments.csv));

    std::mutex mutex;
    Summaries by_pair;
    Summary all;
    CoolProp::detail::for_each_index(arguments.fluids.size(), arguments.threads, [&](std::size_t index) {
        const auto state =
            CoolProp::detail::parse_recipe("SVDSBTL&" + arguments.source, arguments.fluids[index], arguments.options)
                .make_state();
        const CoolProp::AbstractState& table = *state;
        const Summaries summaries = sweep_fluid(table, arguments);
        const std::lock_guard lock(mutex);
        Summary of_fluid;
        for (std::size_t i = 0; i < summaries.size(); ++i) {
            by_pair[i].add(summaries[i]);
            of_fluid.add(summaries[i]);
        }
        all.add(of_fluid);
        const std::string name = table.name(), quote = name.find(',') == std::string::npos ? "" : "\"";
        csv << strjoin(cells_of(text("{0}{1}{0}", quote, name), of_fluid), ",") << '\n' << std::flush;
    });

    std::cout << '\n' << markdown_header();
    for (std::size_t i = 0; i < by_pair.size(); ++i) {
        if (by_pair[i].findings.states > 0)
            std::cout << markdown_row(i < sweep::pairs.size() ? sweep::pairs[i].name : "The others", by_pair[i]);
    }
    std::cout << markdown_row("All", all);
    return all.findings.faults("").empty();
}

}  // namespace

int main(int argc, char** argv) {
    const fs::path folder = fs::temp_directory_path() / text("svdsbtl-sweep-{:08x}", std::random_device()());
    CoolProp::set_config_string(ALTERNATIVE_SVDTABLES_DIRECTORY, folder.u8string());
    int status = 2;
    try {
        status = run(parse({argv + 1, argv + argc})) ? 0 : 1;
    } catch (const std::exception& error) {
        std::cerr << "sweep_tables: " << error.what() << '\n';
    }
    fs::remove_all(folder);
    return status;
}

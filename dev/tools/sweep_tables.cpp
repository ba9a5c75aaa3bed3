// Sweeps SVDSBTL against its source, and prints the table of Web/accuracy.md. Exits with 1 if any state is unanswered
// or beyond its tolerance.
//
//     sweep_tables [--states N] [--threads N] [--seed N] [--source NAME] [--state-only] [FLUID ...]
//
// Without a fluid it takes all those of HEOS. Tables are built in a temporary folder, and removed fluid by fluid.
#include <cstdio>
#include <filesystem>
#include <mutex>
#include <random>

#include "CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h"
#include "CoolProp/Configuration.h"
#include "Sources/Helmholtz/Library/FluidLibrary.h"
#include "Support/Text/Json.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Parallel.h"
#include "TableSweep.h"

namespace {

namespace fs = std::filesystem;
using CoolProp::detail::Json;
using CoolProp::detail::text;

struct Summary {
    sweep::Findings findings;
    double state_bytes = 0, state_share = 0, transport_share = 0;

    void add(const Summary& other) {
        findings.add(other.findings);
        state_bytes = std::max(state_bytes, other.state_bytes);
        state_share = std::max(state_share, other.state_share);
        transport_share = std::max(transport_share, other.transport_share);
    }
};

double largest_share(const Json& groups, const char* group) {
    double share = 0;
    if (const auto found = groups.find(group)) {
        const Json shares = (*found)["source_share"];
        for (const std::string& key : shares.keys()) share = std::max(share, shares[key].as_number());
    }
    return share;
}

std::string row_of(const std::string& name, const Summary& summary) {
    const auto worst = [&](std::initializer_list<int> properties) {
        double error = 0;
        for (const int property : properties) error = std::max(error, summary.findings.worst[property]);
        return error == 0 ? std::string() : text("{:.2f}", std::min(error, 1e9));
    };
    using namespace sweep;
    return text("| {} | {} | {} | {} | {} | {} | {} | {} | {} | {:.1f} | {:.0e} | {:.0e} |\n", name,
                summary.findings.states, summary.findings.unanswered, worst({T, p, rho}), worst({h, s, u}), worst({w}),
                worst({cp, cv}), worst({dp_dT, dp_drho}), worst({viscosity, conductivity, surface_tension}),
                summary.state_bytes / 1e6, summary.state_share, summary.transport_share);
}

void print_header(const char* first) {
    std::printf(
        "| %s | Lookups | Unanswered | T, p, rho | h, s, u | w | cp, cv | Derivatives | Transport | Largest state "
        "table, MB "
        "| Source's share: state | transport |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n",
        first);
}

}  // namespace

int main(int argc, char** argv) {
    std::size_t count = 50000;
    int threads = 1, properties = sweep::property_count;
    std::uint64_t seed = 1;
    std::string source = "HEOS";
    std::vector<std::string> fluids;
    for (int i = 1; i < argc; ++i) {
        const std::string word = argv[i];
        if (word == "--states" && i + 1 < argc) {
            count = std::stoul(argv[++i]);
        } else if (word == "--threads" && i + 1 < argc) {
            threads = std::stoi(argv[++i]);
        } else if (word == "--source" && i + 1 < argc) {
            source = argv[++i];
        } else if (word == "--seed" && i + 1 < argc) {
            seed = std::stoull(argv[++i]);
        } else if (word == "--state-only") {
            properties = sweep::cp;
        } else {
            fluids.push_back(word);
        }
    }
    if (fluids.empty()) fluids = CoolProp::detail::helmholtz_fluid_names();
    const fs::path folder = fs::temp_directory_path() / text("svdsbtl-sweep-{:08x}", std::random_device()());
    CoolProp::set_config_string(ALTERNATIVE_SVDTABLES_DIRECTORY, folder.u8string());

    std::mutex mutex;
    std::array<Summary, sweep::pairs.size()> by_pair;
    Summary others, all;
    print_header("Fluid");
    CoolProp::detail::for_each_index(fluids.size(), threads, [&](std::size_t index) {
        const CoolProp::SVDSBTLBackend table(CoolProp::detail::make_source(source, fluids[index]));
        const auto states = sweep::demanding_states(table.source(), count, seed);
        Summary of_fluid;
        for (std::size_t i = 0; i < sweep::pairs.size(); ++i) {
            Summary summary{sweep::compare(table, sweep::pairs[i], states, properties)};
            const Json groups = Json::parse(table.table_report(sweep::pairs[i].key))["groups"];
            summary.state_bytes = groups["state"]["bytes"].as_number();
            summary.state_share = largest_share(groups, "state");
            summary.transport_share = largest_share(groups, "transport");
            for (const std::string& group : groups.keys()) fs::remove(fs::u8path(groups[group]["file"].as_string()));
            std::fputs(summary.findings.faults(table.name() + ' ' + sweep::pairs[i].name).c_str(), stderr);
            of_fluid.add(summary);
            const std::lock_guard lock(mutex);
            by_pair[i].add(summary);
            all.add(summary);
        }
        // These call the source, so there are fewer.
        std::string faults;
        const Summary summary{sweep::compare_other_pairs(
            table, sweep::demanding_states(table.source(), count / 5, ~seed), faults, properties)};
        std::fputs(faults.c_str(), stderr);
        of_fluid.add(summary);
        const std::lock_guard lock(mutex);
        others.add(summary);
        all.add(summary);
        std::fputs(row_of(table.name(), of_fluid).c_str(), stdout);
        std::fflush(stdout);
    });
    fs::remove_all(folder);

    std::printf("\n");
    print_header("Pair");
    for (std::size_t i = 0; i < by_pair.size(); ++i)
        std::fputs(row_of(sweep::pairs[i].name, by_pair[i]).c_str(), stdout);
    std::fputs((row_of("The other 13", others) + row_of("All", all)).c_str(), stdout);
    return all.findings.faults("").empty() ? 0 : 1;
}

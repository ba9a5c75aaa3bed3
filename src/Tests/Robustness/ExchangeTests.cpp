// Tables that one platform wrote, on another. dev/cross runs the first case on each platform, and the second on a copy
// of each other platform's folder. The folder is the one that the environment names.
#include <iostream>
#include <map>

#include "Support.h"
#include "Support/System/Paths.h"
#include "Tests/Sweep.h"

using namespace CoolProp;

namespace {

constexpr std::size_t states_per_table = 2000;

/// Compares tables with their sources, and so loads or builds them.
void check_tables(unsigned groups) {
    const struct {
        const char *backend, *fluid, *pair;
    } subjects[] = {{"SVDSBTL&IF97", "Water", "HP"}, {"SVDSBTL&IF97", "Water", "PT"}, {"SVDSBTL&HEOS", "CO2", "DU"}};
    for (const auto& [backend, fluid, pair] : subjects) {
        const StatePointer table(AbstractState::factory(backend, fluid));
        const auto states = sweep::random_states(table->source(), states_per_table);
        const sweep::Findings found = sweep::compare(*table, sweep::pair_named(pair), states, {groups});
        CHECK(found.states > states_per_table / 2);
        const std::string faults = found.faults(text("{}::{} {}", backend, fluid, pair));
        INFO(faults);
        CHECK(faults.empty());
    }
    for (const char* grid : {"BICUBIC&IF97", "SBTL&IF97"}) CHECK_NOTHROW(answers_of(*small_state(grid, "Water")));
}

fs::path use_one_folder() {
    const std::string folder = get_config_string(ALTERNATIVE_SVDTABLES_DIRECTORY);
    REQUIRE(!folder.empty());
    set_config_int(TABULAR_NX, 50);
    set_config_int(TABULAR_NY, 50);
    set_config_string(ALTERNATIVE_TABLES_DIRECTORY, folder);
    return detail::native_path(folder);
}

std::map<fs::path, std::string> contents_of(const fs::path& folder) {
    std::map<fs::path, std::string> contents;
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
        if (entry.is_regular_file()) contents[entry.path()] = bytes_of(entry);
    }
    return contents;
}

}  // namespace

TEST_CASE("Tables are written for other platforms", "[.write-tables]") {
    const fs::path folder = use_one_folder();
    check_tables(sweep::state_group);
    CHECK(!contents_of(folder).empty());
}

TEST_CASE("Another platform's tables are read correctly, or built again", "[.read-tables]") {
    const fs::path folder = use_one_folder();
    const auto given = contents_of(folder);
    REQUIRE(!given.empty());
    check_tables(sweep::state_group);
    const auto after = contents_of(folder);
    int written = 0;
    for (const auto& [file, bytes] : after) written += given.count(file) == 0 || given.at(file) != bytes ? 1 : 0;

    // These are built here, within the regions and on the saturation line that the other platform found.
    check_tables(sweep::state_group | sweep::derivatives_group);
    std::cout << text("{} files were given, and {} had to be built. {}\n", given.size(), written,
                      get_global_param_string("warnstring"));
}

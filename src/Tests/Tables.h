// What the tests of tables and of their cache share.
#pragma once
#include <atomic>
#include <filesystem>
#include <memory>

#include "AlteredSource.h"
#include "Catch.h"
#include "CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h"
#include "CoolProp/Configuration.h"
#include "Support/Text/Json.h"
#include "Tests/Sweep.h"

using namespace CoolProp;
using CoolProp::make_source;
using detail::Json;
using StatePointer = std::unique_ptr<AbstractState>;

inline StatePointer state_of(const std::string& backend, const std::string& fluid, const std::string& options = "") {
    return StatePointer(AbstractState::factory(backend, fluid, options));
}

inline Json report(const AbstractState& state, input_pairs pair) {
    return Json::parse(dynamic_cast<const SVDSBTLBackend&>(state).table_report(pair));
}

/// One state in the table and in its source.
struct Twins {
    StatePointer table, source;

    Twins(const std::string& source_name, const std::string& fluid)
        : table(state_of("SVDSBTL&" + source_name, fluid)), source(state_of(source_name, fluid)) {}

    /// Counts a difference in T, the density or the phase.
    int differ(input_pairs pair, double first, double second) const {
        table->update(pair, first, second);
        source->update(pair, first, second);
        const bool same = std::abs(table->T() / source->T() - 1) <= 1e-6 &&
                          std::abs(table->rhomass() / source->rhomass() - 1) <= 1e-6 &&
                          table->phase() == source->phase();
        if (!same) UNSCOPED_INFO(table->name() << ", pair " << pair << ": " << first << ", " << second);
        return same ? 0 : 1;
    }
};

/// While it lives, tables go to a new, empty folder, and so are not shared with earlier states.
class FreshCache {
  public:
    explicit FreshCache(const std::string& name) : before_(get_config_string(ALTERNATIVE_SVDTABLES_DIRECTORY)) {
        folder = std::filesystem::u8path(before_.empty() ? "." : before_) / name;
        std::filesystem::remove_all(folder);
        set_config_string(ALTERNATIVE_SVDTABLES_DIRECTORY, folder.u8string());
    }
    FreshCache(const FreshCache&) = delete;
    FreshCache& operator=(const FreshCache&) = delete;
    ~FreshCache() { set_config_string(ALTERNATIVE_SVDTABLES_DIRECTORY, before_); }

    /// The same folder by another name, so that the next state must load its tables as a new process would.
    static void forget_loaded_tables() {
        set_config_string(ALTERNATIVE_SVDTABLES_DIRECTORY, get_config_string(ALTERNATIVE_SVDTABLES_DIRECTORY) + "/.");
    }

    std::filesystem::path folder;

  private:
    std::string before_;
};

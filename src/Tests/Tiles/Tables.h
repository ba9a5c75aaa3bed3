// What the tests of the SVDSBTL backend share.
#pragma once
#include <atomic>
#include <filesystem>
#include <memory>

#include "Catch.h"
#include "CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h"
#include "CoolProp/Configuration.h"
#include "Support/Text/Json.h"
#include "tools/TableSweep.h"

using namespace CoolProp;
using detail::Json;
using detail::make_source;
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

/// Another source, and a count of the calls to it.
class CountingSource : public sbtl::Source {
  public:
    explicit CountingSource(std::shared_ptr<const sbtl::Source> inner) : inner_(std::move(inner)) {
        constants_ = inner_->constants();
    }

    sbtl::Status flash(sbtl::Pair pair, double a, double b, sbtl::Phase phase, sbtl::State& state,
                       std::string* why) const override {
        ++flashes;
        return counted().flash(pair, a, b, phase, state, why);
    }
    sbtl::Point evaluate(int branch, double T, double rho, double p) const override {
        return counted().evaluate(branch, T, rho, p);
    }
    sbtl::Curvature curvature(const sbtl::Point& point) const override { return counted().curvature(point); }
    bool saturation_at_p(double p, sbtl::Saturation& ends) const override { return counted().saturation_at_p(p, ends); }
    bool saturation_at_T(double T, sbtl::Saturation& ends) const override { return counted().saturation_at_T(T, ends); }
    std::vector<sbtl::Border> borders() const override { return inner_->borders(); }
    double viscosity(const sbtl::Point& point) const override { return counted().viscosity(point); }
    double conductivity(const sbtl::Point& point) const override { return counted().conductivity(point); }
    sbtl::Traced trace(sbtl::Transport property, const sbtl::Point& point) const override {
        return counted().trace(property, point);
    }
    double surface_tension(double T) const override { return counted().surface_tension(T); }

    mutable std::atomic<long> calls{0}, flashes{0};

  private:
    const sbtl::Source& counted() const {
        ++calls;
        return *inner_;
    }
    std::shared_ptr<const sbtl::Source> inner_;
};

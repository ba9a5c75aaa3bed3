#include "Sources/REFPROP/REFPROPSource.h"

#include <algorithm>
#include <map>

#include "Sources/REFPROP/Flash/Flash.h"
#include "Support/Hash.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Immortal.h"
#include "Support/Version.h"
#include "Thermo/BuiltInSource.h"

namespace CoolProp::detail::refprop {
namespace {

using namespace sbtl;
using namespace sbtl::detail;

/// The share of the critical density at which we ask whether there are transport models. Any plain gas would do.
constexpr double plain_gas_density = 0.01;

/// Below the triple point REFPROP's lowest temperature holds at a few pressures at best, as for water.
FluidConstants above_triple_point(FluidConstants constants) {
    constants.T_min = std::max(constants.T_min, constants.T_triple);
    return constants;
}

/// What the library gives for a gas and a dense fluid, which tells apart two builds that report one version. Seven
/// digits are more than a table's default tolerance, and too few to show how another compiler rounds.
std::string probe_of(const Fluid& fluid) {
    std::string digits;
    for (const double reduced_rho : {0.1, 1.5}) {
        const Point at = fluid.point(1.1 * fluid.stated().T_critical, reduced_rho * fluid.stated().rho_critical);
        const Fluid::Transport transport = fluid.transport(at.T, at.rho);
        for (const double value : {at.p, at.h, at.s, at.cv, transport.viscosity, transport.conductivity})
            digits += std::isnan(value) ? "none|" : text("{:.6e}|", value);
    }
    return digits;
}

class REFPROPSource final : public sbtl::detail::BuiltInSource {
  public:
    REFPROPSource(Library& library, const FluidFiles& files, const Settings& settings, std::uint64_t fingerprint)
        : fluid_(library, files, settings.error_threshold),
          dome_(fluid_, constants_ = above_triple_point(fluid_.stated())),
          published_(*this, fluid_, dome_, Extent::published),
          extrapolated_(*this, fluid_, dome_, Extent::extrapolated),
          supercooled_(*this, fluid_, dome_, Extent::supercooled),
          strict_limits_(settings.strict_limits) {
        FluidConstants& c = constants_;
        c.fingerprint =
            without_settings(hash_of(probe_of(fluid_), fingerprint)) | (strict_limits_ ? strict_limits_bit : 0);
        c.p_reducing = fluid_.point(c.T_reducing, c.rho_reducing).p;
        const Fluid::Transport gas = fluid_.transport(c.T_critical, plain_gas_density * c.rho_critical);
        c.has_viscosity = !std::isnan(gas.viscosity);
        c.has_conductivity = !std::isnan(gas.conductivity);
        c.has_surface_tension = !std::isnan(fluid_.surface_tension(0.5 * (c.T_min + c.T_critical)));
    }

    Status flash(Pair pair, double first, double second, Phase imposed, State& state, std::string* why) const override {
        // A state in the published range always wins over an extrapolated one.
        const Status status = published_.solve(pair, first, second, imposed, state, why);
        if (status != Status::out_of_range || strict_limits_) return status;
        const bool may_supercool = pair == Pair::DT || side_of(imposed) != Side::either;
        return (may_supercool ? supercooled_ : extrapolated_).solve(pair, first, second, imposed, state, why);
    }

    [[nodiscard]] Point evaluate(int /*branch*/, double T, double rho, double /*p*/) const override {
        return fluid_.point(T, rho);
    }
    [[nodiscard]] Curvature curvature(const Point& point) const override {
        return fluid_.curvature(point.T, point.rho);
    }

    bool saturation_at_p(double p, Saturation& ends) const override {
        const Lock lock;
        return dome_.at(Var::P, p, ends);
    }
    bool saturation_at_T(double T, Saturation& ends) const override {
        const Lock lock;
        return dome_.at(Var::T, T, ends);
    }

    [[nodiscard]] std::vector<Border> borders() const override { return published_.range().borders(); }

    [[nodiscard]] double viscosity(const Point& point) const override {
        return fluid_.transport(point.T, point.rho).viscosity;
    }
    [[nodiscard]] double conductivity(const Point& point) const override {
        return fluid_.transport(point.T, point.rho).conductivity;
    }
    [[nodiscard]] double surface_tension(double T) const override {
        if (!constants_.has_surface_tension || !admit(T, dome_.coldest().liquid.T, constants_.T_critical))
            return not_a_number;
        return T >= fluid_.stated().T_critical ? 0 : fluid_.surface_tension(T);
    }

    [[nodiscard]] double alpha(Part part, int tau_order, int delta_order, double T, double rho) const override {
        return fluid_.alpha(part, tau_order, delta_order, T, rho);
    }

    [[nodiscard]] double melting_p(double T) const override { return fluid_.melting_p(T); }
    [[nodiscard]] double melting_T(double p) const override { return fluid_.melting_T(p); }
    [[nodiscard]] std::optional<MeltingRange> melting_range() const override {
        const FluidConstants& c = constants_;
        const double T_top = melting_T(c.p_max);
        if (std::isnan(T_top)) return std::nullopt;
        return MeltingRange{std::min(c.T_min, T_top), std::max(c.T_min, T_top), c.p_triple, c.p_max};
    }

    [[nodiscard]] std::optional<std::string> string_constant(const std::string& key) const override {
        if (key == "name" || key == "REFPROP_name") return constants_.name;
        if (key == "pure") return constants_.pseudo_pure ? "false" : "true";
        if (key == "CAS" && !fluid_.cas().empty()) return fluid_.cas();
        return std::nullopt;
    }
    [[nodiscard]] double number_constant(const std::string& key) const override {
        return key == "dipole_moment" ? fluid_.dipole_moment() : not_a_number;
    }

  private:
    Fluid fluid_;
    PolishedDome dome_;
    Flash published_, extrapolated_, supercooled_;
    bool strict_limits_;
};

}  // namespace

std::shared_ptr<const sbtl::Source> source_of(const Settings& settings, const std::vector<std::string>& names) {
    const std::string path = library_path(settings);
    const Lock lock;
    Library& library = Library::at(path);
    const FluidFiles files = FluidFiles::find(settings, names);
    const std::uint64_t fingerprint = hash_of(
        text("{}|{}|{}|{}", code_digest, library.version, settings.error_threshold, files.pseudo_pure), files.content);

    // A library knows its current fluid by address, so a source is never destroyed.
    static Immortal<std::map<std::string, std::shared_ptr<const sbtl::Source>>> sources;
    auto& source =
        sources.get()[text("{}|{}|{}|{}|{}", path, files.fluid, files.mixture, fingerprint, settings.strict_limits)];
    try {
        if (!source) source = std::make_shared<const REFPROPSource>(library, files, settings, fingerprint);
    } catch (const CoolPropBaseError&) {
        library.current = nullptr;
        throw;
    }
    return source;
}

std::string library_version(const Settings& settings) {
    const Lock lock;
    try {
        return Library::at(library_path(settings)).version;
    } catch (const ValueError&) {
        return "n/a";
    }
}

}  // namespace CoolProp::detail::refprop

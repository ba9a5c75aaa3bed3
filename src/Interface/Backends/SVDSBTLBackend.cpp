#include "CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h"

#include <typeinfo>

#include "Interface/Backends/Factory.h"
#include "Interface/Backends/TableReader.h"
#include "Thermo/SourceCalls.h"

namespace CoolProp {

using namespace sbtl::detail;

struct SVDSBTLBackend::Internals : detail::TableReader {
    using TableReader::TableReader;
};

SVDSBTLBackend::SVDSBTLBackend(const std::shared_ptr<const sbtl::Source>& source, const std::string& options_json)
    : SVDSBTLBackend(source, TableOptions::parse(options_json, detail::source_names()), !options_json.empty()) {}

SVDSBTLBackend::SVDSBTLBackend(const std::shared_ptr<const sbtl::Source>& source, const TableOptions& options,
                               bool has_json)
    : AbstractState(source, "SVDSBTL", has_json ? options.canonical() : ""),
      internals_(std::make_unique<Internals>(detail::open_tables(source, options))) {}

SVDSBTLBackend::SVDSBTLBackend(const SVDSBTLBackend& other)
    : AbstractState(other), internals_(std::make_unique<Internals>(*other.internals_)) {}

SVDSBTLBackend::~SVDSBTLBackend() = default;

std::unique_ptr<AbstractState> SVDSBTLBackend::clone() const { return std::make_unique<SVDSBTLBackend>(*this); }

std::vector<input_pairs> SVDSBTLBackend::registered_input_pairs() const {
    return detail::registered_input_pairs(internals_->tables());
}

std::string SVDSBTLBackend::table_report(input_pairs pair, bool geometry) const {
    return detail::table_report(internals_->tables(), pair, geometry);
}

void SVDSBTLBackend::solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) {
    Internals& own = *internals_;
    own.solve(pair, first, second, imposed, [this](auto... inputs) { solve_carefully(inputs...); });
    const BasicState& found = own.lookup().state;
    core = {found.T, found.p, found.rho, found.h, found.s, found.Q};
}

void SVDSBTLBackend::solve_carefully(sbtl::Pair pair, double first, double second, sbtl::Phase imposed,
                                     bool left_by_kernel) {
    std::string why;
    const sbtl::Status status = internals_->solve_carefully(pair, first, second, imposed, left_by_kernel, why);
    if (status != sbtl::Status::ok) fail_to_solve(status, why);
}

sbtl::Point SVDSBTLBackend::calc_point() { return internals_->point(core()); }

AbstractState::Slopes SVDSBTLBackend::calc_slopes() {
    const DecodedDerivatives<double>& x = internals_->derivatives();
    return {x.cv, x.dp_dT, x.dp_drho, x.dh_drho, x.du_drho};
}

double SVDSBTLBackend::calc_fundamental_derivative() { return internals_->fundamental_derivative(); }

double SVDSBTLBackend::calc_cp() { return internals_->derivatives().cp; }

double SVDSBTLBackend::calc_speed_sound() { return internals_->lookup().state.w; }

sbtl::Saturation SVDSBTLBackend::calc_saturation() { return internals_->tables().tie_line(internals_->lookup()); }

double SVDSBTLBackend::calc_surface_tension() {
    const FluidTables& tables = internals_->tables();
    if (tables.glide() != nullptr) return tables.surface_tension(internals_->lookup());
    // Toward the critical point it magnifies an error in T, and the tie line's T is finer than the lookup's.
    const double T = sbtl::mix(saturation(), core().Q).point.T;
    const sbtl::Source* solver = internals_->lookup().solver;
    return solver != nullptr ? ask(*solver).surface_tension(T) : tables.surface_tension(T);
}

double SVDSBTLBackend::calc_surface_tension_at(double T) const { return internals_->tables().surface_tension(T); }

double SVDSBTLBackend::transport_of(sbtl::Transport property, Side side) {
    if (side == Side::bulk) return internals_->transport(property);
    return internals_->tables().saturated_transport(internals_->lookup(), property, saturation(), side == Side::vapour);
}

void SVDSBTLBackend::calc_batch(const detail::Batch& batch) const {
    // A subclass may have a calc_surface_tension_at of its own.
    const bool with_tension = batch.wants(Quantity::surface_tension) && typeid(*this) == typeid(SVDSBTLBackend);
    internals_->tables().evaluate(batch, with_tension);
}

}  // namespace CoolProp

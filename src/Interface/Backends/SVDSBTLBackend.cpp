#include "CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h"

#include "CoolProp/detail/Batch.h"
#include "Interface/Backends/TableDirectory.h"
#include "Support/Text/Text.h"
#include "Tiles/Lookup/TableBatch.h"

namespace CoolProp {
namespace {

using namespace sbtl::detail;
using sbtl::Status;

static_assert(static_cast<int>(detail::Quantity::conductivity) == Block::conductivity &&
              static_cast<int>(detail::Quantity::w) == Block::w && detail::quantity_count == Block::output_count);

/// In the order of tabulated_pairs.
constexpr input_pairs mass_pairs[] = {HmassP_INPUTS, PT_INPUTS,         PSmass_INPUTS,
                                      DmassT_INPUTS, DmassUmass_INPUTS, HmassSmass_INPUTS};
constexpr input_pairs molar_pairs[] = {HmolarP_INPUTS, PT_INPUTS,           PSmolar_INPUTS,
                                       DmolarT_INPUTS, DmolarUmolar_INPUTS, HmolarSmolar_INPUTS};

std::string canonical_or_empty(const TableOptions& options) {
    std::string text = options.canonical();
    return text == "{}" ? "" : text;
}

TableContext context_of(const std::shared_ptr<const sbtl::Source>& source, const TableOptions& options) {
    TableContext context{source, nullptr, options,
                         detail::table_directory(ALTERNATIVE_SVDTABLES_DIRECTORY, "SVDTables"),
                         [] { return detail::thread_count(SVDSBTL_SAMPLING_THREADS); }};
    if (!options.patch_source.empty() && options.patch_source != source->constants().source) {
        context.patch_source = detail::make_source(options.patch_source, source->constants().name);
    }
    return context;
}

}  // namespace

SVDSBTLBackend::SVDSBTLBackend(const std::shared_ptr<const sbtl::Source>& source, const std::string& options_json)
    : SVDSBTLBackend(source, TableOptions::parse(options_json)) {}

SVDSBTLBackend::SVDSBTLBackend(const std::shared_ptr<const sbtl::Source>& source, const TableOptions& options)
    : AbstractState(source, "SVDSBTL", canonical_or_empty(options)),
      tables_(FluidTables::open(context_of(source, options))) {
    if (options.prebuild) tables_->prepare_all();
}

std::unique_ptr<AbstractState> SVDSBTLBackend::clone() const { return std::make_unique<SVDSBTLBackend>(*this); }

std::vector<input_pairs> SVDSBTLBackend::registered_input_pairs() const {
    std::vector<input_pairs> pairs;
    for (std::size_t i = 0; i < tabulated_pairs.size(); ++i) {
        if (tables_->loaded(tabulated_pairs[i]) != nullptr) pairs.push_back(mass_pairs[i]);
    }
    return pairs;
}

std::string SVDSBTLBackend::table_report(input_pairs pair, bool geometry) const {
    for (std::size_t i = 0; i < tabulated_pairs.size(); ++i) {
        if (pair == mass_pairs[i] || pair == molar_pairs[i])
            return report_of(tables_->table(tabulated_pairs[i]), geometry);
    }
    throw ValueError(detail::text(
        "Input pair {} has no table of its own. Ask for HmassP, PT, PSmass, DmassT, DmassUmass or HmassSmass_INPUTS.",
        pair));
}

void SVDSBTLBackend::solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) {
    has_derivatives_ = false;
    const Table* table = imposed == sbtl::Phase::not_imposed ? tables_->loaded(pair) : nullptr;
    if (table == nullptr || !table->look_up_quickly(first, second, lookup_)) {
        std::string why;
        const Status status = tables_->solve(pair, first, second, imposed, lookup_, &why, table != nullptr);
        if (status != Status::ok) fail_to_solve(status, why);
    }
    const sbtl::detail::BasicState& found = lookup_.core;
    core = {found.T, found.p, found.rho, found.h, found.s, found.Q};
}

const Slots& SVDSBTLBackend::derivatives() {
    if (!has_derivatives_) derivatives_ = lookup_.slots(Group::derivatives, all_slots);
    has_derivatives_ = true;
    return derivatives_;
}

sbtl::Point SVDSBTLBackend::calc_point() {
    const Slots& slots = derivatives();
    const Core& state = core();
    return {state.T, state.rho, state.p, state.h, state.s, slots[1], slots[2] * state.rho, slots[3]};
}

double SVDSBTLBackend::calc_cp() { return heat_capacity(derivatives()); }

sbtl::Saturation SVDSBTLBackend::calc_saturation() { return tables_->tie_line(lookup_); }

double SVDSBTLBackend::calc_surface_tension() {
    // Toward the critical point it magnifies an error in T, and the tie line's T is finer than the lookup's.
    const double T = sbtl::mix(saturation(), core().Q).point.T;
    return lookup_.solver != nullptr ? lookup_.solver->surface_tension(T) : tables_->surface_tension(T);
}

double SVDSBTLBackend::calc_surface_tension_at(double T) const { return tables_->surface_tension(T); }

double SVDSBTLBackend::transport_of(int slot, Side side) {
    if (side == Side::bulk) return std::exp(lookup_.slots(Group::transport, 1U << slot)[slot]);
    return tables_->saturated_transport(lookup_, static_cast<sbtl::Transport>(slot), saturation(),
                                        side == Side::vapour);
}

void SVDSBTLBackend::calc_batch(const detail::Batch& batch) const {
    BlockColumn columns[detail::quantity_count];
    for (int i = 0; i < batch.column_count; ++i) {
        const detail::Column& column = batch.columns[i];
        columns[i] = {static_cast<Block::Output>(column.quantity), column.scale, column.offset, column.values};
    }
    evaluate_batch(*tables_, {batch.pair, batch.imposed, batch.count, batch.first, batch.second, batch.status,
                              batch.wanted, columns, static_cast<std::size_t>(batch.column_count), batch.stride});
}

}  // namespace CoolProp

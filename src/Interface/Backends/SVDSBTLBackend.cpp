#include "CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h"

#include <typeinfo>

#include "Interface/Backends/Factory.h"
#include "Interface/Backends/TableDirectory.h"
#include "Support/Text/Text.h"
#include "Thermo/SourceCalls.h"
#include "Tiles/Build/Builder.h"
#include "Tiles/Format/Decode.h"
#include "Tiles/Lookup/FluidTables.h"

namespace CoolProp {

using namespace sbtl::detail;

namespace {

/// In the order of tabulated_pairs.
constexpr input_pairs mass_pairs[] = {HmassP_INPUTS,     PT_INPUTS,         PSmass_INPUTS, DmassT_INPUTS,
                                      DmassUmass_INPUTS, HmassSmass_INPUTS, DmassP_INPUTS, PUmass_INPUTS,
                                      DmassHmass_INPUTS, DmassSmass_INPUTS};
constexpr input_pairs molar_pairs[] = {HmolarP_INPUTS,      PT_INPUTS,           PSmolar_INPUTS, DmolarT_INPUTS,
                                       DmolarUmolar_INPUTS, HmolarSmolar_INPUTS, DmolarP_INPUTS, PUmolar_INPUTS,
                                       DmolarHmolar_INPUTS, DmolarSmolar_INPUTS};

TableContext context_of(const std::shared_ptr<const sbtl::Source>& source, const TableOptions& options) {
    TableContext context{{source, detail::table_folder(ALTERNATIVE_SVDTABLES_DIRECTORY, "SVDTables")},
                         nullptr,
                         options,
                         sampling_builder([] { return detail::thread_count(SVDSBTL_SAMPLING_THREADS); })};
    if (!options.patch_source.empty() && options.patch_source != source->constants().source)
        context.patch_source = make_source(options.patch_source, source->constants().name);
    return context;
}

}  // namespace

struct SVDSBTLBackend::Internals {
    std::shared_ptr<const FluidTables> tables;
    /// By pair: the table whose kernel gives the whole answer, once it is loaded.
    std::array<const Table*, sbtl::pair_count> direct{};
    Lookup lookup{};
    bool has_derivatives = false;
    DecodedDerivatives<double> known_derivatives{};

    const DecodedDerivatives<double>& derivatives() {
        if (!has_derivatives) find_derivatives();
        return known_derivatives;
    }
    void find_derivatives() {
        Slots slots;
        const bool quick =
            lookup.table != nullptr && lookup.table->slots_quickly(Group::derivatives, all_slots, lookup, slots);
        known_derivatives = quick ? decode_derivatives(lookup.state, slots) : lookup.derivatives(all_slots);
        has_derivatives = true;
    }
};

SVDSBTLBackend::SVDSBTLBackend(const std::shared_ptr<const sbtl::Source>& source, const std::string& options_json)
    : SVDSBTLBackend(source, TableOptions::parse(options_json, detail::source_names()), !options_json.empty()) {}

SVDSBTLBackend::SVDSBTLBackend(const std::shared_ptr<const sbtl::Source>& source, const TableOptions& options,
                               bool has_json)
    : AbstractState(source, "SVDSBTL", has_json ? options.canonical() : ""),
      internals_(new Internals{FluidTables::open(context_of(source, options))}) {
    if (options.prebuild) internals_->tables->prepare_all();
}

SVDSBTLBackend::SVDSBTLBackend(const SVDSBTLBackend& other)
    : AbstractState(other), internals_(std::make_unique<Internals>(*other.internals_)) {}

SVDSBTLBackend::~SVDSBTLBackend() = default;

std::unique_ptr<AbstractState> SVDSBTLBackend::clone() const { return std::make_unique<SVDSBTLBackend>(*this); }

std::vector<input_pairs> SVDSBTLBackend::registered_input_pairs() const {
    std::vector<input_pairs> pairs;
    for (std::size_t i = 0; i < tabulated_pairs.size(); ++i) {
        if (internals_->tables->loaded(tabulated_pairs[i]) != nullptr) pairs.push_back(mass_pairs[i]);
    }
    return pairs;
}

std::string SVDSBTLBackend::table_report(input_pairs pair, bool geometry) const {
    for (std::size_t i = 0; i < tabulated_pairs.size(); ++i) {
        if (pair == mass_pairs[i] || pair == molar_pairs[i])
            return report_of(internals_->tables->table(tabulated_pairs[i]), geometry);
    }
    throw ValueError(
        detail::text("Input pair {} has no table of its own. Ask for HmassP, PT, PSmass, DmassT, DmassUmass, "
                     "HmassSmass, DmassP, PUmass, DmassHmass or DmassSmass_INPUTS.",
                     static_cast<int>(pair)));
}

void SVDSBTLBackend::solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) {
    Internals& own = *internals_;
    own.has_derivatives = false;
    const Table* table = own.direct[static_cast<int>(pair)];
    if (table == nullptr || imposed != sbtl::Phase::not_imposed) {
        solve_carefully(pair, first, second, imposed, false);
    } else if (!table->look_up_quickly(first, second, own.lookup)) {
        const auto [own_first, own_second] = table->layout().reordered(own.lookup.a, own.lookup.b);
        solve_carefully(table->layout().pair, own_first, own_second, sbtl::Phase::not_imposed, true);
    }
    const BasicState& found = own.lookup.state;
    core = {found.T, found.p, found.rho, found.h, found.s, found.Q};
}

void SVDSBTLBackend::solve_carefully(sbtl::Pair pair, double first, double second, sbtl::Phase imposed,
                                     bool left_by_kernel) {
    const FluidTables& tables = *internals_->tables;
    std::string why;
    const sbtl::Status status = tables.solve(pair, first, second, imposed, internals_->lookup, &why, left_by_kernel);
    if (!tables.context().options.consistent) internals_->direct[static_cast<int>(pair)] = tables.loaded(pair);
    if (status != sbtl::Status::ok) fail_to_solve(status, why);
}

sbtl::Point SVDSBTLBackend::calc_point() {
    const DecodedDerivatives<double>& derivatives = internals_->derivatives();
    sbtl::Point point;
    point.T = core().T;
    point.rho = core().rho;
    point.p = core().p;
    point.h = core().h;
    point.s = core().s;
    point.cv = derivatives.cv;
    point.dp_dT = derivatives.dp_dT;
    point.dp_drho = derivatives.dp_drho;
    return point;
}

AbstractState::Slopes SVDSBTLBackend::calc_slopes() {
    const DecodedDerivatives<double>& x = internals_->derivatives();
    return {x.cv, x.dp_dT, x.dp_drho, x.dh_drho, x.du_drho};
}

double SVDSBTLBackend::calc_fundamental_derivative() { return internals_->lookup.fundamental_derivative(); }

double SVDSBTLBackend::calc_cp() { return internals_->derivatives().cp; }

double SVDSBTLBackend::calc_speed_sound() { return internals_->lookup.state.w; }

sbtl::Saturation SVDSBTLBackend::calc_saturation() { return internals_->tables->tie_line(internals_->lookup); }

double SVDSBTLBackend::calc_surface_tension() {
    // Toward the critical point it magnifies an error in T, and the tie line's T is finer than the lookup's.
    const double T = sbtl::mix(saturation(), core().Q).point.T;
    const sbtl::Source* solver = internals_->lookup.solver;
    return solver != nullptr ? ask(*solver).surface_tension(T) : internals_->tables->surface_tension(T);
}

double SVDSBTLBackend::calc_surface_tension_at(double T) const { return internals_->tables->surface_tension(T); }

double SVDSBTLBackend::transport_of(sbtl::Transport property, Side side) {
    Lookup& lookup = internals_->lookup;
    if (side != Side::bulk)
        return internals_->tables->saturated_transport(lookup, property, saturation(), side == Side::vapour);
    return decode_transport(property, lookup.slots(Group::transport, bit_of(transport_slot::of(property))));
}

void SVDSBTLBackend::calc_batch(const detail::Batch& batch) const {
    // A subclass may have a calc_surface_tension_at of its own.
    const bool with_tension = batch.wants(Quantity::surface_tension) && typeid(*this) == typeid(SVDSBTLBackend);
    internals_->tables->evaluate(batch, with_tension);
}

}  // namespace CoolProp

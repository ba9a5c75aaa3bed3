#include "Interface/Mixtures/TabulatedMixture.h"

#include "CoolProp/Backends/SVDSBTL/SVDSBTLBackend.h"
#include "Interface/Backends/Factory.h"
#include "Interface/Mixtures/MixtureTables.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail {

using namespace sbtl::detail;

namespace {

const SVDSBTLBackend& of_one_fluid(const AbstractState& state) {
    if (const auto* tables = dynamic_cast<const SVDSBTLBackend*>(&state)) return *tables;
    throw ValueError(text("This method is SVDSBTL's, and the state's backend is {}", state.backend_name()));
}

/// The tables' Q counts moles, which at a bubble or dew point is the same as kilograms.
bool is_wet_quality(sbtl::Pair pair, double first, double second) noexcept {
    const double Q = vars_of(pair).first == sbtl::Var::Q ? first : second;
    return Q != 0 && Q != 1;
}

}  // namespace

TabulatedMixture::TabulatedMixture(const MixtureParts& parts, const TableOptions& options)
    : MixtureBackend(parts, "SVDSBTL", options.canonical()),
      table_options_(options),
      tables_(std::make_shared<Lazy<SharedTables>>()) {
    if (!options.patch_source.empty() && options.patch_source != source().constants().source)
        throw ValueError(
            text("{} has no mixtures here, so it cannot be the option critical_patch.source of {}. Leave that out",
                 options.patch_source, name()));
    if (options.prebuild && !parts.mole_fractions.empty()) (void)tables();
}

void TabulatedMixture::mixture_changed() {
    tables_ = std::make_shared<Lazy<SharedTables>>();
    reader_.reset();
    tabulated_ = false;
}

const TabulatedMixture::SharedTables& TabulatedMixture::tables() const {
    return tables_->get([this] {
        require_fractions();
        return std::make_unique<SharedTables>(open_mixture_tables(shared_source(), table_options_));
    });
}

const FluidTables& TabulatedMixture::required_tables() const {
    if (tables()) return *tables();
    throw ValueError(
        text("This composition of {} has no tables, since others have taken all that "
             "SVDSBTL_MAX_COMPOSITIONS allows. Raise that, and make the state again",
             name()));
}

void TabulatedMixture::solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) {
    if (!reader_ && tables()) reader_.emplace(tables());
    tabulated_ = reader_ && !(basis() == mixtures::Basis::mass && is_wet_quality(pair, first, second));
    if (!tabulated_) return MixtureBackend::solve(pair, first, second, imposed, core);
    forget_equilibrium();
    reader_->solve(pair, first, second, imposed, [this](auto... inputs) {
        std::string why;
        const sbtl::Status status = reader_->solve_carefully(inputs..., why);
        if (status != sbtl::Status::ok) fail_to_solve(status, why);
    });
    const BasicState& found = reader_->lookup().state;
    core = {found.T, found.p, found.rho, found.h, found.s, found.Q};
}

void TabulatedMixture::calc_batch(const Batch& batch) const {
    bool by_tables = tables() != nullptr;
    for (std::size_t k = 0; by_tables && batch.mass_quality && k < batch.count; ++k)
        by_tables = !is_wet_quality(batch.pair, batch.first[k], batch.second[k]);
    by_tables ? tables()->evaluate(batch) : MixtureBackend::calc_batch(batch);
}

std::optional<sbtl::State> TabulatedMixture::guessed_root(sbtl::Pair pair, double first, double second,
                                                          sbtl::Phase imposed, const Guess& guess) {
    tabulated_ = false;
    return MixtureBackend::guessed_root(pair, first, second, imposed, guess);
}

double TabulatedMixture::vapour_fraction(parameters key) const {
    if (!tabulated_) return MixtureBackend::vapour_fraction(key);
    const double Q = valid_core().Q;
    if (key == iQ || Q < 0) return Q;
    const SourceWatch watch;
    const double by_mass = reader_->tables().mass_quality(reader_->lookup());
    count_if_asked(watch);
    return by_mass;
}

sbtl::Point TabulatedMixture::calc_point() { return tabulated_ ? reader_->point(core()) : AbstractState::calc_point(); }

AbstractState::Slopes TabulatedMixture::calc_slopes() {
    if (!tabulated_) return AbstractState::calc_slopes();
    const DecodedDerivatives<double>& x = reader_->derivatives();
    return {x.cv, x.dp_dT, x.dp_drho, x.dh_drho, x.du_drho};
}

double TabulatedMixture::calc_fundamental_derivative() {
    return tabulated_ ? reader_->fundamental_derivative() : AbstractState::calc_fundamental_derivative();
}

double TabulatedMixture::calc_cp() { return tabulated_ ? reader_->derivatives().cp : AbstractState::calc_cp(); }

double TabulatedMixture::calc_speed_sound() {
    return tabulated_ ? reader_->lookup().state.w : AbstractState::calc_speed_sound();
}

sbtl::Saturation TabulatedMixture::calc_saturation() {
    return tabulated_ ? reader_->tables().tie_line(reader_->lookup()) : AbstractState::calc_saturation();
}

double TabulatedMixture::calc_surface_tension() {
    if (!tabulated_) return MixtureBackend::calc_surface_tension();
    const SourceWatch watch;
    const double tension = reader_->tables().surface_tension(reader_->lookup());
    count_if_asked(watch);
    return tension;
}

mixtures::TwoPhaseSlopes TabulatedMixture::calc_two_phase_slopes(bool with_Q) {
    if (!tabulated_ || with_Q) return MixtureBackend::calc_two_phase_slopes(with_Q);
    const SourceWatch watch;
    const DomeSlopes slopes = reader_->tables().dome_slopes(reader_->lookup());
    count_if_asked(watch);
    return mixtures::TwoPhaseSlopes::from(slopes, core().p, core().rho);
}

double TabulatedMixture::calc_viscosity(Side side) {
    return tabulated_ ? transport_of(sbtl::Transport::viscosity, side) : AbstractState::calc_viscosity(side);
}

double TabulatedMixture::calc_conductivity(Side side) {
    return tabulated_ ? transport_of(sbtl::Transport::conductivity, side) : AbstractState::calc_conductivity(side);
}

double TabulatedMixture::transport_of(sbtl::Transport property, Side side) {
    if (side == Side::bulk) return reader_->transport(property);
    return reader_->tables().saturated_transport(reader_->lookup(), property, saturation(), side == Side::vapour);
}

std::vector<input_pairs> registered_input_pairs(const AbstractState& state) {
    const auto* mixture = dynamic_cast<const TabulatedMixture*>(&state);
    return mixture != nullptr ? registered_input_pairs(mixture->required_tables())
                              : of_one_fluid(state).registered_input_pairs();
}

std::string table_report(const AbstractState& state, input_pairs pair, bool geometry) {
    const auto* mixture = dynamic_cast<const TabulatedMixture*>(&state);
    return mixture != nullptr ? table_report(mixture->required_tables(), pair, geometry)
                              : of_one_fluid(state).table_report(pair, geometry);
}

const sbtl::Source& tabulated_source(const AbstractState& state) {
    const auto* mixture = dynamic_cast<const TabulatedMixture*>(&state);
    return mixture != nullptr ? mixture->required_tables().context().source() : state.source();
}

}  // namespace CoolProp::detail

// Setting a state, and the hooks' defaults.
#include "CoolProp/AbstractState.h"

#include <cstring>

#include "Interface/Backends/Factory.h"
#include "Interface/Keys.h"
#include "Interface/State/ConstantChecks.h"
#include "Interface/State/DerivedProperties.h"
#include "Interface/State/GuessedRoot.h"
#include "Interface/State/ReferenceStates.h"
#include "Interface/State/SourceTally.h"
#include "Support/Text/Text.h"

namespace CoolProp {

using detail::text;
using sbtl::Point;
using sbtl::Saturation;

namespace {

double to_source(double value, detail::MassForm form, const double* molar_powers, detail::ReferenceOffset offset) {
    return value * molar_powers[1 - form.power] - shift_of(form, offset);
}

bool is_shifted(const detail::ReferenceOffset& offset) noexcept {
    // By its bits, which takes a third of the instructions. An offset of -0 only takes the longer way.
    std::uint64_t bits[2];
    std::memcpy(bits, &offset, sizeof bits);
    return (bits[0] | bits[1]) != 0;
}

double molar_mass_of(const std::shared_ptr<const sbtl::Source>& source, const char* method) {
    if (!source) throw ValueError("A state needs a source, but got a null pointer");
    detail::check_constants(source->constants());
    if (method != nullptr && detail::find_method(method) != nullptr) detail::check_tabulable(source->constants());
    return source->constants().molar_mass;
}

}  // namespace

AbstractState::AbstractState(std::shared_ptr<const sbtl::Source> source, const char* method, std::string options)
    : molar_powers_{1 / molar_mass_of(source, method), 1, source->constants().molar_mass},
      offset_(detail::reference_offset(source->constants())),
      source_(std::move(source)),
      method_(method),
      options_(std::move(options)) {}

/// @param find_state  takes what solve takes, but for the Core, and sets core_
template <class Solve>
void AbstractState::update_by(input_pairs pair, double value1, double value2, const Solve& find_state) {
    // All that the usual update needs of its pair, in one place. u has no place in Core, and reads back through
    // input_or.
    struct Inputs {
        detail::PairKeys keys;
        sbtl::Pair pair;
        bool by_mass;
        double Core::*first, Core::*second;
    };
    static constexpr auto inputs_of = [] {
        constexpr double Core::*places[] = {&Core::T, &Core::p, &Core::rho, &Core::h,
                                            &Core::s, nullptr,  &Core::Q};  // by Var
        std::array<Inputs, detail::input_pair_count> all{};
        for (std::size_t k = 0; k < all.size(); ++k) {
            const detail::Decoding& own = detail::decodings[k];
            const auto [first, second] = own.vars;
            all[k] = {detail::pair_keys[k], own.pair, own.first.power == 0 && own.second.power == 0,
                      places[static_cast<int>(first)],
                      places[static_cast<int>(second == sbtl::Var::U ? first : second)]};
        }
        return all;
    }();

    valid_ = false;
    known_ = 0;
    counted_ = false;
    const detail::Decoding& decoding = detail::decode(pair);
    const Inputs& inputs = inputs_of[pair];
    pair_ = pair;
    std::memcpy(keys_, &inputs.keys, sizeof keys_);
    inputs_[0] = value1;
    inputs_[1] = value2;
    imposed_at_update_ = imposed_;
    sbtl::Phase imposed = sbtl::Phase::not_imposed;
    if (!inputs.by_mass || imposed_ != iphase_not_imposed || is_shifted(offset_)) {
        value1 = to_source(value1, decoding.first, molar_powers_, offset_);
        value2 = to_source(value2, decoding.second, molar_powers_, offset_);
        imposed = detail::constraint_of(imposed_, decoding);
    }
    const SourceTally tally(*this);
    find_state(inputs.pair, value1, value2, imposed);
    core_.*inputs.second = value2;
    core_.*inputs.first = value1;  // last, since u is written to its place
    valid_ = true;
}

void AbstractState::update(input_pairs pair, double value1, double value2) {
    update_by(pair, value1, value2, [this](auto... inputs) { solve(inputs..., core_); });
}

void AbstractState::update_with_guesses(input_pairs pair, double value1, double value2,
                                        const GuessesStructure& guesses) {
    const double M = molar_power(1);
    detail::Guess guess{};
    guess.T = guesses.T;
    guess.p = guesses.p;
    guess.rho = guesses.rhomolar * M;
    guess.h = guesses.hmolar / M - offset_.h;
    guess.s = guesses.smolar / M - offset_.s;
    guess.rho_liquid = guesses.rhomolar_liq * M;
    guess.rho_vapour = guesses.rhomolar_vap * M;
    update_by(pair, value1, value2, [&](auto... inputs) {
        const std::optional<sbtl::State> root = guessed_root(inputs..., guess);
        if (!root) return solve(inputs..., core_);
        count_source_lookup();
        adopt(*root, core_);
        known_ |= chosen_by_guess;
    });
}

std::optional<sbtl::State> AbstractState::guessed_root(sbtl::Pair pair, double first, double second,
                                                       sbtl::Phase imposed, const detail::Guess& guess) {
    return detail::guessed_root(*source_, pair, first, second, imposed, guess);
}

void AbstractState::change_source(std::shared_ptr<const sbtl::Source> source) noexcept {
    source_ = std::move(source);
    molar_powers_[0] = 1 / fluid().molar_mass;
    molar_powers_[2] = fluid().molar_mass;
    clear();
    pair_ = INPUT_PAIR_INVALID;
    envelope_.reset();
}

void AbstractState::set_reference_stateS(const std::string& reference_state) {
    const detail::ReferenceOffset before = offset_;
    offset_ = detail::named_offset(*source_, reference_state);
    for (int k = 0; k < 2; ++k) {
        const detail::MassForm form = detail::mass_form(keys_[k]);
        inputs_[k] += (shift_of(form, offset_) - shift_of(form, before)) * molar_power(form.power);
    }
    if (envelope_) build_phase_envelope();
}

void AbstractState::specify_phase(phases phase) {
    detail::check_phase(phase);
    imposed_ = phase;
}

phases AbstractState::phase() const {
    const bool never_updated = pair_ == INPUT_PAIR_INVALID;
    return never_updated ? iphase_unknown : detail::phase_of(T(), p(), rhomass(), Q(), fluid());
}

bool AbstractState::is_extrapolated() const {
    sbtl::State state;
    state.point.T = T();
    state.point.p = p();
    state.Q = Q();
    return source_->is_extrapolated(state);
}

void detail::add_source_lookups(const AbstractState& state, std::uint64_t count) noexcept {
    state.source_lookups_.value += count;
}

void AbstractState::count_source_lookup() const noexcept {
    if (!counted_) ++source_lookups_.value;
    counted_ = true;
}

const sbtl::Source& AbstractState::asked_source() const noexcept {
    count_source_lookup();
    return *source_;
}

void AbstractState::throw_no_state() const {
    throw ValueError(
        text("{}: there is no state to read, since update has not been called or its last call failed", name()));
}

void AbstractState::fail(const std::string& why) const { throw ValueError(text("{}: {}", name(), why)); }

void AbstractState::fail_to_solve(sbtl::Status status, const std::string& why) const {
    std::string message = text("{}, {}: {}", name(), get_input_pair_short_desc(pair_), why);
    const detail::Decoding& decoding = detail::decode(pair_);
    if (to_source(inputs_[0], decoding.first, molar_powers_, offset_) != inputs_[0] ||
        to_source(inputs_[1], decoding.second, molar_powers_, offset_) != inputs_[1]) {
        if (!std::isnan(inputs_[0]) && !std::isnan(inputs_[1]))
            message += text(
                " (Given as {} = {} and {} = {}; the figures before are in mass units and the default "
                "reference state.)",
                detail::name_of(keys_[0]), inputs_[0], detail::name_of(keys_[1]), inputs_[1]);
    }
    if (status == sbtl::Status::internal_error) throw SolutionError(message);
    throw ValueError(message);
}

void AbstractState::solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) {
    sbtl::State state;
    std::string why;
    const sbtl::Status status = asked_source().flash(pair, first, second, imposed, state, &why);
    if (status != sbtl::Status::ok) fail_to_solve(status, why);
    adopt(state, core);
}

void AbstractState::adopt(const sbtl::State& state, Core& core) noexcept {
    const Point& x = state.point;
    core = {x.T, x.p, x.rho, x.h, x.s, state.Q};
    if (state.two_phase()) {
        saturation_ = state.saturation;
        known_ = adopted | has_saturation;
    } else {
        point_ = source_point_ = x;
        known_ = adopted | has_point | has_source_point;
    }
}

const Point& AbstractState::point() {
    if ((known_ & has_point) == 0) {
        const SourceTally tally(*this);
        point_ = calc_point();
        known_ |= has_point;
    }
    return point_;
}

const Saturation& AbstractState::saturation() {
    if ((known_ & has_saturation) == 0) {
        const SourceTally tally(*this);
        saturation_ = calc_saturation();
        known_ |= has_saturation;
    }
    return saturation_;
}

sbtl::State AbstractState::flash_again() const {
    const detail::Decoding& decoding = detail::decode(pair_);
    sbtl::State state;
    std::string why;
    const sbtl::Status status =
        asked_source().flash(decoding.pair, to_source(inputs_[0], decoding.first, molar_powers_, offset_),
                             to_source(inputs_[1], decoding.second, molar_powers_, offset_),
                             detail::constraint_of(imposed_at_update_, decoding), state, &why);
    if (status != sbtl::Status::ok) fail_to_solve(status, why);
    return state;
}

Saturation AbstractState::source_saturation() const {
    if ((known_ & adopted) != 0) return saturation_;
    if (mixture_ || detail::decode(pair_).pair == sbtl::Pair::QT) return flash_again().saturation;
    // A table's pressure may lie a rounding error outside the dome's range. Any further, and the source gave the state.
    const double p = std::fmin(std::fmax(core_.p, fluid().p_sat_min), fluid().p_sat_max);
    if (std::abs(p - core_.p) > sbtl::saturation_band * p) {
        if (const sbtl::State state = flash_again(); state.two_phase()) return state.saturation;
    }
    Saturation ends;
    if (!asked_source().saturation_at_p(p, ends))
        fail(text("there is no saturated state at p = {} Pa and T = {} K", core_.p, core_.T));
    return ends;
}

Point AbstractState::source_point_of(Side side) {
    if (side != Side::bulk) return side == Side::liquid ? source_saturation().liquid : source_saturation().vapour;
    if ((known_ & has_source_point) != 0) return source_point_;
    if (core_.Q < 0) {
        source_point_ = detail::nearest_phase(flash_again());
    } else {
        if (!fluid().evaluates_inside_dome)
            fail(
                text("{} has no single-phase properties at Q = {}. Use saturated_liquid_keyed_output, "
                     "saturated_vapor_keyed_output or first_two_phase_deriv",
                     fluid().source, core_.Q));
        source_point_ = asked_source().evaluate(0, core_.T, core_.rho, core_.p);
    }
    known_ |= has_source_point;
    return source_point_;
}

Point AbstractState::point_of(Side side) {
    if (side != Side::bulk) return side == Side::liquid ? saturation().liquid : saturation().vapour;
    return core_.Q < 0 ? point() : source_point_of(side);
}

Point AbstractState::calc_point() { return source_point_of(Side::bulk); }
double AbstractState::calc_cp() { return detail::cp_of(point()); }
double AbstractState::calc_speed_sound() { return detail::speed_sound_of(point()); }
Saturation AbstractState::calc_saturation() { return source_saturation(); }
double AbstractState::calc_surface_tension() { return calc_surface_tension_at(core_.T); }
double AbstractState::calc_surface_tension_at(double T) const { return sbtl::detail::ask(*source_).surface_tension(T); }
double AbstractState::calc_viscosity(Side side) { return asked_source().viscosity(source_point_of(side)); }
double AbstractState::calc_conductivity(Side side) { return asked_source().conductivity(source_point_of(side)); }

}  // namespace CoolProp

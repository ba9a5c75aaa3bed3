#include "Interface/State/ReferenceStates.h"

#include <atomic>

#include "CoolProp/CoolProp.h"
#include "Interface/Backends/Factory.h"
#include "Support/Text/Text.h"
#include "Support/Threads/BriefLock.h"
#include "Thermo/BuiltInSource.h"

namespace CoolProp {
namespace {

using detail::ReferenceOffset;
using detail::text;
using sbtl::detail::without_settings;

/// Entries are never removed, so the list can be read without the lock, which guards only an offset.
struct Entry {
    std::string source, name;
    std::uint64_t fingerprint;  ///< an offset means nothing to other data under the same name
    ReferenceOffset offset;
    Entry* next;
};

std::atomic<Entry*> entries{nullptr};

Entry* find_entry(const sbtl::FluidConstants& fluid) {
    for (Entry* entry = entries; entry != nullptr; entry = entry->next)
        if (entry->fingerprint == without_settings(fluid.fingerprint) && entry->name == fluid.name &&
            entry->source == fluid.source)
            return entry;
    return nullptr;
}

void set_offset(const sbtl::FluidConstants& fluid, ReferenceOffset offset) {
    const detail::BriefLock lock;
    if (Entry* entry = find_entry(fluid)) {
        entry->offset = offset;
    } else {
        entries = new Entry{fluid.source, fluid.name, without_settings(fluid.fingerprint), offset, entries};
    }
}

/// The offset that gives these specific h and s to the state that the inputs fix.
ReferenceOffset anchor(const sbtl::Source& source, sbtl::Pair pair, double first, double second, double h, double s,
                       const std::string& label) {
    sbtl::State state;
    std::string why;
    if (source.flash(pair, first, second, sbtl::Phase::not_imposed, state, &why) != sbtl::Status::ok)
        throw ValueError(text("{} cannot take the {} reference state: {}", source.constants().name, label, why));
    // As in CoolProp, a named reference state needs a saturated liquid that the fluid really has.
    if (pair != sbtl::Pair::DT && source.is_extrapolated(state)) {
        throw ValueError(
            text("{} cannot take the {} reference state: {} K and {} Pa are outside its published range, which starts "
                 "at {} K",
                 source.constants().name, label, state.point.T, state.point.p, source.constants().T_min));
    }
    return {h - state.point.h, s - state.point.s};
}

detail::SharedSource source_named(const std::string& fluid) {
    const detail::Recipe recipe = detail::parse_recipe("", fluid);
    if (recipe.source == "HEOS" && detail::names_mixture(recipe.fluid)) {
        throw ValueError(
            text("{} is a mixture, which takes its reference state from its components. Set theirs, or "
                 "call set_reference_stateS on a state of the mixture",
                 fluid));
    }
    return recipe.make_source();
}

}  // namespace

ReferenceOffset detail::reference_offset(const sbtl::FluidConstants& fluid) {
    const Entry* entry = find_entry(fluid);
    if (entry == nullptr) return {};
    const BriefLock lock;
    return entry->offset;
}

ReferenceOffset detail::named_offset(const sbtl::Source& source, const std::string& reference_state) {
    if (reference_state == "IIR") return anchor(source, sbtl::Pair::QT, 0, 273.15, 200e3, 1e3, reference_state);
    if (reference_state == "ASHRAE") return anchor(source, sbtl::Pair::QT, 0, 233.15, 0, 0, reference_state);
    if (reference_state == "NBP") return anchor(source, sbtl::Pair::PQ, 101325, 0, 0, 0, reference_state);
    if (reference_state == "DEF" || reference_state == "RESET") return {};
    throw ValueError(text("\"{}\" is not a reference state. Use IIR, ASHRAE, NBP or DEF", reference_state));
}

void set_reference_stateS(const std::string& fluid, const std::string& reference_state) {
    const auto source = source_named(fluid);
    set_offset(source->constants(), detail::named_offset(*source, reference_state));
}

void set_reference_stateD(const std::string& fluid, double T, double rhomolar, double hmolar0, double smolar0) {
    const auto source = source_named(fluid);
    const double M = source->constants().molar_mass;
    if (!std::isfinite(hmolar0 / M) || !std::isfinite(smolar0 / M))
        throw ValueError(text("A reference state needs finite values, not h = {} and s = {}", hmolar0, smolar0));
    set_offset(source->constants(),
               anchor(*source, sbtl::Pair::DT, rhomolar * M, T, hmolar0 / M, smolar0 / M, "given"));
}

}  // namespace CoolProp

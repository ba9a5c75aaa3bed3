// The C functions that take a state's handle.
#include <array>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "CoolProp/AbstractState.h"
#include "CoolProp/CoolPropLib.h"
#include "CoolProp/StringTools.h"
#include "Interface/C/Guards.h"
#include "Interface/Keys.h"
#include "Support/Text/Text.h"
#include "Support/Threads/BriefLock.h"
#include "Support/Threads/Immortal.h"

namespace CoolProp::detail::c_api {
namespace {

/// A state and its handle.
struct Entry {
    long handle = -1;
    std::mutex mutex;
    std::unique_ptr<AbstractState> state;  ///< null once freed
};

/// Guarded by BriefLock.
struct Registry {
    std::map<long, std::shared_ptr<Entry>> entries;
    long next = 0;
};

Registry& registry() {
    // Never destroyed, so that a client may free its states from its own static destructors.
    static Immortal<Registry> instance;
    return instance.get();
}

[[noreturn]] void throw_bad_handle(long handle) {
    throw HandleError(
        text("The handle {} was never given out, or has been freed. Get one from AbstractState_factory.", handle));
}

std::shared_ptr<Entry> look_up(long handle) {
    const BriefLock lock;
    const auto found = registry().entries.find(handle);
    if (found == registry().entries.end()) throw_bad_handle(handle);
    return found->second;
}

/// Each thread remembers the entries it has used, so that threads with states of their own share no lock.
struct RecentStates {
    /// A thread that alternates between more states than this only takes the shared lock more often.
    static constexpr std::size_t capacity = 16;
    std::array<std::shared_ptr<Entry>, capacity> entries;
    /// Set at the thread's exit, after which a client's destructors may still call.
    static inline thread_local bool gone = false;

    ~RecentStates() { gone = true; }
};

std::shared_ptr<Entry> entry_of(long handle) {
    if (RecentStates::gone) return look_up(handle);
    thread_local RecentStates recent;
    std::shared_ptr<Entry>& entry = recent.entries[static_cast<unsigned long>(handle) % recent.entries.size()];
    if (!entry || entry->handle != handle) entry = look_up(handle);
    return entry;
}

template <class Action>
auto with_state(long handle, const Action& action) {
    const std::shared_ptr<Entry> entry = entry_of(handle);
    const std::lock_guard<std::mutex> lock(entry->mutex);
    if (!entry->state) throw_bad_handle(handle);
    return action(*entry->state);
}

template <class Action>
void act(long handle, const Report& report, const Action& action) noexcept {
    attempt(report, [&] { with_state(handle, action); });
}

template <class Action>
double query(long handle, const Report& report, const Action& action) noexcept {
    return guarded(failed, report, [&] { return with_state(handle, action); });
}

// A long is checked before it is narrowed, or 2^32 + 19 would pass for 19.

parameters key_of(long key) {
    if (!is_parameter(key)) {
        throw ValueError(text("{} is not a parameter. Get one from get_param_index.", key));
    }
    return static_cast<parameters>(key);
}

input_pairs pair_of(long pair) {
    if (pair <= INPUT_PAIR_INVALID || pair >= input_pair_count) {
        throw ValueError(text("{} is not an input pair. Get one from get_input_pair_index.", pair));
    }
    return static_cast<input_pairs>(pair);
}

bool is_liquid(const char* side) {
    const std::string word = upper(required(side, "side"));
    if (word != "LIQUID" && word != "GAS")
        throw ValueError(text("The side is \"{}\", but must be liquid or gas.", side));
    return word == "LIQUID";
}

/// The count is set even if the values do not fit, so that the caller can make room.
void write_fractions(const std::vector<double>& values, double* fractions, long room, long* count) {
    *required(count, "count") = static_cast<long>(values.size());
    write_values(values, fractions, room, "fractions");
}

void write_T_and_p(const SimpleState& state, double* T, double* p) {
    *required(T, "T") = state.T;
    *required(p, "p") = state.p;
}

template <std::size_t N>
void update_each(AbstractState& state, long pair, const double* values1, const double* values2, long count,
                 const long (&outputs)[N], double* const (&columns)[N]) {
    const input_pairs inputs = pair_of(pair);
    const std::size_t size = size_of(values1, count, "values1");
    size_of(values2, count, "values2");
    std::array<parameters, N> keys{};
    for (std::size_t o = 0; o < N; ++o) {
        keys[o] = key_of(outputs[o]);
        size_of(columns[o], count, "an output array");
    }
    for (std::size_t k = 0; k < size; ++k) {
        std::array<double, N> row{};
        try {
            state.update(inputs, values1[k], values2[k]);
            for (std::size_t o = 0; o < N; ++o) row[o] = state.keyed_output(keys[o]);
        } catch (const CoolPropBaseError& error) {
            set_error_string(error.what());
            continue;
        }
        for (std::size_t o = 0; o < N; ++o) columns[o][k] = row[o];
    }
}

void evaluate_batch(const AbstractState& state, long pair, const double* values1, const double* values2, long count,
                    const std::vector<BatchOutput>& outputs, double* out, long out_size, int* status, long status_size,
                    const char* phase) {
    const bool imposed = *required(phase, "phase") != '\0';
    size_of(values2, count, "values2");
    state.fast_evaluate(pair_of(pair), values1, values2, size_of(values1, count, "values1"), outputs, out,
                        size_of(out, out_size, "out"), status, size_of(status, status_size, "status"),
                        imposed ? get_phase_index(phase) : iphase_not_imposed);
}

}  // namespace
}  // namespace CoolProp::detail::c_api

using namespace CoolProp::detail::c_api;
using CoolProp::AbstractState;

long AbstractState_factory(const char* backend, const char* fluids, long* errcode, char* message, long length) {
    return guarded(-1L, {errcode, message, length}, [&] {
        const auto entry = std::make_shared<Entry>();
        entry->state.reset(AbstractState::factory(required(backend, "backend"), required(fluids, "fluids")));
        const CoolProp::detail::BriefLock lock;
        Registry& all = registry();
        if (all.next == std::numeric_limits<long>::max()) throw CoolProp::HandleError("Every handle has been used.");
        entry->handle = all.next++;
        all.entries.emplace(entry->handle, entry);
        return entry->handle;
    });
}

void AbstractState_free(long handle, long* errcode, char* message, long length) {
    attempt({errcode, message, length}, [&] {
        const std::shared_ptr<Entry> entry = look_up(handle);
        {
            const CoolProp::detail::BriefLock lock;
            if (registry().entries.erase(handle) == 0) throw_bad_handle(handle);
        }
        const std::lock_guard<std::mutex> lock(entry->mutex);
        entry->state.reset();
    });
}

void AbstractState_update(long handle, long pair, double value1, double value2, long* errcode, char* message,
                          long length) {
    act(handle, {errcode, message, length}, [&](AbstractState& state) {
        state.clear();  // so that a refused pair leaves no stale values
        state.update(pair_of(pair), value1, value2);
    });
}

void AbstractState_specify_phase(long handle, const char* phase, long* errcode, char* message, long length) {
    act(handle, {errcode, message, length},
        [&](AbstractState& state) { state.specify_phase(CoolProp::get_phase_index(required(phase, "phase"))); });
}

void AbstractState_unspecify_phase(long handle, long* errcode, char* message, long length) {
    act(handle, {errcode, message, length}, [](AbstractState& state) { state.unspecify_phase(); });
}

void AbstractState_set_fractions(long handle, const double* fractions, long count, long* errcode, char* message,
                                 long length) {
    act(handle, {errcode, message, length},
        [&](AbstractState& state) { state.set_mole_fractions(values_of(fractions, count, "fractions")); });
}

void AbstractState_fluid_names(long handle, char* fluids, long* errcode, char* message, long length) {
    act(handle, {errcode, message, length}, [&](AbstractState& state) {
        write_text(strjoin(state.fluid_names(), CoolProp::get_config_string(LIST_STRING_DELIMITER)), fluids, length);
    });
}

void AbstractState_backend_name(long handle, char* backend, long* errcode, char* message, long length) {
    act(handle, {errcode, message, length},
        [&](AbstractState& state) { write_text(state.backend_name(), backend, length); });
}

void AbstractState_fluid_param_string(long handle, const char* key, char* value, long value_length, long* errcode,
                                      char* message, long length) {
    act(handle, {errcode, message, length},
        [&](AbstractState& state) { write_text(state.fluid_param_string(required(key, "key")), value, value_length); });
}

long long AbstractState_source_lookups(long handle, long* errcode, char* message, long length) {
    const auto count = [](AbstractState& state) { return static_cast<long long>(state.source_lookups()); };
    return guarded(-1LL, {errcode, message, length}, [&] { return with_state(handle, count); });
}

int AbstractState_is_extrapolated(long handle, long* errcode, char* message, long length) {
    return guarded(-1, {errcode, message, length}, [&] {
        return with_state(handle, [](AbstractState& state) { return state.is_extrapolated() ? 1 : 0; });
    });
}

int AbstractState_phase(long handle, long* errcode, char* message, long length) {
    return guarded(-1, {errcode, message, length},
                   [&] { return with_state(handle, [](AbstractState& state) { return state.phase(); }); });
}

double AbstractState_keyed_output(long handle, long key, long* errcode, char* message, long length) {
    return query(handle, {errcode, message, length},
                 [&](AbstractState& state) { return state.keyed_output(key_of(key)); });
}

double AbstractState_saturated_liquid_keyed_output(long handle, long key, long* errcode, char* message, long length) {
    return AbstractState_keyed_output_satState(handle, "liquid", key, errcode, message, length);
}

double AbstractState_saturated_vapor_keyed_output(long handle, long key, long* errcode, char* message, long length) {
    return AbstractState_keyed_output_satState(handle, "gas", key, errcode, message, length);
}

double AbstractState_keyed_output_satState(long handle, const char* side, long key, long* errcode, char* message,
                                           long length) {
    return query(handle, {errcode, message, length}, [&](AbstractState& state) {
        return is_liquid(side) ? state.saturated_liquid_keyed_output(key_of(key))
                               : state.saturated_vapor_keyed_output(key_of(key));
    });
}

double AbstractState_first_saturation_deriv(long handle, long of, long wrt, long* errcode, char* message, long length) {
    return query(handle, {errcode, message, length},
                 [&](AbstractState& state) { return state.first_saturation_deriv(key_of(of), key_of(wrt)); });
}

double AbstractState_first_partial_deriv(long handle, long of, long wrt, long constant, long* errcode, char* message,
                                         long length) {
    return query(handle, {errcode, message, length}, [&](AbstractState& state) {
        return state.first_partial_deriv(key_of(of), key_of(wrt), key_of(constant));
    });
}

double AbstractState_first_two_phase_deriv(long handle, long of, long wrt, long constant, long* errcode, char* message,
                                           long length) {
    return query(handle, {errcode, message, length}, [&](AbstractState& state) {
        return state.first_two_phase_deriv(key_of(of), key_of(wrt), key_of(constant));
    });
}

double AbstractState_first_equilibrium_deriv(long handle, long of, long wrt, long constant, long* errcode,
                                             char* message, long length) {
    return query(handle, {errcode, message, length}, [&](AbstractState& state) {
        return state.first_equilibrium_deriv(key_of(of), key_of(wrt), key_of(constant));
    });
}

double AbstractState_first_two_phase_deriv_splined(long handle, long of, long wrt, long constant, double x_end,
                                                   long* errcode, char* message, long length) {
    return query(handle, {errcode, message, length}, [&](AbstractState& state) {
        return state.first_two_phase_deriv_splined(key_of(of), key_of(wrt), key_of(constant), x_end);
    });
}

double AbstractState_second_partial_deriv(long handle, long of, long wrt1, long constant1, long wrt2, long constant2,
                                          long* errcode, char* message, long length) {
    return query(handle, {errcode, message, length}, [&](AbstractState& state) {
        return state.second_partial_deriv(key_of(of), key_of(wrt1), key_of(constant1), key_of(wrt2), key_of(constant2));
    });
}

double AbstractState_second_two_phase_deriv(long handle, long of, long wrt1, long constant1, long wrt2, long constant2,
                                            long* errcode, char* message, long length) {
    return query(handle, {errcode, message, length}, [&](AbstractState& state) {
        return state.second_two_phase_deriv(key_of(of), key_of(wrt1), key_of(constant1), key_of(wrt2),
                                            key_of(constant2));
    });
}

void AbstractState_update_and_1_out(long handle, long pair, const double* values1, const double* values2, long count,
                                    long output, double* out, long* errcode, char* message, long length) {
    act(handle, {errcode, message, length},
        [&](AbstractState& state) { update_each(state, pair, values1, values2, count, {output}, {out}); });
}

void AbstractState_update_and_5_out(long handle, long pair, const double* values1, const double* values2, long count,
                                    const long* outputs, double* out1, double* out2, double* out3, double* out4,
                                    double* out5, long* errcode, char* message, long length) {
    act(handle, {errcode, message, length}, [&](AbstractState& state) {
        const long* keys = required(outputs, "outputs");
        update_each(state, pair, values1, values2, count, {keys[0], keys[1], keys[2], keys[3], keys[4]},
                    {out1, out2, out3, out4, out5});
    });
}

void AbstractState_update_and_common_out(long handle, long pair, const double* values1, const double* values2,
                                         long count, double* T, double* p, double* rhomolar, double* hmolar,
                                         double* smolar, long* errcode, char* message, long length) {
    constexpr long keys[] = {CoolProp::iT, CoolProp::iP, CoolProp::iDmolar, CoolProp::iHmolar, CoolProp::iSmolar};
    AbstractState_update_and_5_out(handle, pair, values1, values2, count, keys, T, p, rhomolar, hmolar, smolar, errcode,
                                   message, length);
}

void AbstractState_fast_evaluate(long handle, long pair, const double* values1, const double* values2, long count,
                                 const long* outputs, long output_count, double* out, long out_size, int* status,
                                 long status_size, const char* phase, long* errcode, char* message, long length) {
    act(handle, {errcode, message, length}, [&](AbstractState& state) {
        std::vector<CoolProp::BatchOutput> columns(size_of(outputs, output_count, "outputs"));
        for (std::size_t o = 0; o < columns.size(); ++o) columns[o] = {key_of(outputs[o])};
        evaluate_batch(state, pair, values1, values2, count, columns, out, out_size, status, status_size, phase);
    });
}

void AbstractState_fast_evaluate_derivs(long handle, long pair, const double* values1, const double* values2,
                                        long count, const long* outputs, long output_count, double* out, long out_size,
                                        int* status, long status_size, const char* phase, long* errcode, char* message,
                                        long length) {
    act(handle, {errcode, message, length}, [&](AbstractState& state) {
        std::vector<CoolProp::BatchOutput> columns(size_of(outputs, output_count, "outputs"));
        const auto key_or_none = [](long key) { return key == 0 ? CoolProp::INVALID_PARAMETER : key_of(key); };
        for (std::size_t o = 0; o < columns.size(); ++o) {
            const long* row = outputs + 4 * o;
            columns[o] = {key_of(row[0]), key_or_none(row[1]), key_or_none(row[2]), row[3] != 0};
        }
        evaluate_batch(state, pair, values1, values2, count, columns, out, out_size, status, status_size, phase);
    });
}

// Mixtures

void AbstractState_set_mass_fractions(long handle, const double* fractions, long count, long* errcode, char* message,
                                      long length) {
    act(handle, {errcode, message, length},
        [&](AbstractState& state) { state.set_mass_fractions(values_of(fractions, count, "fractions")); });
}

void AbstractState_get_mole_fractions(long handle, double* fractions, long room, long* count, long* errcode,
                                      char* message, long length) {
    act(handle, {errcode, message, length},
        [&](AbstractState& state) { write_fractions(state.get_mole_fractions(), fractions, room, count); });
}

void AbstractState_get_mass_fractions(long handle, double* fractions, long room, long* count, long* errcode,
                                      char* message, long length) {
    act(handle, {errcode, message, length},
        [&](AbstractState& state) { write_fractions(state.get_mass_fractions(), fractions, room, count); });
}

void AbstractState_get_mole_fractions_satState(long handle, const char* side, double* fractions, long room, long* count,
                                               long* errcode, char* message, long length) {
    act(handle, {errcode, message, length}, [&](AbstractState& state) {
        write_fractions(is_liquid(side) ? state.mole_fractions_liquid() : state.mole_fractions_vapor(), fractions, room,
                        count);
    });
}

double AbstractState_get_fugacity(long handle, long component, long* errcode, char* message, long length) {
    return query(handle, {errcode, message, length}, [&](AbstractState& state) { return state.fugacity(component); });
}

double AbstractState_get_fugacity_coefficient(long handle, long component, long* errcode, char* message, long length) {
    return query(handle, {errcode, message, length},
                 [&](AbstractState& state) { return state.fugacity_coefficient(component); });
}

double AbstractState_get_chemical_potential(long handle, long component, long* errcode, char* message, long length) {
    return query(handle, {errcode, message, length},
                 [&](AbstractState& state) { return state.chemical_potential(component); });
}

void AbstractState_set_binary_interaction_double(long handle, long i, long j, const char* key, double value,
                                                 long* errcode, char* message, long length) {
    act(handle, {errcode, message, length},
        [&](AbstractState& state) { state.set_binary_interaction_double(i, j, required(key, "key"), value); });
}

double AbstractState_get_binary_interaction_double(long handle, long i, long j, const char* key, long* errcode,
                                                   char* message, long length) {
    return query(handle, {errcode, message, length},
                 [&](AbstractState& state) { return state.get_binary_interaction_double(i, j, required(key, "key")); });
}

void AbstractState_build_phase_envelope(long handle, const char* level, long* errcode, char* message, long length) {
    act(handle, {errcode, message, length},
        [&](AbstractState& state) { state.build_phase_envelope(required(level, "level")); });
}

void AbstractState_get_phase_envelope_data(long handle, long points, double* T, double* p, double* rhomolar_vap,
                                           double* rhomolar_liq, double* x, double* y, long* errcode, char* message,
                                           long length) {
    act(handle, {errcode, message, length}, [&](AbstractState& state) {
        const CoolProp::PhaseEnvelopeData& data = state.get_phase_envelope_data();
        if (!data.built)
            throw CoolProp::ValueError("There is no phase envelope yet. Call AbstractState_build_phase_envelope.");
        require_room(points, data.T.size(), "points");
        for (const double* array : {T, p, rhomolar_vap, rhomolar_liq, x, y}) required(array, "an output array");
        for (std::size_t k = 0; k < data.T.size(); ++k) {
            T[k] = data.T[k];
            p[k] = data.p[k];
            rhomolar_vap[k] = data.rhomolar_vap[k];
            rhomolar_liq[k] = data.rhomolar_liq[k];
            for (std::size_t i = 0; i < data.x.size(); ++i) {
                *x++ = data.x[i][k];
                *y++ = data.y[i][k];
            }
        }
    });
}

void AbstractState_all_critical_points(long handle, long points, double* T, double* p, double* rhomolar, long* stable,
                                       long* errcode, char* message, long length) {
    act(handle, {errcode, message, length}, [&](AbstractState& state) {
        const std::vector<CoolProp::CriticalState> found = state.all_critical_points();
        require_room(points, found.size(), "critical points");
        for (const double* array : {T, p, rhomolar}) required(array, "an output array");
        required(stable, "stable");
        for (std::size_t k = 0; k < static_cast<std::size_t>(points); ++k) {
            const CoolProp::CriticalState point = k < found.size() ? found[k] : CoolProp::CriticalState{};
            T[k] = point.T;
            p[k] = point.p;
            rhomolar[k] = point.rhomolar;
            stable[k] = point.stable ? 1 : 0;
        }
    });
}

void AbstractState_cricondenbar(long handle, double* T, double* p, long* errcode, char* message, long length) {
    act(handle, {errcode, message, length}, [&](AbstractState& state) { write_T_and_p(state.cricondenbar(), T, p); });
}

void AbstractState_cricondentherm(long handle, double* T, double* p, long* errcode, char* message, long length) {
    act(handle, {errcode, message, length}, [&](AbstractState& state) { write_T_and_p(state.cricondentherm(), T, p); });
}

long AbstractState_phase_envelope_size(long handle, long* errcode, char* message, long length) {
    const auto size = [](AbstractState& state) { return static_cast<long>(state.get_phase_envelope_data().T.size()); };
    return guarded(-1L, {errcode, message, length}, [&] { return with_state(handle, size); });
}

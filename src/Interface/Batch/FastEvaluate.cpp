// fast_evaluate's checks, and the batch of a backend that has only its source.
#include <cstdint>

#include "Interface/Batch/BatchPlan.h"
#include "Interface/State/DerivedProperties.h"
#include "Support/Text/Text.h"

namespace CoolProp {
namespace {

using detail::Quantity;
using detail::text;

struct Extent {
    const char* name;
    const void* start;
    std::size_t bytes;

    [[nodiscard]] bool overlaps(const Extent& other) const noexcept {
        const auto mine = reinterpret_cast<std::uintptr_t>(start),
                   theirs = reinterpret_cast<std::uintptr_t>(other.start);
        return bytes != 0 && other.bytes != 0 && (mine <= theirs ? theirs - mine < bytes : mine - theirs < other.bytes);
    }
};

void check_buffers(const detail::BatchBuffers& buffers, std::size_t points, std::size_t outputs, std::size_t out_size,
                   std::size_t status_size) {
    if (points == 0) return;
    if (out_size / points < outputs)
        throw ValueError(text("fast_evaluate: out_buffer has {} elements, too few for {} points of {} outputs",
                              out_size, points, outputs));
    if (status_size < points)
        throw ValueError(
            text("fast_evaluate: status_flags has {} elements, too few for {} points", status_size, points));
    const Extent extents[] = {{"out_buffer", buffers.out, points * outputs * sizeof(double)},
                              {"status_flags", buffers.status, points * sizeof(int)},
                              {"val1", buffers.first, points * sizeof(double)},
                              {"val2", buffers.second, points * sizeof(double)}};
    for (int one = 0; one < 4; ++one) {
        if (extents[one].start == nullptr && extents[one].bytes != 0)
            throw ValueError(text("fast_evaluate: {} is a null pointer", extents[one].name));
        for (int written = 0; written < one && written < 2; ++written)
            if (extents[written].overlaps(extents[one]))
                throw ValueError(text("fast_evaluate: {} overlaps {}. Give the results memory of their own",
                                      extents[written].name, extents[one].name));
    }
}

double quantity_of(Quantity quantity, const sbtl::State& state, const sbtl::Source& source) {
    const sbtl::Point& x = state.point;
    if (quantity >= Quantity::w && state.Q > 0 && state.Q < 1) return sbtl::not_a_number;
    switch (quantity) {
        case Quantity::T:
            return x.T;
        case Quantity::p:
            return x.p;
        case Quantity::rho:
            return x.rho;
        case Quantity::h:
            return x.h;
        case Quantity::s:
            return x.s;
        case Quantity::u:
            return x.u();
        case Quantity::Q:
            return state.Q;
        case Quantity::w:
            return detail::speed_sound_of(x);
        case Quantity::cp:
            return detail::cp_of(x);
        case Quantity::cv:
            return x.cv;
        case Quantity::dp_dT:
            return x.dp_dT;
        case Quantity::dp_drho:
            return x.dp_drho;
        case Quantity::viscosity:
            return source.viscosity(x);
        default:
            return source.conductivity(x);
    }
}

}  // namespace

void AbstractState::fast_evaluate(input_pairs input_pair, const double* val1, const double* val2, std::size_t N_inputs,
                                  const parameters* outputs, std::size_t N_outputs, double* out_buffer,
                                  std::size_t out_buffer_size, int* status_flags, std::size_t status_flags_size,
                                  phases imposed_phase) const {
    if (outputs == nullptr && N_outputs != 0) throw ValueError("fast_evaluate: outputs is a null pointer");
    const detail::BatchBuffers buffers{val1, val2, out_buffer, status_flags};
    check_buffers(buffers, N_inputs, N_outputs, out_buffer_size, status_flags_size);
    detail::BatchPlan plan(*this, input_pair, imposed_phase);
    plan.reserve(N_outputs);
    for (std::size_t index = 0; index < N_outputs; ++index) plan.add({outputs[index]});
    plan.run(buffers, N_inputs);
}

void AbstractState::fast_evaluate(input_pairs input_pair, const double* val1, const double* val2, std::size_t N_inputs,
                                  const std::vector<BatchOutput>& outputs, double* out_buffer,
                                  std::size_t out_buffer_size, int* status_flags, std::size_t status_flags_size,
                                  phases imposed_phase) const {
    const detail::BatchBuffers buffers{val1, val2, out_buffer, status_flags};
    check_buffers(buffers, N_inputs, outputs.size(), out_buffer_size, status_flags_size);
    detail::BatchPlan plan(*this, input_pair, imposed_phase);
    plan.reserve(outputs.size());
    for (const BatchOutput& output : outputs) plan.add(output);
    plan.run(buffers, N_inputs);
}

void AbstractState::calc_batch(const detail::Batch& batch) const {
    for (std::size_t point = 0; point < batch.count; ++point) detail::store_flash(batch, point, *source_);
}

void detail::store_state(const Batch& batch, std::size_t point, const sbtl::State& state, const sbtl::Source& source) {
    const bool mixture = state.Q > 0 && state.Q < 1;
    batch.status[point] = fast_evaluate_ok;
    for (int index = 0; index < batch.column_count; ++index) {
        const double value = quantity_of(batch.columns[index].quantity, state, source);
        // Such as a transport correlation that fails here.
        if (std::isnan(value) && !mixture) batch.status[point] = fast_evaluate_unsupported_output;
        batch.put(batch.columns[index], point, value);
    }
}

void detail::store_flash(const Batch& batch, std::size_t point, const sbtl::Source& source) {
    batch.asked_source[point] = true;
    sbtl::State state;
    const sbtl::Status status =
        source.flash(batch.pair, batch.first[point], batch.second[point], batch.imposed, state, nullptr);
    if (status == sbtl::Status::ok) return store_state(batch, point, state, source);
    batch.status[point] = static_cast<int>(status);
}

}  // namespace CoolProp

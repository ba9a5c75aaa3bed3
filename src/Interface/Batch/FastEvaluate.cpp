// fast_evaluate's checks.
#include <cstdint>

#include "Interface/Batch/BatchPlan.h"
#include "Support/Text/Text.h"
#include "Thermo/Derivatives/BatchQuantities.h"

namespace CoolProp {
namespace {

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

void AbstractState::calc_batch(const detail::Batch& batch) const { detail::flash_batch(batch, *source_); }

}  // namespace CoolProp

// A batch's quantities from complete states, one point at a time. `i` is the point's place in the block.
#pragma once
#include "CoolProp/detail/Batch.h"
#include "Thermo/Derivatives/Partials.h"

namespace CoolProp::detail {

/// Those of the wanted single-phase quantities that a Point fixes: all but transport and the fundamental derivative.
void put_derivatives(QuantityBlock& block, std::size_t i, const sbtl::Point& point, unsigned wanted) noexcept;

void put_dome_slopes(QuantityBlock& block, std::size_t i, const DomeSlopes& slopes) noexcept;

/// The wanted quantities of a state of the source. Gives the point's status.
sbtl::Status put_state(QuantityBlock& block, std::size_t i, const sbtl::State& state, const Batch& batch,
                       const sbtl::Source& source);

/// Flashes one point of the batch with the source, sets its status, and puts its wanted quantities.
void put_flash(QuantityBlock& block, std::size_t i, const Batch& batch, std::size_t point, const sbtl::Source& source);

/// The whole batch by the source.
void flash_batch(const Batch& batch, const sbtl::Source& source);

}  // namespace CoolProp::detail

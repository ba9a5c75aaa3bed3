// What fast_evaluate asks of a backend, once the arguments are checked and the inputs are in the source's mass units
// and default reference state. Every other output is derived from these quantities by AbstractState.
#pragma once
#include <bitset>
#include <cstddef>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail {

/// Q is -1 in a single phase. From w on, a quantity is the saturated phase's at Q = 0 and 1, and NaN between.
enum class Quantity { T, p, rho, h, s, u, Q, w, cp, cv, dp_dT, dp_drho, viscosity, conductivity };
inline constexpr int quantity_count = 14;

template <class... Quantities>
constexpr unsigned mask_of(Quantities... quantities) noexcept {
    return (0U | ... | (1U << static_cast<unsigned>(quantities)));
}

/// Where one quantity goes: a column of the caller's own buffer, or scratch space.
struct Column {
    Quantity quantity;
    double scale, offset;
    double* values;  ///< the cell of the batch's first point

    [[nodiscard]] double convert(double value) const noexcept { return value * scale + offset; }
};

/// The backend sets every status, and every cell of the points whose status is 0. Cells of other points may hold
/// anything: AbstractState overwrites them. No two arrays overlap.
struct Batch {
    /// Enough to spread the cost of a call, and few enough that the scratch columns stay in the second-level cache.
    static constexpr std::size_t max_count = 2048;

    sbtl::Pair pair;
    sbtl::Phase imposed;  ///< a single phase, or not_imposed
    std::size_t count;    ///< 1 to max_count
    const double *first, *second;
    int* status;

    unsigned wanted;  ///< the mask_of the columns' quantities
    /// No quantity comes twice. There may be none, and then only the statuses are wanted.
    Column columns[quantity_count];
    int column_count;
    std::size_t stride;  ///< from one point's cell to the next point's, in every column
    /// Clear on entry. The backend marks each point for which it calls the source.
    mutable std::bitset<max_count> asked_source;

    [[nodiscard]] bool wants(Quantity quantity) const noexcept { return (wanted & mask_of(quantity)) != 0; }
    void put(const Column& column, std::size_t point, double value) const noexcept {
        column.values[point * stride] = column.convert(value);
    }
};

/// Sets the cells and the status of one point from a state of the source, which is asked for transport properties.
void store_state(const Batch& batch, std::size_t point, const sbtl::State& state, const sbtl::Source& source);

/// Flashes one point with the source, and stores the state or the refusal.
void store_flash(const Batch& batch, std::size_t point, const sbtl::Source& source);

}  // namespace CoolProp::detail

// What fast_evaluate asks of a backend, once the arguments are checked and the inputs are in the source's mass units
// and default reference state. Every other output is derived from these quantities by AbstractState.
#pragma once
#include <bitset>
#include <cstddef>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::detail {

enum class Quantity {
    // The state. Q is -1 in a single phase.
    T,
    p,
    rho,
    h,
    s,
    u,
    Q,
    Q_mass,  ///< wanted of a mixture only, whose Q is molar
    // Of a single phase. They are the saturated phase's at Q = 0 and 1, and NaN between. A derivative in T is at
    // constant density, and one in the density is at constant T.
    w,
    cp,
    cv,
    dp_dT,
    dp_drho,
    viscosity,
    conductivity,
    dh_drho,  ///< in a thin gas, this and the next are too small to be had from dp_dT and dp_drho
    du_drho,
    fundamental_derivative,
    // Of a two-phase state, Q = 0 and 1 included. In a single phase they are not read.
    surface_tension,  ///< a backend may give NaN, and its calc_surface_tension_at is then asked
    dome_dT_dp,       ///< the slopes of the mixture in equilibrium, in the coordinates p and v = 1 / rho
    dome_dh_dp,
    dome_ds_dp,
    dome_dT_dv,
    dome_dh_dv,
    dome_ds_dv
};
inline constexpr int quantity_count = static_cast<int>(Quantity::dome_ds_dv) + 1;

template <class... Quantities>
constexpr unsigned mask_of(Quantities... quantities) noexcept {
    return (0U | ... | (1U << static_cast<unsigned>(quantities)));
}

inline constexpr unsigned state_quantities = mask_of(Quantity::w) - 1;
inline constexpr unsigned single_phase_quantities = mask_of(Quantity::surface_tension) - mask_of(Quantity::w);
inline constexpr unsigned dome_slope_quantities = (1U << quantity_count) - mask_of(Quantity::dome_dT_dp);
inline constexpr unsigned two_phase_quantities = mask_of(Quantity::surface_tension) | dome_slope_quantities;

/// Results for a run of points, quantity by quantity.
struct QuantityBlock {
    /// A set of points is then one word, and a block's working arrays stay in the first-level cache.
    static constexpr std::size_t size = 64;

    double* operator[](Quantity quantity) noexcept { return values[static_cast<int>(quantity)]; }
    const double* operator[](Quantity quantity) const noexcept { return values[static_cast<int>(quantity)]; }

    /// Gives each quantity in the mask the same value in place `i`.
    void fill(unsigned quantities, std::size_t i, double value) noexcept {
        for (int index = 0; quantities >> index != 0; ++index) {
            if ((quantities >> index & 1) != 0) values[index][i] = value;
        }
    }

    alignas(64) double values[quantity_count][size];
};

/// Turns blocks of quantities into the caller's outputs.
class BlockReader {
  public:
    /// May overwrite the block, and set the statuses of its points.
    virtual void read(QuantityBlock& block, std::size_t first, std::size_t count) = 0;

  protected:
    ~BlockReader() = default;
};

/// The backend goes through the points in runs. For each it sets the statuses, puts the wanted quantities of the points
/// whose status is 0 into a block, and delivers that. The rest of the block may hold anything.
struct Batch {
    /// Enough to spread the cost of a call, and few enough that threads can share a batch evenly.
    static constexpr std::size_t max_count = 2048;

    sbtl::Pair pair;
    bool mass_quality = false;  ///< a Q among the inputs counts kilograms and not moles, which matters to a mixture
    sbtl::Phase imposed;        ///< a single phase, or not_imposed
    std::size_t count;          ///< 1 to max_count
    const double *first, *second;
    int* status;

    unsigned wanted;  ///< a mask_of quantities. With none, only the statuses are wanted
    BlockReader* reader;
    /// Clear on entry. The backend marks each point for which it calls the source.
    mutable std::bitset<max_count> asked_source;

    [[nodiscard]] bool wants(Quantity quantity) const noexcept { return (wanted & mask_of(quantity)) != 0; }
    /// The block holds `points` points, of which the first is the batch's point `start`.
    void deliver(QuantityBlock& block, std::size_t start, std::size_t points) const {
        reader->read(block, start, points);
    }
};

}  // namespace CoolProp::detail

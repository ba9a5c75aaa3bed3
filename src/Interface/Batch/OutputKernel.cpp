// The formulas are those of DerivedProperties.cpp and Partials.cpp, for a column of points.
//
// No operation here may trap. Arithmetic on a quiet NaN does not, so every lane without a value is made NaN first, and
// a zero divisor gives NaN too. Only Q, which is never NaN, is compared for order.
#include "Interface/Batch/OutputKernel.h"

#include <algorithm>
#include <array>

#include "Support/SimdDispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Interface/Batch/OutputKernel.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace CoolProp::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using D = hn::CappedTag<double, 8>;
using V = hn::Vec<D>;
using M = hn::Mask<D>;
using Q = Quantity;
using Kind = OutputStep::Kind;
using sbtl::not_a_number;

constexpr std::size_t lanes = hn::MaxLanes(D()), size = QuantityBlock::size;
/// Highway interleaves up to this many vectors.
constexpr std::size_t max_interleaved = 4;

constexpr std::array<double, size> filled_with(double value) {
    std::array<double, size> column{};
    for (double& cell : column) cell = value;
    return column;
}
alignas(64) constexpr std::array<double, size> zeros = filled_with(0), ones = filled_with(1);

HWY_INLINE V number(double value) { return hn::Set(D(), value); }
HWY_INLINE V load(const double* from) { return hn::Load(D(), from); }
HWY_INLINE V over(V dividend, V divisor) {
    return dividend / hn::IfThenElse(hn::Eq(divisor, hn::Zero(D())), number(not_a_number), divisor);
}

/// Two columns into neighbouring cells of rows that are `width` cells long.
void store_pair(const double* left, const double* right, std::size_t count, double* out, std::size_t width) {
    std::size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
    const hn::FixedTag<double, 2> d;
    const auto two_rows = [&](std::size_t row, double* to) HWY_ATTR {
        const auto a = hn::Load(d, left + row), b = hn::Load(d, right + row);
        hn::StoreU(hn::InterleaveLower(d, a, b), d, to);
        hn::StoreU(hn::InterleaveUpper(d, a, b), d, to + width);
    };
    for (; i + 4 <= count; i += 4, out += 4 * width) {
        two_rows(i, out);
        two_rows(i + 2, out + 2 * width);
    }
#endif
    for (; i < count; ++i, out += width) {
        out[0] = left[i];
        out[1] = right[i];
    }
}

using FourColumns = std::array<const double*, max_interleaved>;

/// The same for four columns.
void store_four(const FourColumns columns, std::size_t count, double* out, std::size_t width) {
    std::size_t i = 0;
#if HWY_MAX_BYTES >= 32
    const hn::FixedTag<double, 4> d;
    for (; i + 4 <= count; i += 4, out += 4 * width) {
        const auto a = hn::Load(d, columns[0] + i), b = hn::Load(d, columns[1] + i);
        const auto c = hn::Load(d, columns[2] + i), e = hn::Load(d, columns[3] + i);
        // Each half of these holds two cells of one row.
        const auto even_left = hn::InterleaveLower(d, a, b), even_right = hn::InterleaveLower(d, c, e);
        const auto odd_left = hn::InterleaveUpper(d, a, b), odd_right = hn::InterleaveUpper(d, c, e);
        hn::StoreU(hn::ConcatLowerLower(d, even_right, even_left), d, out);
        hn::StoreU(hn::ConcatLowerLower(d, odd_right, odd_left), d, out + width);
        hn::StoreU(hn::ConcatUpperUpper(d, even_right, even_left), d, out + 2 * width);
        hn::StoreU(hn::ConcatUpperUpper(d, odd_right, odd_left), d, out + 3 * width);
    }
#endif
    if (i == count) return;
    store_pair(columns[0] + i, columns[1] + i, count - i, out, width);
    store_pair(columns[2] + i, columns[3] + i, count - i, out + 2, width);
}

/// Whole rows of `Width` cells.
template <std::size_t Width>
void store_rows(const FourColumns columns, std::size_t count, double* out) {
    const std::size_t whole = count / lanes * lanes;
    for (std::size_t i = 0; i < whole; i += lanes, out += Width * lanes) {
        const auto at = [&](std::size_t column) HWY_ATTR { return load(columns[column] + i); };
        if constexpr (Width == 1) hn::StoreU(at(0), D(), out);
        if constexpr (Width == 2) hn::StoreInterleaved2(at(0), at(1), D(), out);
        if constexpr (Width == 3) hn::StoreInterleaved3(at(0), at(1), at(2), D(), out);
        if constexpr (Width == 4) hn::StoreInterleaved4(at(0), at(1), at(2), at(3), D(), out);
    }
    for (std::size_t i = whole; i < count; ++i) {
        for (std::size_t column = 0; column < Width; ++column) *out++ = columns[column][i];
    }
}

class BlockOutputs {
  public:
    // The arrays are left uninitialised: each is written before it is read.
    explicit BlockOutputs(const OutputJob& job)
        : job_(job), block_(*job.block), count_(job.count), padded_((job.count + lanes - 1) / lanes * lanes) {}

    void run() {
        failed_ = any_status();
        for (std::size_t i = 0; failed_ && i < count_; ++i) {
            if (job_.status[i] == 0) continue;
            block_.fill(job_.wanted, i, not_a_number);
            block_[Q::Q][i] = -1;
        }
        if (padded_ != count_) pad();
        any_two_phase_ = (job_.wanted & mask_of(Q::Q)) != 0 && any_two_phase();
        if (any_two_phase_ && (job_.wanted & two_phase_quantities) != 0) clear_single_phases();

        const std::size_t width = job_.steps.size();
        width <= max_interleaved ? store_narrow(width) : store_wide(width);
        for (std::size_t i = 0; failed_ && i < count_; ++i) {
            if (job_.status[i] != 0) std::fill_n(job_.out + i * width, width, not_a_number);
        }
    }

  private:
    [[nodiscard]] bool any_status() const {
        const hn::CappedTag<std::int32_t, 16> d;
        auto any = hn::Zero(d);
        std::size_t i = 0;
        for (; i + hn::Lanes(d) <= count_; i += hn::Lanes(d)) any = hn::Or(any, hn::LoadU(d, job_.status + i));
        int rest = 0;
        for (; i < count_; ++i) rest |= job_.status[i];
        return rest != 0 || !hn::AllTrue(d, hn::Eq(any, hn::Zero(d)));
    }

    [[nodiscard]] HWY_INLINE V at(Quantity quantity, std::size_t i) const { return load(block_[quantity] + i); }
    [[nodiscard]] HWY_INLINE M two_phase(std::size_t i) const { return hn::Ge(at(Q::Q, i), number(0)); }

    /// Fills a column with value_at(i), and returns it.
    template <class ValueAt>
    HWY_INLINE const double* fill(double* column, const ValueAt& value_at) const {
        for (std::size_t i = 0, end = padded_; i < end; i += lanes) hn::Store(value_at(i), D(), column + i);
        return column;
    }

    /// Fills the lanes after the last point with copies of it, which are then as good or bad as it is.
    void pad() {
        const std::size_t start = padded_ - lanes;
        const M filled = hn::FirstN(D(), count_ - start);
        for (unsigned rest = job_.wanted; rest != 0; rest &= rest - 1) {
            double* column = block_.values[hwy::Num0BitsBelowLS1Bit_Nonzero32(rest)];
            hn::Store(hn::IfThenElse(filled, load(column + start), number(column[count_ - 1])), D(), column + start);
        }
    }

    [[nodiscard]] bool any_two_phase() const {
        V highest = number(-1);
        for (std::size_t i = 0, end = padded_; i < end; i += lanes) highest = hn::Max(highest, at(Q::Q, i));
        return !hn::AllFalse(D(), hn::Ge(highest, number(0)));
    }

    /// The two-phase quantities of single phases become NaN.
    void clear_single_phases() {
        for (int index = 0; index < quantity_count; ++index) {
            if (((job_.wanted & two_phase_quantities) >> index & 1) == 0) continue;
            double* column = block_.values[index];
            for (std::size_t i = 0; i < padded_; i += lanes)
                hn::Store(hn::IfThenElse(two_phase(i), load(column + i), number(not_a_number)), D(), column + i);
        }
    }

    void store_narrow(std::size_t width) {
        FourColumns columns{};
        for (std::size_t o = 0; o < width; ++o) columns[o] = column_of(job_.steps[o], results_[o]);
        if (width == 1) store_rows<1>(columns, count_, job_.out);
        if (width == 2) store_rows<2>(columns, count_, job_.out);
        if (width == 3) store_rows<3>(columns, count_, job_.out);
        if (width == 4) store_rows<4>(columns, count_, job_.out);
    }

    /// Four columns at a time. Those that remain go with their neighbours, which are then stored twice.
    void store_wide(std::size_t width) {
        FourColumns last{};
        for (std::size_t o = 0; o < width; ++o) {
            last = {last[1], last[2], last[3], column_of(job_.steps[o], results_[o % max_interleaved])};
            const std::size_t waiting = o % max_interleaved + 1;
            if (waiting < max_interleaved && o + 1 < width) continue;
            waiting > 2 ? store_four(last, count_, job_.out + o - 3, width)
                        : store_pair(last[2], last[3], count_, job_.out + o - 1, width);
        }
    }

    /// A step's cells: in the block if they stand there as they are wanted, and else in `space`.
    HWY_INLINE const double* column_of(const OutputStep& step, double* space) {
        if (step.kind == Kind::quantity && step.scale == 1 && step.offset == 0) return block_[step.quantity];
        return computed(step, space);
    }

    HWY_NOINLINE const double* computed(const OutputStep& step, double* space) {
        const V scale = number(step.scale), offset = number(step.offset);
        switch (step.kind) {
            case Kind::quantity: {
                const double* values = block_[step.quantity];
                return fill(space, [&](std::size_t i) HWY_ATTR { return hn::MulAdd(load(values + i), scale, offset); });
            }
            case Kind::first_input:
            case Kind::second_input:
                std::copy_n(step.kind == Kind::first_input ? job_.first : job_.second, count_, space);
                return space;
            case Kind::constant:
                return fill(space, [&](std::size_t /*i*/) HWY_ATTR { return offset; });
            case Kind::formula:
                return checked(step, formula(step.key, space), space);
            case Kind::derivative:
                return checked(step, derivative(step.variables, space), space);
            case Kind::equilibrium_derivative:
                return checked(step, with_dome(step, derivative(step.variables, space), space), space);
            case Kind::equilibrium_speed_sound:
                if (!any_two_phase_) return block_[Q::w];
                return checked(step, with_dome(step, block_[Q::w], space), space);
            default:
                job_.pointwise.fill(step, job_, space);
                failed_ = any_status();
                return space;
        }
    }

    /// Scales the values into `cells`, and fails each point that should have a finite one and has not.
    const double* checked(const OutputStep& step, const double* values, double* cells) {
        const V scale = number(step.scale);
        const double* quality = block_[Q::Q];
        M good = hn::FirstN(D(), lanes);
        if (step.single_phase && any_two_phase_) {
            fill(cells, [&](std::size_t i) HWY_ATTR {
                const V value = load(values + i) * scale;
                const M undefined = hn::And(hn::Gt(load(quality + i), number(0)), hn::Lt(load(quality + i), number(1)));
                good = hn::And(good, hn::Or(undefined, hn::IsFinite(value)));
                return hn::IfThenElse(undefined, number(not_a_number), value);
            });
        } else {
            fill(cells, [&](std::size_t i) HWY_ATTR {
                const V value = load(values + i) * scale;
                good = hn::And(good, hn::IsFinite(value));
                return value;
            });
        }
        if (hn::AllTrue(D(), good)) return cells;
        for (std::size_t i = 0; i < count_; ++i) {
            const bool undefined = step.single_phase && quality[i] > 0 && quality[i] < 1;
            if (job_.status[i] != 0 || undefined || std::isfinite(cells[i])) continue;
            job_.status[i] = fast_evaluate_unsupported_output;
            failed_ = true;
        }
        return cells;
    }

    [[nodiscard]] HWY_INLINE V enthalpy(std::size_t i) const { return at(Q::h, i) + number(job_.offset.h); }
    [[nodiscard]] HWY_INLINE V entropy(std::size_t i) const { return at(Q::s, i) + number(job_.offset.s); }
    [[nodiscard]] HWY_INLINE V volume(std::size_t i) const { return over(number(1), at(Q::rho, i)); }

    const double* formula(parameters key, double* space) const {
        const sbtl::FluidConstants& fluid = job_.fluid;
        switch (key) {
            case iGmass:
                return fill(space, [&](std::size_t i) HWY_ATTR { return enthalpy(i) - at(Q::T, i) * entropy(i); });
            case iHelmholtzmass:
                return fill(space, [&](std::size_t i) HWY_ATTR {
                    return enthalpy(i) - over(at(Q::p, i), at(Q::rho, i)) - at(Q::T, i) * entropy(i);
                });
            case iTau:
                return fill(space, [&](std::size_t i) HWY_ATTR { return over(number(fluid.T_reducing), at(Q::T, i)); });
            case iDelta:
                return fill(space,
                            [&](std::size_t i) HWY_ATTR { return over(at(Q::rho, i), number(fluid.rho_reducing)); });
            case iZ:
                return fill(space, [&](std::size_t i) HWY_ATTR {
                    return over(at(Q::p, i), at(Q::rho, i) * number(fluid.R) * at(Q::T, i));
                });
            case iPrandtl:
                return fill(space, [&](std::size_t i) HWY_ATTR {
                    return over(at(Q::cp, i) * at(Q::viscosity, i), at(Q::conductivity, i));
                });
            case iisothermal_compressibility:
                return fill(space,
                            [&](std::size_t i) HWY_ATTR { return over(number(1), at(Q::rho, i) * at(Q::dp_drho, i)); });
            case iisobaric_expansion_coefficient:
                return fill(space, [&](std::size_t i)
                                       HWY_ATTR { return over(at(Q::dp_dT, i), at(Q::rho, i) * at(Q::dp_drho, i)); });
            default:  // the isentropic exponent, rho w^2 / p
                return fill(space, [&](std::size_t i) HWY_ATTR {
                    const V rho = at(Q::rho, i), dp_dT = at(Q::dp_dT, i);
                    const V w_squared = at(Q::dp_drho, i) + over(at(Q::T, i) * dp_dT * dp_dT, rho * rho * at(Q::cv, i));
                    return over(rho * w_squared, at(Q::p, i));
                });
        }
    }

    /// A variable's slopes in two coordinates.
    struct Slopes {
        const double *a, *b;
    };

    const double* jacobian_ratio(Slopes of, Slopes wrt, Slopes constant, double* space) const {
        // A fused multiply-add would leave the rounding error of one of two equal products.
        if (of.a == constant.a && of.b == constant.b) of = {zeros.data(), zeros.data()};
        return fill(space, [&](std::size_t i) HWY_ATTR {
            const V a = load(constant.a + i), b = load(constant.b + i);
            return over(load(of.a + i) * b - load(of.b + i) * a, load(wrt.a + i) * b - load(wrt.b + i) * a);
        });
    }

    /// Reads only the slopes that enter it, since the block may lack the quantities of the others.
    const double* derivative(Partial variables, double* space) {
        Slopes constant{zeros.data(), zeros.data()};
        const auto against_constant = [&](Variable variable) HWY_ATTR {
            Slopes own{zeros.data(), zeros.data()};
            if (enters_jacobian(variable, true, variables.constant)) {
                own.a = slope_in_T(variable);
                constant.b = slope_in_density(variables.constant);
            }
            if (enters_jacobian(variable, false, variables.constant)) {
                own.b = slope_in_density(variable);
                constant.a = slope_in_T(variables.constant);
            }
            return own;
        };
        const Slopes of = against_constant(variables.of), wrt = against_constant(variables.wrt);
        return jacobian_ratio(of, wrt, constant, space);
    }

    enum Coordinate : std::size_t { in_T, in_density, in_p, in_volume, coordinate_count };

    /// A column of slopes that is computed at most once a block.
    template <class ValueAt>
    HWY_INLINE const double* kept(Variable variable, Coordinate coordinate, const ValueAt& value_at) {
        const std::size_t index = static_cast<std::size_t>(variable) * coordinate_count + coordinate;
        if ((known_slopes_ >> index & 1) != 0) return slopes_[index];
        known_slopes_ |= std::uint64_t{1} << index;
        return fill(slopes_[index], value_at);
    }

    const double* slope_in_T(Variable x) {
        switch (x) {
            case Variable::T:
                return ones.data();
            case Variable::p:
                return block_[Q::dp_dT];
            case Variable::u:
                return block_[Q::cv];
            case Variable::h:
                return kept(x, in_T,
                            [&](std::size_t i) HWY_ATTR { return at(Q::cv, i) + volume(i) * at(Q::dp_dT, i); });
            case Variable::s:
                return kept(x, in_T, [&](std::size_t i) HWY_ATTR { return over(at(Q::cv, i), at(Q::T, i)); });
            case Variable::gibbs:
                return kept(x, in_T, [&](std::size_t i) HWY_ATTR { return volume(i) * at(Q::dp_dT, i) - entropy(i); });
            case Variable::helmholtz:
                return kept(x, in_T, [&](std::size_t i) HWY_ATTR { return hn::Neg(entropy(i)); });
            default:
                return kept(x, in_T, [&](std::size_t i) HWY_ATTR { return dtau_dT(i); });
        }
    }

    const double* slope_in_density(Variable x) {
        switch (x) {
            case Variable::rho:
                return ones.data();
            case Variable::p:
                return block_[Q::dp_drho];
            case Variable::h:
                return block_[Q::dh_drho];
            case Variable::u:
                return block_[Q::du_drho];
            case Variable::s:
                return kept(x, in_density, [&](std::size_t i) HWY_ATTR {
                    const V v = volume(i);
                    return hn::Neg(v) * v * at(Q::dp_dT, i);
                });
            case Variable::gibbs:
                return kept(x, in_density, [&](std::size_t i) HWY_ATTR { return volume(i) * at(Q::dp_drho, i); });
            case Variable::helmholtz:
                return kept(x, in_density, [&](std::size_t i) HWY_ATTR {
                    const V v = volume(i);
                    return at(Q::p, i) * v * v;
                });
            default:
                return kept(x, in_density, [&](std::size_t /*i*/) HWY_ATTR { return ddelta_drho(); });
        }
    }

    [[nodiscard]] HWY_INLINE V dtau_dT(std::size_t i) const {
        return over(number(-job_.fluid.T_reducing), at(Q::T, i) * at(Q::T, i));
    }
    [[nodiscard]] HWY_INLINE V ddelta_drho() const { return over(number(1), number(job_.fluid.rho_reducing)); }

    /// Of the mixture in equilibrium, in p or in the volume.
    const double* dome_slope(Variable x, Coordinate by) {
        const bool by_p = by == in_p;
        const double *dT = block_[by_p ? Q::dome_dT_dp : Q::dome_dT_dv],
                     *dh = block_[by_p ? Q::dome_dh_dp : Q::dome_dh_dv],
                     *ds = block_[by_p ? Q::dome_ds_dp : Q::dome_ds_dv];
        // The slopes of p v and of T s.
        const auto dpv = [&](std::size_t i) HWY_ATTR { return by_p ? volume(i) : at(Q::p, i); };
        const auto dTs = [&](std::size_t i) HWY_ATTR { return entropy(i) * load(dT + i) + at(Q::T, i) * load(ds + i); };
        const auto drho_dv = [&](std::size_t i) HWY_ATTR { return hn::Neg(at(Q::rho, i)) * at(Q::rho, i); };
        switch (x) {
            case Variable::T:
                return dT;
            case Variable::h:
                return dh;
            case Variable::s:
                return ds;
            case Variable::p:
                return by_p ? ones.data() : zeros.data();
            case Variable::rho:
                return by_p ? zeros.data() : kept(x, by, drho_dv);
            case Variable::delta:
                return by_p ? zeros.data()
                            : kept(x, by, [&](std::size_t i) HWY_ATTR { return drho_dv(i) * ddelta_drho(); });
            case Variable::u:
                return kept(x, by, [&](std::size_t i) HWY_ATTR { return load(dh + i) - dpv(i); });
            case Variable::gibbs:
                return kept(x, by, [&](std::size_t i) HWY_ATTR { return load(dh + i) - dTs(i); });
            case Variable::helmholtz:
                return kept(x, by, [&](std::size_t i) HWY_ATTR { return load(dh + i) - dpv(i) - dTs(i); });
            default:
                return kept(x, by, [&](std::size_t i) HWY_ATTR { return load(dT + i) * dtau_dT(i); });
        }
    }

    /// The mixture's derivative or speed of sound at the two-phase points, and `outside` at the others.
    const double* with_dome(const OutputStep& step, const double* outside, double* space) {
        if (!any_two_phase_) return outside;
        const auto slopes = [&](Variable x) HWY_ATTR { return Slopes{dome_slope(x, in_p), dome_slope(x, in_volume)}; };
        alignas(64) double inside[size];
        jacobian_ratio(slopes(step.variables.of), slopes(step.variables.wrt), slopes(step.variables.constant), inside);
        for (std::size_t i = 0; i < padded_; i += lanes) {
            V value = load(inside + i);
            if (step.kind == Kind::equilibrium_speed_sound) {
                // By the sign bit, since the square may be NaN.
                const hn::RebindToSigned<D> bits;
                const M negative = hn::RebindMask(D(), hn::Lt(hn::BitCast(bits, value), hn::Zero(bits)));
                value = hn::Sqrt(hn::IfThenElse(negative, number(not_a_number), value));
            }
            hn::Store(hn::IfThenElse(two_phase(i), value, load(outside + i)), D(), space + i);
        }
        return space;
    }

    const OutputJob& job_;
    QuantityBlock& block_;
    const std::size_t count_, padded_;
    bool failed_ = false, any_two_phase_ = false;
    std::uint64_t known_slopes_ = 0;
    alignas(64) double results_[max_interleaved][size], slopes_[plain_variable_count * coordinate_count][size];
};

}  // namespace

void write_outputs(const OutputJob& job) { BlockOutputs(job).run(); }

}  // namespace CoolProp::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace CoolProp::detail {

OutputKernel chosen_output_kernel() { return SVDSBTL_DISPATCH(write_outputs); }

}  // namespace CoolProp::detail
#endif

#pragma once
#include <algorithm>
#include <cstdint>
#include <functional>
#include <vector>

#include "CoolProp/svd/Chebyshev.h"

namespace CoolProp::region::detail {

/// Several functions of one variable, as Chebyshev series on shared pieces. A joint belongs to the piece below it.
struct ChebyshevPieces {
    std::size_t functions = 1, terms = 17;
    std::vector<double> joints;         ///< one more than there are pieces
    std::vector<double> coefficients;   ///< [piece][term][function]
    std::vector<std::uint8_t> trusted;  ///< per piece: whether the fit met its tolerance

    /// An error is measured in units of max(floor, share * the smallest |value| on the piece).
    struct Scale {
        double floor, share;
    };
    struct Goal {
        std::vector<Scale> scales;  ///< one for each function
        double wanted;              ///< a piece is halved until it meets this, or until halving stops helping
        double acceptable;          ///< a piece that ends above this is not trusted
        int degree = 16;
        /// If set, the error of the piece that starts at `low` is divided by this: for noise that varies in a known
        /// way.
        std::function<double(double low)> allowance{};
    };
    /// Writes the value of each function at x; false or a non-finite value where they are undefined.
    using Sampler = std::function<bool(double x, double* values)>;

    /// Fits between each two neighbours in `breaks`. Work is bounded: singular or noisy stretches end up not trusted.
    static ChebyshevPieces fit(const Sampler& sample, const std::vector<double>& breaks, const Goal& goal);

    [[nodiscard]] std::size_t piece_of(double x) const noexcept {
        return std::lower_bound(joints.begin() + 1, joints.end() - 1, x) - joints.begin() - 1;
    }
    [[nodiscard]] double reduced(std::size_t piece, double x) const noexcept {
        return ((x - joints[piece]) - (joints[piece + 1] - x)) / (joints[piece + 1] - joints[piece]);
    }
    [[nodiscard]] const double* series(std::size_t piece) const noexcept {
        return &coefficients[piece * terms * functions];
    }

    [[nodiscard]] double value(std::size_t piece, std::size_t function, double x) const noexcept {
        return svd::detail::chebyshev_sum(series(piece) + function, terms, reduced(piece, x), functions);
    }
    [[nodiscard]] double slope(std::size_t piece, std::size_t function, double x) const noexcept {
        const double dt = svd::detail::chebyshev_slope(series(piece) + function, terms, reduced(piece, x), functions);
        return 2 * dt / (joints[piece + 1] - joints[piece]);
    }
    [[nodiscard]] bool trusted_between(double low, double high) const noexcept {
        std::size_t first = piece_of(low);
        const std::size_t last = piece_of(high);
        if (first < last && joints[first + 1] == low) ++first;
        return std::all_of(&trusted[first], &trusted[last] + 1, [](std::uint8_t good) { return good != 0; });
    }
};

}  // namespace CoolProp::region::detail

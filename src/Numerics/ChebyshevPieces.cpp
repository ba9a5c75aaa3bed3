#include "CoolProp/region/ChebyshevPieces.h"

#include <deque>
#include <limits>

namespace CoolProp::region::detail {
namespace {

constexpr double unknown_error = std::numeric_limits<double>::max();
/// Keeps the error finite where a function and its scale both vanish.
constexpr double min_scale = 1e-100;

// Bounds on the work. A piece that one of them stops is marked as not trusted, so they cost coverage, never accuracy.

constexpr int max_depth = 24;
constexpr std::size_t max_pieces = 400;
/// Derived: in a piece narrower than this share of its position, the outermost nodes are only some tens of ulp apart.
constexpr double min_relative_width = 1e-12;
/// Halving divides the error of a smooth function by about 2^degree. If it leaves both halves above this share, what is
/// left is noise: a singular point would spoil only one of them.
constexpr double noise_ratio = 0.1;
/// An error above this many times the acceptable one is not taken for noise, but for detail that is not yet resolved.
constexpr double max_noise = 1e4;
/// From this depth on, noise ends the halving even where it is not acceptable.
constexpr int noise_depth = 9;

struct Piece {
    double low, high;
    int depth = 0;
    double error = unknown_error;
    bool any_defined = false;
    std::vector<double> coefficients{};
};

void fit_piece(Piece& piece, const ChebyshevPieces::Sampler& sample, const ChebyshevPieces::Goal& goal,
               const svd::detail::ChebyshevTransform& transform) {
    const std::size_t functions = goal.scales.size(), terms = goal.degree + 1;
    const std::vector<double> nodes = svd::detail::lobatto_nodes(goal.degree, piece.low, piece.high);
    std::vector<double> values(terms * functions);
    piece.coefficients.assign(terms * functions, 0.0);
    bool all_defined = true;
    for (std::size_t j = 0; j < terms; ++j) {
        double* row = &values[j * functions];
        const bool defined =
            sample(nodes[j], row) && std::all_of(row, row + functions, [](double v) { return std::isfinite(v); });
        // A piece with holes is a constant, so that it still tells roughly where the curve is.
        if (defined) std::copy(row, row + functions, piece.coefficients.begin());
        piece.any_defined |= defined;
        all_defined &= defined;
    }
    if (!all_defined) return;

    piece.error = 0;
    for (std::size_t f = 0; f < functions; ++f) {
        double smallest = unknown_error;
        for (std::size_t k = 0; k < terms; ++k) {
            piece.coefficients[k * functions + f] = transform.coefficient(k, &values[f], functions);
            smallest = std::min(smallest, std::abs(values[k * functions + f]));
        }
        const double scale = std::max({goal.scales[f].floor, goal.scales[f].share * smallest, min_scale});
        piece.error = std::max(piece.error, transform.tail(&values[f], functions) / scale);
    }
    if (goal.allowance) piece.error /= goal.allowance(piece.low);
}

}  // namespace

ChebyshevPieces ChebyshevPieces::fit(const Sampler& sample, const std::vector<double>& breaks, const Goal& goal) {
    const svd::detail::ChebyshevTransform transform(goal.degree);
    std::deque<Piece> waiting;
    std::vector<Piece> done;
    const auto fitted = [&](double low, double high, int depth) {
        Piece piece{low, high, depth};
        fit_piece(piece, sample, goal, transform);
        return piece;
    };
    for (std::size_t i = 1; i < breaks.size(); ++i) waiting.push_back(fitted(breaks[i - 1], breaks[i], 0));
    // Widest first, so that the budget is not spent on one bad spot.
    for (; !waiting.empty(); waiting.pop_front()) {
        Piece piece = std::move(waiting.front());
        const double middle = 0.5 * (piece.low + piece.high);
        const bool can_split = piece.depth < max_depth && done.size() + waiting.size() < max_pieces &&
                               piece.high - piece.low > min_relative_width * std::abs(middle);
        if (piece.error <= goal.wanted || !piece.any_defined || !can_split) {
            done.push_back(std::move(piece));
            continue;
        }
        Piece left = fitted(piece.low, middle, piece.depth + 1), right = fitted(middle, piece.high, piece.depth + 1);
        const bool noisy =
            std::min(left.error, right.error) > noise_ratio * piece.error && piece.error < max_noise * goal.acceptable;
        if (noisy && (piece.error <= goal.acceptable || piece.depth >= noise_depth)) {
            done.push_back(std::move(piece));
        } else {
            waiting.push_back(std::move(left));
            waiting.push_back(std::move(right));
        }
    }
    std::sort(done.begin(), done.end(), [](const Piece& a, const Piece& b) { return a.low < b.low; });

    ChebyshevPieces result;
    result.functions = goal.scales.size();
    result.terms = goal.degree + 1;
    result.joints.push_back(breaks.front());
    for (const Piece& piece : done) {
        result.joints.push_back(piece.high);
        result.coefficients.insert(result.coefficients.end(), piece.coefficients.begin(), piece.coefficients.end());
        result.trusted.push_back(piece.error <= goal.acceptable ? 1 : 0);
    }
    return result;
}

}  // namespace CoolProp::region::detail

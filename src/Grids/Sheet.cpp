#include "Grids/Sheet.h"

namespace CoolProp::detail::grid {

using sbtl::detail::require_sound;

namespace {

template <class Vector>
bool all_moderate(const Vector& values) {
    return std::all_of(values.begin(), values.end(), [](double value) { return moderate(value); });
}

/// The intervals of a row in the search index. More take cache, and fewer leave more cells to try; neither changes a
/// state.
constexpr int index_steps = 32;
static_assert((index_steps & (index_steps - 1)) == 0, "the bisection halves it");

/// The columns that a row and the next both store.
struct Overlap {
    int low, high;

    Overlap(const Sheet& sheet, int row)
        : low(std::max(sheet.first[row], sheet.first[row + 1])),
          high(std::min(sheet.end[row], sheet.end[row + 1]) - 1) {}
    [[nodiscard]] int column(int mark) const noexcept { return low + (high - low) * mark / index_steps; }
};

std::vector<double> search_index_of(const Sheet& sheet) {
    std::vector<double> search_index;
    for (int row = 0; row + 1 < sheet.across.count; ++row) {
        const Overlap overlap(sheet, row);
        for (int slot = 1; slot < slot_count; ++slot) {
            for (int mark = 0; mark <= index_steps; ++mark) {
                for (const int at : {row, row + 1})
                    search_index.push_back(overlap.low < overlap.high ? sheet.node(at, overlap.column(mark))[slot] : 0);
            }
        }
    }
    return search_index;
}

}  // namespace

bool Sheet::guess_column(int slot, double z, GridPosition& at) const noexcept {
    const double* marks =
        &search_index[static_cast<std::size_t>(at.row * (slot_count - 1) + slot - 1) * 2 * (index_steps + 1)];
    const auto excess = [&](int mark) {
        return marks[2 * mark] + at.across * (marks[2 * mark + 1] - marks[2 * mark]) - z;
    };
    const bool rising = excess(index_steps) > 0;
    if ((excess(0) > 0) == rising) return false;
    int mark = 0;
    for (int half = index_steps / 2; half > 0; half /= 2) mark += (excess(mark + half) > 0) == rising ? 0 : half;
    const Overlap overlap(*this, at.row);
    const double before = excess(mark), share = before / (before - excess(mark + 1));
    const int left = overlap.column(mark);
    at.column = std::min(left + static_cast<int>(share * (overlap.column(mark + 1) - left)), overlap.high - 1);
    return true;
}

std::size_t Sheet::index() {
    origins.clear();
    std::int32_t count = 0;
    for (int row = 0; row < across.count; ++row) {
        origins.push_back(count - first[row]);
        count += end[row] - first[row];
    }
    return count;
}

void Sheet::save(sbtl::detail::Record& record, const std::string& name) const {
    record.put(name + ".shape", std::vector<std::int32_t>{across.count, along.count, stencil.terms, slot_count});
    record.put(name + ".axes", std::vector<double>{across.start, across.step, along.start, along.step});
    record.put(name + ".first", first);
    record.put(name + ".end", end);
    record.put(name + ".nodes", nodes);
    record.put(name + ".errors", errors);
    record.put(name + ".branches", branches);
}

void Sheet::load(const sbtl::detail::Record& record, const std::string& name) {
    using Integers = std::vector<std::int32_t>;
    require_sound(
        record.get<Integers>(name + ".shape") == Integers{across.count, along.count, stencil.terms, slot_count},
        "its grid has another shape");
    const auto axes = record.get<std::vector<double>>(name + ".axes");
    require_sound(axes.size() == 4 && all_moderate(axes), "an axis is malformed");
    const auto set = [](Axis& axis, double start, double step) {
        require_sound(step > 1 / max_magnitude, "an axis is malformed");
        axis = {axis.var, axis.logarithmic, axis.count, start, step, 1 / step};
    };
    set(across, axes[0], axes[1]);
    set(along, axes[2], axes[3]);

    first = record.get<Integers>(name + ".first");
    end = record.get<Integers>(name + ".end");
    const std::size_t rows = across.count, cells = cell(across.count - 1, 0);
    require_sound(first.size() == rows && end.size() == rows, "its rows do not match its grid");
    for (std::size_t row = 0; row < rows; ++row)
        require_sound(0 <= first[row] && first[row] <= end[row] && end[row] <= along.count, "a row leaves the grid");

    nodes = record.get<AlignedVector<double>>(name + ".nodes");
    errors = record.get<std::vector<float>>(name + ".errors");
    branches = record.get<std::vector<std::uint8_t>>(name + ".branches");
    require_sound(nodes.size() == index() * stencil.terms * slot_count && all_moderate(nodes),
                  "its nodes are malformed");
    require_sound(errors.size() == cells && branches.size() == cells && all_moderate(errors),
                  "its cells are malformed");
    for (int row = 0; row + 1 < across.count; ++row) {
        const auto start = first.begin() + stencil.start(row), stop = end.begin() + stencil.start(row);
        const int low = *std::max_element(start, start + stencil.width);
        const int high = *std::min_element(stop, stop + stencil.width);
        for (int column = 0; column + 1 < along.count; ++column) {
            const int left = stencil.start(column);
            require_sound(!has_nodes({row, column, 0, 0}) || (left >= low && left + stencil.width <= high),
                          "a cell lacks its nodes");
        }
    }
    search_index = search_index_of(*this);
}

}  // namespace CoolProp::detail::grid

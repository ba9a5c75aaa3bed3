#include "Grids/GridTable.h"

#include <limits>

#include "Cache/CacheFile.h"
#include "Grids/GridSampler.h"
#include "Grids/Methods/Bicubic.h"
#include "Grids/Methods/Biquadratic.h"
#include "Grids/Methods/Taylor.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Parallel.h"
#include "Support/Warnings.h"
#include "Thermo/Derivatives/Partials.h"

namespace CoolProp::detail::grid {
namespace {

using sbtl::Source;
using sbtl::detail::Record;

constexpr const char* side_names[] = {"dense", "light"};

struct Scheme {
    const char* name;
    Stencil stencil;
    Slots (*value)(const Sheet&, const GridPosition&);
    double limit;  ///< of a cell's relative error in T and rho
};

const Scheme& scheme_of(GridMethod method) {
    static constexpr Scheme schemes[] = {{"BICUBIC", Bicubic::stencil, Bicubic::value, bicubic_limit},
                                         {"TTSE", Taylor::stencil, Taylor::value, quadratic_limit},
                                         {"SBTL", Biquadratic::stencil, Biquadratic::value, quadratic_limit}};
    return schemes[static_cast<int>(method)];
}

Pair pair_of(Kind kind) {
    return kind == Kind::PT ? Pair::PT : kind == Kind::DU ? Pair::DU : kind == Kind::DT ? Pair::DT : Pair::HP;
}

Sheet empty_sheet(const GridContext& context, Kind kind, SheetSide side, Stencil stencil) {
    const Axis p{Var::P, true, context.ny}, rho{Var::D, side == light, context.ny}, T{Var::T, true, context.nx};
    if (kind == Kind::PT) return {T, p, stencil};
    if (kind == Kind::DT) return {rho, T, stencil};
    if (kind == Kind::DU) return {rho, {Var::U, false, context.nx}, stencil};
    return {p, {Var::H, false, context.nx}, stencil};
}

Variable variable_of(Var var) {
    constexpr Variable variables[] = {Variable::T, Variable::p, Variable::rho, Variable::h, Variable::s, Variable::u};
    return variables[static_cast<int>(var)];
}

/// Fills one sheet from its samples, and tries each cell against the source.
class SheetBuilder {
  public:
    SheetBuilder(const Source& source, Kind kind, const Scheme& scheme, Sheet& sheet, Samples samples)
        : source_(source), kind_(kind), scheme_(scheme), sheet_(sheet), samples_(std::move(samples)) {}

    void run(int threads) {
        const int rows = sheet_.across.count, columns = sheet_.along.count;
        for (int row = 0; row < rows; ++row) {
            int first = 0, end = columns;
            while (first < end && !sample(row, first)) ++first;
            while (first < end && !sample(row, end - 1)) --end;
            sheet_.first.push_back(first);
            sheet_.end.push_back(end);
        }
        sheet_.nodes.resize(sheet_.index() * sheet_.stencil.terms * slot_count);
        sheet_.errors.assign(sheet_.cell(rows - 1, 0), Sheet::absent);
        sheet_.branches.resize(sheet_.errors.size());
        for_each_index(rows, threads, [this](std::size_t row) { fill_row(static_cast<int>(row)); });
        for_each_index(rows - 1, threads, [&](std::size_t row) {
            for (int column = 0; column + 1 < columns; ++column) try_cell(static_cast<int>(row), column);
        });
    }

  private:
    std::optional<Point>& sample(int row, int column) { return samples_[row * sheet_.along.count + column]; }

    [[nodiscard]] Slots slots_of(const Point& x) const {
        const sbtl::FluidConstants& fluid = source_.constants();
        switch (kind_) {
            case Kind::HP:
                return {x.T, std::log(x.rho), x.s, x.u()};
            case Kind::PT:
                return {x.h, std::log(x.rho), x.s, x.u()};
            case Kind::DU:
                return {x.T, x.p / x.rho, x.s, x.h};
            case Kind::DT:
                return {x.h, x.p / x.rho, x.s, x.u()};
            case Kind::derivatives:
                return {x.cv, x.dp_dT / x.rho, x.dp_drho, 0};
            default:
                return {fluid.has_viscosity ? std::log(source_.viscosity(x)) : 0,
                        fluid.has_conductivity ? std::log(source_.conductivity(x)) : 0, 0, 0};
        }
    }

    /// What each slot may be off by, in units of the scheme's limit.
    [[nodiscard]] Slots allowances(const Point& x) const {
        const double R = source_.constants().R, s = cp_per_R * R, h = s * x.T;
        const double pv = std::max(derived_allowance * std::abs(x.p) / x.rho, x.dp_drho);
        switch (kind_) {
            case Kind::HP:
                return {x.T, 1, s, h};
            case Kind::PT:
                return {h, 1, s, h};
            case Kind::DU:
                return {x.T, pv, s, h};
            case Kind::DT:
                return {h, pv, s, h};
            case Kind::derivatives:
                return {derived_allowance * x.cv, derived_allowance * std::max(std::abs(x.dp_dT) / x.rho, R),
                        derived_allowance * x.dp_drho, 1};
            default:
                return {derived_allowance, derived_allowance, 1, 1};
        }
    }

    /// The source's analytic derivatives with respect to the grid's coordinates, for HP and PT. Along an axis in ln a
    /// with the step k, z_x = k a dz/da and z_xx = (k a)^2 d2z/da2 + k z_x. For z = ln rho, each second derivative also
    /// loses the product of the two first ones.
    void fill_derivatives(const Point& point, double* node) const {
        const sbtl::FluidConstants& fluid = source_.constants();
        const sbtl::Curvature curvature = source_.curvature(point);
        const Axis &along = sheet_.along, &across = sheet_.across;
        const Variable x = variable_of(along.var), y = variable_of(across.var);
        const double per_x = along.step * (along.logarithmic ? point[along.var] : 1),
                     per_y = across.step * point[across.var];
        const Variable slots[] = {kind_ == Kind::HP ? Variable::T : Variable::h, Variable::rho, Variable::s,
                                  Variable::u};
        for (int index = 0; index < slot_count; ++index) {
            const Partial by_x{slots[index], x, y}, by_y{slots[index], y, x};
            const double ln = index == slot::volumetric ? 1 : 0, scale = index == slot::volumetric ? 1 / point.rho : 1;
            const auto second = [&](Partial inner, Partial outer) {
                return scale * second_partial(inner, outer, point, curvature, fluid);
            };
            const double z_x = scale * per_x * first_partial(by_x, point, curvature, fluid);
            const double z_y = scale * per_y * first_partial(by_y, point, curvature, fluid);
            double* z = node + index;
            z[term::z_x] = z_x;
            z[term::z_y] = z_y;
            z[term::z_xy] = per_x * per_y * second(by_x, by_y) - ln * z_x * z_y;
            if (sheet_.stencil.terms < Taylor::stencil.terms) continue;
            z[term::z_xx] =
                per_x * per_x * second(by_x, by_x) - ln * z_x * z_x + (along.logarithmic ? along.step * z_x : 0);
            z[term::z_yy] = per_y * per_y * second(by_y, by_y) - ln * z_y * z_y + across.step * z_y;
        }
    }

    /// A gap in a row repeats the node before it, so that the row can still be searched.
    void fill_row(int row) {
        const int size = sheet_.stencil.terms * slot_count;
        for (int column = sheet_.first[row]; column < sheet_.end[row]; ++column) {
            double* node = sheet_.nodes.data() + (sheet_.node(row, column) - sheet_.nodes.data());
            std::optional<Point>& point = sample(row, column);
            if (point) {
                std::copy_n(slots_of(*point).begin(), slot_count, node);
                if (size > slot_count) fill_derivatives(*point, node);
                if (std::all_of(node, node + size, [](double z) { return std::abs(z) < max_node_value; })) continue;
                point.reset();
                std::fill_n(node, size, 0.0);
            }
            if (column > sheet_.first[row]) std::copy_n(node - size, size, node);
        }
    }

    /// Every method's error peaks near the middles of the edges or of the cell. TTSE has a value on each side of these.
    void try_cell(int row, int column) {
        const Stencil stencil = sheet_.stencil;
        const std::optional<Point>& corner = sample(row, column);
        for (int k = 0; k < stencil.width * stencil.width; ++k) {
            const auto& node =
                sample(stencil.start(row) + k / stencil.width, stencil.start(column) + k % stencil.width);
            if (!corner || !node || node->branch != corner->branch) return;
        }
        // A cell stores its equation in a byte. One of a user's source that does not fit is left to the source.
        if (!corner || corner->branch < 0 || corner->branch > std::numeric_limits<std::uint8_t>::max()) return;
        constexpr double trials[5][2] = {{0.5, 0.5}, {0, 0.5}, {0.5, 0}, {1, 0.5}, {0.5, 1}};
        const int sides = stencil.terms == Taylor::stencil.terms ? 4 : 1;
        double worst = 0, share_of_limit = 0;
        for (const auto& [y, x] : trials) {
            const auto truth = solve_near(source_, sheet_, row + y, column + x, *corner, last_step_at_trials);
            if (!truth) return;
            const Slots exact = slots_of(*truth), allowed = allowances(*truth);
            for (int side = 0; side < sides; ++side) {
                const Slots z =
                    scheme_.value(sheet_, {row, column, y - jump_offset * (side >> 1), x - jump_offset * (side & 1)});
                for (int slot = 0; slot < slot_count; ++slot) {
                    const double error = std::abs(z[slot] - exact[slot]) / allowed[slot];
                    if (!(error < max_start_error)) return;
                    share_of_limit = std::max(share_of_limit, error / scheme_.limit);
                }
                worst = std::max(worst, std::abs(z[slot::volumetric] - exact[slot::volumetric]));
            }
        }
        sheet_.errors[sheet_.cell(row, column)] =
            share_of_limit <= trial_share ? static_cast<float>(worst) : Sheet::start_only;
        sheet_.branches[sheet_.cell(row, column)] = static_cast<std::uint8_t>(corner->branch);
    }

    const Source& source_;
    Kind kind_;
    const Scheme& scheme_;
    Sheet& sheet_;
    Samples samples_;
};

Record build(const Source& source, Kind kind, const Scheme& scheme, GridTable sheets, int threads) {
    span_axes(source, sheets);
    Record record;
    Samples stable;
    for (const SheetSide side : {dense, light}) {
        Sheet& sheet = sheets[side];
        if (side == dense || sheet.across.var == Var::D) stable = sample_grid(source, pair_of(kind), sheet, threads);
        SheetBuilder(source, kind, scheme, sheet, continue_side(source, sheet, side, stable)).run(threads);
        sheet.save(record, side_names[side]);
    }
    return record;
}

bool has_usable_cell(const Sheet& sheet) {
    return std::any_of(sheet.errors.begin(), sheet.errors.end(), [](float error) { return error >= 0; });
}

}  // namespace

const char* name_of(GridMethod method) noexcept { return scheme_of(method).name; }

std::unique_ptr<GridTable> open_table(const GridContext& context, Kind kind) {
    constexpr const char* kind_names[] = {"HP", "PT", "DU", "DT", "derivatives", "transport"};
    const Source& source = context.cache.source();
    const bool shared = kind >= Kind::derivatives;
    const Scheme& scheme = scheme_of(shared ? GridMethod::sbtl : context.method);
    const GridTable empty{empty_sheet(context, kind, dense, scheme.stencil),
                          empty_sheet(context, kind, light, scheme.stencil)};
    auto table = std::make_unique<GridTable>(empty);
    const std::string part =
        text("{}-{}-{}x{}", shared ? "grid" : scheme.name, kind_names[static_cast<int>(kind)], context.nx, context.ny);
    context.cache.file(part, "", ".bin.z")
        .load_or_build(
            [&] {
                const int threads = context.before_build();
                return build(source, kind, scheme, empty, source.constants().concurrent ? threads : 1);
            },
            [&](const Record& record) {
                for (const SheetSide side : {dense, light}) (*table)[side].load(record, side_names[side]);
            });
    if (!has_usable_cell((*table)[dense]) && !has_usable_cell((*table)[light])) {
        warn(text("No cell of the table {} of {} is accurate enough, so its source answers instead. Use a finer grid.",
                  part, source.constants().name));
    }
    return table;
}

}  // namespace CoolProp::detail::grid

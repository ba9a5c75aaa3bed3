#include "Grids/GridTable.h"

#include <filesystem>

#include "Cache/CacheFile.h"
#include "CoolProp/Configuration.h"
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
    Slots (*value)(const Sheet&, const Place&);
    double limit;  ///< of a cell's relative error in T and rho
};

const Scheme& scheme_of(GridMethod method) {
    static constexpr Scheme schemes[] = {{"BICUBIC", Bicubic::stencil, Bicubic::value, 1e-5},
                                         {"TTSE", Taylor::stencil, Taylor::value, 1e-4},
                                         {"SBTL", Biquadratic::stencil, Biquadratic::value, 1e-4}};
    return schemes[static_cast<int>(method)];
}

Pair pair_of(Kind kind) {
    return kind == Kind::PT ? Pair::PT : kind == Kind::DU ? Pair::DU : kind == Kind::DT ? Pair::DT : Pair::HP;
}

Sheet empty_sheet(const GridContext& context, Kind kind, Side side, Stencil stencil) {
    const Axis p{Var::P, true, context.ny}, rho{Var::D, side == light, context.ny}, T{Var::T, true, context.nx};
    if (kind == Kind::PT) return {T, p, stencil};
    if (kind == Kind::DT) return {rho, T, stencil};
    if (kind == Kind::DU) return {rho, {Var::U, false, context.nx}, stencil};
    return {p, {Var::H, false, context.nx}, stencil};
}

parameters key_of(Var var) {
    constexpr parameters keys[] = {iT, iP, iDmass, iHmass, iSmass, iUmass};
    return keys[static_cast<int>(var)];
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

    /// What each slot may be off by, in units of the scheme's limit. A heat capacity is some ten times R.
    [[nodiscard]] Slots allowances(const Point& x) const {
        const double R = source_.constants().R, s = 10 * R, h = s * x.T;
        const double pv = std::max(10 * std::abs(x.p) / x.rho, x.dp_drho);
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
                return {10 * x.cv, 10 * std::max(std::abs(x.dp_dT) / x.rho, R), 10 * x.dp_drho, 1};
            default:
                return {10, 10, 1, 1};
        }
    }

    /// The source's analytic derivatives with respect to the grid's coordinates, for HP and PT.
    void fill_derivatives(const Point& x, double* node) const {
        const sbtl::FluidConstants& fluid = source_.constants();
        const sbtl::Curvature curvature = source_.curvature(x);
        const Axis &along = sheet_.along, &across = sheet_.across;
        const parameters t = key_of(along.var), v = key_of(across.var);
        const double per_t = along.step * (along.logarithmic ? x[along.var] : 1), per_v = across.step * x[across.var];
        const parameters keys[] = {kind_ == Kind::HP ? iT : iHmass, iDmass, iSmass, iUmass};
        for (int slot = 0; slot < slot_count; ++slot) {
            const Partial by_t{keys[slot], t, v}, by_v{keys[slot], v, t};
            const double ln = keys[slot] == iDmass ? 1 : 0, scale = keys[slot] == iDmass ? 1 / x.rho : 1;
            const auto second = [&](Partial inner, Partial outer) {
                return scale * second_partial(inner, outer, x, curvature, fluid);
            };
            const double z_t = scale * per_t * first_partial(by_t, x, curvature, fluid);
            const double z_v = scale * per_v * first_partial(by_v, x, curvature, fluid);
            double* z = node + slot;
            z[4] = z_t;
            z[8] = z_v;
            z[12] = per_t * per_v * second(by_t, by_v) - ln * z_t * z_v;
            if (sheet_.stencil.terms < Taylor::stencil.terms) continue;
            z[16] = per_t * per_t * second(by_t, by_t) - ln * z_t * z_t + (along.logarithmic ? along.step * z_t : 0);
            z[20] = per_v * per_v * second(by_v, by_v) - ln * z_v * z_v + across.step * z_v;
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
                if (std::all_of(node, node + size, [](double z) { return std::abs(z) < 1e20; })) continue;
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
        constexpr double trials[5][2] = {{0.5, 0.5}, {0, 0.5}, {0.5, 0}, {1, 0.5}, {0.5, 1}};
        const int sides = stencil.terms == Taylor::stencil.terms ? 4 : 1;
        double worst = 0, share_of_limit = 0;
        for (const auto& [v, t] : trials) {
            const auto truth = solve_near(source_, sheet_, row + v, column + t, *corner, 1e-7);
            if (!truth) return;
            const Slots exact = slots_of(*truth), allowed = allowances(*truth);
            for (int side = 0; side < sides; ++side) {
                const Slots z = scheme_.value(sheet_, {row, column, v - 1e-12 * (side >> 1), t - 1e-12 * (side & 1)});
                for (int slot = 0; slot < slot_count; ++slot) {
                    const double error = std::abs(z[slot] - exact[slot]) / allowed[slot];
                    if (!(error < 0.01)) return;
                    share_of_limit = std::max(share_of_limit, error / scheme_.limit);
                }
                worst = std::max(worst, std::abs(z[1] - exact[1]));
            }
        }
        // A fifth is kept back for the points between the trials.
        sheet_.errors[sheet_.cell(row, column)] = share_of_limit <= 0.8 ? static_cast<float>(worst) : Sheet::rough;
        sheet_.branches[sheet_.cell(row, column)] = static_cast<std::uint8_t>(corner->branch);
    }

    const Source& source_;
    Kind kind_;
    const Scheme& scheme_;
    Sheet& sheet_;
    Samples samples_;
};

Record build(const Source& source, Kind kind, const Scheme& scheme, GridTable sheets) {
    const int threads = source.constants().concurrent ? thread_count(SVDSBTL_SAMPLING_THREADS) : 1;
    span_axes(source, sheets);
    Record record;
    Samples stable;
    for (const Side side : {dense, light}) {
        Sheet& sheet = sheets[side];
        if (side == dense || sheet.across.var == Var::D) stable = sample_grid(source, pair_of(kind), sheet, threads);
        SheetBuilder(source, kind, scheme, sheet, continue_side(source, sheet, side, stable)).run(threads);
        sheet.save(record, side_names[side]);
    }
    return record;
}

void check_room(const std::string& directory) {
    namespace fs = std::filesystem;
    double gigabytes = 0;
    std::error_code error, unreadable;
    for (fs::directory_iterator it(fs::u8path(directory), error); !error && it != fs::directory_iterator();
         it.increment(error)) {
        const std::uintmax_t size = it->file_size(unreadable);
        if (!unreadable) gigabytes += static_cast<double>(size) / (1 << 30);
    }
    const double limit = get_config_double(MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB);
    if (gigabytes <= limit) return;
    const std::string message = text(
        "The tables in \"{}\" take {:.3g} GB, and MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB is {}. At 1.5 times that, no more "
        "are built. Delete some, or raise the limit.",
        directory, gigabytes, limit);
    if (gigabytes >= 1.5 * limit) throw DirectorySizeError(message);
    warn(message);
}

}  // namespace

const char* name_of(GridMethod method) noexcept { return scheme_of(method).name; }

std::unique_ptr<GridTable> open_table(const GridContext& context, Kind kind) {
    constexpr const char* kind_names[] = {"HP", "PT", "DU", "DT", "derivatives", "transport"};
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
                check_room(context.cache.folder().path);
                return build(context.cache.source(), kind, scheme, empty);
            },
            [&](const Record& record) {
                for (const Side side : {dense, light}) (*table)[side].load(record, side_names[side]);
            });
    return table;
}

}  // namespace CoolProp::detail::grid

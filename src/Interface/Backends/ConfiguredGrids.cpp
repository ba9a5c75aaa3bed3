#include "Interface/Backends/ConfiguredGrids.h"

#include <filesystem>

#include "Interface/Backends/TableDirectory.h"
#include "Support/System/Paths.h"
#include "Support/Text/Text.h"
#include "Support/Warnings.h"

namespace CoolProp::detail {
namespace {

/// One more than the widest stencil reads.
constexpr long long min_nodes_each_way = 4;
/// Bounds the memory: at TTSE's 192 bytes a node, a sheet then takes 384 MB.
constexpr long long max_nodes = 2'000'000;
/// A folder this many times its limit takes no more tables.
constexpr double refusal_factor = 1.5;

void check_room(const std::string& directory) {
    namespace fs = std::filesystem;
    double gigabytes = 0;
    std::error_code error, unreadable;
    for (fs::directory_iterator it(native_path(directory), error); !error && it != fs::directory_iterator();
         it.increment(error)) {
        const std::uintmax_t size = it->file_size(unreadable);
        if (!unreadable) gigabytes += static_cast<double>(size) / (1 << 30);
    }
    const double limit = get_config_double(MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB);
    if (gigabytes <= limit) return;
    const std::string message = text(
        "The tables in \"{}\" take {:.3g} GB, and MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB is {}. At {} times that, no more "
        "are built. Delete some, or raise the limit.",
        directory, gigabytes, limit, refusal_factor);
    if (gigabytes >= refusal_factor * limit) throw DirectorySizeError(message);
    warn(message);
}

}  // namespace

grid::GridContext configured_grid(std::shared_ptr<const sbtl::Source> source, GridMethod method) {
    const int nx = get_config_int(TABULAR_NX), ny = get_config_int(TABULAR_NY);
    if (std::min(nx, ny) < min_nodes_each_way || static_cast<long long>(nx) * ny > max_nodes) {
        throw ValueError(
            text("TABULAR_NX = {} and TABULAR_NY = {}, but a grid needs at least {} nodes each way and may have {} in "
                 "all. For more accuracy use SVDSBTL.",
                 nx, ny, min_nodes_each_way, max_nodes));
    }
    sbtl::detail::CacheFolder folder = table_folder(ALTERNATIVE_TABLES_DIRECTORY, "Tables");
    if (!folder.path.empty()) folder.path += "/svdsbtl";
    const auto before_build = [path = folder.path] {
        check_room(path);
        return thread_count(SVDSBTL_SAMPLING_THREADS);
    };
    return {{std::move(source), std::move(folder)}, method, nx, ny, before_build};
}

}  // namespace CoolProp::detail

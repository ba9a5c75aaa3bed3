// The cache reader behind its checksum. Arrays that were tampered with may give wrong numbers, but nothing worse.
#include <zlib.h>

#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

#include "Grids/GridTable.h"
#include "Grids/Methods/Bicubic.h"
#include "Grids/Methods/Biquadratic.h"
#include "Targets.h"
#include "Tests/Sweep.h"
#include "Tiles/Build/Builder.h"
#include "Tiles/Lookup/Table.h"

using namespace CoolProp;
using namespace CoolProp::sbtl::detail;
using sbtl::Pair;
using sbtl::Var;
namespace fs = std::filesystem;
namespace grid = CoolProp::detail::grid;

namespace {

Bytef* as_bytes(std::string& bytes) { return reinterpret_cast<Bytef*>(bytes.data()); }

std::string deflated(std::string plain) {
    uLongf size = compressBound(plain.size());
    std::string file(size, '\0');
    compress2(as_bytes(file), &size, as_bytes(plain), plain.size(), 0);
    return file.substr(0, size);
}

/// A real file's key, and its arrays by name and type.
struct Original {
    std::string key;
    Record record;
    std::vector<std::pair<std::string, std::string>> arrays;

    explicit Original(std::string file) {
        uLongf size = 1 << 23;
        std::string plain(size, '\0');
        uncompress(as_bytes(plain), &size, as_bytes(file), file.size());
        plain.resize(size);
        // In MessagePack, the key is a str 8, and an array is a fixstr and then a fixarray of its type and its bytes.
        const std::size_t start = plain.find("\xa3key\xd9") + 5;
        key = plain.substr(start + 1, static_cast<unsigned char>(plain[start]));
        record = Record::unpack(file, key);
        for (std::size_t end = 0; (end = plain.find("\x92\xa3<", end + 1)) != std::string::npos;) {
            std::size_t first = end;
            while (static_cast<unsigned char>(plain[first - 1]) < 0xa0) --first;
            const std::string name = plain.substr(first, end - first);
            if (record.has(name)) arrays.emplace_back(name, plain.substr(end + 3, 2));
        }
    }
};

std::string bytes_of(const fs::path& file) {
    std::ostringstream bytes;
    bytes << std::ifstream(file, std::ios::binary).rdbuf();
    return bytes.str();
}

/// Twelve bytes of input.
struct Edit {
    std::uint8_t array, action;
    std::uint16_t place;
    unsigned char value[8];
};

template <class T>
void apply(const Edit& edit, const std::string& name, Record& record) {
    auto values = record.get<std::vector<T>>(name);
    if (values.empty()) return;
    // A long array is edited all along, and not only at its start.
    const std::size_t at = edit.place * (values.size() / 65536 + 1) % values.size();
    using Limits = std::numeric_limits<T>;
    const T extremes[] = {0, 1, Limits::max(), Limits::lowest(), Limits::quiet_NaN(), Limits::infinity()};
    const T odd = extremes[edit.value[0] % std::size(extremes)];
    switch (edit.action % 8) {
        case 0:
            std::memcpy(&values[at], edit.value, sizeof(T));
            break;
        case 1:
            values[at] = odd;
            break;
        case 2:
            std::fill(values.begin() + at, values.end(), odd);
            break;
        case 3:
            values.resize(at);
            break;
        case 4:
            values.resize(values.size() + edit.value[0]);
            break;
        case 5:
            std::swap(values[at], values[(at + edit.value[0]) % values.size()]);
            break;
        default:
            reinterpret_cast<unsigned char*>(&values[at])[edit.value[0] % sizeof(T)] ^= 1U << edit.value[1] % 8;
    }
    record.put(name, values);
}

Record edited(const Original& original, const std::string& edits) {
    Record record = original.record;
    for (std::size_t at = 0; at + sizeof(Edit) <= std::min(edits.size(), 8 * sizeof(Edit)); at += sizeof(Edit)) {
        Edit edit{};
        std::memcpy(&edit, &edits[at], sizeof edit);
        const auto& [name, type] = original.arrays[edit.array % original.arrays.size()];
        static const std::map<std::string, void (*)(const Edit&, const std::string&, Record&)> by_type{
            {"f8", apply<double>},        {"f4", apply<float>},        {"u8", apply<std::uint64_t>},
            {"u4", apply<std::uint32_t>}, {"i4", apply<std::int32_t>}, {"u1", apply<std::uint8_t>}};
        by_type.at(type)(edit, name, record);
    }
    return record;
}

/// Small real tables, each built when an input first needs it.
class Specimens {
  public:
    Specimens() { fs::create_directories(folder_); }
    ~Specimens() {
        std::error_code ignored;
        fs::remove_all(folder_, ignored);
    }
    Specimens(const Specimens&) = delete;
    Specimens& operator=(const Specimens&) = delete;

    void read_table(Pair pair, bool fixed_grid, const std::string& edits) {
        TableContext context =
            context_of(fixed_grid ? R"({"tolerance":1e-2,"grid":{"NT":6,"NR":6,"rank":3}})" : R"({"tolerance":1e-2})");
        const std::string file = context.file_of(pair, Group::state).path();
        const auto saturation = SaturationTable::open(context.cache);
        auto& original = tables_[{pair, fixed_grid}];
        if (!original) {
            const Table built(context, saturation, pair);
            original.emplace(bytes_of(file));
        }
        std::ofstream(file, std::ios::binary) << edited(*original, edits).pack(original->key);
        context.builder = nullptr;  // so that a file which is refused throws, and is not built again
        const Table table(context, saturation, pair);

        std::vector<double> a, b;
        for (const sbtl::State& state : states_) {
            const double first = state[vars_of(pair).first], second = state[vars_of(pair).second];
            Lookup lookup;
            if (!table.look_up_quickly(first, second, lookup)) table.look_up_carefully(first, second, lookup, nullptr);
            a.push_back(state[table.layout().primary]);
            b.push_back(state[table.layout().secondary]);
        }
        Block block;
        const unsigned state_outputs = mask_of(Quantity::w) - 1;
        chosen_kernels().block(table.kernel_table(0), a.data(), b.data(), Block::size, state_outputs, block);
    }

    template <class Method>
    void read_sheet(GridMethod method, const std::string& edits) {
        auto& [sheet, original] = sheets_[method];
        if (!original) {
            sheet = (*grid::open_table({cache_in(folder_), method, 20, 20}, grid::Kind::HP))[grid::light];
            Record record;
            sheet->save(record, "light");
            original.emplace(record.pack(std::string(40, 'k')));
        }
        grid::Sheet loaded = *sheet;
        loaded.load(edited(*original, edits), "light");
        for (const sbtl::State& state : states_) {
            grid::GridPosition at{};
            if (!loaded.locate(state.point.p, state.point.h, at)) continue;
            if (loaded.usable(at)) sum_ += Method::value(loaded, at)[0];
            if (loaded.guess_column(2, state.point.s, at) && loaded.usable(at))
                sum_ += Method::invert(loaded, at, 2, state.point.s);
        }
    }

    /// This one is read from its file, and so is built again if it is refused.
    void read_saturation(const std::string& edits) {
        const fs::path folder = folder_ / "saturation";
        if (!line_) {
            const SaturationTable built(cache_in(folder));
            line_file_ = *fs::directory_iterator(folder);
            line_.emplace(bytes_of(line_file_));
        }
        std::ofstream(line_file_, std::ios::binary) << edited(*line_, edits).pack(line_->key);
        const SaturationTable table(cache_in(folder));
        for (const sbtl::State& state : states_) {
            sbtl::State found;
            table.at_p(state.point.p, found.saturation);
            table.at_T(state.point.T, found.saturation);
            if (state.two_phase()) table.two_phase({Var::D, state.point.rho, Var::U, state.point.u()}, found);
        }
    }

  private:
    [[nodiscard]] SourceCache cache_in(const fs::path& folder) const { return {source_, {folder.string(), "", ""}}; }
    [[nodiscard]] TableContext context_of(const char* options) const {
        return {cache_in(folder_), nullptr, TableOptions::parse(options, {}), sampling_builder([] { return 1; })};
    }

    fs::path folder_ = fs::temp_directory_path() / ("svdsbtl-fuzz-" + std::to_string(std::random_device()())),
             line_file_;
    std::shared_ptr<const sbtl::Source> source_ = CoolProp::make_source("HEOS", "R245fa");
    std::vector<sbtl::State> states_ = sweep::random_states(*source_, Block::size);
    std::map<std::pair<Pair, bool>, std::optional<Original>> tables_;
    std::map<GridMethod, std::pair<std::optional<grid::Sheet>, std::optional<Original>>> sheets_;
    std::optional<Original> line_;
    double sum_ = 0;  ///< keeps the compiler from dropping the lookups
};

}  // namespace

void fuzz::cache(const std::string& input) {
    if (input.empty()) return;
    static Specimens specimens;
    const std::string rest = input.substr(1);
    try {
        switch (input[0]) {
            case 'm':
                (void)Record::unpack(deflated(rest), "key");
                return;
            case 'h':
                return specimens.read_table(Pair::HP, false, rest);
            case 'u':
                return specimens.read_table(Pair::DU, false, rest);
            case 's':
                return specimens.read_table(Pair::HS, false, rest);
            case 'g':
                return specimens.read_table(Pair::PT, true, rest);
            case 'b':
                return specimens.read_sheet<grid::Bicubic>(GridMethod::bicubic, rest);
            case 'q':
                return specimens.read_sheet<grid::Biquadratic>(GridMethod::sbtl, rest);
            case 'l':
                return specimens.read_saturation(rest);
            default:
                (void)Record::unpack(input, "key");
        }
    } catch (const UnableToLoadError&) {
        // CacheFile takes either of these as a reason to build again.
    } catch (const std::invalid_argument&) {
    }
}

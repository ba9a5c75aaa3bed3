#include "Support.h"

#include <ctime>
#include <fstream>
#include <random>
#include <sstream>

#include "Sources/Helmholtz/Library/EmbeddedRecords.h"
#include "Support/Text/Json.h"
#include "Support/Text/JsonWriter.h"
#include "Support/Text/Text.h"

using namespace CoolProp;

Scratch::Scratch() {
    std::random_device entropy;
    path_ = fs::temp_directory_path() / text("svdsbtl-test-{:08x}{:08x}", entropy(), entropy());
    if (!fs::create_directory(path_)) throw std::runtime_error("Cannot make " + path_.u8string());
    fs::permissions(path_, static_cast<fs::perms>(0755));
}

Scratch::~Scratch() {
    std::error_code ignored;
    fs::permissions(path_, fs::perms::owner_all, ignored);
    for (const auto& entry : fs::recursive_directory_iterator(path_, ignored))
        fs::permissions(entry, fs::perms::owner_all, ignored);
    fs::remove_all(path_, ignored);
}

std::vector<fs::path> Scratch::files() const {
    std::vector<fs::path> found;
    for (const auto& entry : fs::recursive_directory_iterator(path_)) {
        if (!entry.is_directory()) found.push_back(entry);
    }
    std::sort(found.begin(), found.end());
    return found;
}

fs::path Scratch::file_with(const std::string& part) const {
    for (const fs::path& file : files()) {
        if (mentions(file.filename().u8string(), part)) return file;
    }
    throw std::runtime_error("No file's name holds " + part);
}

std::string bytes_of(const fs::path& file) {
    std::ostringstream bytes;
    bytes << std::ifstream(file, std::ios::binary).rdbuf();
    return bytes.str();
}

void write_file(const fs::path& file, const std::string& bytes) { std::ofstream(file, std::ios::binary) << bytes; }

double thread_seconds() {
#ifdef _MSC_VER
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
#else
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
#endif
}

void use_folder(const fs::path& folder) {
    set_config_string(ALTERNATIVE_SVDTABLES_DIRECTORY, folder.u8string());
    set_config_string(ALTERNATIVE_TABLES_DIRECTORY, folder.u8string());
    set_config_int(TABULAR_NX, 30);
    set_config_int(TABULAR_NY, 30);
}

StatePointer small_state(const std::string& backend, const std::string& fluid) {
    const char* options = mentions(backend, "SVDSBTL") ? R"({"tolerance":1e-3,"pmin":2e5,"pmax":2e6})" : "";
    return StatePointer(AbstractState::factory(backend, fluid, options));
}

std::string answers_of(const AbstractState& state) {
    constexpr std::size_t count = 60;
    double h[count], p[count], T[count], out[2 * count];
    int status[count];
    Random random(1);
    for (std::size_t k = 0; k < count; ++k) {
        sbtl::State exact;
        p[k] = random.uniform(3e5, 1.5e6);
        state.source().flash(sbtl::Pair::PQ, p[k], 0.5, sbtl::Phase::not_imposed, exact, nullptr);
        h[k] = exact.point.h + random.uniform(-0.65, 0.65) * (exact.saturation.vapour.h - exact.saturation.liquid.h);
        state.source().flash(sbtl::Pair::HP, h[k], p[k], sbtl::Phase::not_imposed, exact, nullptr);
        T[k] = exact.point.T;
    }
    const parameters outputs[] = {iT, iDmass};
    state.fast_evaluate(HmassP_INPUTS, h, p, count, outputs, 2, out, 2 * count, status, count);
    std::string digits;
    for (std::size_t k = 0; k < count; ++k) {
        if (!(std::abs(out[2 * k] / T[k] - 1) < 1e-3)) throw ValueError(text("T is {}, not {}", out[2 * k], T[k]));
        digits += text("{} {} ", out[2 * k], out[2 * k + 1]);
    }
    return "answers " + std::to_string(std::hash<std::string>()(digits));
}

std::string answers_in(const fs::path& folder, const std::string& backend, const std::string& fluid) {
    use_folder(folder);
    return answers_of(*small_state(backend, fluid));
}

std::string record_named(const std::string& name) {
    const auto record = detail::Json::parse(detail::embedded_record("R245fa.json"));
    return text("{{\n\"INFO\": {{\"NAME\": {}}},\n\"EOS\": {}\n}}\n", detail::JsonValue(name).dump(),
                record["EOS"].dump());
}

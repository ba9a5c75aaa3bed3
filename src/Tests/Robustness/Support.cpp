#include "Support.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <ctime>
#include <fstream>
#include <sstream>

#include "Sources/Helmholtz/Library/EmbeddedRecords.h"
#include "Support/Text/Json.h"
#include "Support/Text/JsonWriter.h"
#include "Support/Text/Text.h"

using namespace CoolProp;

FileSystem& file_system() {
    static auto* const shared =
        new (mmap(nullptr, sizeof(FileSystem), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0)) FileSystem{};
    return *shared;
}

extern "C" int lockf(int file, int /*command*/, off_t /*length*/) {
    if (file_system().without_locks) {
        errno = ENOLCK;
        return -1;
    }
    struct flock whole = {};
    whole.l_type = F_WRLCK;
    return fcntl(file, F_SETLK, &whole);
}

extern "C" int rename(const char* from, const char* to) noexcept {
    if (file_system().dies_before_rename.exchange(false)) raise(SIGKILL);
    ++file_system().renames;
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

Child::Child(const std::function<std::string()>& work) {
    file_system();
    int ends[2];
    if (pipe(ends) != 0 || (id_ = fork()) < 0) throw std::runtime_error("There is no room for a child process");
    pipe_ = ends[0];
    if (id_ > 0) {
        close(ends[1]);
        return;
    }
    // Catch2's handlers would report from the child as well.
    for (const int number : {SIGABRT, SIGFPE, SIGSEGV, SIGILL, SIGTERM}) std::signal(number, SIG_DFL);
    alarm(120);
    std::string result;
    if (const std::string error = error_of([&] { result = work(); }); !error.empty()) result = "threw: " + error;
    _exit(write(ends[1], result.data(), result.size()) == static_cast<ssize_t>(result.size()) ? 0 : 1);
}

Child::~Child() {
    if (id_ > 0) {
        kill();
        waitpid(id_, nullptr, 0);
    }
    close(pipe_);
}

void Child::kill() const { ::kill(id_, SIGKILL); }

std::string Child::result() {
    std::string result;
    char block[4096];
    for (ssize_t count = 0; (count = read(pipe_, block, sizeof block)) > 0;) result.append(block, count);
    int status = 0;
    waitpid(std::exchange(id_, 0), &status, 0);
    if (WIFSIGNALED(status)) return text("signal {}", WTERMSIG(status));
    return status == 0 ? result : text("exit {}", WEXITSTATUS(status));
}

Scratch::Scratch() {
    std::string pattern = (fs::temp_directory_path() / "svdsbtl-test-XXXXXX").string();
    if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("Cannot make " + pattern);
    path_ = pattern;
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
        if (mentions(file.filename().string(), part)) return file;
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
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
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

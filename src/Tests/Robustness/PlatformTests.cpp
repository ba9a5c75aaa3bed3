// What each operating system does in its own way: locks, renames, and the letters of a path. Nothing here forks, so it
// runs on Windows too. A second process is this program again, with one of the hidden cases.
#include <deque>
#include <fstream>
#include <thread>

#include "Cache/CacheFile.h"
#include "Cache/SharedFolder.h"
#include "CoolProp/detail/strings.h"
#include "Environment.h"
#include "Support.h"
#include "Support/System/Environment.h"

#ifdef _WIN32
#include <process.h>
#else
#include <spawn.h>
#include <sys/wait.h>
extern "C" char** environ;  // NOLINT(readability-redundant-declaration): macOS declares it in no header
#endif

using namespace CoolProp;
using namespace std::chrono_literals;
using detail::environment_variable;
using detail::native_path;
using sbtl::detail::BuildLock;
using sbtl::detail::Record;
using sbtl::detail::write_atomically;

namespace {

/// This program, running the case with that tag on a folder.
class Process {
  public:
    Process(const std::string& tag, const fs::path& folder) {
        set_environment("SVDSBTL_TEST_FOLDER", folder.u8string());
#ifdef _WIN32
        id_ = _wspawnl(_P_NOWAIT, native_path(THIS_PROGRAM).c_str(), L"test", native_path(tag).c_str(), nullptr);
#else
        std::vector<std::string> words = strsplit(EMULATOR THIS_PROGRAM "|" + tag, '|');
        std::vector<char*> arguments(words.size() + 1, nullptr);
        for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
        if (pid_t id = 0; posix_spawnp(&id, arguments[0], nullptr, nullptr, arguments.data(), environ) == 0) id_ = id;
#endif
        REQUIRE(id_ != -1);
    }

    /// Waits for it to end.
    [[nodiscard]] bool succeeded() const {
        int status = -1;
#ifdef _WIN32
        _cwait(&status, id_, 0);
#else
        waitpid(static_cast<pid_t>(id_), &status, 0);
#endif
        return status == 0;
    }

  private:
    std::intptr_t id_ = -1;
};

fs::path given_folder() { return native_path(environment_variable("SVDSBTL_TEST_FOLDER").value()); }

/// Ends a second process at once: no destructor runs, and Catch2 prints nothing.
[[noreturn]] void finish(bool success) { std::_Exit(success ? 0 : 1); }

/// False if it has not come about in two minutes.
bool eventually(const std::function<bool()>& condition) {
    const auto deadline = std::chrono::steady_clock::now() + 2min;
    while (!condition()) {
        if (std::chrono::steady_clock::now() > deadline) return false;
        std::this_thread::sleep_for(5ms);
    }
    return true;
}

/// A folder with a foreign name.
fs::path foreign_folder(const Scratch& scratch) {
    fs::path folder = scratch.path() / native_path(foreign_name);
    fs::create_directory(folder);
    return folder;
}

constexpr int racers = 4;

}  // namespace

TEST_CASE("A second process: holds a lock until it is told to die", "[.hold-lock]") {
    BuildLock lock(given_folder() / "lock");
    const bool taken = lock.try_take();
    write_file(given_folder() / "taken", "");
    finish(eventually([] { return fs::exists(given_folder() / "die"); }) && taken);
}

TEST_CASE("A lock keeps another process out, until its holder dies", "[platform]") {
    const Scratch scratch;
    const fs::path folder = foreign_folder(scratch);
    const Process holder("[hold-lock]", folder);
    REQUIRE(eventually([&] { return fs::exists(folder / "taken"); }));
    {
        BuildLock lock(folder / "lock");
        CHECK(!lock.try_take());
        write_file(folder / "die", "");
        CHECK(holder.succeeded());
        CHECK(eventually([&] { return lock.try_take(); }));
        CHECK(fs::exists(folder / "lock"));
    }
    CHECK(!fs::exists(folder / "lock"));
    CHECK(BuildLock(folder / "missing" / "lock").try_take());  // where none can be had, nobody waits
}

TEST_CASE("A second process: loads or builds a file", "[.race]") {
    const fs::path folder = given_folder();
    const auto sign = [&](const char* list) { std::ofstream(folder / list, std::ios::app) << 'x'; };
    const std::string me = environment_variable("SVDSBTL_TEST_RANK").value();
    const std::vector<double> values(1000, 0.1);
    const auto build = [&] {
        sign("builders");
        // The build lasts until every process has found the file missing, or is about to.
        for (int rank = 0; rank < racers; ++rank) eventually([&] { return fs::exists(folder / std::to_string(rank)); });
        std::this_thread::sleep_for(200ms);
        Record record;
        record.put("values", values);
        return record;
    };
    bool right = false;
    write_file(folder / me, "");
    sbtl::detail::CacheFile{{(folder / "cache").u8string(), "", ""}, "table", "key"}.load_or_build(
        build, [&](const Record& record) { right = record.get<std::vector<double>>("values") == values; });
    finish(right && get_global_param_string("warnstring").empty());
}

TEST_CASE("Of several processes that need a file, one builds it", "[platform]") {
    const Scratch scratch;
    const fs::path folder = foreign_folder(scratch);
    std::deque<Process> ranks;
    for (int rank = 0; rank < racers; ++rank) {
        set_environment("SVDSBTL_TEST_RANK", std::to_string(rank));
        ranks.emplace_back("[race]", folder);
    }
    for (const Process& rank : ranks) CHECK(rank.succeeded());
    CHECK(bytes_of(folder / "builders") == "x");
    CHECK(std::distance(fs::directory_iterator(folder / "cache"), {}) == 1);
}

TEST_CASE("A file is replaced whole, even while it is being read", "[platform]") {
    const Scratch scratch;
    const fs::path file = foreign_folder(scratch) / "table";
    const std::string first("one\n\r\n\x1a\0two", 11), second(100000, 'b');  // text mode would change the first
    REQUIRE(!write_atomically(file, first));
    CHECK(bytes_of(file) == first);

    std::ifstream reader(file, std::ios::binary);
    std::string seen;
    SECTION("by a reader that soon finishes") {
        std::thread reading([&] {
            std::this_thread::sleep_for(50ms);
            seen.assign(std::istreambuf_iterator<char>(reader), {});
            reader.close();
        });
        const std::error_code error = write_atomically(file, second);
        reading.join();
        CHECK(!error);
        CHECK(seen == first);
        CHECK((bytes_of(file) == second));
    }
    SECTION("by one that never does") {
        const std::error_code error = write_atomically(file, second);
#ifdef _WIN32
        CHECK(error == std::errc::permission_denied);
        CHECK(bytes_of(file) == first);
#else
        CHECK(!error);
        CHECK((bytes_of(file) == second));
#endif
        seen.assign(std::istreambuf_iterator<char>(reader), {});
        CHECK(seen == first);
    }
    CHECK(scratch.files().size() == 1);
}

TEST_CASE("A second process: uses tables where its environment says", "[.environment]") {
    set_config_int(TABULAR_NX, 30);
    set_config_int(TABULAR_NY, 30);
    for (const char* backend : {"SVDSBTL&IF97", "BICUBIC&IF97"}) answers_of(*small_state(backend, "Water"));
    finish(get_global_param_string("warnstring").empty());
}

TEST_CASE("Tables are kept in a folder with any letters, which the environment names", "[platform]") {
    const char* const variables[] = {"HOME", "USERPROFILE", "COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY",
                                     "COOLPROP_ALTERNATIVE_TABLES_DIRECTORY"};
    const std::string way = GENERATE("USERPROFILE", "COOLPROP_");
    CAPTURE(way);
    const SavedConfiguration configuration;  // this reads the environment before it changes
    const Scratch scratch;
    const fs::path folder = foreign_folder(scratch);
    std::vector<std::string> before;
    for (const char* variable : variables) {
        before.push_back(environment_variable(variable).value_or(""));
        set_environment(variable, mentions(variable, way) ? folder.u8string() : "");
    }
    CHECK(Process("[environment]", folder).succeeded());
    const std::vector<fs::path> files = scratch.files();
    const auto old = fs::file_time_type::clock::now() - 24h;
    for (const fs::path& file : files) fs::last_write_time(file, old);
    CHECK(Process("[environment]", folder).succeeded());
    for (std::size_t i = 0; i < before.size(); ++i) set_environment(variables[i], before[i]);

    CHECK(files.size() >= 2);
    CHECK(scratch.files() == files);
    for (const fs::path& file : files) {
        CHECK(mentions(file.u8string(), foreign_name));
        CHECK((fs::last_write_time(file) < old + 1h));  // loaded, and not written again
    }
}

TEST_CASE("Options are read from a file with any letters in its path", "[platform]") {
    const Scratch scratch;
    const fs::path file = foreign_folder(scratch) / "options.json";
    const auto error = [&] {
        return error_of([&] { StatePointer(AbstractState::factory("SVDSBTL&IF97", "Water", "@" + file.u8string())); });
    };
    CHECK(mentions(error(), foreign_name));
    write_file(file, R"({"tolerance": 0.5})");
    CHECK(mentions(error(), "from 1e-08 to 0.01"));
}

TEST_CASE("A path is given to C and Fortran libraries in a form that they can open", "[platform]") {
    const Scratch scratch;
    const fs::path file = foreign_folder(scratch) / "new.txt";
    const std::string narrow = detail::narrow_path(file.u8string()).value();
    std::FILE* opened = std::fopen(narrow.c_str(), "w");
    REQUIRE(opened != nullptr);
    std::fclose(opened);
    CHECK(fs::exists(file));

    // The other way: a C program's own path need not be UTF-8. Every Western code page has this letter.
    const fs::path western = scratch.path() / native_path("Jürgen");
    write_file(western, "text");
    CHECK(bytes_of(native_path(detail::narrow_path(western.u8string()).value())) == "text");
}

// One cache for many processes, on a disk that cannot be trusted. Each process here starts with no table in memory.
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <csignal>
#include <deque>
#include <map>
#include <thread>

#include "AlteredSource.h"
#include "Cache/SourceCache.h"
#include "Support.h"
#include "Support/Text/Text.h"

using namespace CoolProp;
using sbtl::detail::CacheFile;
using sbtl::detail::Record;

namespace {

const char* const svd = "SVDSBTL&HEOS";
const char* const grid = "BICUBIC&HEOS";

/// A new process's answers, and the number of files that it wrote.
std::pair<std::string, int> run(const fs::path& folder, const std::string& backend, const char* fluid = "R245fa") {
    make_source("HEOS", fluid);  // once, for all children
    file_system().renames = 0;
    std::string answers = in_child([&] { return answers_in(folder, backend, fluid); });
    return {answers, file_system().renames};
}

std::string right_answers(const std::string& backend) {
    static std::map<std::string, std::string> known;
    if (known.count(backend) == 0) known[backend] = run(Scratch().path(), backend).first;
    REQUIRE(known[backend].rfind("answers", 0) == 0);
    return known[backend];
}

/// Uses both kinds of table, after `prepare` has spoiled the disk. Counts the warnings as Python would show them.
void check_runs_from_memory(const std::function<void()>& prepare, int warnings = 1) {
    const std::string expected = text("{} {} {}", right_answers(svd), right_answers(grid), warnings);
    CHECK(expected == in_child([&] {
              get_global_param_string("warnstring");
              prepare();
              std::string answers, warned;
              for (const char* backend : {svd, grid}) {
                  answers += answers_of(*small_state(backend)) + ' ';
                  warned += get_global_param_string("warnstring");
              }
              small_state(svd)->update(PT_INPUTS, 1e6, 300);
              warned += get_global_param_string("warnstring");
              int count = 0;
              for (std::size_t at = 0; (at = warned.find("cannot be saved", at + 1)) != std::string::npos;) ++count;
              return answers + std::to_string(count);
          }));
}

void make_read_only(const fs::path& folder) {
    for (const auto& entry : fs::recursive_directory_iterator(folder))
        fs::permissions(entry, static_cast<fs::perms>(0555));
    fs::permissions(folder, static_cast<fs::perms>(0555));
}

/// Permissions do not bind root.
void become_nobody() {
    if (geteuid() == 0 && setuid(65534) != 0) throw std::runtime_error("Cannot give up root");
}

void use_home(const char* home) {
    use_folder("");
    unsetenv("USERPROFILE");
    home != nullptr ? setenv("HOME", home, 1) : unsetenv("HOME");
}

std::string deflated(const std::string& plain) {
    uLongf size = compressBound(plain.size());
    std::string file(size, '\0');
    compress(reinterpret_cast<Bytef*>(file.data()), &size, reinterpret_cast<const Bytef*>(plain.data()), plain.size());
    return file.substr(0, size);
}

std::string inflated(const std::string& file) {
    uLongf size = 1 << 22;
    std::string plain(size, '\0');
    REQUIRE(uncompress(reinterpret_cast<Bytef*>(plain.data()), &size, reinterpret_cast<const Bytef*>(file.data()),
                       file.size()) == Z_OK);
    return plain.substr(0, size);
}

std::string flipped(std::string bytes, std::size_t at, int bit = 0) {
    bytes.at(at) = static_cast<char>(bytes[at] ^ (1 << bit));
    return bytes;
}

}  // namespace

TEST_CASE("Of sixteen cold processes one builds each file, and all agree", "[cache]") {
    const std::string backend = GENERATE(svd, grid), expected = right_answers(backend);
    const bool locks = GENERATE(true, false);
    CAPTURE(backend, locks);
    const Scratch cache;
    file_system().renames = 0;
    file_system().without_locks = !locks;
    std::deque<Child> ranks;
    for (int rank = 0; rank < 16; ++rank) ranks.emplace_back([&] { return answers_in(cache.path() / "a/b", backend); });
    for (Child& rank : ranks) CHECK(rank.result() == expected);
    file_system().without_locks = false;

    int tables = 0;
    for (const fs::path& file : cache.files()) {
        CHECK(!mentions(file.string(), ".tmp"));
        tables += file.extension() != ".lock" ? 1 : 0;
    }
    CHECK((locks ? file_system().renames == tables : file_system().renames >= tables));
    CHECK(run(cache.path() / "a/b", backend) == std::pair(expected, 0));
}

TEST_CASE("A builder killed at any moment misleads and blocks nobody", "[cache]") {
    const std::string backend = GENERATE(svd, grid), expected = right_answers(backend);
    const auto start = std::chrono::steady_clock::now();
    run(Scratch().path(), backend);
    const auto whole_build = std::chrono::steady_clock::now() - start;
    for (int eighths = 0; eighths < 8; ++eighths) {
        CAPTURE(backend, eighths);
        const Scratch cache;
        const auto build = [&] { return answers_in(cache.path(), backend); };
        Child victim(build), waiter(build);
        std::this_thread::sleep_for(whole_build * eighths / 8);
        victim.kill();
        CHECK(waiter.result() == expected);
        CHECK(run(cache.path(), backend) == std::pair(expected, 0));
    }
}

TEST_CASE("A file that a killed writer left is not read, and is cleared away", "[cache]") {
    const std::string expected = right_answers(svd);
    const Scratch cache;
    file_system().dies_before_rename = true;
    REQUIRE(run(cache.path(), svd).first == text("signal {}", SIGKILL));
    const fs::path leftover = cache.file_with(".tmp");
    fs::resize_file(leftover, fs::file_size(leftover) / 2);
    fs::last_write_time(leftover, fs::last_write_time(leftover) - std::chrono::hours(2));
    const auto [answers, written] = run(cache.path(), svd);
    CHECK(answers == expected);
    CHECK(written == static_cast<int>(cache.files().size()));
}

TEST_CASE("A killed builder's lock does not live on in a process that it forked", "[cache]") {
    const Scratch cache;
    const CacheFile file{{cache.path().string(), "", ""}, "table", "key"};
    int hold[2];
    REQUIRE(pipe(hold) == 0);
    Child builder([&] {
        const auto fork_and_die = [&] {
            close(hold[1]);
            if (char byte = 0; fork() == 0) _exit(static_cast<int>(read(hold[0], &byte, 1)));
            write_file(cache.path() / "forked", "");
            raise(SIGKILL);
            return Record();
        };
        file.load_or_build(fork_and_die, [](const Record&) {});
        return "";
    });
    while (!fs::exists(cache.path() / "forked")) std::this_thread::yield();
    CHECK(in_child([&] {
              alarm(20);
              file.load_or_build([] { return Record(); }, [](const Record&) {});
              return "built";
          }) == "built");
    for (const int end : hold) close(end);
}

TEST_CASE("Where nothing can be saved, tables run from memory with one warning", "[cache]") {
    const Scratch home;
    SECTION("no home") {
        check_runs_from_memory([] { use_home(nullptr); });
    }
    SECTION("a file in the place of the home folder") {
        write_file(home.path() / "file", "");
        check_runs_from_memory([&] { use_home((home.path() / "file").c_str()); });
    }
    SECTION("a read-only home, and a missing one") {
        make_read_only(home.path());
        for (const fs::path& folder : {home.path(), home.path() / "missing"}) {
            check_runs_from_memory([&] {
                use_home(folder.c_str());
                become_nobody();
            });
        }
        CHECK(home.files().empty());
    }
    SECTION("no room, as under ulimit -f") {
        check_runs_from_memory([&] {
            use_home(home.path().c_str());
            const rlimit room{100, 100};
            setrlimit(RLIMIT_FSIZE, &room);
        });
        CHECK(home.files().empty());
    }
}

TEST_CASE("A read-only cache that was built beforehand is used", "[cache]") {
    const Scratch cache;
    REQUIRE(in_child([&] {
                for (const char* backend : {svd, grid}) answers_in(cache.path(), backend);
                small_state(svd)->update(PT_INPUTS, 1e6, 300);
                return "built";
            }) == "built");
    make_read_only(cache.path());
    // Any build would warn that it cannot be saved.
    const auto as_nobody = [&] {
        use_folder(cache.path());
        become_nobody();
    };
    check_runs_from_memory(as_nobody, 0);
}

TEST_CASE("A damaged or foreign file is built again", "[cache]") {
    const std::string backend = GENERATE(svd, grid), expected = right_answers(backend);
    const Scratch cache, other;
    run(cache.path(), backend);
    run(other.path(), backend, "Propane");
    const std::vector<fs::path> files = cache.files(), foreign = other.files();
    REQUIRE(files.size() == foreign.size());
    for (std::size_t i = 0; i < files.size(); ++i) {
        const std::string good = bytes_of(files[i]), plain = inflated(good), version = "svdsbtl_format";
        using namespace std::string_literals;
        const std::pair<const char*, std::string> spoiled[] = {
            {"empty", ""},
            {"truncated", good.substr(0, good.size() - 1)},
            {"zeros", std::string(good.size(), '\0')},
            {"a flipped bit", flipped(good, good.size() / 2)},
            {"a bit flipped before compression", deflated(flipped(plain, plain.size() - 3))},
            {"another fluid's", bytes_of(foreign[i])},
            {"another part's", bytes_of(files[(i + 1) % files.size()])},
            {"another format version", deflated(flipped(plain, plain.find(version) + version.size(), 6))},
            {"compressed MessagePack of another program", deflated("\x93\xa4SVDS\x12\x81\xa1x\x90"s)}};
        for (const auto& [how, bytes] : spoiled) {
            CAPTURE(files[i], how);
            write_file(files[i], bytes);
            CHECK(run(cache.path(), backend) == std::pair(expected, 1));
            CHECK((bytes_of(files[i]) == good));
        }
    }
}

TEST_CASE("A pipe, a folder or a dangling link under a table's name does no harm", "[cache]") {
    const std::string expected = right_answers(svd);
    const Scratch cache;
    run(cache.path(), svd);
    const std::vector<fs::path> files = cache.files();
    for (const fs::path& file : files) fs::remove(file);
    REQUIRE(mkfifo(files.at(0).c_str(), 0666) == 0);
    REQUIRE(mkfifo((files[0].string() + ".lock").c_str(), 0666) == 0);
    fs::create_directory(files.at(1));
    for (const char* ending : {"", ".lock"}) fs::create_symlink(cache.path() / "target", files.at(2).string() + ending);
    CHECK(run(cache.path(), svd).first == expected);
    CHECK(!fs::exists(cache.path() / "target"));
    for (const char* ending : {"", ".lock"}) fs::remove(files[2].string() + ending);
}

TEST_CASE("No cut and no flipped bit changes what a file gives", "[cache]") {
    Random random(2);
    std::vector<double> values(40);
    for (double& value : values) value = random.uniform();
    Record record;
    record.put("values", values);
    const std::string file = record.pack("key");
    int misread = 0;
    for (std::size_t at = 0; at < file.size(); ++at) {
        misread += error_of([&] { Record::unpack(file.substr(0, at), "key"); }).empty() ? 1 : 0;
        for (int bit = 0; bit < 8; ++bit) {
            // The stream has a few bits of padding.
            error_of([&] {
                const Record read = Record::unpack(flipped(file, at, bit), "key");
                ++misread;
                misread -= read.get<std::vector<double>>("values") == values ? 1 : 0;
            });
        }
    }
    CHECK(misread == 0);
}

TEST_CASE("Changed fluid data never loads the old table", "[cache]") {
    const std::string backend = GENERATE(svd, grid), original = record_named("Edited");
    const Scratch cache;
    const auto with = [&](const std::vector<std::string>& records) {
        return in_child([&] {
            set_config_bool(OVERWRITE_FLUIDS, true);
            std::string answers;
            for (const std::string& record : records) {
                add_fluids_as_JSON("HEOS", record);
                answers = answers_in(cache.path(), backend, "Edited");
            }
            return answers;
        });
    };
    const std::string before = with({original});
    const std::size_t files = cache.files().size();
    std::string edited = original;
    edited.replace(edited.find("0.057506623"), 11, "0.057506624");
    const std::string after = with({original, edited});
    CHECK(mentions(after, "answers"));
    CHECK(after != before);
    CHECK(cache.files().size() == 2 * files);
    CHECK(with({edited}) == after);
}

TEST_CASE("A fluid's name cannot lead out of the cache folder", "[cache]") {
    for (const char* name : {"../up", "/root", "a\\b", "C:x"})
        CHECK(mentions(error_of([&] { add_fluids_as_JSON("HEOS", record_named(name)); }), "NAME"));

    // REFPROP's fluids may be named by a path.
    using namespace std::string_literals;
    for (const std::string& name : {"../../up"s, "/a/b"s, "..\\up"s, ".."s, "a\0/b"s, std::string(5000, 'x')}) {
        const auto source = std::make_shared<AlteredSource>(make_source("IF97", "Water"));
        source->own_constants().name = source->own_constants().source = name;
        const std::string file = sbtl::detail::SourceCache(source, {"cache", "", ""}).file("part", "", ".z").name;
        CHECK(file.find_first_of("/\\:\0"s) == std::string::npos);
        CHECK((file[0] != '.' && file.size() < 200));
    }

    const Scratch outer;
    CHECK(mentions(in_child([&] {
                       add_fluids_as_JSON("HEOS", record_named(".."));
                       answers_in(outer.path() / "cache", grid, "..");
                       return answers_in(outer.path() / "cache", svd, "..");
                   }),
                   "answers"));
    CHECK(!outer.files().empty());
    for (const fs::path& file : outer.files()) CHECK(*file.lexically_relative(outer.path()).begin() == "cache");
}

// The limits that Web/reference/guarantees.md states, and what a long run costs.
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>
#include <zlib.h>

#include "Cache/Record.h"
#include "CoolProp/CoolPropLib.h"
#include "Support.h"
#include "Support/Text/Json.h"
#include "Support/Text/Text.h"

using namespace CoolProp;
using sbtl::detail::Record;

namespace {

/// A field of /proc/self/status, in bytes.
double memory(const std::string& field) {
    const std::string status = bytes_of("/proc/self/status");
    return 1024 * std::stod(status.substr(status.find(field + ':') + field.size() + 1));
}

/// The work's result in a process that may take 10 s of CPU time, and 512 MiB more than it has.
std::string under_caps(const std::function<std::string()>& work) {
    return in_child([&] {
        const auto bytes = static_cast<rlim_t>(memory("VmSize")) + (rlim_t{512} << 20);
        const rlimit space{bytes, bytes}, time{10, 10};
        if (setrlimit(RLIMIT_AS, &space) != 0 || setrlimit(RLIMIT_CPU, &time) != 0) return std::string("no caps");
        return work();
    });
}

void check_refused(const std::function<void()>& action, const std::string& limit) {
    const std::string result = under_caps([&] {
        action();
        return "accepted";
    });
    CAPTURE(limit, result);
    CHECK((mentions(result, "threw") && mentions(result, limit) && result.size() < 600));
}

void check_refused(const std::string& options, const std::string& limit) {
    check_refused([&] { answers_of(*StatePointer(AbstractState::factory("SVDSBTL&IF97", "Water", options))); }, limit);
}

std::string repeated(const std::string& piece, std::size_t count) {
    std::string all;
    while (count-- > 0) all += piece;
    return all;
}

/// A zlib stream of zeros that never ends. After a full flush a block stands alone, and so can be repeated.
std::string bomb(std::size_t mebibytes) {
    std::string zeros(1 << 20, '\0'), out(1 << 12, '\0');
    z_stream stream{};
    deflateInit(&stream, 9);
    stream.next_in = reinterpret_cast<Bytef*>(zeros.data());
    stream.avail_in = zeros.size();
    stream.next_out = reinterpret_cast<Bytef*>(out.data());
    stream.avail_out = out.size();
    deflate(&stream, Z_FULL_FLUSH);
    out.resize(stream.total_out);
    deflateEnd(&stream);
    return out.substr(0, 2) + repeated(out.substr(2), mebibytes);
}

}  // namespace

TEST_CASE("Options past a limit are refused at once", "[limits]") {
    check_refused(R"({"tolerance":1e-300})", "from 1e-08 to 0.01");
    check_refused(R"({"tolerance":0.5})", "from 1e-08 to 0.01");
    check_refused(R"({"grid":{"NT":1e18}})", "to 100000");
    check_refused(R"({"grid":{"NT":100000,"NR":100000}})", "4000000 nodes");
    check_refused(R"({"grid":{"NT":1500,"NR":1500,"rank":1500}})", "32 MB");
    check_refused(
        [] {
            set_config_int(TABULAR_NX, 50000);
            set_config_int(TABULAR_NY, 50000);
            answers_of(*small_state("BICUBIC&IF97", "Water"));
        },
        "2000000");
    for (const auto key : {SVDSBTL_BATCH_THREADS, SVDSBTL_SAMPLING_THREADS})
        check_refused([key] { set_config_int(key, 1000000); }, "1024");
}

TEST_CASE("JSON past a limit is refused at once, wherever it is read", "[limits]") {
    for (const std::string& deep : {repeated("[", 1000000), repeated(R"({"a":)", 100000)}) {
        check_refused(deep, "64 levels");
        check_refused([&] { add_fluids_as_JSON("HEOS", deep); }, "64 levels");
        check_refused([&] { set_config_as_json_string(deep); }, "64 levels");
        check_refused([&] { AbstractState::deserialize(deep); }, "64 levels");
    }
    check_refused("[" + repeated("0,", 2000001), "2000000 values");
    check_refused([] { add_fluids_as_JSON("HEOS", std::string((64 << 20) + 1, ' ')); }, "67108864 bytes");
    const Scratch folder;
    write_file(folder.path() / "huge.json", "");
    fs::resize_file(folder.path() / "huge.json", std::uintmax_t{8} << 30);
    check_refused("@" + (folder.path() / "huge.json").string(), "67108864 bytes");
}

TEST_CASE("A cache file that is too large, or swells, is refused and built again", "[limits]") {
    check_refused([] { Record::unpack(bomb(600), "key"); }, "unpacks to more than the limit");

    const Scratch cache;
    const auto answers = [&] { return answers_in(cache.path(), "SVDSBTL&IF97", "Water"); };
    const std::string expected = under_caps(answers);
    REQUIRE(mentions(expected, "answers"));
    const fs::path file = cache.file_with("HmassP");
    write_file(file, bomb(50));
    CHECK(under_caps(answers) == expected);
    for (const std::uintmax_t size : {Record::max_bytes - 1, 8 * Record::max_bytes}) {
        fs::resize_file(file, size);
        CHECK(under_caps(answers) == expected);
    }
}

TEST_CASE("A batch's time is in proportion to its points, and it takes no memory beyond its buffers", "[limits]") {
    const Scratch cache;
    const std::string result = in_child([&] {
        use_folder(cache.path());
        const StatePointer state = small_state("SVDSBTL&IF97", "Water");
        constexpr std::size_t most = 10'000'000;
        std::vector<double> h(most), p(most), T(most);
        std::vector<int> status(most);
        Random random(4);
        for (std::size_t k = 0; k < most; ++k) {
            h[k] = random.uniform(1.8e4, 6e4);
            p[k] = random.uniform(3e5, 1.5e6);
        }
        // Molar inputs need converting, and so some scratch space.
        const auto seconds = [&](std::size_t count) {
            const double start = thread_seconds();
            state->fast_evaluate(HmolarP_INPUTS, h.data(), p.data(), count, {{iT}}, T.data(), most, status.data(),
                                 most);
            return thread_seconds() - start;
        };
        seconds(10'000);
        const double before = memory("VmHWM"), tenth = seconds(most / 10), ratio = seconds(most) / tenth;
        const double grown = memory("VmHWM") - before;
        // One byte a point would be 10 MB, and a quadratic cost a ratio of 100.
        const bool good = grown < 2e6 && ratio < 30 && std::count(status.begin(), status.end(), 0) == most;
        return text("{}: {:.1f} times as long, and {} bytes more", good ? "good" : "bad", ratio, grown);
    });
    CAPTURE(result);
    CHECK(mentions(result, "good"));
}

TEST_CASE("A million constructions leak nothing", "[limits]") {
    const SavedConfiguration saved;
    const Scratch cache;
    use_folder(cache.path());
    const auto construct = [](int count) {
        const char* backends[] = {"HEOS", "IF97", "SVDSBTL&IF97", "BICUBIC&IF97", "TTSE&IF97", "SBTL&IF97"};
        for (int k = 0; k < count; k += 2) {
            const char* backend = backends[k / 2 % 6];
            StatePointer(AbstractState::factory(backend, "Water"))->update(PQ_INPUTS, 1e5, 0.5);
            long error = 0;
            char message[200];
            AbstractState_free(AbstractState_factory(k % 1000 == 0 ? "IF97?{" : backend, "Water", &error, message, 200),
                               &error, message, 200);
        }
    };
    const auto held = [] {
        const struct mallinfo2 heap = mallinfo2();
        return static_cast<double>(heap.uordblks + heap.hblkhd);
    };
    const auto open_files = [] { return std::distance(fs::directory_iterator("/proc/self/fd"), {}); };
    construct(1000);
    const auto files = open_files();
    const double before = held();
    construct(1'000'000);
    // The smallest block, lost at each of the thousand failures alone, would be 32,000 bytes.
    CHECK(held() - before < 16000);
    CHECK(open_files() == files);
}

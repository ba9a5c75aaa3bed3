// JSON, text files, names, configuration and warnings.
#include <filesystem>
#include <fstream>
#include <thread>

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

#include <atomic>

#include "Catch.h"
#include "CoolProp/CoolProp.h"
#include "Support/Text/Json.h"
#include "Support/Text/JsonWriter.h"
#include "Support/Text/TextFile.h"
#include "Support/Warnings.h"

using namespace CoolProp;
using namespace std::string_literals;
using detail::Json;

namespace {

std::string parse_error(const std::string& text) {
    return error_of([&] { Json::parse(text, "options"); });
}

std::string utf16(const std::u16string& text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text)
        for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8}) bytes += static_cast<char>(unit >> shift);
    return bytes;
}

}  // namespace

TEST_CASE("The canonical form sorts keys and reads back exactly", "[json]") {
    const std::string canonical =
        Json::parse(R"( {"b": [1.0, 0.10, -0.0, 1E300], "a": {"y": null, "x": "\"\n"}} )").dump();
    CHECK(canonical == R"({"a":{"x":"\"\n","y":null},"b":[1,0.1,0,1e+300]})");
    CHECK(Json::parse(canonical).dump() == canonical);
}

TEST_CASE("Written JSON quotes its strings and keeps integers whole", "[json]") {
    using detail::JsonValue;
    JsonValue json = JsonValue::object({{"z", JsonValue::array({std::size_t{3}, 1e6, 0.1, JsonValue::real(2)})},
                                        {"a\"", "\\\n\xff"},
                                        {"parsed", Json::parse("[true]")}});
    json.set("none", JsonValue::array({JsonValue(), std::nan(""), false, JsonValue::object()}));
    CHECK(json.dump() == R"({"a\"":"\\\n)"
                         "\xef\xbf\xbd"
                         R"(","none":[null,null,false,{}],"parsed":[true],"z":[3,1000000,0.1,2.0]})");
}

TEST_CASE("A JSON error names the place", "[json]") {
    CHECK(mentions(parse_error("{\r\n \"\xc3\xa9\": tru }"), "options: malformed JSON at line 2, column 10"));
    CHECK(mentions(parse_error(""), "line 1, column 1"));
    CHECK(mentions(parse_error("{}\0x"s), "column 3"));
    CHECK(mentions(parse_error("[1e999]"), "overflow"));
    CHECK(mentions(parse_error(R"({"grid": {"NT": 1, "NT": 2}})"), "grid.NT is given twice"));
    CHECK(mentions(parse_error(std::string(100000, '[')), "limit of 64 levels"));

    const Json json = Json::parse(R"({"EOS": [{"n": [1, "2"], "d": 1.5}]})")["EOS"][0];
    CHECK(mentions(error_of([&] { return json["n"].as_numbers(); }), "EOS[0].n[1] must be a number, not \"2\""));
    CHECK(mentions(error_of([&] { return json["d"].as_integer(1, 9); }), "from 1 to 9, not 1.5"));
    CHECK(mentions(error_of([&] { return json["t"]; }), "EOS[0] lacks the key \"t\""));
    CHECK(mentions(error_of([&] { json.allow_only({"n"}); }), "EOS[0].d is an unknown key; the keys are n"));
}

TEST_CASE("A file reads the same however it was saved", "[json]") {
    const std::string plain = "[\"\xc3\xa9\xf0\x9f\x92\xa7\",\n1]";
    const std::u16string wide = u"[\"\u00e9\U0001f4a7\",\r\n1]";
    const std::string path = "saved-\xc3\xa9.json";
    for (const std::string& bytes : {plain, "\xef\xbb\xbf" + plain, utf16(wide, false), utf16(wide, true),
                                     utf16(u"\ufeff" + wide, false), utf16(u"\ufeff" + wide, true)}) {
        std::ofstream(std::filesystem::u8path(path), std::ios::binary) << bytes;
        CHECK(detail::read_text_file(path) == plain);
    }
    std::filesystem::remove(std::filesystem::u8path(path));
    CHECK(mentions(error_of([&] { detail::read_text_file(path); }), "Cannot read"));
    CHECK(mentions(error_of([&] { detail::read_text_file("."); }), "Cannot read"));
    CHECK(mentions(parse_error("\xff\xfe\x00\xd8"s), "surrogate"));
}

TEST_CASE("Options do not confuse the split of a fluid string", "[names]") {
    const auto split = [](const std::string& given) {
        std::string backend, fluid;
        extract_backend(given, backend, fluid);
        return backend + " / " + fluid;
    };
    CHECK(split("Water") == "? / Water");
    CHECK(split("REFPROP-Water") == "REFPROP / Water");
    CHECK(split("SVDSBTL&HEOS?@a::b::Water") == "SVDSBTL&HEOS?@a::b / Water");
    CHECK(split("SVDSBTL&HEOS::Water?@a::b") == "SVDSBTL&HEOS / Water?@a::b");
    CHECK(split("Water?@a::b") == "? / Water?@a::b");

    std::vector<double> fractions;
    CHECK(extract_fractions("Water?{\"bbox\":[1]}", fractions) == "Water?{\"bbox\":[1]}");
    CHECK(fractions.empty());
    CHECK(extract_fractions("A[.25]&B[0.75]", fractions) == "A&B");
    CHECK(fractions == std::vector<double>{0.25, 0.75});
    CHECK(format("%s %.2f", "x", 1.5) == "x 1.50");
    CHECK(strsplit("a||b|", '|') == std::vector<std::string>{"a", "", "b", ""});
}

TEST_CASE("format prints what printf prints, and takes a std::string", "[names]") {
    std::string (*const plain)(const char*, ...) = format;
    const auto same = [&](const char* pattern, auto... arguments) {
        CHECK(format(pattern, arguments...) == plain(pattern, arguments...));
    };
    for (const double x : {0.0, -1.5, 1e-5, 123456.789, 1e21, 2.5, HUGE_VAL})
        same("%g|%e|%f|%10.3g|%-+9.0f|%0.16g|%G|%08.2e", x, x, x, x, x, x, x, std::min(x, 1e300));
    same("%d %5i %-3u %x %X %o %c %% %*d %.*f", -1, 2, 3U, -1, 255, 8, 'a', 4, 5, 2, 0.5F);
    same("%ld %lld %zu %Lg %d %d %d", -1L, 1LL << 40, std::size_t{7}, 0.25L, true, 'a', iT);
    same("%s|%6s|%-6s|%.2s|%p", "a", "b", "c", "defg", static_cast<const void*>(&plain));

    const std::string name = "Water";
    CHECK(format("fluid %s, %7s, %s", name, name + "!", std::string_view("ab", 1)) == "fluid Water,  Water!, a");
    CHECK(format("%Lg %d", 0.5, std::size_t{3}) == "0.5 3");
    CHECK_THROWS_AS(format("%g", name), ValueError);
    CHECK_THROWS_AS(format("%d %d", 1), ValueError);
}

TEST_CASE("CoolProp's small tools", "[names]") {
    std::string padded = " \ta b\n";
    CHECK(strstrip(std::as_const(padded)) == "a b");
    CHECK(&strstrip(padded) == &padded);
    CHECK(padded == "a b");
    CHECK(string2double(" 1.5D2 ") == 150);
    for (const char* bad : {"", "1,5", "1 K", "1e999"}) CHECK_THROWS_AS(string2double(bad), ValueError);
    CHECK(linspace(1.0, 2.0, 3) == std::vector{1.0, 1.5, 2.0});
    CHECK(logspace(1.0, 100.0, 3) == std::vector{1.0, 10.0, 100.0});
    CHECK((linspace(1.0, 2.0, 1) == std::vector{1.0} && logspace(1.0, 2.0, 0).empty()));

    long double p = 0, T = 0;
    CHECK(generate_update_pair(iT, 0.1L, iP, 2.0L, p, T) == PT_INPUTS);
    CHECK((p == 2 && T == 0.1L));
    CHECK(get_input_pair_long_desc(PT_INPUTS) == "Pressure in Pa, Temperature in K");
    CHECK(get_backend_string(BICUBIC_BACKEND) == "BicubicBackend");
}

TEST_CASE("Configuration is typed, bounded and set all or nothing", "[configuration]") {
    const std::string before = get_config_as_json_string();
    CHECK(mentions(error_of([] { set_config_double(TABULAR_NX, 5); }), "set_config_int"));
    CHECK(mentions(error_of([] { set_config_int(SVDSBTL_BATCH_THREADS, -1); }), "[0, 1024]"));
    CHECK_THROWS_AS(set_config_double(MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB, std::nan("")), ValueError);
    CHECK_THROWS_AS(get_config_bool(static_cast<configuration_keys>(38)), ValueError);
    CHECK_THROWS_AS(set_config_as_json_string(R"({"TABULAR_NX": 7, "TABULAR_NY": true})"), ValueError);
    CHECK(get_config_as_json_string() == before);
    set_config_as_json_string(R"({"TABULAR_NX": 7})");
    CHECK(get_config_int(TABULAR_NX) == 7);
    set_config_as_json_string(before);
    CHECK(get_config_as_json_string() == before);
}

#ifndef _WIN32
TEST_CASE("A child forked while a thread writes the configuration can read it", "[configuration]") {
    const std::string one(200, 'a'), other(300, 'b');
    set_config_string(VTPR_UNIFAC_PATH, one);
    std::atomic<bool> done{false};
    std::thread writer([&] {
        while (!done) {
            for (const std::string* value : {&one, &other}) set_config_string(VTPR_UNIFAC_PATH, *value);
            std::this_thread::yield();
        }
    });
    int failures = 0;
    for (int round = 0; round < 20; ++round) {
        const pid_t child = fork();
        if (child == 0) {
            alarm(20);
            const std::string found = get_config_string(VTPR_UNIFAC_PATH);
            _exit(found == one || found == other ? 0 : 1);
        }
        int status = -1;
        waitpid(child, &status, 0);
        failures += status != 0 ? 1 : 0;
    }
    done = true;
    writer.join();
    set_config_string(VTPR_UNIFAC_PATH, "");
    CHECK(failures == 0);
}
#endif

TEST_CASE("Warnings wait to be read, and each is given once", "[configuration]") {
    detail::take_warning();
    for (const char* message : {"first", "second", "first"}) detail::warn(message);
    CHECK(get_global_param_string("warnstring") == "first\nsecond");
    CHECK_FALSE(detail::has_warning());
}

TEST_CASE("PropsSI fails with infinity and an error string: the thread's own, or else the last", "[names]") {
    CHECK(PropsSI("D", "T", 1, "P", 1e5, "IF97::Water") == _HUGE);
    std::thread([] { PropsSI("D", "T", 2, "P", 1e5, "IF97::Water"); }).join();
    CHECK(mentions(get_global_param_string("errstring"), "T = 1 K"));
    CHECK(mentions(get_global_param_string("errstring"), "T = 2 K"));
    CHECK(get_global_param_string("errstring").empty());

    CHECK(Props1SI("IF97::Water", "Tcrit") == 647.096);
    CHECK(Props1SI("Tcrit", "IF97::Water") == 647.096);
    const auto rows = PropsSImulti({"H", "I"}, "T", {300, 1}, "P", {3e6, 3e6}, "IF97", {"Water"}, {1.0});
    REQUIRE(rows.size() == 2);
    CHECK_THAT(rows[0][0], WithinRel(115331.273, 5e-9));  // IAPWS R7-97, Table 5
    CHECK((rows[0][1] == _HUGE && rows[1][0] == _HUGE));
}

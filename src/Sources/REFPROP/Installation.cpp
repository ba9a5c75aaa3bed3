#include "Sources/REFPROP/Installation.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <optional>
#include <set>
#include <sstream>

#include "CoolProp/detail/Errors.h"
#include "CoolProp/detail/strings.h"
#include "Support/Hash.h"
#include "Support/System/Paths.h"
#include "Support/Text/Text.h"

namespace CoolProp::detail::refprop {
namespace {

namespace fs = std::filesystem;

#ifdef _WIN32
constexpr const char* default_root = "C:\\Program Files (x86)\\REFPROP";
constexpr const char* library_name = sizeof(void*) == 8 ? "REFPRP64.dll" : "REFPROP.dll";
constexpr bool on_search_path = true;
#else
constexpr const char* default_root = "/opt/refprop";
#ifdef __APPLE__
constexpr const char* library_name = "librefprop.dylib";
#else
constexpr const char* library_name = "librefprop.so";
#endif
constexpr bool on_search_path = false;
#endif

/// The length of SETUPdll's and SETPATHdll's strings for a path.
constexpr std::size_t max_path_length = 255;

/// REFPROP rereads a fluid's file at each switch, perhaps after the working directory has changed.
std::string absolute(const std::string& utf8) {
    const fs::path path = native_path(utf8);
    std::error_code error;
    const fs::path full = fs::absolute(path, error);
    return (error ? path : full).lexically_normal().u8string();
}

std::string as_refprop_takes(const std::string& path) {
    const std::optional<std::string> narrow = narrow_path(path);
    if (!narrow) {
        throw ValueError(
            text("REFPROP cannot open \"{}\": Windows' code page lacks some of its letters, and it has no short name. "
                 "Move it to a folder with a plainer name.",
                 path));
    }
    if (narrow->size() > max_path_length)
        throw ValueError(
            text("\"{}\" is longer than the {} characters that REFPROP takes for a path.", path, max_path_length));
    return *narrow;
}

std::string root_of(const Settings& settings) { return absolute(settings.root.empty() ? default_root : settings.root); }

fs::path fluid_folder(const std::string& root) {
    std::error_code error;
    for (const char* name : {"fluids", "FLUIDS"}) {
        if (fs::path folder = native_path(root) / name; fs::is_directory(folder, error)) return folder;
    }
    throw ValueError(
        text("\"{}\" has no folder fluids or FLUIDS. Set ALTERNATIVE_REFPROP_PATH to the folder that holds REFPROP's.",
             root));
}

std::optional<fs::path> fluid_file(const fs::path& folder, const std::string& stem) {
    // The stem must stay a file's name, and to SETUPdll a bar starts the next component.
    if (stem.find_first_of(std::string_view("/\\|\0", 4)) != std::string::npos) return std::nullopt;
    std::error_code error;
    for (const char* ending : {"", ".FLD", ".fld", ".PPF", ".ppf"}) {
        if (fs::path path = folder / native_path(stem + ending); fs::is_regular_file(path, error)) return path;
    }
    return std::nullopt;
}

/// The names in capitals, without repeats, and then what version 9 calls any of them.
std::vector<std::string> stems_for(const std::vector<std::string>& names) {
    std::vector<std::string> stems;
    const auto listed = [&](const std::string& stem) { return std::count(stems.begin(), stems.end(), stem) > 0; };
    for (const std::string& name : names)
        if (!listed(upper(name))) stems.push_back(upper(name));
    if (listed("R1234ZEE") && !listed("R1234ZE")) stems.emplace_back("R1234ZE");
    return stems;
}

/// With each CR LF or lone CR turned into LF. Empty if the file cannot be read.
std::string text_of(const fs::path& path) {
    std::ostringstream stream;
    stream << std::ifstream(path, std::ios::binary).rdbuf();
    std::string lines;
    char last = 0;
    for (const char c : stream.str()) {
        if (c != '\n' || last != '\r') lines += c == '\r' ? '\n' : c;
        last = c;
    }
    return lines;
}

/// The stem of each word that ends in .FLD or .PPF, in capitals.
std::set<std::string> fluids_named_in(const std::string& lines) {
    const std::string capitals = upper(lines);
    std::set<std::string> stems;
    for (const char* ending : {".FLD", ".PPF"}) {
        for (std::size_t dot = capitals.find(ending); dot != std::string::npos; dot = capitals.find(ending, dot + 1)) {
            const std::size_t start = capitals.find_last_of(" \t\n!'\"/\\", dot) + 1;  // npos + 1 is 0
            stems.insert(capitals.substr(start, dot - start));
        }
    }
    return stems;
}

}  // namespace

std::string library_path(const Settings& settings) {
    if (!settings.library.empty()) return absolute(settings.library);
    if (settings.root.empty() && on_search_path) return library_name;
    return (native_path(root_of(settings)) / library_name).u8string();
}

FluidFiles FluidFiles::find(const Settings& settings, const std::vector<std::string>& names) {
    FluidFiles files;
    files.root = root_of(settings);
    const fs::path folder = fluid_folder(files.root);
    std::optional<fs::path> path;
    std::vector<std::string> missing;
    for (const std::string& stem : stems_for(names)) {
        path = fluid_file(folder, stem);
        if (path) break;
        missing.push_back(text("{0}.FLD or {0}.PPF", stem));
    }
    if (!path) {
        throw ValueError(text("REFPROP has no fluid \"{}\": there is no {} in \"{}\".", names.back(),
                              strjoin(missing, ", and no "), folder.u8string()));
    }
    files.fluid = path->u8string();
    files.pseudo_pure = upper(path->extension().u8string()) == ".PPF";
    files.mixture = settings.mixture_file.empty() ? (folder / "HMX.BNC").u8string() : absolute(settings.mixture_file);
    files.passed.fluid = as_refprop_takes(files.fluid);
    files.passed.mixture = as_refprop_takes(files.mixture);
    files.passed.root = as_refprop_takes(files.root);

    const std::string own = text_of(*path);
    if (own.empty()) throw ValueError(text("REFPROP's fluid file \"{}\" is empty or cannot be read.", files.fluid));
    files.content = hash_of(text_of(files.mixture), hash_of(own));
    for (const std::string& other : fluids_named_in(own)) {
        if (const auto file = fluid_file(folder, other)) files.content = hash_of(text_of(*file), files.content);
    }
    return files;
}

}  // namespace CoolProp::detail::refprop

#include "Support/System/Paths.h"

#include "Support/System/WindowsApi.h"

namespace CoolProp::detail {

#ifdef _WIN32
std::filesystem::path native_path(const std::string& utf8) {
    const std::wstring wide = widened(utf8, CP_UTF8);
    return wide.empty() ? widened(utf8, CP_ACP) : wide;
}

std::optional<std::string> narrow_path(const std::string& utf8) {
    const auto spelled = [](const std::filesystem::path& path) -> std::optional<std::string> {
        std::string narrow = narrowed(path.native(), CP_ACP);
        if (widened(narrow, CP_ACP) != path.native()) return std::nullopt;
        return narrow;
    };
    const auto short_name = [](const std::filesystem::path& path) -> std::filesystem::path {
        return wide_result_of([&](wchar_t* name, DWORD room) { return GetShortPathNameW(path.c_str(), name, room); });
    };
    const std::filesystem::path path = native_path(utf8);
    if (auto whole = spelled(path)) return whole;
    // Only what exists has a short name, and a file may be yet to be made. It keeps its own name if it can.
    if (const std::filesystem::path folder = short_name(path.parent_path()); !folder.empty()) {
        if (auto in_short_folder = spelled(folder / path.filename())) return in_short_folder;
    }
    const std::filesystem::path all_short = short_name(path);
    return all_short.empty() ? std::nullopt : spelled(all_short);
}
#else
std::filesystem::path native_path(const std::string& utf8) { return utf8; }

std::optional<std::string> narrow_path(const std::string& utf8) { return utf8; }
#endif

}  // namespace CoolProp::detail

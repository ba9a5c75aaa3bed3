// Windows' own header, and its kinds of text. Elsewhere this file is empty. No header includes it, since <windows.h>
// defines macros with everyday names.
#pragma once
#ifdef _WIN32

#ifndef NOMINMAX
#define NOMINMAX
#endif
#ifndef WIN32_LEAN_AND_MEAN
#define WIN32_LEAN_AND_MEAN
#endif
#include <windows.h>

#include <string>
#include <string_view>

namespace CoolProp::detail {

/// UTF-16 from the text of a code page, such as CP_UTF8. Empty if the text is not valid there.
inline std::wstring widened(std::string_view narrow, UINT code_page) {
    const int size = static_cast<int>(narrow.size());
    std::wstring wide(narrow.size(), L'\0');  // no character has more units than bytes
    wide.resize(MultiByteToWideChar(code_page, MB_ERR_INVALID_CHARS, narrow.data(), size, wide.data(), size));
    return wide;
}

/// The reverse. A character that the code page lacks becomes another one.
inline std::string narrowed(std::wstring_view wide, UINT code_page) {
    const int size = static_cast<int>(wide.size());
    const int needed = WideCharToMultiByte(code_page, 0, wide.data(), size, nullptr, 0, nullptr, nullptr);
    std::string narrow(needed, '\0');
    WideCharToMultiByte(code_page, 0, wide.data(), size, narrow.data(), needed, nullptr, nullptr);
    return narrow;
}

/// What a call gives that fills a buffer and returns the length, or else the room that it needs. Empty if it fails.
template <class Call>
std::wstring wide_result_of(const Call& call) {
    std::wstring result(call(nullptr, 0), L'\0');
    const DWORD length = call(result.data(), static_cast<DWORD>(result.size()));
    result.resize(length < result.size() ? length : 0);
    return result;
}

}  // namespace CoolProp::detail
#endif

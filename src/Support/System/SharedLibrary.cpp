#include "Support/System/SharedLibrary.h"

#include "Support/System/Paths.h"
#include "Support/System/WindowsApi.h"
#include "Support/Text/Text.h"

#ifndef _WIN32
#include <dlfcn.h>
#endif

namespace CoolProp::detail {

#ifdef _WIN32
SharedLibrary::SharedLibrary(const std::string& utf8_path) {
    const std::filesystem::path path = native_path(utf8_path).make_preferred();
    // A damaged DLL must give an error, and not a dialog box.
    DWORD mode = 0;
    SetThreadErrorMode(SEM_FAILCRITICALERRORS, &mode);
    // The flag has the DLLs that this one needs, such as a Fortran runtime, looked for beside it.
    handle_ = LoadLibraryExW(path.c_str(), nullptr, path.is_absolute() ? LOAD_WITH_ALTERED_SEARCH_PATH : 0);
    const DWORD code = GetLastError();
    SetThreadErrorMode(mode, nullptr);
    if (handle_ != nullptr) return;
    error_ = text("Windows error {}", code);
    if (code == ERROR_MOD_NOT_FOUND) error_ += " (it is missing, or a DLL that it needs is)";
    if (code == ERROR_BAD_EXE_FORMAT) error_ += text(" (it is not a {}-bit DLL for this CPU)", 8 * sizeof(void*));
}

void* SharedLibrary::symbol(const std::string& name) const {
    if (handle_ == nullptr) return nullptr;
    return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(handle_), name.c_str()));
}
#else
SharedLibrary::SharedLibrary(const std::string& utf8_path) : handle_(dlopen(utf8_path.c_str(), RTLD_NOW | RTLD_LOCAL)) {
    if (handle_ != nullptr) return;
    const char* words = dlerror();
    error_ = words == nullptr ? "no reason given" : words;
}

void* SharedLibrary::symbol(const std::string& name) const {
    return handle_ == nullptr ? nullptr : dlsym(handle_, name.c_str());
}
#endif

}  // namespace CoolProp::detail

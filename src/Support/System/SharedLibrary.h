#pragma once
#include <string>

namespace CoolProp::detail {

/// A shared library or DLL that is loaded at run time. It is never unloaded.
class SharedLibrary {
  public:
    /// @param utf8_path  an absolute path, or a bare name for the system to look for
    explicit SharedLibrary(const std::string& utf8_path);

    /// Why it could not be loaded, in the system's words; empty if it was.
    [[nodiscard]] const std::string& error() const noexcept { return error_; }
    /// Null if there is no such symbol.
    [[nodiscard]] void* symbol(const std::string& name) const;

  private:
    void* handle_;
    std::string error_;
};

}  // namespace CoolProp::detail

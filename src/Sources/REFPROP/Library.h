// REFPROP's shared library: loading it, and calling it from one thread at a time.
#pragma once
#include <array>
#include <string>
#include <string_view>

#include "Sources/REFPROP/Installation.h"

#if defined(_WIN32) && !defined(_WIN64)
#define SVDSBTL_REFPROP_CALL __stdcall
#else
#define SVDSBTL_REFPROP_CALL
#endif

namespace CoolProp::detail::refprop {

/// Held during every use of any library, whose state belongs to the whole process. A thread may nest it, and a fork
/// waits for it. Take no other lock under it.
class Lock {
  public:
    Lock();
    ~Lock();
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
};

/// A Fortran string: blank-padded, with no terminator.
template <std::size_t N>
class Chars {
  public:
    explicit Chars(std::string_view text = {}) noexcept {
        chars_.fill(' ');
        text.copy(chars_.data(), N);
    }
    char* data() noexcept { return chars_.data(); }
    /// The hidden argument that follows all the others.
    static constexpr std::size_t length = N;

    [[nodiscard]] std::string trimmed() const {
        std::string_view all(chars_.data(), N);
        all = all.substr(0, all.find('\0'));
        return std::string(all.substr(0, all.find_last_not_of(' ') + 1));
    }

  private:
    std::array<char, N> chars_;
};

using Message = Chars<255>;

/// A subroutine. Its signature is that of the arguments given, which must be pointers and hidden lengths.
class Routine {
  public:
    Routine() = default;
    explicit Routine(void* address) noexcept : address_(address) {}
    explicit operator bool() const noexcept { return address_ != nullptr; }

    template <class... Arguments>
    void operator()(Arguments... arguments) const {
        reinterpret_cast<void(SVDSBTL_REFPROP_CALL*)(Arguments...)>(address_)(arguments...);
    }

  private:
    void* address_ = nullptr;
};

/// One loaded library. Use it under the Lock only.
struct Library {
    /// Loads it once. Throws ValueError if it is missing, or lacks a routine that we need.
    static Library& at(const std::string& path);

    /// Makes `files` the current fluid, unless it is so already. If that fails, gives false and REFPROP's words. No
    /// threshold excuses an error here, since the last fluid would then answer in this one's place.
    /// @param files  is known by its address, so it must never be destroyed
    bool select(const FluidFiles& files, int error_threshold, std::string* why);

    std::string version;
    Routine setup, info, limits, therm2, satt, satp, tpflsh;
    /// These may be missing.
    Routine setpath, name, redx, phix, phi0, pdflsh, phflsh, psflsh, hsflsh, deflsh, trnprp, surft, meltt, meltp;
    const FluidFiles* current = nullptr;
    std::string unopened_file;  ///< the last fluid file that could not be opened, unless it has been since
};

}  // namespace CoolProp::detail::refprop

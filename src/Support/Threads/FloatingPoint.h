#pragma once
#include <cfenv>

namespace CoolProp::detail {

/// While one lives, this thread rounds to nearest and raises no floating-point trap, whatever the program has set.
class DefaultFloatingPoint {
  public:
    DefaultFloatingPoint() noexcept {
        std::fegetenv(&saved_);
        std::fesetenv(FE_DFL_ENV);
    }
    ~DefaultFloatingPoint() { std::fesetenv(&saved_); }
    DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
    DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;

  private:
    std::fenv_t saved_{};
};

}  // namespace CoolProp::detail

// How a table backend learns that a lookup has called the source, however deep inside it that happened.
#pragma once
#include <cstdint>

#include "CoolProp/sbtl/Source.h"

namespace CoolProp::sbtl::detail {

inline thread_local std::uint64_t source_calls = 0;

/// Every call that a lookup makes to a source goes through this: ask(source).flash(...).
inline const Source& ask(const Source& source) noexcept {
    ++source_calls;
    return source;
}

/// Tells whether this thread has asked a source since the watch was made.
class SourceWatch {
  public:
    [[nodiscard]] bool saw_call() const noexcept { return source_calls != start_; }
    /// For work that is not part of the lookup that it interrupts, such as building a table.
    void forget_calls() const noexcept { source_calls = start_; }

  private:
    std::uint64_t start_ = source_calls;
};

}  // namespace CoolProp::sbtl::detail

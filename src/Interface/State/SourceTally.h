#pragma once
#include "CoolProp/AbstractState.h"
#include "Thermo/SourceCalls.h"

namespace CoolProp {

/// Counts the state's present lookup in source_lookups if anything asks the source while this lives, however the scope
/// is left. One stands round every call of a backend's hook.
class AbstractState::SourceTally {
  public:
    explicit SourceTally(AbstractState& state) noexcept : state_(state) {}
    ~SourceTally() {
        if (watch_.saw_call()) state_.count_source_lookup();
    }
    SourceTally(const SourceTally&) = delete;
    SourceTally& operator=(const SourceTally&) = delete;

  private:
    AbstractState& state_;
    sbtl::detail::SourceWatch watch_;
};

}  // namespace CoolProp

#pragma once

namespace CoolProp::detail {

/// Holds the one mutex that guards small process-wide settings. A fork waits for it, so a child never finds it taken.
/// Take no other lock, and do no long work, while holding it.
class BriefLock {
  public:
    BriefLock();
    ~BriefLock();
    BriefLock(const BriefLock&) = delete;
    BriefLock& operator=(const BriefLock&) = delete;
};

}  // namespace CoolProp::detail

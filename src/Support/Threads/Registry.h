#pragma once
#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <string>

#include "Support/Threads/BriefLock.h"
#include "Support/Threads/Immortal.h"

namespace CoolProp::sbtl::detail {

/// The process's one T for each key. It lives while it is in use, or is among the `kept` most recently made.
/// @param make  returns a std::shared_ptr<const T>; threads that race may each call it, so it should be quick
template <class T, class Make>
std::shared_ptr<const T> shared_instance(const std::string& key, const Make& make) {
    // Enough for the fluids of a plant model. More would cost a few megabytes each, and fewer a reload from disk.
    constexpr std::size_t kept = 32;
    struct Instances {
        std::map<std::string, std::weak_ptr<const T>> by_key;
        std::deque<std::shared_ptr<const T>> recent;
    };
    static CoolProp::detail::Immortal<Instances> immortal;
    Instances* const instances = &immortal.get();
    {
        const CoolProp::detail::BriefLock lock;
        if (const auto found = instances->by_key.find(key); found != instances->by_key.end()) {
            if (auto instance = found->second.lock()) return instance;
        }
    }
    std::shared_ptr<const T> made = make(), dropped;
    const CoolProp::detail::BriefLock lock;
    if (auto instance = instances->by_key[key].lock()) return instance;
    instances->by_key[key] = made;
    instances->recent.push_back(made);
    if (instances->recent.size() > kept) {
        dropped = std::move(instances->recent.front());
        instances->recent.pop_front();
    }
    for (auto it = instances->by_key.begin(); it != instances->by_key.end();) {
        it = it->second.expired() ? instances->by_key.erase(it) : std::next(it);
    }
    return made;
}

}  // namespace CoolProp::sbtl::detail

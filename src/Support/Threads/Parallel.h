#pragma once
#include <cstddef>
#include <functional>

namespace CoolProp::detail {

/// Calls work(index, worker) for each index below `count`, on up to `threads` threads, and rethrows the first
/// exception. Worker 0 is the calling thread, and can be interrupted.
void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t, int)>& work);

inline void for_each_index(std::size_t count, int threads, const std::function<void(std::size_t)>& work) {
    for_each_index(count, threads, [&work](std::size_t index, int /*worker*/) { work(index); });
}

}  // namespace CoolProp::detail

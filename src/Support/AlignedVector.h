#pragma once
#include <cstddef>
#include <new>
#include <vector>

namespace CoolProp::detail {

template <class T>
struct CacheLineAllocator {
    using value_type = T;
    static constexpr std::align_val_t line{64};

    CacheLineAllocator() = default;
    template <class U>
    CacheLineAllocator(const CacheLineAllocator<U>& /*other*/) noexcept {}

    T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), line)); }
    void deallocate(T* memory, std::size_t /*count*/) noexcept { ::operator delete(memory, line); }
    friend bool operator==(CacheLineAllocator /*a*/, CacheLineAllocator /*b*/) noexcept { return true; }
    friend bool operator!=(CacheLineAllocator /*a*/, CacheLineAllocator /*b*/) noexcept { return false; }
};

/// Starts on a cache line, so that a row of 64 bytes never costs two.
template <class T>
using AlignedVector = std::vector<T, CacheLineAllocator<T>>;

}  // namespace CoolProp::detail

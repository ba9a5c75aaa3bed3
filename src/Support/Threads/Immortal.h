#pragma once
#include <atomic>
#include <memory>

namespace CoolProp::detail {

/// A process-wide object that is made on first use and never destroyed. Use it for every static that is not constexpr:
///
///     static Immortal<Nodes> nodes;
///     return nodes.get([] { return Nodes(16); });
///
/// An ordinary static is destroyed at exit, while another thread may still be building a table with it. It is also
/// initialised under a lock, which a child that is forked at that moment would wait for for ever. This takes no lock:
/// threads that race each make an object, and all but one are thrown away.
template <class T>
class Immortal {
  public:
    /// @param make  returns a T
    template <class Make>
    T& get(const Make& make) {
        T* known = object_.load(std::memory_order_acquire);
        if (known != nullptr) return *known;
        std::unique_ptr<T> made(new T(make()));  // not make_unique, which would need a T that can be moved
        return object_.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
    }
    T& get() {
        return get([] { return T(); });
    }

  private:
    std::atomic<T*> object_{nullptr};
};

}  // namespace CoolProp::detail

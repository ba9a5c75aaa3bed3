#pragma once
#include <atomic>
#include <functional>
#include <memory>

namespace CoolProp::sbtl::detail {

/// Runs `work` with `gate` held, the host's lock released and floating-point traps masked. Waiting can be interrupted.
/// The gate holds a process id, so that a forked child does not wait for a thread that it does not have.
void run_exclusively(std::atomic<long>& gate, const std::function<void()>& work);

/// A value that is made once, by the first thread to ask. If making it throws, the next to ask tries again.
template <class T>
class Lazy {
  public:
    /// @param make  returns a std::unique_ptr<T>
    template <class Make>
    const T& get(const Make& make) const {
        if (const T* value = peek()) return *value;
        run_exclusively(gate_, [&] {
            if (peek() != nullptr) return;
            owned_ = make();
            value_.store(owned_.get(), std::memory_order_release);
        });
        return *peek();
    }
    [[nodiscard]] const T* peek() const noexcept { return value_.load(std::memory_order_acquire); }

  private:
    mutable std::atomic<const T*> value_{nullptr};
    mutable std::atomic<long> gate_{0};
    mutable std::unique_ptr<const T> owned_;
};

}  // namespace CoolProp::sbtl::detail

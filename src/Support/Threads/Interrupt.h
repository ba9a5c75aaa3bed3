// How long work, such as a table build, cooperates with a host like the Python interpreter.
#pragma once
#include <exception>

namespace CoolProp::detail {

/// All may be null, and all may be called on any thread.
struct HostHooks {
    bool (*interrupted)() = nullptr;     ///< true if the work must stop
    void* (*release)() = nullptr;        ///< gives up the host's lock if this thread holds it; else returns null
    void (*reacquire)(void*) = nullptr;  ///< undoes a release that did not return null
};

/// `hooks` must outlive every use of the library.
void set_host_hooks(const HostHooks* hooks) noexcept;

/// Derives from no other exception, so that handlers for errors let it pass.
struct Interrupted {};

/// Throws Interrupted if the user has pressed Ctrl-C. Cheap enough to call for every tile. Only the thread that holds
/// the LongWork is ever interrupted: it must stop and join its workers.
void check_interrupt();

/// For a `catch (...)`, which must rethrow if this is true. Python ends a daemon thread at exit, and pthread_cancel any
/// thread, by unwinding it with something that is no C++ exception and may not be stopped.
inline bool thread_is_being_ended() noexcept { return !std::current_exception(); }

/// While one lives, this thread does not hold the host's lock (Python's GIL). They may nest.
/// Construct it before taking any lock that is held during the work, or the two locks can deadlock.
class LongWork {
  public:
    LongWork() noexcept;
    ~LongWork() noexcept(false);  // at its exit, Python ends a daemon thread by unwinding it from here
    LongWork(const LongWork&) = delete;
    LongWork& operator=(const LongWork&) = delete;

  private:
    const HostHooks* hooks_;
    void* token_;
};

}  // namespace CoolProp::detail

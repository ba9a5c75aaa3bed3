#include "Support/Threads/BriefLock.h"

#include <mutex>

#ifndef _WIN32
#include <pthread.h>
#endif

namespace CoolProp::detail {
namespace {

std::mutex mutex;

void lock() { mutex.lock(); }
void unlock() { mutex.unlock(); }

#ifndef _WIN32
[[maybe_unused]] const int fork_handlers = pthread_atfork(lock, unlock, unlock);
#endif

}  // namespace

BriefLock::BriefLock() { lock(); }
BriefLock::~BriefLock() { unlock(); }

}  // namespace CoolProp::detail

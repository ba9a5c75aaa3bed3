// libFuzzer's entry. Build.cmake compiles it once for each target.
#include <cstdint>

#include "Targets.h"

#ifndef FUZZ_TARGET
#define FUZZ_TARGET factory
#endif

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    fuzz::FUZZ_TARGET(std::string(data, data + size));
    return 0;
}

// Replays corpus/, which holds each target's starting inputs and every input that has shown a fault.
#include <filesystem>
#include <fstream>
#include <sstream>

#include "Catch.h"
#include "Targets.h"

TEST_CASE("No input of the corpus breaks its parser", "[fuzz]") {
    const std::pair<const char*, void (*)(const std::string&)> targets[] = {{"factory", fuzz::factory},
                                                                            {"options", fuzz::options},
                                                                            {"derivative", fuzz::derivative},
                                                                            {"fluid", fuzz::fluid},
                                                                            {"cache", fuzz::cache}};
    for (const auto& target : targets) {
        int count = 0;
        for (const auto& file : std::filesystem::directory_iterator(std::string(FUZZ_CORPUS "/") + target.first)) {
            std::ostringstream input;
            input << std::ifstream(file.path(), std::ios::binary).rdbuf();
            CAPTURE(file.path());
            CHECK_NOTHROW(target.second(input.str()));
            ++count;
        }
        CHECK(count > 0);
    }
}

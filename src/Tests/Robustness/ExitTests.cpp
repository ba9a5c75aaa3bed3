// A thread may still be building a table while the process exits.
#include <malloc.h>
#include <unistd.h>

#include <thread>

#include "Support.h"
#include "Support/Text/Text.h"

namespace {

/// What the child does once every static object of the program has been destroyed. Never destroyed itself.
const std::function<bool()>* last_work = nullptr;

/// The C library runs this after the destructors of all statics.
__attribute__((destructor)) void after_exit() {
    if (last_work == nullptr) return;
    bool right = false;
    std::thread([&] { right = error_of([&] { right = (*last_work)(); }).empty() && right; }).join();
    _exit(right ? 7 : 1);
}

}  // namespace

TEST_CASE("Tables are still built rightly after exit has destroyed the statics", "[exit]") {
    const Scratch before, after;
    const auto answers = [](const fs::path& folder) {
        // Toluene's transport needs no other fluid, and R11's needs its reference.
        std::string all = answers_in(folder, "SVDSBTL&IF97", "Water") + answers_in(folder, "BICUBIC&HEOS");
        for (const char* fluid : {"Toluene", "R11"}) {
            const StatePointer state = small_state("SVDSBTL&HEOS", fluid);
            state->update(CoolProp::PT_INPUTS, 1e6, 350);
            all += text("{} {}", state->cpmass(), state->conductivity());
        }
        return all;
    };
    const std::string expected = in_child([&] { return answers(before.path()); });
    REQUIRE(expected.rfind("answers", 0) == 0);
    CHECK(in_child([&]() -> std::string {
              mallopt(M_PERTURB, 0xa5);  // freed memory is overwritten, so that a use of it shows
              // This makes the statics, and leaves the second fluid and all of the other folder for later.
              answers_in(before.path() / "again", "SVDSBTL&IF97", "Water");
              answers_in(before.path() / "again", "SVDSBTL&HEOS", "Toluene");
              last_work = new std::function<bool()>([&] { return answers(after.path()) == expected; });
              std::exit(0);
          }) == "exit 7");
}

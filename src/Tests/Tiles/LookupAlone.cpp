// A program that is linked from the library's object files without those of Tiles/Build, the grids and the interface.
#include <cstdlib>

#include "Catch.h"
#include "Sources/IF97/IF97Source.h"
#include "Tiles/Format/Decode.h"
#include "Tiles/Lookup/FluidTables.h"

using namespace CoolProp::sbtl;
using namespace CoolProp::sbtl::detail;

TEST_CASE("Lookups link and run without the builder") {
    const char* folder = std::getenv("COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY");
    REQUIRE(folder != nullptr);
    const auto tables = FluidTables::open({{CoolProp::detail::if97_source(), {folder, "", ""}},
                                           nullptr,
                                           TableOptions::parse(R"({"pmin": 1e3, "pmax": 5e6, "Tmax": 800})", {}),
                                           nullptr});
    // IAPWS R7-97(2012), Table 5.
    Lookup lookup{};
    REQUIRE(tables->table(Pair::PT).look_up_quickly(3e6, 500, lookup));
    CHECK_THAT(1 / lookup.state.rho, WithinRel(0.120241800e-2, 1e-6));
    CHECK_THAT(lookup.derivatives(all_slots).cp, WithinRel(4655.80682, 1e-5));

    CHECK(mentions(error_of([&] { (void)tables->table(Pair::HP); }), "cannot build tables"));
}

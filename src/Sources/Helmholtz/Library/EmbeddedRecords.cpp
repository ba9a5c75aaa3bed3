#include "Sources/Helmholtz/Library/EmbeddedRecords.h"

namespace CoolProp::detail {

std::string_view embedded_record(std::string_view path) noexcept {
    static constexpr struct {
        const char *path, *text;
    } records[] = {
#include "FluidRecords.inc"
    };
    for (const auto& record : records) {
        if (path == record.path) return record.text;
    }
    return {};
}

}  // namespace CoolProp::detail

// Humid air is outside this library. The name exists so that programs which mention it still build.
#pragma once
#include <string>

/// CoolProp's humid air, which is outside this library.
namespace HumidAir {

/// Always fails as PropsSI does: +infinity, with the reason in the "errstring".
double HAPropsSI(const std::string& output, const std::string& name1, double value1, const std::string& name2,
                 double value2, const std::string& name3, double value3);

}  // namespace HumidAir

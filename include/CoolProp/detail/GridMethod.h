// Below the layer that implements the methods. Programs include CoolProp/Backends/Tabular/TabularBackend.h.
#pragma once

namespace CoolProp {

/// Which polynomial a TabularBackend interpolates with.
enum class GridMethod { bicubic, ttse, sbtl };

}  // namespace CoolProp

#pragma once
#include "CoolProp/AbstractState.h"

namespace CoolProp {

/// IAPWS-IF97, the industrial formulation for water and steam.
class IF97Backend final : public detail::DirectBackend<IF97Backend> {
  public:
    using DirectBackend::DirectBackend;
    [[nodiscard]] std::string backend_name() const override { return "IF97Backend"; }
};

}  // namespace CoolProp

#pragma once
#include "CoolProp/AbstractState.h"

namespace CoolProp {

/// A fluid's multiparameter Helmholtz-energy equation of state.
class HelmholtzEOSBackend final : public detail::DirectBackend<HelmholtzEOSBackend> {
  public:
    using DirectBackend::DirectBackend;
    [[nodiscard]] std::string backend_name() const override { return "HelmholtzEOSBackend"; }
};

}  // namespace CoolProp

#pragma once
#include "CoolProp/AbstractState.h"

namespace CoolProp {

/// NIST REFPROP, loaded at run time.
class REFPROPBackend final : public detail::DirectBackend<REFPROPBackend> {
  public:
    using DirectBackend::DirectBackend;
    [[nodiscard]] std::string backend_name() const override { return "REFPROPBackend"; }
};

}  // namespace CoolProp

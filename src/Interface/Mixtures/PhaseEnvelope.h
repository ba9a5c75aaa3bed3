#pragma once
#include "CoolProp/AbstractState.h"

namespace CoolProp::detail {

struct EnvelopePhase {
    sbtl::Point point;  ///< per kilogram of the phase itself
    double molar_mass;
};

/// Appends to each of the lists but those of the compositions.
void add_envelope_point(const EnvelopePhase& bulk, const EnvelopePhase& forming, double Q, ReferenceOffset offset,
                        PhaseEnvelopeData& data);

}  // namespace CoolProp::detail

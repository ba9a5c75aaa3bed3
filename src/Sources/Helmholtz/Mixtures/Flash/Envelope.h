#pragma once
#include "Sources/Helmholtz/Mixtures/Equilibrium/Critical.h"

namespace CoolProp::detail::helmholtz::mixtures {

struct TracedEnvelope {
    Envelope envelope;  ///< without points if no dew point could be found to start from
    std::vector<CriticalGuess> critical_guesses;
};

/// As MixtureSource::envelope, whose arguments it takes unchecked.
TracedEnvelope trace_envelope(const Feed& feed, double p_start, int refinement);

}  // namespace CoolProp::detail::helmholtz::mixtures

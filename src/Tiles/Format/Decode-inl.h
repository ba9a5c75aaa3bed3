// From slots back to properties, for any type of number. This text is included inside a namespace: once by Decode.h for
// doubles, and by the kernels once for each instruction set, since a function that handles vectors must be compiled for
// theirs. The namespace must have `exponential`, `negative_exponential` and `reciprocal` for its numbers.

template <class Number>
struct DecodedState {
    Number T, p, rho, h, s, u, w;
};

/// @param a,b  the table's primary and secondary variable
template <class Number>
inline DecodedState<Number> decode_state(Pair pair, Number a, Number b, const std::array<Number, slot_count>& slots) {
    const Number T_or_h = slots[state_slot::T_or_h], pv = slots[state_slot::pv];
    const Number s_or_other = slots[state_slot::s_or_other], w = slots[state_slot::w];
    switch (pair) {
        case Pair::HP:
            return {T_or_h, a, a / pv, b, s_or_other, b - pv, w};
        case Pair::PT:
            return {b, a, a / pv, T_or_h, s_or_other, T_or_h - pv, w};
        case Pair::PS:
            return {T_or_h, a, a / pv, s_or_other, b, s_or_other - pv, w};
        case Pair::DT:
            return {a, b * pv, b, T_or_h, s_or_other, T_or_h - pv, w};
        case Pair::DU:
            return {T_or_h, a * pv, a, b + pv, s_or_other, b, w};
        case Pair::DP:
            return {T_or_h, a, b, slots[state_slot::h_for_pv], s_or_other, slots[state_slot::h_for_pv] - a / b, w};
        case Pair::PU:
            return {T_or_h, a, a / pv, b + pv, s_or_other, b, w};
        case Pair::DH:
            return {T_or_h, a * pv, a, b, s_or_other, b - pv, w};
        case Pair::DS:
            return {T_or_h, a * pv, a, s_or_other, b, s_or_other - pv, w};
        default: {
            const Number rho = negative_exponential(s_or_other);
            return {T_or_h, rho * pv, rho, b, a, b - pv, w};
        }
    }
}

template <class Number>
struct DecodedDerivatives {
    Number cp, cv;
    Number dp_dT;                      ///< at constant density
    Number dp_drho, dh_drho, du_drho;  ///< at constant temperature
};

/// By the identities rho^2 (du/drho) = p - T (dp/dT) and w^2 = (dp/drho) cp / cv.
template <class Number>
inline DecodedDerivatives<Number> decode_derivatives(Number T, Number p, Number rho, Number w,
                                                     const std::array<Number, slot_count>& slots) {
    const Number inverse_cp = slots[derivative_slot::inverse_cp], cv = slots[derivative_slot::cv];
    const Number du_drho = slots[derivative_slot::du_drho];
    return {reciprocal(inverse_cp),          cv,     (p - rho * rho * du_drho) / T, w * w * cv * inverse_cp,
            slots[derivative_slot::dh_drho], du_drho};
}

/// In the order of DomeSlopes.
template <class Number>
inline std::array<Number, 6> decode_dome_slopes(Number T, Number p, Number rho,
                                                const std::array<Number, slot_count>& slots) {
    using namespace dome_slope_slot;
    const Number ds_dp = slots[p_times_ds_dp] / p, ds_dv = slots[ds_dv_over_p] * p;
    return {slots[p_times_dT_dp] / p, T * ds_dp + reciprocal(rho), ds_dp, slots[dT_dv_over_p] * p, T * ds_dv, ds_dv};
}

template <class Number>
inline Number decode_transport(Transport property, const std::array<Number, slot_count>& slots) {
    return exponential(slots[transport_slot::of(property)]);
}

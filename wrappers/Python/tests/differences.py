"""The differences from CoolProp that differential.py allows. Each rule is a row of Web/reference/differences.md."""

import CoolProp.CoolProp as ORACLE
import numpy as np

import svdsbtl.CoolProp as CP

RULES = {}
TRANSPORT = ("viscosity", "conductivity", "Prandtl")


def rule(name):
    return lambda applies: RULES.setdefault(name, applies)


def refused(d, words):
    return d.ours is None and words in d.found


def other_state(d):
    return d.ours is not None and not d.output


def states_within(d, share, names="TD"):
    return d.ours is not None and all(abs(d.ours[name] / d.theirs[name] - 1) <= share for name in names)


def outputs_within(d, share):
    return d.output not in ("", "PropsSI") and not isinstance(d.found, str) and abs(d.found / d.expected - 1) <= share


def is_mixture(values):
    return 0 < values["Q"] < 1


def is_wet(d):
    return d.theirs["Q"] >= 0 or (d.ours is not None and d.ours["Q"] >= 0)


def is_dense(d, values):
    return values["D"] > d.fluid.rhomass_critical()


def saturation_pressure(d):
    """CoolProp's, at its own state's temperature. NaN if it has none."""
    try:
        return ORACLE.PropsSI("P", "T", d.theirs["T"], "Q", 0, f"{d.case.backend}::{d.case.fluid}")
    except ValueError:
        return float("nan")


def melting_temperature(d):
    """Tmin where there is no melting line."""
    try:
        return CP.AbstractState("HEOS", d.case.fluid).melting_line(CP.iT, CP.iP, d.theirs["P"])
    except ValueError:
        return d.fluid.Tmin()


def is_extrapolated(d):
    T, p = d.theirs["T"], d.theirs["P"]
    return d.fluid.Tmax() < T or d.fluid.Tmin() > T or p > d.fluid.pmax()


@rule("Above 6000 K or 10 `pmax`")
def _(d):
    return d.ours is None and (d.theirs["T"] > 6000 or d.theirs["P"] > 10 * d.fluid.pmax())


@rule("A single phase more than 0.05 K beyond the melting line or `Tmin`, with no phase imposed")
def _(d):
    if d.output or d.theirs["Q"] >= 0 or d.case.phase not in ("", "twophase"):
        return False
    if d.ours is not None and d.ours["T"] <= d.theirs["T"]:  # a warmer state may fit the same inputs
        return False
    return d.theirs["T"] < (melting_temperature(d) if is_dense(d, d.theirs) else d.fluid.Tmin()) - 0.05


@rule("Saturation far below `Tmin`")
def _(d):
    unstable_below = {"Water": 0.865, "HeavyWater": 0.865, "Propyne": 0.875, "R23": 0.815, "Ethanol": 0.815}
    return (
        d.ours is None and d.theirs["Q"] >= 0 and d.theirs["T"] < unstable_below.get(d.case.fluid, 0.8) * d.fluid.Tmin()
    )


@rule("Saturation below `Tmin`")
def _(d):
    if d.case.backend != "HEOS" or not is_wet(d) or d.theirs["T"] >= d.fluid.Tmin() or d.output == "PropsSI":
        return False
    if d.ours is None:  # CoolProp's saturated phase may lie outside the true dome
        return min(d.theirs["Q"], 1 - d.theirs["Q"]) < 1e-3 and "Q" not in d.case.pair
    # svdsbtl's two phases must have one Gibbs energy in CoolProp's own equation.
    T = d.ours["T"]
    densities = CP.PropsSI("D", "T", T, "Q", [0, 1], d.case.fluid)
    liquid, vapour = ORACLE.PropsSI("Gmolar", "T|gas", T, "D", densities, d.case.fluid)
    return abs(liquid - vapour) < 1e-7 * d.fluid.gas_constant() * T and not isinstance(d.found, str)


@rule("A root beyond the spinodal, with a phase imposed")
def _(d):
    if d.output or d.case.phase in ("", "twophase") or d.case.backend != "HEOS" or d.theirs["Q"] >= 0:
        return False
    # Between the root and the phase that was asked for, the isotherm has an unstable stretch.
    rho = d.theirs["D"]
    end = max(rho, 3 * d.fluid.rhomass_critical()) if "liquid" in d.case.phase else 1e-3 * rho
    slopes = ORACLE.PropsSI("d(P)/d(D)|T", "T|gas", d.theirs["T"], "D", np.linspace(rho, end, 200), d.case.fluid)
    return slopes.min() < 0 and (d.ours is None or d.reproduced)


@rule("An imposed phase that the stable state does not have")
def _(d):
    if d.output or d.case.phase in ("", "twophase") or "Q" in d.case.pair:
        return False
    wants_liquid = "liquid" in d.case.phase
    ignored = d.theirs["Q"] >= 0 or is_dense(d, d.theirs) != wants_liquid
    if d.ours is None:
        return ignored
    return ignored and d.ours["Q"] < 0 and (d.reproduced or d.case.backend == "IF97")


@rule("(p, T) at the saturation pressure")
def _(d):
    return refused(d, "Saturation pressure") and abs(d.theirs["P"] / saturation_pressure(d) - 1) < 1e-6


@rule("Saturation below 100 Pa")
def _(d):
    # The saturation pressures differ by up to 1e-6 Pa. That is a share of the pressure, and of the vapour's density.
    p = saturation_pressure(d)
    return (
        d.case.backend == "HEOS"
        and p < 100
        and abs(d.theirs["P"] / p - 1) < 1e-3
        and (outputs_within(d, 1e-6 / p) or (other_state(d) and states_within(d, 1e-6 / p, "TP")))
    )


@rule("Propylene glycol's saturation below 320 K")
def _(d):
    return d.case.fluid == "PropyleneGlycol" and d.theirs["T"] < 320 and is_wet(d)


@rule("A state on the very edge of the dome")
def _(d):
    def on_edge(values):
        return values["Q"] < 0 or min(values["Q"], 1 - values["Q"]) < 1e-8

    if isinstance(d.found, str) and d.output:  # which a mixture lacks, however little of one phase it has
        return d.theirs["Q"] in (0, 1) and is_mixture(d.ours) and on_edge(d.ours)
    return (
        other_state(d)
        and d.reproduced
        and states_within(d, 1e-6, "T")
        and on_edge(d.ours)
        and on_edge(d.theirs)
        and max(d.ours["Q"], d.theirs["Q"]) >= 0
    )


@rule("Inputs that fit two stable states")
def _(d):
    pairs = [set(pair) for pair in ("HT", "TU", "ST", "DP", "HQ", "QS", "DQ")]
    return other_state(d) and d.reproduced and d.case.pair in pairs


@rule("A blend inside the dome, from a pair without p")
def _(d):
    return d.case.is_blend and other_state(d) and "P" not in d.case.pair and d.theirs["Q"] >= 0 and d.reproduced


@rule("A blend within 1 % of its critical pressure")
def _(d):
    return d.case.is_blend and abs(d.theirs["P"] / d.fluid.p_critical() - 1) < 0.01 and states_within(d, 0.01, "TP")


@rule("A blend's Gibbs and Helmholtz energies inside the dome")
def _(d):
    if not (d.case.is_blend and d.output in ("Gmass", "Gmolar", "Helmholtzmass") and is_mixture(d.ours)):
        return False
    energy, entropy = {"Gmass": "HS", "Gmolar": ("Hmolar", "Smolar"), "Helmholtzmass": "US"}[d.output]
    return np.isclose(d.found, d.ours[energy] - d.ours["T"] * d.ours[entropy], rtol=1e-9, atol=1e-6)


@rule("IF97's region 3")
def _(d):
    if (
        d.case.backend != "IF97"
        or d.theirs["T"] < 623.15
        or not 16.5e6 < d.theirs["P"] <= 1e8
        or d.theirs["T"] > 863.15
    ):
        return False
    return outputs_within(d, 0.02) or (other_state(d) and states_within(d, 0.02))


@rule("`phase()`")
def _(d):
    return d.output == "Phase" and d.case.phase != "" and d.expected == ORACLE.get_phase_index(f"phase_{d.case.phase}")


@rule("A transport correlation that turns negative")
def _(d):
    return d.output in TRANSPORT and d.expected < 0 and isinstance(d.found, str)


@rule("A transport correlation that fails beyond the published range")
def _(d):
    return d.output in TRANSPORT and isinstance(d.found, str) and is_extrapolated(d)


@rule("A liquid whose pressure is lost in rounding")
def _(d):
    return d.output == "isentropic_expansion_coefficient" and d.ours["P"] == 0 and abs(d.theirs["P"]) < 1e-5


@rule("`Z` inside the dome")
def _(d):
    return d.output == "Z" and is_mixture(d.ours)


@rule("Viscosity and conductivity inside the dome")
def _(d):
    return d.output in TRANSPORT and is_mixture(d.ours) and not isinstance(d.found, str)


@rule("Viscosity and conductivity of a thin gas")
def _(d):
    return d.output in TRANSPORT and d.ours["D"] < 1e-3 * d.fluid.rhomass_critical() and outputs_within(d, 1e-3)

"""The example shock_tube, against the exact solution of its Riemann problems from CoolProp's HEOS."""

import os

import CoolProp.CoolProp as ORACLE
import numpy as np
import pytest
from programs import ROOT, compile_client, python, run
from pytest import approx

CELLS = 300
# The pressure and the temperature on the left and on the right, and the time of the profiles.
CASES = {"supercritical": ((20e6, 400), (8e6, 330), 1.2e-3), "flashing": ((10e6, 300), (2e6, 300), 1e-3)}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shock_tube")
    source = ROOT / "dev/examples/shock_tube.cpp"
    compile_client(os.environ.get("CXX", "c++"), source, folder / "shock_tube", "-std=c++17", "-O1")
    run(folder / "shock_tube", CELLS, folder / "profiles.csv")
    return folder


@pytest.fixture(scope="module")
def profile(folder):
    cells = np.genfromtxt(folder / "profiles.csv", delimiter=",", names=True, dtype=None, encoding="utf-8")
    return lambda case, model: cells[(cells["case"] == case) & (cells["model"] == model)]


class RealFluid:
    @staticmethod
    def volume_and_enthalpy(p, T):
        return 1 / ORACLE.PropsSI("D", "P", p, "T", T, "CO2"), ORACLE.PropsSI("H", "P", p, "T", T, "CO2")

    @staticmethod
    def isentrope(p0, T0, p):
        return 1 / ORACLE.PropsSI("D", "P", p, "S", ORACLE.PropsSI("S", "P", p0, "T", T0, "CO2"), "CO2")


class IdealGas:
    GAMMA, R = 1.29, 188.92

    @classmethod
    def volume_and_enthalpy(cls, p, T):
        return cls.R * T / p, cls.GAMMA / (cls.GAMMA - 1) * cls.R * T

    @classmethod
    def isentrope(cls, p0, T0, p):
        return cls.R * T0 / p0 * (p0 / p) ** (1 / cls.GAMMA)


def bisect(function, low, high):
    rising = function(high) > 0
    assert rising == (function(low) < 0)
    while high - low > 1e-7 * high:
        middle = (low + high) / 2
        low, high = (low, middle) if (function(middle) > 0) == rising else (middle, high)
    return low


def exact_solution(fluid, left, right):
    """The pressure and the velocity between the waves, and the shock's speed. It needs no speed of sound."""
    # Through the expansion, (d velocity)^2 = -dp dv.
    p = np.linspace(left[0], right[0], 400)
    expanded = np.r_[0, np.cumsum(np.sqrt(-np.diff(p) * np.diff(fluid.isentrope(*left, p))))]
    v0, h0 = fluid.volume_and_enthalpy(*right)

    def shocked(pressure):
        """The velocity and the volume behind a shock, by the Rankine-Hugoniot conditions."""

        def hugoniot(T):
            v, h = fluid.volume_and_enthalpy(pressure, T)
            return h - h0 - (pressure - right[0]) * (v + v0) / 2

        v, _ = fluid.volume_and_enthalpy(pressure, bisect(hugoniot, right[1], 2 * right[1]))
        return np.sqrt((pressure - right[0]) * (v0 - v)), v

    between = bisect(lambda x: np.interp(x, p[::-1], expanded[::-1]) - shocked(x)[0], 1.1 * right[0], 2.5 * right[0])
    velocity, v = shocked(between)
    return between, velocity, velocity * v0 / (v0 - v)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("model, fluid", [("SVDSBTL&HEOS", RealFluid), ("ideal gas", IdealGas)])
def test_the_waves_are_those_of_the_exact_solution(profile, case, model, fluid):
    left, right, time = CASES[case]
    p, velocity, shock_speed = exact_solution(fluid, left, right)
    cells = profile(case, model)
    middle = 0.5 + time * (velocity + shock_speed) / 2
    # What is left is the scheme's own error, which falls as cells are added.
    assert np.interp(middle, cells["x"], cells["p"]) == approx(p, rel=5e-3)
    assert np.interp(middle, cells["x"], cells["velocity"]) == approx(velocity, rel=5e-3)
    shock = cells["x"][cells["p"] > (p + right[0]) / 2][-1]
    assert shock == approx(0.5 + time * shock_speed, abs=2 / CELLS)


@pytest.mark.parametrize("case", CASES)
def test_the_tables_agree_with_heos_and_conserve(profile, case):
    tables, heos = profile(case, "SVDSBTL&HEOS"), profile(case, "HEOS")
    for column in ("rho", "velocity", "p", "T"):
        assert np.abs(tables[column] - heos[column]).max() < 1e-4 * heos[column].max(), column

    # The ends are still at rest in the first states, so only their pressures have acted on the whole.
    ends, time = tables[[0, -1]], CASES[case][2]
    energy = tables["rho"] * (tables["u"] + tables["velocity"] ** 2 / 2)
    assert tables["rho"].mean() == approx(ends["rho"].mean(), rel=1e-10)
    assert energy.mean() == approx((ends["rho"] * ends["u"]).mean(), rel=1e-10)
    assert (tables["rho"] * tables["velocity"]).mean() == approx(time * (ends["p"][0] - ends["p"][1]), rel=1e-9)


def test_the_liquid_expands_into_the_dome_along_its_isentrope(profile):
    assert (profile("supercritical", "SVDSBTL&HEOS")["Q"] == -1).all()
    cells, (p0, T0) = profile("flashing", "SVDSBTL&HEOS"), CASES["flashing"][0]
    wet = cells[(cells["Q"] > 0.02) & (cells["x"] < 0.5)]
    assert len(wet) > 10
    s = ORACLE.PropsSI("S", "P", p0, "T", T0, "CO2")
    assert wet["Q"] == approx(ORACLE.PropsSI("Q", "P", wet["p"], "S", s, "CO2"), abs=2e-3)


def test_the_picture_can_be_drawn_and_bad_arguments_are_refused(folder):
    python(ROOT / "dev/tools/plot_shock_tube.py", folder / "profiles.csv", folder / "picture.png")
    assert (folder / "picture.png").read_bytes().startswith(b"\x89PNG")
    assert "Usage" in run(folder / "shock_tube", "many", status=1).stderr
    assert "cannot be written" in run(folder / "shock_tube", 10, folder / "no/such.csv", status=1).stderr

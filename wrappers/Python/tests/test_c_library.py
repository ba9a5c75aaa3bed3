"""libsvdsbtl_c: what it exports, and that it shares a process with the CoolProp package."""

import re
import sys

import CoolProp.CoolProp as stock
import pytest
from programs import BUILD, ROOT, python, run, script

LIBRARY = BUILD / "libsvdsbtl_c.so"
HEADER = (ROOT / "include/svdsbtl/svdsbtl.h").read_text(encoding="utf-8")
CODE = re.sub(r"/\*.*?\*/", "", HEADER, flags=re.S)
FUNCTIONS = dict(re.findall(r"(\w+)\(([^)]*)\);", CODE))
CONSTANTS = {name: int(value) for name, value in re.findall(r"(\w+) = (\d+)", CODE)}

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="names the library and its tools as Linux does")


@on_linux
def test_it_exports_the_functions_of_its_header_and_nothing_else():
    exported = {line.split()[-1] for line in run("nm", "--dynamic", "--defined-only", LIBRARY).stdout.splitlines()}
    assert exported == set(FUNCTIONS)
    assert "CoolProp" not in run("nm", "--dynamic", "--undefined-only", LIBRARY).stdout


def test_every_name_in_the_header_has_the_prefix():
    names = [*FUNCTIONS, *CONSTANTS, *re.findall(r"(?:enum|struct|#define|}) (\w+)", CODE)]
    assert len(names) > 200
    assert [name for name in names if not name.startswith(("svdsbtl_", "SVDSBTL_"))] == []


def test_the_constants_have_coolprops_names_and_values():
    shared = {
        name.removeprefix("SVDSBTL_"): value
        for name, value in CONSTANTS.items()
        if re.fullmatch(r"SVDSBTL_(i\w+|\w+_INPUTS|fast_evaluate_\w+)", name)
    }
    assert shared.pop("ispeed_sound_equilibrium") == int(stock.iundefined_parameter) + 1
    assert shared == {name: int(getattr(stock, name)) for name in shared}
    kinds = (stock.parameters, stock.input_pairs, stock.phases)
    missing = {name for kind in kinds for name in kind.__members__} - set(shared)
    assert missing <= {"INVALID_PARAMETER", "iundefined_parameter", "INPUT_PAIR_INVALID"}


def test_every_parameter_and_error_is_documented():
    comments = {
        name: comment for comment, name in re.findall(r"/\*\*((?:(?!\*/).)*)\*/\n[\w *]+ (\w+)\(", HEADER, re.S)
    }
    assert set(comments) == set(FUNCTIONS)
    for name, parameters in FUNCTIONS.items():
        declared = [re.findall(r"\w+", one)[-1] for one in parameters.split(",") if one != "void"]
        lists = re.findall(r"@param(?:\[out\])? +(\w+(?:, \w+)*)", comments[name])
        assert [one for names in lists for one in names.split(", ")] == declared, name
        assert "@ret" in comments[name] or name == "svdsbtl_destroy"


BOTH = """
    import ctypes, math, os, sys

    # With every symbol global, ours would be bound to CoolProp's of the same name, if the library let them be.
    sys.setdlopenflags(os.RTLD_NOW | os.RTLD_GLOBAL)
    import CoolProp.CoolProp as CP
    ours = ctypes.CDLL(sys.argv[1], os.RTLD_NOW | os.RTLD_GLOBAL)

    assert "svdsbtl" not in sys.modules and CP.get_global_param_string("version") == "8.0.0"
    ours.svdsbtl_last_error.restype = ctypes.c_char_p
    double, size, byref = ctypes.c_double, ctypes.c_size_t, ctypes.byref

    def call(name, *arguments):
        assert getattr(ours, "svdsbtl_" + name)(*arguments) == 0, ours.svdsbtl_last_error()

    def number(name, *arguments):
        value = double()
        call(name, *arguments, byref(value))
        return value.value

    def both(backend, stock_backend, fluids):
        state = ctypes.c_void_p()
        call("create", backend.encode(), fluids.encode(), None, byref(state))
        return state, CP.AbstractState(stock_backend, fluids)

    # CoolProp's own constants go to both. The tables promise 1e-6 in the density.
    table, stock = both("SVDSBTL&IF97", "IF97", "Water")
    PT, D, P, T = map(int, (CP.PT_INPUTS, CP.iDmass, CP.iP, CP.iT))
    pressures, densities = [1e5, 2e6, 3e7], []
    for p in pressures:
        call("update", table, PT, double(p), double(300))
        stock.update(PT, p, 300)
        densities.append(stock.rhomass())
        assert math.isclose(number("output", table, D), stock.rhomass(), rel_tol=1e-6)

    out, status = (double * 3)(), (ctypes.c_int * 3)()
    call("evaluate", table, PT, (double * 3)(*pressures), (double * 3)(300, 300, 300), size(3), byref(ctypes.c_int(D)),
         size(1), out, size(3), status, size(3), int(CP.iphase_not_imposed))
    assert list(status) == [0, 0, 0] and all(math.isclose(a, b, rel_tol=1e-6) for a, b in zip(out, densities))

    # The same model in both, so only the solvers' tolerances are left.
    blend, stock_blend = both("HEOS", "HEOS", "R32&R125")
    call("set_mole_fractions", blend, (double * 2)(0.7, 0.3), size(2))
    stock_blend.set_mole_fractions([0.7, 0.3])
    call("update", blend, int(CP.PQ_INPUTS), double(1e6), double(0))
    stock_blend.update(CP.PQ_INPUTS, 1e6, 0)
    assert math.isclose(number("output", blend, T), stock_blend.T(), rel_tol=1e-8)
    call("update", blend, PT, double(1e6), double(320))
    stock_blend.update(PT, 1e6, 320)
    slope = stock_blend.first_partial_deriv(D, P, T)
    assert math.isclose(number("first_partial_deriv", blend, D, P, T), slope, rel_tol=1e-8)

    # Each throws and catches its own exceptions, and keeps its own settings.
    assert ours.svdsbtl_update(table, PT, double(-1), double(300)) == 1 and b"Water" in ours.svdsbtl_last_error()
    try:
        CP.AbstractState("HEOS", "Unobtainium")
    except ValueError:
        call("set_config_string", b"LIST_STRING_DELIMITER", b";")
        print(CP.get_config_string(CP.LIST_STRING_DELIMITER))
    ours.svdsbtl_destroy(table)
    ours.svdsbtl_destroy(blend)
"""


@on_linux
def test_it_shares_a_process_with_coolprop(tmp_path):
    assert python(script(tmp_path, BOTH), LIBRARY).stdout == ",\n"


@on_linux
def test_the_adapter_was_built_against_coolprops_headers():
    """CMake leaves the adapter's tests out if it finds no headers, which must not happen where the package is."""
    assert (BUILD / "wrappers/CoolProp/tests/test_coolprop_adapter").exists()

"""svdsbtl.install() and `svdsbtl run`. Each test has a process of its own, since neither can be undone."""

import json
import os
import sysconfig

import pytest
from programs import python, run, script

# Every use of what only stock CoolProp has. The same text runs on stock CoolProp and on svdsbtl.
OUTSIDE = """
    import copy, json, pickle, sys
    import CoolProp
    import CoolProp.CoolProp as CP
    from CoolProp.CoolProp import *
    from CoolProp.HumidAirProp import HAPropsSI as humid
    from CoolProp.State import State

    class Own(CoolProp.AbstractState):
        def __init__(self, backend, fluid):
            self.given = backend, fluid
        def __reduce__(self):
            return self.__class__, self.given
        def density(self, p, T):
            super().update(CoolProp.PT_INPUTS, p, T)
            return self.rhomass()

    def mixture():
        state = AbstractState("HEOS", "Ethanol&Water")
        assert isinstance(state, AbstractState)
        state.set_mole_fractions([0.3, 0.7])
        state.update(PT_INPUTS, 1e5, 450)
        return [state.keyed_output(iHmass), state.fugacity(1)]

    def subclass():
        oil = Own("INCOMP", "T66")
        assert isinstance(oil, Own) and isinstance(oil, AbstractState)
        return [each.density(1e5, 350) for each in (oil, pickle.loads(pickle.dumps(oil)), copy.deepcopy(oil))]

    def base_class():
        gas = Own("HEOS", "Ethanol&Water")
        AbstractState.set_mole_fractions(gas, [0.5, 0.5])
        AbstractState.update(gas, PT_INPUTS, 1e5, 450)
        plain = AbstractState("PR", "Propane")
        found = [AbstractState.rhomass(gas), Own.rhomass(gas), type(gas).T(gas), AbstractState.molar_mass(plain)]
        assert abs(found[0] - 0.856) < 0.02  # the ideal gas's, and far from water's
        found.append(AbstractState.backend_name(gas))
        return [*found, AbstractState.get_binary_interaction_double(gas, 0, 1, "betaT")]

    def attribute():
        gas = Own("HEOS", "Ethanol&Water")
        gas.phase = "gas"
        found = gas.phase
        del gas.phase
        return [found, callable(gas.phase)]

    def set_fluid():
        state, found = State("Water", {"T": 300, "P": 100}), []
        for fluid in ("Ethanol[0.5]&Water[0.5]", "Nitrogen"):
            state.set_Fluid(fluid, "HEOS")
            state.update({"T": 450, "P": 100})
            twin = state.copy()
            state.update_Trho(500, 1)
            found += [state.Fluid.decode(), *(round(x, 6) for x in (twin.rho, twin.get_h(), state.p, state.pAS.T()))]
        return found

    def stock_method():
        found = []
        for gas in AbstractState("HEOS", "Methane&Ethane"), Own("HEOS", "Methane&Ethane"):
            gas.set_binary_interaction_double(0, 1, "gammaT", 1.1)
            gas.set_mole_fractions([0.5, 0.5])
            gas.update(PT_INPUTS, 1e5, 300)
            found.append(gas.tangent_plane_distance(300, 1e5, [0.2, 0.8], 40))
            gas.change_EOS(0, "SRK")
            gas.update(PT_INPUTS, 1e6, 300)
            found.append(gas.rhomass())
        return found

    def setting():
        set_config_bool(NORMALIZE_GAS_CONSTANTS, True)
        return mixture()

    set_config_bool(NORMALIZE_GAS_CONSTANTS, False)
    set_reference_state("Ethanol", "NBP")
    uses = {
        "mixture": mixture,
        "subclass": subclass,
        "base class": base_class,
        "attribute": attribute,
        "set_Fluid": set_fluid,
        "setting": setting,
        "humid air": lambda: [humid("W", "T", 300, "P", 1e5, "R", 0.5), HAPropsSI("B", "T", 300, "P", 1e5, "R", 0.5)],
        "brine": lambda: PropsSI("D", "T", 280, "P", 1e5, "INCOMP::MEG-20%"),
        "brine by fraction": lambda: PropsSI("D", "T", 280, "P", 1e5, "INCOMP::MEG[0.2]"),
        "arrays": lambda: list(PropsSI("D", "T", [300, 310], "P", 1e5, "Ethanol[0.5]&Water[0.5]")),
        "constant": lambda: PropsSI("Tmax", "INCOMP::T66"),
        "cubic": lambda: PropsSI("D", "T", 300, "P", 1e5, "PR::Propane"),
        "mixture's method": stock_method,
        "pair data": lambda: get_mixture_binary_pair_data("64-17-5", "7732-18-5", "betaT"),
        "State": lambda: State("Ethanol[0.5]&Water[0.5]", {"T": 300, "P": 100}).rho,
        "class": lambda: type(CP.PySpinodalData()).__name__,
    }
    quiet = {
        "PhaseSI": lambda: PhaseSI("T", 300, "P", 1e5, "Ethanol[0.5]&Water[0.5]"),
        "multi": lambda: PropsSImulti(["D"], "T", [300], "P", [1e5], "HEOS", ["Ethanol", "Water"], [0.5, 0.5]),
        "lists": lambda: [CoolProp.__incompressibles_pure__, get_global_param_string("cubic_fluids_list")],
    }
    results = {}
    for name, use in (uses | quiet).items():
        try:
            results[name] = use()
        except ValueError as error:
            results[name] = f"ValueError: {error}"
    print(json.dumps(results))
"""


def redirected(*arguments, **options):
    return python("-m", "svdsbtl", "run", *arguments, **options)


def test_what_is_outside_gives_what_stock_coolprop_gives(tmp_path):
    program = script(tmp_path, OUTSIDE)
    expected = json.loads(python(program).stdout)
    assert "ValueError" not in str(expected)
    assert expected["mixture"] != expected["setting"]
    assert json.loads(redirected(program).stdout) == expected


def test_without_stock_coolprop_it_is_an_error_at_the_call(tmp_path):
    # Without site-packages there is no CoolProp, and no NumPy for the arrays.
    program = script(tmp_path, OUTSIDE.replace("[300, 310]", "300"))
    results = json.loads(python("-S", "-m", "svdsbtl", "run", program).stdout)
    assert "outside svdsbtl" in results.pop("PhaseSI")
    assert results.pop("multi") == []
    assert results.pop("lists") == [[], ""]
    assert len(results) == 16
    for message in results.values():
        assert message.startswith("ValueError")
        assert "outside svdsbtl" in message
        assert "pip install CoolProp" in message


def test_mixtures_are_ours_and_do_not_load_stock_coolprop(tmp_path):
    text = """
        import copy, pickle, sys
        import CoolProp.CoolProp as CP
        from CoolProp.State import State

        class Own(CP.AbstractState):
            pass

        gas = Own("HEOS", "Methane&Ethane")
        CP.AbstractState.set_mole_fractions(gas, [0.5, 0.5])
        CP.AbstractState.update(gas, CP.PT_INPUTS, 1e5, 300)
        assert abs(gas.rhomass() - 0.928063) < 1e-6
        gas.phase = "gas"

        blend = CP.AbstractState("HEOS", "R454B.mix")
        blend.update(CP.PT_INPUTS, 3e6, 280)
        assert isinstance(blend, CP.AbstractState) and blend.backend_name() == "HelmholtzEOSBackend"
        for twin in blend, copy.deepcopy(blend), pickle.loads(pickle.dumps(blend)):
            assert abs(twin.rhomolar() - 17044.949) < 1e-3  # where stock CoolProp has a false root
        assert State("R454B.mix", {"T": 280, "P": 3000}).rho == CP.PropsSI("D", "T", 280, "P", 3e6, "R454B.mix")
        CP.apply_simple_mixing_rule("Ammonia", "Water", "linear")
        assert CP.PhaseSI("T", 500, "P", 1e5, "Ammonia[0.5]&Water[0.5]") == "gas"
        assert not any("stock_CoolProp" in name for name in sys.modules)
    """
    program = script(tmp_path, text)
    redirected(program)
    redirected("--tables", program)


def test_pure_fluids_are_ours_and_do_not_load_stock_coolprop(tmp_path):
    text = """
        import pickle, sys
        import svdsbtl
        svdsbtl.install()
        svdsbtl.install()
        import CoolProp, CoolProp.constants
        from CoolProp.CoolProp import AbstractState, HAPropsSI, PropsSI
        from CoolProp.State import State

        state = AbstractState("HEOS", "Water")
        assert type(state) is svdsbtl.AbstractState and isinstance(state, CoolProp.AbstractState)
        assert AbstractState(state.backend_name(), "CO2").backend_name() == state.backend_name()
        assert not isinstance(1, AbstractState)
        assert PropsSI("D", "T", 300, "P", 1e5, "Water") == State("Water", {"T": 300, "P": 100}).copy().rho
        assert pickle.loads(pickle.dumps([PropsSI, HAPropsSI])) == [PropsSI, HAPropsSI]
        assert CoolProp.__version__ == "8.0.0" and CoolProp.get("version") == svdsbtl.__version__
        assert CoolProp.get_include_directory() == svdsbtl.get_include_directory()
        assert CoolProp.copy_BibTeX_library is svdsbtl.copy_BibTeX_library
        try:
            HAPropsSI("W", "T", type("Quantity", (float,), {"units": "degC"})(25), "P", 1e5, "R", 0.5)
        except TypeError as error:
            assert "has units" in str(error)
        assert not hasattr(CoolProp.CoolProp, "no_such_name")
        assert "unknown" in CoolProp.CoolProp.PhaseSI("T", 1, "P", 1e5, "Water")
        for bad in (lambda: PropsSI("D", "T", 1, "P", 1e5, "Water"), lambda: AbstractState("HEOS", "Unobtainium")):
            try:
                bad()
            except ValueError as error:
                print(error)
        print([name for name in sys.modules if "stock_CoolProp" in name])
    """
    too_cold, unknown, loaded = python("-W", "error", script(tmp_path, text)).stdout.splitlines()
    assert "T = 1 K" in too_cold
    assert "Unobtainium" in unknown
    assert loaded == "[]"


def test_install_after_stock_coolprop_warns_and_its_plots_run_on_our_states(tmp_path):
    text = """
        import CoolProp.CoolProp as stock
        import svdsbtl
        svdsbtl.install()
        import CoolProp.CoolProp as CP
        assert type(CP.AbstractState("HEOS", "Water")) is svdsbtl.AbstractState
        assert type(CP.AbstractState("INCOMP", "T66")) is stock.AbstractState

        from CoolProp import iQ
        from CoolProp.Plots import PropertyPlot
        plot = PropertyPlot("HEOS::R134a", "PH")
        plot.calc_isolines(iQ, num=2)
        assert type(plot.state) is svdsbtl.AbstractState and len(plot.isolines[iQ]) == 2
    """
    assert "imported before svdsbtl.install()" in python(script(tmp_path, text), env={"MPLBACKEND": "agg"}).stderr


def test_another_major_version_of_coolprop_is_refused(tmp_path):
    (tmp_path / "CoolProp").mkdir()
    script(tmp_path / "CoolProp", '__version__ = "7.2.0"', "__init__.py")
    program = script(tmp_path, "import CoolProp; CoolProp.AbstractState('INCOMP', 'T66')")
    assert "7.2.0 is installed" in redirected(program, status=1).stderr


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_workers_are_redirected_too_and_tables_stand_in_for_sources(tmp_path, method):
    text = """
        import multiprocessing, sys
        from CoolProp.CoolProp import AbstractState

        def backends():
            states = [AbstractState(*names) for names in (("HEOS", "CO2"), ("", "IF97::Water"))]
            # Only a table has this method.
            return [f"{state.backend_name()}{state.registered_input_pairs()}" for state in states]

        if __name__ == "__main__":
            with multiprocessing.get_context(sys.argv[1]).Pool(1) as pool:
                print(*backends(), *pool.apply(backends))
    """
    found = redirected("--tables", script(tmp_path, text), method).stdout.split()
    assert found == ["HelmholtzEOSBackend[]", "IF97Backend[]"] * 2


def test_a_table_that_stands_in_can_be_made_again_from_its_names(tmp_path):
    text = """
        import copy, pickle
        from CoolProp import AbstractState

        class Own(AbstractState):
            pass

        for state in (AbstractState("HEOS", "CO2"), Own("HEOS", "CO2")):
            again = AbstractState(state.backend_name(), state.name())
            for each in (state, again, copy.copy(state), pickle.loads(pickle.dumps(state))):
                assert (each.backend_name(), each.registered_input_pairs()) == ("HelmholtzEOSBackend", [])
        print(AbstractState("SVDSBTL&HEOS", "CO2").backend_name(), Own("BICUBIC&HEOS", "CO2").backend_name())
    """
    assert redirected("--tables", script(tmp_path, text)).stdout.split() == ["SVDSBTLBackend", "BicubicBackend"]


def test_a_python_that_the_program_starts_is_redirected_too(tmp_path):
    text = """
        import subprocess, sys
        from CoolProp.CoolProp import AbstractState

        print(AbstractState("HEOS", "CO2").registered_input_pairs(), sys.path[0], flush=True)
        if len(sys.argv) < 3:
            subprocess.run([sys.executable, __file__, *sys.argv[1:], "child"], check=True)
    """
    assert redirected("--tables", script(tmp_path, text)).stdout.splitlines() == [f"[] {tmp_path}"] * 3


def test_a_python_without_svdsbtl_keeps_its_coolprop_and_says_so(tmp_path):
    (tmp_path / "other").mkdir()
    script(tmp_path / "other", "origin = 'its own'", "CoolProp.py")
    text = """
        import os, subprocess, sys
        shim = os.environ["PYTHONPATH"].split(os.pathsep)[0]
        settings = {**os.environ, "PYTHONPATH": os.pathsep.join([shim, "other"])}
        subprocess.run([sys.executable, "-S", "-c", "import CoolProp; print(CoolProp.origin)"], env=settings)
    """
    done = redirected(script(tmp_path, text), cwd=tmp_path)
    assert done.stdout == "its own\n"
    assert "svdsbtl is not installed" in done.stderr


def test_a_module_that_cimports_the_state_class_is_explained(tmp_path):
    # It fails as the modules of Cython 3.3 do when a class is smaller than their header says.
    text = """
        #include <Python.h>
        static int load(PyObject* module) {
            PyErr_SetString(PyExc_ValueError, "CoolProp.State.State size changed, may indicate ...");
            return -1;
        }
        static PyModuleDef_Slot slots[] = {{Py_mod_exec, load}, {0, NULL}};
        static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "compressor", .m_slots = slots};
        PyMODINIT_FUNC PyInit_compressor(void) { return PyModuleDef_Init(&definition); }
    """
    flags = ["-shared", "-fPIC", f"-I{sysconfig.get_paths()['include']}", "-o", tmp_path / "compressor.so"]
    run(os.environ.get("CC", "cc"), script(tmp_path, text, "compressor.c"), *flags)
    message = redirected(script(tmp_path, "import compressor"), status=1).stderr
    assert "compressor is a Cython module that cimports CoolProp.State.State, and so cannot be redirected" in message


def test_run_starts_a_program_as_python_does(tmp_path):
    script(tmp_path, "", "neighbour.py")
    program = script(tmp_path, "import sys, neighbour; print(__name__, sys.argv[1:]); sys.exit(7)")
    arguments = ["--tables", "-m", "a b", "--help"]
    assert redirected(program, *arguments, status=7).stdout == f"__main__ {arguments}\n"
    assert redirected("-m", "script", *arguments, status=7, cwd=tmp_path).stdout == f"__main__ {arguments}\n"
    assert "ValueError: mine" in redirected(script(tmp_path, "raise ValueError('mine')"), status=1).stderr
    assert "no file" in redirected(tmp_path / "missing.py", status=2).stderr
    assert "no module" in redirected("-m", "missing", status=2).stderr

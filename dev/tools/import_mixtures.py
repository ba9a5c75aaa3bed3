"""Write the binary pairs and the predefined mixtures in dev/fluids/mixtures, by asking the installed CoolProp 8.0.0.

The files are laid out as set_interaction_parameters and set_predefined_mixtures take them, so that one parser reads
these and a user's. Run: python dev/tools/import_mixtures.py
"""

import json
import re
from pathlib import Path
from typing import Any

import CoolProp
from CoolProp import CoolProp as library

Record = dict[str, Any]
FOLDER = Path(__file__).resolve().parents[1] / "fluids" / "mixtures"
# These parameters are unpublished, and CoolProp has them by a permission that covers no one else.
UNPUBLISHED = {"Ethanol", "Water"}


def pair_of(cas1: str, cas2: str, names: dict[str, str]) -> Record:
    def given(key: str) -> str:
        return str(library.get_mixture_binary_pair_data(cas1, cas2, key))

    pair: Record = {"CAS1": cas1, "CAS2": cas2, "Name1": names[cas1], "Name2": names[cas2], "BibTeX": given("BibTeX")}
    # The strings are rounded to 16 digits, and a state's numbers are not.
    state = library.AbstractState("HEOS", f"{names[cas1]}&{names[cas2]}")
    if given("type") == "Lemmon-xi-zeta":
        pair |= {key: float(given(key)) for key in ("xi", "zeta")}
    else:
        pair |= {key: state.get_binary_interaction_double(0, 1, key) for key in ("betaT", "gammaT", "betaV", "gammaV")}
    pair["F"] = state.get_binary_interaction_double(0, 1, "Fij")
    if pair["F"] != 0:
        pair["function"] = given("function")
    return pair


def binary_pairs() -> list[Record]:
    fluids = library.get_global_param_string("FluidsList").split(",")
    names = {library.get_fluid_param_string(fluid, "CAS"): fluid for fluid in fluids}
    listed = sorted(pair.split("&") for pair in library.get_global_param_string("mixture_binary_pairs_list").split(","))
    return [
        pair_of(first, second, names)
        for first, second in listed
        if first in names and second in names and {names[first], names[second]} != UNPUBLISHED
    ]


def add_stand_in(name: str) -> None:
    """Gives CoolProp a fluid of this name. Its equation is never evaluated."""
    (record,) = json.loads(library.get_fluid_param_string("R32", "JSON"))
    record["INFO"] |= {"NAME": name, "CAS": f"0-0-{name}", "ALIASES": [], "REFPROP_NAME": name}
    library.add_fluids_as_JSON("HEOS", json.dumps([record]))


def mixture_of(name: str) -> Record:
    """CoolProp gives a composition only for a mixture that it can open, so it is first given whatever it lacks."""
    while True:
        try:
            state = library.AbstractState("HEOS", f"{name}.mix")
        except ValueError as error:
            if pair := re.search(r"binary pair \[(.+),(.+)\]", str(error)):
                library.apply_simple_mixing_rule(pair[1], pair[2], "Lorentz-Berthelot")
            elif fluid := re.search(r"key \[(.+)\] was not found", str(error)):
                add_stand_in(fluid[1])
            else:
                raise
        else:
            return {"name": name, "fluids": list(state.fluid_names()), "mole_fractions": state.get_mole_fractions()}


def write(name: str, records: list[Record]) -> None:
    """A record a line, with no white space: the library finds a pair by the text of its CAS numbers."""
    rows = ",\n".join(json.dumps(record, separators=(",", ":")) for record in records)
    (FOLDER / name).write_text(f"[\n{rows}\n]\n", encoding="utf-8")


def main() -> None:
    if CoolProp.__version__ != "8.0.0":
        raise SystemExit(f"CoolProp {CoolProp.__version__} is installed; the records come from 8.0.0.")
    write("pairs.json", binary_pairs())  # first, since mixture_of adds pairs
    names = library.get_global_param_string("predefined_mixtures").split(",")
    write("predefined.json", [mixture_of(name.removesuffix(".mix")) for name in sorted(names) if name.endswith(".mix")])


if __name__ == "__main__":
    main()

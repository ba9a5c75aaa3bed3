"""Write dev/fluids/*.json from the records of the installed CoolProp 8.0.0.

Only published coefficients, constants, names and citations are kept, in CoolProp's own layout, so that one parser
reads these records and a user's. Run: python dev/tools/import_fluids.py
"""

import json
from pathlib import Path
from typing import Any

import CoolProp
from CoolProp.CoolProp import get_fluid_param_string, get_global_param_string

Record = dict[str, Any]
FOLDER = Path(__file__).resolve().parents[1] / "fluids"
IDENTIFIERS = "NAME CAS ALIASES REFPROP_NAME FORMULA INCHI_STRING INCHI_KEY SMILES CHEMSPIDER_ID"
TERM_FIELDS = "type n d t l m g gd ld gt lt eta epsilon beta gamma a b c v A B C D a1 a2 cp_over_R T0 Tc Tcrit"


def pick(block: Record, keys: str) -> Record:
    return {key: block[key] for key in keys.split() if key in block}


def equation_of(record: Record) -> Record:
    eos = record["EOS"][0]
    kept = pick(eos, "BibTeX_EOS BibTeX_CP0 gas_constant molar_mass acentric T_max p_max pseudo_pure")
    kept["STATES"] = {
        "reducing": pick(eos["STATES"]["reducing"], "T p rhomolar"),
        "sat_min_liquid": pick(eos["STATES"]["sat_min_liquid"], "T p"),
    }
    for part in ("alpha0", "alphar"):
        kept[part] = [pick(term, TERM_FIELDS) for term in eos[part]]
    return kept


def ancillaries_of(record: Record) -> Record:
    given, kept = record["ANCILLARIES"], {}
    if record["EOS"][0]["pseudo_pure"]:
        for line in ("pL", "pV"):
            kept[line] = pick(given[line], "T_r reducing_value using_tau_r n t")
    if record["INFO"]["NAME"] == "Methane":  # its conductivity correlation is written in terms of this line
        kept["rhoV"] = pick(given["rhoV"], "T_r reducing_value using_tau_r n t")
    if "surface_tension" in given:
        kept["surface_tension"] = pick(given["surface_tension"], "BibTeX Tc a n")
    if "melting_line" in given:
        parts = [pick(part, "T_min T_max T_0 p_0 a c t") for part in given["melting_line"]["parts"]]
        if record["INFO"]["NAME"] == "Water":
            # Ice VI starts where ice V ends, at 632.4 MPa (IAPWS 2011). The record has two digits swapped.
            parts[-1]["p_0"] = 632.4e6
        kept["melting_line"] = pick(given["melting_line"], "BibTeX type") | {"parts": parts}
    return kept


def reduced(record: Record) -> Record:
    info = pick(record["INFO"], IDENTIFIERS)
    if "ENVIRONMENTAL" in record["INFO"]:
        info["ENVIRONMENTAL"] = pick(record["INFO"]["ENVIRONMENTAL"], "ASHRAE34 GWP20 GWP100 GWP500 ODP FH HH PH")
    kept = {"INFO": info, "EOS": [equation_of(record)], "ANCILLARIES": ancillaries_of(record)}
    # A pure fluid's critical point is computed from its equation. Mixtures use the published one.
    kept["STATES"] = {"critical": pick(record["STATES"]["critical"], "T p rhomolar")}
    return kept


def laid_out(value: Any, indent: str = "") -> str:
    """JSON with each list of plain values on one line."""
    inner = indent + " "
    if isinstance(value, dict) and value:
        rows = [f"{inner}{json.dumps(key)}: {laid_out(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(rows) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[" + ", ".join(laid_out(item, indent) for item in value) + "]"
    return json.dumps(value)


def main() -> None:
    if CoolProp.__version__ != "8.0.0":
        raise SystemExit(f"CoolProp {CoolProp.__version__} is installed; the records come from 8.0.0.")
    index = {}
    for name in sorted(get_global_param_string("FluidsList").split(",")):
        record = reduced(json.loads(get_fluid_param_string(name, "JSON"))[0])
        (FOLDER / f"{name}.json").write_text(laid_out(record) + "\n", encoding="utf-8")
        info = record["INFO"]
        index[name] = [info["REFPROP_NAME"], info["CAS"], *info["ALIASES"]]
    (FOLDER / "index.json").write_text(laid_out(index) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()

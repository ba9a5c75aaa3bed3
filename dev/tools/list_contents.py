"""Write the manual's lists of fluids, mixtures, properties and input pairs, as the library itself reports them."""

import csv
import io
import json
from collections.abc import Iterator, Sequence
from pathlib import Path

import svdsbtl.CoolProp as CP

ROOT = Path(__file__).resolve().parents[2]
Rows = Iterator[Sequence[str]]


def fluids() -> Rows:
    papers = {"Equation": "EOS", "Viscosity": "VISCOSITY", "Conductivity": "CONDUCTIVITY"}
    yield ["Name", "Aliases", "CAS", "Tc, K", "pc, MPa", "Tmin, K", "Tmax, K", "pmax, MPa", *papers]
    for name in sorted(CP.FluidsList(), key=str.lower):
        state = CP.AbstractState("HEOS", name)
        numbers = (state.T_critical(), state.p_critical() / 1e6, state.Tmin(), state.Tmax(), state.pmax() / 1e6)
        # Letter case does not matter in a name, so one spelling of each alias is enough.
        aliases = {alias.lower(): alias for alias in reversed(CP.get_aliases(name)) if alias.lower() != name.lower()}
        yield [
            name,
            "; ".join(reversed(aliases.values())),
            state.fluid_param_string("CAS"),
            *(f"{number:.5g}" for number in numbers),
            *(CP.get_BibTeXKey(name, model).replace(",", "; ") for model in papers.values()),
        ]


def lacks(name: str, components: Sequence[str]) -> str:
    try:
        CP.AbstractState("HEOS", name)
    except ValueError:
        known = {alias.lower() for fluid in CP.FluidsList() for alias in (fluid, *CP.get_aliases(fluid))}
        return "; ".join(fluid for fluid in components if fluid.lower() not in known) or "a binary pair"
    return ""


def mixtures() -> Rows:
    yield ["Name", "Components and mole fractions", "Lacks"]
    for record in json.loads((ROOT / "dev/fluids/mixtures/predefined.json").read_text(encoding="utf-8")):
        name, parts = record["name"] + ".mix", zip(record["fluids"], record["mole_fractions"], strict=True)
        yield [name, "; ".join(f"{fluid} {x:.4g}" for fluid, x in parts), lacks(name, record["fluids"])]


def properties() -> Rows:
    yield ["Names", "Constant", "Unit", "Kind", "Meaning"]
    names = CP.get_global_param_string("parameter_list").split(",")
    for key in CP.parameters:
        if own := [name for name in names if CP.get_parameter_index(name) == key]:
            short, unit, use, meaning = (CP.get_parameter_information(key, x) for x in ("short", "units", "IO", "long"))
            aliases = [name for name in own if name != short and (len(name) == 1 or not name.isupper())]
            kind = "constant" if CP.is_trivial_parameter(key) else "input or output" if use == "IO" else "output"
            yield ["; ".join([short, *aliases]), key.name, unit, kind, meaning]


def input_pairs() -> Rows:
    yield ["Constant", "First and second value"]
    yield from ([pair.name, CP.get_input_pair_long_desc(pair)] for pair in CP.input_pairs if pair)


def rendered() -> dict[Path, str]:
    """The text that each file should have."""
    files = {}
    for rows in (fluids, mixtures, properties, input_pairs):
        csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows())
        files[ROOT / "Web/reference" / f"{rows.__name__.replace('_', '-')}.csv"] = text.getvalue()
    return files


if __name__ == "__main__":
    for path, content in rendered().items():
        path.write_text(content, encoding="utf-8")

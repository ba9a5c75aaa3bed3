"""A short run of differential.py, and the proof that it can fail."""

import differential
import pytest
from differences import RULES
from differential import Case, describe, differences_in
from programs import ROOT


def test_random_calls_agree_with_coolprop_or_the_manual_says_why_not():
    outcomes, unexplained = differential.run(1200, seed=1)
    assert not unexplained, "\n".join(map(describe, unexplained))
    assert outcomes["the same"] > 750


def test_each_rule_is_a_row_of_the_manual():
    page = (ROOT / "Web/reference/differences.md").read_text(encoding="utf-8")
    assert [name for name in RULES if f"\n| {name} |" not in page] == []


@pytest.mark.parametrize("impostor", ["Deuterium", "Water"], ids=["another state", "a refusal"])
def test_no_rule_excuses_another_fluid(monkeypatch, impostor):
    def state_of(library, backend, fluid):
        return library.AbstractState(backend, impostor if library is differential.CP else fluid)

    monkeypatch.setattr(differential, "state_of", state_of)
    (difference,) = differences_in(Case("HEOS", "Hydrogen", {"T": 100, "P": 1e6}, "", [], "float"))
    assert (difference.ours is None) == (impostor == "Water")
    assert not any(applies(difference) for applies in RULES.values())


@pytest.mark.parametrize(
    ("fluid", "inputs", "phase", "output"),
    [
        ("Methanol", {"T": 246.8, "P": 13.0}, "", "Bvirial"),
        ("R365MFC", {"T": 334.0003306469303, "Hmolar": 42142.60973139904}, "liquid", "Cpmass"),
        ("SES36", {"Hmolar": 26439.10095576173, "Smolar": 153.42698400692288}, "liquid", "Cpmass"),
    ],
)
def test_cases_that_a_short_run_would_miss(fluid, inputs, phase, output):
    assert differences_in(Case("HEOS", fluid, inputs, phase, [output], "float")) == []

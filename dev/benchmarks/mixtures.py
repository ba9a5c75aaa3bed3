"""Time the mixture flashes beside CoolProp's and thermopack's, from Python.

All three solve the same seeded states. Each figure is the mean over the states of the best of the repeats, in CPU time.
A peer takes up to seconds for a state and may hang or exit, so it runs in a process of its own, under a time-out, and
is timed on the states that it answers. thermopack is needed only here: `pip install thermopack`.
"""

import argparse
import importlib
import multiprocessing
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

import numpy as np

import svdsbtl.CoolProp as CP


@dataclass(frozen=True)
class Mixture:
    name: str
    in_thermopack: str
    pressures: tuple[float, float]
    first_answer_ms: int


MIXTURES = (
    Mixture("R454B.mix", "R32,R1234YF", (3e5, 3e6), 50),
    Mixture("Amarillo.mix", "C1,N2,CO2,C2,C3,IC4,NC4,IC5,NC5,NC6", (1e6, 4e6), 1000),
)
# The inputs, the phases of the states, and the speed-up aimed at.
WORK = (
    ("(h, p)", "one phase", "50 thermopack, 1000 CoolProp"),
    ("(h, p)", "two phases", "50 thermopack, 1000 CoolProp"),
    ("(p, T)", "one phase", "20 the faster"),
    ("(p, T)", "two phases", "20 the faster"),
    ("(p, Q)", "two phases", "20 the faster"),
    ("new z, (p, T)", "one phase", "10 the faster"),
    ("new z, (p, T)", "two phases", "10 the faster"),
)

FIRST_ANSWER = """
import sys, time
import svdsbtl.CoolProp as CP
start = time.process_time()
state = CP.AbstractState("HEOS", sys.argv[1])
state.build_phase_envelope("")
state.update(CP.PT_INPUTS, 1e6, 300)
print(time.process_time() - start)
"""


@dataclass(frozen=True)
class State:
    z: list[float]
    p: float
    T: float
    h: float
    Q: float


def states_of(mixture: Mixture, inputs: str, phases: str, count: int) -> list[State]:
    """Those of one phase are by turns a gas and a liquid, 5 to 40 K from the boiling range."""
    random = np.random.default_rng(1)
    state = CP.AbstractState("HEOS", mixture.name)
    own = np.array(state.get_mole_fractions())
    states = []
    for k in range(count):
        z = own * (random.uniform(0.9, 1.1, own.size) if inputs.startswith("new") else 1)
        state.set_mole_fractions(list(z / z.sum()))
        p = random.uniform(*mixture.pressures)
        state.update(CP.PQ_INPUTS, p, random.uniform(0.05, 0.95) if phases == "two phases" else 1 - k % 2)
        if phases == "one phase":
            state.update(CP.PT_INPUTS, p, state.T() + (-1) ** k * random.uniform(5, 40))
        states.append(State(state.get_mole_fractions(), p, state.T(), state.hmass(), state.Q()))
    return states


def coolprop_call(library: Any, state: Any, inputs: str, at: State) -> Callable[[], object]:
    def with_new_composition() -> None:
        # Two compositions by turns, so that a repeat is as new as the first call.
        fractions.reverse()
        state.set_mole_fractions(fractions[0])
        state.update(library.PT_INPUTS, at.p, at.T)

    fractions = [at.z, [at.z[0] + 1e-9, at.z[1] - 1e-9, *at.z[2:]]]
    calls: dict[str, Callable[[], object]] = {
        "(h, p)": partial(state.update, library.HmassP_INPUTS, at.h, at.p),
        "(p, T)": partial(state.update, library.PT_INPUTS, at.p, at.T),
        "(p, Q)": partial(state.update, library.PQ_INPUTS, at.p, at.Q),
    }
    return calls.get(inputs, with_new_composition)


def thermopack_call(model: Any, inputs: str, at: State) -> Callable[[], object]:
    if inputs == "(p, Q)":  # It has no flash at a given vapour fraction, so its bubble point stands in.
        return partial(model.bubble_temperature, at.p, at.z)
    if inputs != "(h, p)":
        return partial(model.two_phase_tpflash, at.T, at.p, at.z)
    # Its enthalpy has another zero, so it is asked for its own at this T and p.
    found = model.two_phase_tpflash(at.T, at.p, at.z)
    if found.phase == model.TWOPH:
        parts = [(found.betaL, found.x, model.LIQPH), (found.betaV, found.y, model.VAPPH)]
    else:
        parts = [(1, at.z, model.LIQPH if found.phase == model.LIQPH else model.VAPPH)]
    h = sum(share * model.enthalpy(at.T, at.p, x, phase)[0] for share, x, phase in parts)
    return partial(model.two_phase_phflash, at.p, at.z, h)


def best_seconds(call: Callable[[], object], seconds: float) -> float:
    """Repeats the call for about that long, in five rounds unless it is too slow for that."""
    best, end = np.inf, time.thread_time() + seconds
    while (start := time.thread_time()) < end or best == np.inf:
        count = 0
        while count == 0 or time.thread_time() < start + seconds / 5:
            call()
            count += 1
        best = min(best, (time.thread_time() - start) / count)
    return best


def time_peer(peer: str, mixture: Mixture, inputs: str, states: list[State], results: Connection) -> None:
    if peer == "CoolProp":
        import CoolProp.CoolProp as stock

        call_at = partial(coolprop_call, stock, stock.AbstractState("HEOS", mixture.name), inputs)
    else:
        model = importlib.import_module("thermopack.multiparameter").multiparam(mixture.in_thermopack, "MEOS")
        call_at = partial(thermopack_call, model, inputs)
    for index, state in enumerate(states):
        try:
            results.send((index, best_seconds(call_at(state), 0.03)))
        except Exception as error:  # thermopack raises the base class
            print(f"{peer} refuses {mixture.name}, {inputs}: {error}", file=sys.stderr)


def peer_seconds(peer: str, mixture: Mixture, inputs: str, states: list[State], timeout: float) -> dict[int, float]:
    context = multiprocessing.get_context("spawn")
    results, sender = context.Pipe(duplex=False)
    process = context.Process(target=time_peer, args=(peer, mixture, inputs, states, sender))
    process.start()
    process.join(timeout)
    process.kill()
    seconds = {}
    while results.poll():
        index, value = results.recv()
        seconds[index] = value
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--states", type=int, default=6)
    parser.add_argument("--timeout", type=float, default=30, help="seconds that a peer gets for one row")
    arguments = parser.parse_args()
    print("| Mixture | Work | svdsbtl / us | CoolProp / ms | Ratio | thermopack / ms | Ratio | Target |")
    print("|---" * 8 + "|")
    for mixture in MIXTURES:
        for inputs, phases, target in WORK:
            states = states_of(mixture, inputs, phases, arguments.states)
            state = CP.AbstractState("HEOS", mixture.name)
            turns, peers = [], []
            for peer in ("CoolProp", "thermopack"):
                turns.append([best_seconds(coolprop_call(CP, state, inputs, at), 0.015) for at in states])
                peers.append(peer_seconds(peer, mixture, inputs, states, arguments.timeout))
            ours = np.min(turns, axis=0)
            cells = [mixture.name, f"{inputs}, {phases}", f"{1e6 * np.mean(ours):.0f}"]
            for theirs in peers:
                if not theirs:
                    cells += ["no answer", ""]
                    continue
                part = "" if len(theirs) == len(states) else f" ({len(theirs)} of {len(states)})"
                ratio = sum(theirs.values()) / sum(ours[index] for index in theirs)
                cells += [f"{1e3 * np.mean(list(theirs.values())):.4g}{part}", f"{ratio:.0f}"]
            print("|", " | ".join([*cells, target]), "|", flush=True)
    for mixture in MIXTURES:
        command = [sys.executable, "-c", FIRST_ANSWER, mixture.name]
        best = min(float(subprocess.check_output(command)) for _ in range(3))
        print(f"{mixture.name}, first answer with its envelope: {1e3 * best:.0f} ms (target {mixture.first_answer_ms})")


if __name__ == "__main__":
    main()

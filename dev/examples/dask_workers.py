"""Ships a pickled state to local Dask workers, which load its tables from the cache.

The job is the spread of a steam turbine's power under uncertain inlet conditions, by Monte Carlo.
"""

import os

import numpy as np
from distributed import Client, LocalCluster

from svdsbtl import AbstractState

SAMPLES, CHUNKS = 100_000, 8


def turbine_work(steam: AbstractState, seed: int) -> tuple[int, float, float]:
    """This process's id, and the mean and the mean square of the work in J/kg."""
    random = np.random.default_rng(seed)
    p, h = random.normal(12e6, 2e5, SAMPLES), random.normal(3.45e6, 1e4, SAMPLES)
    s = steam.evaluate("S", "H", h, "P", p, strict=True)
    work = 0.88 * (h - steam.evaluate("H", "P", 8e3, "S", s, strict=True))
    return os.getpid(), float(work.mean()), float((work**2).mean())


def main() -> None:
    steam = AbstractState("SVDSBTL&IF97", "Water")
    # A pickle names the backend, the fluid and the options, and holds no tables.
    cluster = LocalCluster(  # type: ignore[no-untyped-call]
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )
    with cluster, Client(cluster) as client:  # type: ignore[no-untyped-call]
        results = client.gather([client.submit(turbine_work, steam, seed) for seed in range(CHUNKS)])

    workers, means, squares = zip(*results, strict=True)
    mean = np.mean(means)
    print(f"{CHUNKS * SAMPLES} samples on {len(set(workers) - {os.getpid()})} workers")
    print(f"work: {mean / 1e3:.3f} kJ/kg, standard deviation {np.sqrt(np.mean(squares) - mean**2) / 1e3:.3f} kJ/kg")


if __name__ == "__main__":
    main()

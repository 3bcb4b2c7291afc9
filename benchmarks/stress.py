"""Solve seeded random scenarios, hostile ones among them, and check that each result is honest.

python -m benchmarks.stress [COUNT]
"""

import sys
import warnings
from collections import Counter
from typing import Any

import numpy as np

import mrmc_core as mrmc


def random_case(seed: int) -> tuple[mrmc.Scenario, mrmc.Channels]:
    """Return a scenario of any shape and power, some of whose channels are zero or of rank one."""
    rng = np.random.default_rng(seed)
    fields: dict[str, Any] = {
        name: rng.integers(1, 7) for name in ("radar_tx", "radar_rx", "bs_tx", "bs_rx")
    }
    for side in ("ul", "dl"):
        users = rng.integers(0, 5)
        antennas = rng.integers(1, 4, users)
        fields |= {
            f"{side}_users": users,
            f"{side}_antennas": antennas,
            f"{side}_streams": rng.integers(1, antennas + 1),
            f"snr_{side}_db": rng.uniform(-30, 60),
            f"qos_{side}": [None, None, 0.0, rng.exponential(1.0)][rng.integers(4)],
        }
    for side, count in (("ul", "ul_users"), ("dl", "dl_users"), ("radar", "radar_rx")):
        if rng.random() < 0.4:
            fields[f"weight_{side}"] = rng.random(fields[count]) * rng.integers(0, 2, fields[count])
    scenario = mrmc.Scenario(
        pulses=int(rng.integers(1, 11)),
        noise_power=10 ** rng.uniform(-15, 3),
        snr_radar_db=rng.uniform(-30, 60, fields["radar_tx"] if rng.random() < 0.3 else None),
        cnr_db=rng.uniform(-10, 60),
        si_db=rng.uniform(-60, 20),
        par_db=max(rng.uniform(-3, 12), 0),
        target_gain_db=rng.uniform(-30, 10),
        clutter_correlation=float(np.clip(rng.uniform(-0.3, 1.5), 0, 1)),
        cooperation=bool(rng.integers(2)),
        **fields,
    )
    channels = mrmc.draw_channels(scenario, seed)
    for name, h in channels.to_dict().items():
        fate = rng.random()
        if name.startswith("h_") and h.size and fate < 0.2:
            rank_one = h[..., :1] * h[..., :1, :]
            channels = channels.replace(**{name: rank_one if fate < 0.12 else 0 * h})
    return scenario, channels


def faults(scenario: mrmc.Scenario, channels: mrmc.Channels, result: mrmc.Result) -> list[str]:
    """Return what is wrong with a result, judged from its design alone."""
    metrics = mrmc.evaluate(scenario, channels, result.design)
    promises = {
        "a number is not finite": np.isfinite(result.history.tolist()).all(),
        "a power or PAR limit is broken": metrics.excess <= 1e-6,
        "the CWSM is not the design's": np.isclose(result.cwsm, metrics.cwsm, rtol=1e-9, atol=0),
        "the status is wrong": (result.status == "infeasible") == (metrics.shortfall > 1e-3),
    }
    return [fault for fault, kept in promises.items() if not kept]


def main(count: int = 500) -> int:
    """Print each fault and the count of each status. Return 1 if there was a fault."""
    warnings.simplefilter("error")
    tally: Counter[str] = Counter()
    for seed in range(count):
        scenario, channels = random_case(seed)
        result = mrmc.solve(scenario, channels, init="random" if seed % 4 == 0 else "svd")
        tally[result.status] += 1
        for fault in faults(scenario, channels, result):
            tally["faults"] += 1
            print(f"case {seed}: {fault}")
    print(", ".join(f"{tally[name]} {name}" for name in [*mrmc.Status, "faults"]))
    return int(tally["faults"] > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))

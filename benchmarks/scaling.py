"""Time one sweep on one worker and on two, including the time to start the workers.

python -m benchmarks.scaling [--draws N] [--pulses K]
"""

import argparse
import sys
import tempfile
import time
from pathlib import Path

import loky

import mrmc_core as mrmc
from mrmc_apps.sweeps import sweep


def timed(scenario: mrmc.Scenario, draws: int, workers: int) -> tuple[float, bytes]:
    """Return the seconds that the sweep takes, and the file that it writes."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "sweep.csv")
        start = time.perf_counter()
        sweep(scenario, "snr_radar_db", [-10, 0, 10, 20], draws=draws, workers=workers, out=out)
        return time.perf_counter() - start, out.read_bytes()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=50, help="for each of four radar SNRs")
    parser.add_argument("--pulses", type=int, default=mrmc.Scenario().pulses)
    arguments = parser.parse_args()
    scenario = mrmc.Scenario(pulses=arguments.pulses)
    (one, alone), (two, shared) = (timed(scenario, arguments.draws, n) for n in (1, 2))
    if alone != shared:
        sys.exit("The two runs wrote different files.")
    solves = len(alone.splitlines()) - 1
    print(f"{solves} solves with {loky.cpu_count()} cores available; both files are the same.")
    print(f"One worker:  {one:.2f} s")
    print(f"Two workers: {two:.2f} s")
    print(f"Ratio:       {one / two:.2f}")


if __name__ == "__main__":
    main()

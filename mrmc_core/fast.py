"""The fast method: BCD-AP on all frames at once, with a warm-up and momentum.

An iteration tries a bold move, and falls back to one plain WMMSE sweep unless the move gains.
So while no floor binds, the CWSM never falls.
"""

from collections.abc import Iterator

from .floors import Floors, floors_of
from .iterate import Iterate
from .steps import momentum, push_on, sweep
from .warm_up import SWEEPS_PER_RUNG, rungs


def fast_iterates(now: Iterate, fixed: str | None, warm_up: bool) -> Iterator[Iterate]:
    """Yield the iterates after `now`, without end. The array that `fixed` names is left alone."""
    floors = floors_of(now.scenario)
    last = now.design  # the last sweep's result
    streak = 0  # the sweeps since the momentum was dropped

    for design, swept, learnt in rungs(now, fixed) if warm_up else ():
        floors = floors._replace(multiplier=learnt)
        bold = now.step_to(design, SWEEPS_PER_RUNG, warming=True)
        if _merit(bold, floors) >= _merit(now, floors):
            now, last, streak = bold, swept, 10
        else:
            last, streak = _plain_step(now, floors, fixed).design, 1
            now = now.step_to(last, SWEEPS_PER_RUNG + 1, warming=True)
        yield now

    while True:
        floors = floors.updated(now.rates)
        swept = sweep(now, floors.weights(now.rates), fixed, bold=True)
        bold = now.step_to(push_on(now.scenario, swept, last, momentum(streak)))
        if _merit(bold, floors) >= _merit(now, floors):
            now, last, streak = bold, swept, streak + 1
        else:
            now = _plain_step(now, floors, fixed)
            last, streak = now.design, 1
        yield now


def _merit(point: Iterate, floors: Floors) -> float:
    """Return the CWSM less the floors' penalty."""
    return floors.worth(point.rates) + point.metrics.radar


def _plain_step(now: Iterate, floors: Floors, fixed: str | None) -> Iterate:
    """Take a plain sweep. It cannot lose CWSM, but a steep penalty may need it shortened."""
    design = sweep(now, floors.weights(now.rates), fixed)
    for _ in range(5):
        safe = now.step_to(design)
        if _merit(safe, floors) >= _merit(now, floors):
            return safe
        design = push_on(now.scenario, design, now.design, -0.6)
    return now.step_to(now.design)

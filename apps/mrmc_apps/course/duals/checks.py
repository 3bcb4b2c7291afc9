"""The checks for the exercises of lesson 04."""

import numpy as np
from scipy.linalg import solve_sylvester

from mrmc_apps.course.exercise import Answer, as_parts, compare, complex_normal, exercise
from mrmc_core.linalg import gram


@exercise
def check_sylvester(answer: Answer) -> str:
    """Try `answer(S, T, C, lam)`, which solves (S + lam I) P + P T = C."""
    rng = np.random.default_rng(4)
    for antennas, streams, lam in ((4, 2, 0.7), (3, 3, 2.5)):
        s, t = (gram(complex_normal(rng, size, size)) for size in (antennas, streams))
        c, shifted = complex_normal(rng, antennas, streams), s + lam * np.eye(antennas)
        (a, left), (b, right) = np.linalg.eigh(s), np.linalg.eigh(t)
        divisor = a[:, None] + b + lam
        mistakes = {
            "The price lam is missing from the divisor.": solve_sylvester(s, t, c),
            "The radar's price T is missing.": np.linalg.solve(shifted, c),
            "This is P in the eigenvectors' coordinates. Turn it back.": (
                left.conj().T @ c @ right / divisor
            ),
            "A conjugate is missing: the inverse of V is V.conj().T, not V.T.": (
                left @ (left.T @ c @ right / divisor) @ right.T
            ),
        }
        compare(answer(s, t, c, lam), solve_sylvester(shifted, t, c), "P", mistakes)
    return "Two eigendecompositions serve every price: each new lam costs only a division."


@exercise
def check_polyak(answer: Answer) -> str:
    """Try `answer(prices, breach, dual, best)`, which returns the next prices."""
    for given, slope, dual, best in (
        ([1.0, 0.5], [0.3, -0.1], -0.25, -0.21),
        ([0.2, 2.0], [-0.5, 0.2], -1.0, 0.4),  # this step would take the first price below zero
    ):
        prices, breach = np.array(given), np.array(slope)
        step = (best - dual) / (breach @ breach) * breach
        mistakes = {
            "A price has gone below zero. Clip it there.": prices + step,
            "The step goes downhill. A positive breach must raise its price.": (
                np.maximum(prices - step, 0)
            ),
            "Divide by the square of the breach's length.": (
                np.maximum(prices + step * np.linalg.norm(breach), 0)
            ),
            "Use one step size for both prices, from the length of the whole breach.": (
                np.maximum(prices + (best - dual) / breach, 0)
            ),
        }
        got = answer(prices, breach, dual, best)
        compare(got, np.maximum(prices + step, 0), "The vector of prices", mistakes)
    return "The step shrinks by itself as the gap closes, and no price goes below zero."


@exercise
def check_certificate(answer: Answer) -> str:
    """Try `answer(cost, breach, prices)`, which returns the step to keep and its gap."""
    cost = np.array([-0.9, 0.5, -0.4, 0.1, -0.2, 0.3])
    breach = np.array(
        [[0.6, 0.2], [-0.4, -0.1], [-0.1, 0.1], [-0.1, -0.05], [0.1, -0.1], [-0.3, 0]]
    )
    prices = np.array([[0, 1], [2, 1.5], [1, 2], [1.2, 3], [1.4, 0.5], [1.8, 1]])
    dual = cost + (prices * breach).sum(axis=1)
    allowed = np.flatnonzero((breach <= 0).all(axis=1))
    kept = allowed[cost[allowed].argmin()]
    step, gap = as_parts(answer(cost, breach, prices), "step", "gap")
    wrong_steps = {
        "That step has the least cost, but it breaks a constraint.": cost.argmin(),
        "That step keeps the budget but misses the floor. Both must hold.": 2,
        "That step keeps the floor but is over the budget. Both must hold.": 4,
        "That is the last step. An earlier feasible one costs less.": len(cost) - 1,
        "That is the place among the feasible steps. Count among all of them.": (
            cost[allowed].argmin()
        ),
    }
    compare(step, kept, "The step", wrong_steps)
    wrong_gaps = {
        "Take the highest dual value of all steps: an infeasible one gives a bound too.": (
            cost[kept] - dual[allowed].max()
        ),
        "The last dual value is not the highest.": cost[kept] - dual[-1],
        "The dual value is the cost plus prices times breach.": (
            cost[kept] - (2 * cost - dual).max()
        ),
    }
    compare(gap, cost[kept] - dual.max(), "The gap", wrong_gaps)
    return "The upper bound needs a feasible step. The lower bound may come from any."

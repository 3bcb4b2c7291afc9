"""The checks of lesson 09's exercises."""

import numpy as np
from scipy.special import ndtri, stdtrit

from mrmc_apps.course.exercise import Answer, as_parts, compare, complex_normal, exercise
from mrmc_apps.sweeps.summary import estimate


@exercise
def check_normalise(answer: Answer) -> str:
    """Try normalise(h, power_dbm, noise_dbm, snr_db)."""
    h = 1e-5 * complex_normal(np.random.default_rng(0), 4, 2)
    for power_dbm, noise_dbm, snr_db in ((23, -94, 10), (30, -100, 17)):
        gain = 10 ** ((power_dbm - noise_dbm - snr_db) / 20)
        mistakes = {
            "You scaled by the ratio of powers. A channel is an amplitude: take the root.": (
                h * gain**2
            ),
            "The model's own power supplies snr_db again: take it off.": (
                h * gain * 10 ** (snr_db / 20)
            ),
            "You added snr_db, but it must come off.": h * gain * 10 ** (snr_db / 10),
            "The factor is upside down.": h / gain,
        }
        compare(answer(h, power_dbm, noise_dbm, snr_db), h * gain, "The channel", mistakes)
    return "The model's receiver now sees the same SNR as the real one."


@exercise
def check_paired_interval(answer: Answer) -> str:
    """Try paired_interval(before, after) on draws that differ far more than the effect."""
    rng = np.random.default_rng(0)
    for n in (5, 12):
        before = rng.normal(20, 3, n)
        after = before + rng.normal(0.5, 0.2, n)
        mean, half = as_parts(answer(before, after), "mean", "half_width")
        right = estimate(after - before)
        compare(mean, right.mean, "The mean")
        width, t = right.high - right.mean, stdtrit(n - 1, 0.975)
        unpaired = t * np.sqrt((before.var(ddof=1) + after.var(ddof=1)) / n)
        mistakes = {
            "That treats the two sets as independent. Subtract draw by draw first.": unpaired,
            "The deviation needs ddof=1, as the mean came from the same data.": (
                width * np.sqrt((n - 1) / n)
            ),
            "That is the spread of one draw. The mean's is smaller by the root of n.": (
                width * np.sqrt(n)
            ),
            "That is the normal quantile. So few draws need Student's t.": width * ndtri(0.975) / t,
            "A 95% interval leaves 2.5% on each side: use the 0.975 quantile.": (
                width * stdtrit(n - 1, 0.95) / t
            ),
            "Student's t has n - 1 degrees of freedom here.": width * stdtrit(n, 0.975) / t,
        }
        compare(half, width, "The half-width", mistakes, tolerance=1e-3)
    return "That is how this course's experiments compare two schemes."

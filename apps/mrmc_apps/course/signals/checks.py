"""The checks of lesson 01's code exercises."""

import numpy as np

from mrmc_apps.course.exercise import Answer, Wrong, as_array, compare, complex_normal, exercise
from mrmc_core.linalg import Complex, Real, gram

_RADIANS = "The ramp lacks its 2π: a Doppler shift is in cycles a pulse, not radians."
_BACKWARDS = "The ramps turn the wrong way: pulse k is multiplied by exp(+2πj f k)."
_STILL = "The Doppler ramps are missing: this is a target that stands still."


def _ramps(pulses: int, dopplers: Real | float, first: int = 0) -> Complex:
    return np.exp(2j * np.pi * np.outer(first + np.arange(pulses), dopplers))


@exercise
def check_target_matrix(answer: Answer) -> str:
    """Try `target_matrix(A, f, S, f_bs, g)`."""
    rng = np.random.default_rng(1)
    for pulses, transmitters, antennas in ((5, 3, 2), (4, 1, 6)):
        code, sent = (complex_normal(rng, pulses, n) for n in (transmitters, antennas))
        f, f_bs, gain = rng.uniform(0.05, 0.3, transmitters), rng.uniform(0.05, 0.3), 0.3
        still, dopplers = gain**0.5 * np.hstack([code, sent]), np.r_[f, [f_bs] * antennas]
        right = still * _ramps(pulses, dopplers)
        mistakes = {
            "g is a power gain, so the amplitudes take its square root.": gain**0.5 * right,
            "The gain g is missing.": right / gain**0.5,
            "Count the pulses from 0.": still * _ramps(pulses, dopplers, first=1),
            "Put the radar's columns first.": np.roll(right, antennas, axis=1),
            _RADIANS: still * _ramps(pulses, dopplers / (2 * np.pi)),
            _BACKWARDS: still * _ramps(pulses, -dopplers),
            _STILL: still,
        }
        compare(answer(code, f, sent, f_bs, gain), right, "G", mistakes)
    return "G Gᴴ is the target's covariance, and the radar is now a link like any other."


@exercise
def check_flickering_echo(answer: Answer) -> str:
    """Try `flickering_echo(A, f, rho)`."""
    rng = np.random.default_rng(2)
    for pulses, transmitters, rho in ((5, 3, 0.7), (3, 4, 0.2)):
        code, f = complex_normal(rng, pulses, transmitters), rng.uniform(0.05, 0.3, transmitters)
        got = as_array(answer(code, f, rho), (pulses, pulses), "The covariance")
        if not np.allclose(got, got.conj().T):
            raise Wrong(
                "A covariance is Hermitian, and this is not. Look for a missing .conj(), "
                "a missing abs in ρ^|k − ℓ|, or @ where the entry-wise * belongs."
            )
        memory = rho ** abs(np.subtract.outer(np.arange(pulses), np.arange(pulses)))
        echoes = code * _ramps(pulses, f)
        mistakes = {
            "This is a steady target: ρ is not used.": gram(echoes),
            "The reflectivities are independent: add the paths' covariances, not their echoes.": (
                gram(echoes.sum(axis=1, keepdims=True)) * memory
            ),
            _RADIANS: gram(code * _ramps(pulses, f / (2 * np.pi))) * memory,
            _BACKWARDS: gram(code * _ramps(pulses, -f)) * memory,
            _STILL: gram(code) * memory,
        }
        compare(got, gram(echoes) * memory, "The covariance", mistakes)
    return "With f = 0 this is the clutter's term too, apart from its gain."

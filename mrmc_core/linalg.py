"""Array types and the few matrix operations that the model is written in.

Every function acts on the last two axes, so one call serves all frames and users.
"""

import numpy as np
from numpy.typing import NDArray

Complex = NDArray[np.complex128]
Real = NDArray[np.float64]
Mask = NDArray[np.bool_]


def hermitian(x: Complex) -> Complex:
    """Return the conjugate transpose X^H."""
    return x.conj().swapaxes(-1, -2)


def gram(x: Complex) -> Complex:
    """Return X X^H, the covariance of X s when s is CN(0, I)."""
    return x @ hermitian(x)


def squared(x: Complex) -> Real:
    """Return |x|^2, entry by entry."""
    return x.real**2 + x.imag**2


def energy(x: Complex) -> Real:
    """Return tr(X X^H), the power that a precoder X spends."""
    total: Real = squared(x).sum(axis=(-2, -1))
    return total


def log2_det(x: Complex) -> Real:
    """Return log2 det X of a positive definite X."""
    bits: Real = np.linalg.slogdet(x).logabsdet / np.log(2)
    return bits


def complex_normal(rng: np.random.Generator, shape: tuple[int, ...]) -> Complex:
    """Draw independent CN(0, 1) entries."""
    parts = rng.standard_normal((*shape, 2))
    entries: Complex = (parts[..., 0] + 1j * parts[..., 1]) / np.sqrt(2)
    return entries

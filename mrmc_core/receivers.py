"""Linear receivers of the link y = G s + rest: filter, error, weight and information."""

from typing import NamedTuple

import numpy as np

from . import checks
from .channels import Channels
from .design import Design
from .linalg import Complex, Real, gram, hermitian, identity, log2_det
from .model import Link, PerReceiver, links
from .scenario import Scenario


class Receiver(NamedTuple):
    """The linear receiver of least mean squared error."""

    filter: Complex  # U = G^H (G G^H + R)^-1, (..., streams, antennas)
    error: Complex  # E = I - U G, the covariance of s - U y, (..., streams, streams)
    weight: Complex  # W = E^-1 = I + G^H R^-1 G
    information: Real  # log2 det W, in bits, (...)
    matched: Complex  # R^-1 G, the whitened matched filter, (..., antennas, streams)


def mmse_receiver(link: Link) -> Receiver:
    """Return the MMSE receiver of a link, with R its rest.

    W comes first and U = E G^H R^-1 from it, since I - U G is lost to rounding at high SNR.
    """
    matched = np.asarray(np.linalg.solve(link.rest, link.signal), dtype=complex)
    left = hermitian(matched)
    weight = left @ link.signal + identity(matched.shape[-1])
    error = np.asarray(np.linalg.inv(weight), dtype=complex)
    return Receiver(error @ left, error, weight, log2_det(weight), matched)


def mmse_receivers(scenario: Scenario, channels: Channels, design: Design) -> PerReceiver[Receiver]:
    """Return the filter, error, weight and information of every receiver."""
    return PerReceiver(*map(mmse_receiver, links(scenario, channels, design)))


def receive_filters(scenario: Scenario, channels: Channels, design: Design) -> PerReceiver[Complex]:
    """Return the filters: ul (K, I, Du, Nc), dl (K, J, Dd, Nd) and radar (Nr, Mr + Mc, K)."""
    return PerReceiver(*(kind.filter for kind in mmse_receivers(scenario, channels, design)))


def error_after(link: Link, filter: Complex) -> Complex:
    """Return the covariance of s - U y for any filter U, shape (..., streams, antennas)."""
    u = _checked_filter(link, filter)
    streams = link.signal.shape[-1]
    if u.shape[-2] != streams:
        raise ValueError(f"filter has shape {u.shape}, but needs {streams} rows, one a stream.")
    return gram(np.eye(streams) - u @ link.signal) + u @ link.rest @ hermitian(u)


def information_after(link: Link, filter: Complex) -> Real:
    """Return the bits about s that are left in U y, for any U of shape (..., outputs, antennas).

    Only U's row space counts, so U may repeat a row or be zero. No filter beats the MMSE one.
    """
    u = _checked_filter(link, filter)
    coloured = np.linalg.cholesky(link.rest)
    _, strength, rows = np.linalg.svd(u, full_matrices=False)
    kept = strength > strength[..., :1] * max(u.shape[-2:]) * np.finfo(float).eps
    # An orthonormal basis of that row space, as the whitened link sees it.
    basis = np.linalg.qr(hermitian(rows @ coloured)).Q * kept[..., None, :]
    passed = hermitian(basis) @ np.linalg.solve(coloured, link.signal)
    return log2_det(gram(passed) + np.eye(passed.shape[-2]))


def _checked_filter(link: Link, filter: Complex) -> Complex:
    u = checks.array("filter", filter, complex)
    *lead, antennas, _ = link.signal.shape
    pairs = zip(u.shape[-3::-1], lead[::-1], strict=False)
    if u.ndim < 2 or u.shape[-1] != antennas or any(a != b and 1 not in (a, b) for a, b in pairs):
        needed = ", ".join(map(str, [*lead, "outputs", antennas]))
        raise ValueError(f"filter has shape {u.shape}, but this link needs ({needed}).")
    return u

"""The weighted mean squared error as a function of the design, and the gradient that it gives.

Theorem 1: for any filter U and weight W, a link's information in nats is at least
ln det W - tr(W E) + streams, with equality at the MMSE receiver. So lowering the sum of
alpha tr(W E) from there raises the CWSM. With U and W held, that sum is quadratic:

    tr(price (G G^H + R)) - 2 Re tr(reward^H G) + constant,
    price = alpha U^H W U,  reward = alpha U^H W.

A receiver charges its price for all that it hears, and rewards only its own signal.
Covariances add, so the sum splits into an uplink, a downlink and a code block.
"""

from typing import NamedTuple

import numpy as np

from .channels import Channels
from .design import Design
from .linalg import Complex, Real, hermitian, side_by_side, stacked
from .model import PerReceiver
from .receivers import Receiver
from .scenario import Scenario, from_db


class PrecoderBlock(NamedTuple):
    """The cost of the precoders P[k] of some transmitters, each with its own budget.

        sum_k tr(P[k]^H spatial[k] P[k]) - 2 Re tr(reward[k]^H P[k])
        + sum_slots sum_kl coupling[k, l] (P[k] d[k])^H (P[l] d[l])

    The second line is the radar's price for the known symbols d. It alone couples the frames.
    """

    spatial: Complex  # (K, transmitters, antennas, antennas)
    reward: Complex  # (K, transmitters, antennas, streams)
    symbols: Complex  # (K, transmitters, streams, slots)
    coupling: Complex  # (transmitters, slots, K, K)

    def descent(self, precoders: Complex) -> Complex:
        """Return minus the cost's derivative with respect to the conjugate precoders."""
        sent = (precoders @ self.symbols).transpose(1, 3, 0, 2)
        charged = (self.coupling @ sent).transpose(2, 0, 3, 1)
        return self.reward - self.spatial @ precoders - charged @ hermitian(self.symbols)


class CodeBlock(NamedTuple):
    """The cost of the code A, with rows a[k] and columns A[:, m].

    sum_k a[k]^H spatial[k] a[k] + sum_m A[:, m]^H coupling[m] A[:, m] - 2 Re tr(reward^H A)
    """

    spatial: Complex  # (K, Mr, Mr), the cell's price
    reward: Complex  # (K, Mr)
    coupling: Complex  # (Mr, K, K), the radar's price

    def descent(self, code: Complex) -> Complex:
        """Return minus the cost's derivative with respect to the conjugate code."""
        rows = (self.spatial @ code[..., None])[..., 0]
        columns = (self.coupling @ code.T[..., None])[..., 0]
        return self.reward - rows - columns.T


class Surrogate(NamedTuple):
    """The three blocks of the weighted mean squared error."""

    ul: PrecoderBlock  # I transmitters; one slot
    dl: PrecoderBlock  # one transmitter with all users' streams side by side; echo and direct slot
    code: CodeBlock


def build_surrogate(
    scenario: Scenario, c: Channels, receivers: PerReceiver[Receiver], alpha: PerReceiver[Real]
) -> Surrogate:
    """Return the sum of alpha tr(W E) at the given filters and weights."""
    reward_ul, reward_dl, reward_radar = (  # U^H W is R^-1 G
        a[..., None, None] * kind.matched for a, kind in zip(alpha, receivers, strict=True)
    )
    # The base station has a receiver for each uplink user: their prices add up.
    price_bs = side_by_side(reward_ul) @ stacked(receivers.ul.filter)
    price_dl = reward_dl @ receivers.dl.filter
    price_radar = reward_radar @ receivers.radar.filter

    # The cell's price for each transmit antenna, H^H price H: uplink, base station, then radar.
    into_bs, into_dl = c.all_antennas
    spatial = hermitian(into_bs) @ price_bs @ into_bs
    spatial += hermitian(stacked(into_dl)) @ stacked(price_dl @ into_dl)
    users, _, antennas = c.h_ul.shape
    up, tx = users * antennas, scenario.radar_tx
    by_user = spatial[:, :up, :up].reshape(scenario.pulses, users, antennas, users, antennas)

    # The radar's price for each path into it: Mr by the target, echo, direct, then I uplink.
    gain = from_db(scenario.target_gain_db)
    echo_gain = gain * scenario.cooperation
    coupling = np.einsum("pnlk,nkl->pkl", c.doppler_matrices, price_radar)
    coupling[:tx] = gain * coupling[:tx] + scenario.clutter_gain * price_radar.sum(axis=0)
    coupling[tx] *= echo_gain
    code_reward = gain**0.5 * (c.ramps.target.conj() * reward_radar[..., :tx]).sum(axis=0)
    echo_reward = echo_gain**0.5 * (c.ramps.bs_target.conj() * reward_radar[..., tx:]).sum(axis=0)

    ul = PrecoderBlock(
        spatial=np.einsum("kiaib->kiab", by_user),
        reward=hermitian(c.h_ul) @ reward_ul,
        symbols=c.symbols_ul[..., None],
        coupling=coupling[tx + 2 :, None],
    )
    dl = PrecoderBlock(
        spatial=spatial[:, None, up:-tx, up:-tx],
        reward=as_one_transmitter(hermitian(c.h_dl) @ reward_dl)
        + echo_reward[:, None, :, None] * hermitian(c.dl_slots[..., :1]),
        symbols=c.dl_slots,
        coupling=coupling[None, tx : tx + 2],
    )
    return Surrogate(ul, dl, CodeBlock(spatial[:, -tx:, -tx:], code_reward, coupling[:tx]))


def descent(surrogate: Surrogate, name: str, array: Complex) -> Complex:
    """Return minus the cost's derivative with respect to the conjugate of p_ul, p_dl or code."""
    if name == "p_dl":
        return as_users(surrogate.dl.descent(as_one_transmitter(array)), array.shape)
    return (surrogate.ul if name == "p_ul" else surrogate.code).descent(array)


def gradient(surrogate: Surrogate, design: Design) -> Design:
    """Return the gradient of the weighted information in bits, as d/dRe + j d/dIm of each entry.

    The surrogate touches the information at the design that it was built from, so there the
    two have the same slope.
    """
    arrays = design.to_dict().items()
    return Design(*(2 / np.log(2) * descent(surrogate, name, array) for name, array in arrays))


def as_one_transmitter(p_dl: Complex) -> Complex:
    """Return the downlink precoders as the downlink block takes them, (K, 1, Mc, J Dd)."""
    return side_by_side(p_dl)[:, None]


def as_users(joined: Complex, shape: tuple[int, ...]) -> Complex:
    """Undo `as_one_transmitter`, back to the `shape` of p_dl."""
    frames, users, antennas, streams = shape
    return joined.reshape(frames, antennas, users, streams).swapaxes(1, 2)

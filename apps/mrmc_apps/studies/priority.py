"""One dial for the weights: how much the radar counts against the cell."""

import numpy as np

import mrmc_core as mrmc
from mrmc_core import checks
from mrmc_core.linalg import Real

_DECIMALS = 12  # the solver would magnify a last digit that the incoming weights had moved


def with_priority(scenario: mrmc.Scenario, priority: float) -> mrmc.Scenario:
    """Move weight between the cell and the radar: 0 is all communications and 1 is all radar.

    At 0.5 the scenario is unchanged, and on each side the radar's share of the weights moves
    linearly. The weights keep their sum, and their ratios within the radar and within the cell.
    With no users, or no weight at all, there is nothing to move.
    """
    priority = checks.number("priority", priority, 0, 1)
    total = float(np.concatenate(scenario.weights).sum())
    if priority == 0.5 or not total or not scenario.ul_users + scenario.dl_users:
        return scenario
    share = np.interp(priority, [0, 0.5, 1], [0, radar_share(scenario), 1])
    return with_radar_share(scenario, float(share), total)


def radar_share(scenario: mrmc.Scenario) -> float:
    """Return the radar's part of the sum of the weights; 0 if they are all 0."""
    total = np.concatenate(scenario.weights).sum()
    return float(scenario.weights[2].sum() / total) if total else 0.0


def with_radar_share(scenario: mrmc.Scenario, share: float, total: float = 1.0) -> mrmc.Scenario:
    """Return the scenario with weights that sum to `total`, of which the radar has `share`.

    Only the ratios within the radar and within the cell are taken from the scenario. A side
    that had no weight divides its part equally.
    """
    share = checks.number("share", share, 0, 1)
    ul, dl, radar = scenario.weights
    cell = total * (1 - share) * _ratios(np.concatenate([ul, dl]))
    return scenario.replace(
        weight_ul=_field(cell[: len(ul)]),
        weight_dl=_field(cell[len(ul) :]),
        weight_radar=_field(total * share * _ratios(radar)),
    )


def _ratios(weights: Real) -> Real:
    weights = weights if weights.any() else np.ones_like(weights)
    return np.asarray(np.round(weights / (weights.sum() or 1), _DECIMALS))


def _field(weights: Real) -> float | tuple[float, ...] | None:
    """Equal weights become one number, which still fits if the number of users changes."""
    values = tuple(weights.tolist())
    return values if len(set(values)) > 1 else next(iter(values), None)

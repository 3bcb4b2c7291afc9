"""Quasi-Newton steps on the whole design.

A sweep sees each block alone with the filters held still, so it crawls along the ridges where
they have to move together. A climber takes the sweep's curvature only as a first guess, and
learns the ridges from how the gradient changed over its last steps.
"""

from dataclasses import replace

import numpy as np

from .design import Design
from .floors import Floors
from .iterate import Iterate
from .lbfgs import Memory
from .linalg import Complex, Real, hermitian
from .merit import merit, plain_step
from .model import PerReceiver
from .rebate import with_rebates
from .scenario import Scenario
from .shapes import used_entries
from .slope import Slope, code_slope, onto_budget, onto_code_limits, precoder_slope
from .steps import code_curvature, precoder_curvature
from .wmmse import Surrogate, as_one_transmitter, as_users, build_surrogate

GUESS_LASTS = 8  # steps; the curvature changes slowly, and costs eigendecompositions
TRIES = 4  # step lengths, before a plain sweep is taken instead


class Guess:
    """A bold sweep's curvature, as a way to turn a gradient into a step."""

    def __init__(self, surrogate: Surrogate, s: Scenario) -> None:
        self.precoders = (
            precoder_curvature(surrogate.ul, s.power_ul, bold=True),
            precoder_curvature(surrogate.dl, s.power_dl, bold=True),
        )
        self.code = code_curvature(surrogate.code, s.power_radar, bold=True)

    def step(self, gradient: Real, slopes: list[Slope]) -> Real:
        """Return twice the step that a sweep would take, since its curvature errs high."""
        *precoders, code = _split(gradient, slopes)
        steps = [
            left @ (hermitian(left) @ g @ right / (curvature + slope.stiffness)) @ hermitian(right)
            for g, (left, right, curvature), slope in zip(
                precoders, self.precoders, slopes, strict=False
            )
        ]
        return 2 * _joined(*steps, code / slopes[2].stiffness)


class Climber:
    """Takes steps in one scenario, each from the last one's result. None of them loses merit."""

    def __init__(self, scenario: Scenario, fixed: str | None) -> None:
        self.fixed = fixed
        free = Design(*((1 + 1j) * used_entries(scenario, n) * (n != fixed) for n in NAMES))
        self.free = _joined(*_blocks(free))
        self.memory, self.age = Memory(), 0
        self.last: tuple[Real, Real, float] | None = None  # the point, gradient and step length

    def step(self, now: Iterate, floors: Floors) -> Iterate:
        """Return the next iterate."""
        slopes = self._slopes(now, floors.weights(now.rates))
        point = _joined(*_blocks(now.design))
        gradient = self.free * _joined(*(slope.gradient for slope in slopes))
        if self.last is not None:
            origin, before, length = self.last
            self.memory = self.memory.learn(point - origin, before - gradient, length * before)
        direction = self.free * self.memory.direction(
            gradient, lambda g: self.guess.step(g, slopes)
        )

        length, to_beat = 1.0, merit(now, floors)
        for _ in range(TRIES):
            new = now.step_to(self._design(now, point + length * direction, slopes))
            loss = to_beat - merit(new, floors)
            if loss <= 0:
                self.last = point, gradient, length
                return new
            # Go to the top of the parabola that has this slope and this loss.
            promise = max(2 / np.log(2) * length * (gradient @ direction), 0)
            length *= max(promise / 2 / (promise + loss), 0.1)
        self.memory, self.age, self.last = Memory(), 0, None
        return plain_step(now, floors, self.fixed)

    def _slopes(self, now: Iterate, weights: Real) -> list[Slope]:
        s, (p_ul, p_dl, code) = now.scenario, _blocks(now.design)
        alpha = PerReceiver(weights[:, : s.ul_users], weights[:, s.ul_users :], s.weights[2])
        surrogate = build_surrogate(s, now.channels, now.receivers, alpha)
        if self.age % GUESS_LASTS == 0:
            self.guess = Guess(with_rebates(surrogate, now, alpha), s)
        self.age += 1
        return [
            precoder_slope(surrogate.ul, p_ul, s.power_ul),
            precoder_slope(surrogate.dl, p_dl, s.power_dl),
            code_slope(surrogate.code, code, self.guess.code, s),
        ]

    def _design(self, now: Iterate, point: Real, slopes: list[Slope]) -> Design:
        s, (p_ul, p_dl, code) = now.scenario, _split(point, slopes)
        design = Design(
            onto_budget(p_ul, slopes[0].held, s.power_ul),
            as_users(onto_budget(p_dl, slopes[1].held, s.power_dl), now.design.p_dl.shape),
            onto_code_limits(code, slopes[2].held, s),
        )
        if self.fixed is None:
            return design
        return replace(design, **{self.fixed: getattr(now.design, self.fixed)})


NAMES = ("p_ul", "p_dl", "code")


def _blocks(design: Design) -> tuple[Complex, Complex, Complex]:
    return design.p_ul, as_one_transmitter(design.p_dl), design.code


def _joined(*arrays: Complex) -> Real:
    """Return all the real and imaginary parts in one vector."""
    return np.concatenate(arrays, axis=None).view(float)


def _split(vector: Real, slopes: list[Slope]) -> tuple[Complex, Complex, Complex]:
    """Undo `_joined`."""
    entries, (ul, dl, code) = vector.view(complex), (slope.gradient for slope in slopes)
    return (
        entries[: ul.size].reshape(ul.shape),
        entries[ul.size : -code.size].reshape(dl.shape),
        entries[-code.size :].reshape(code.shape),
    )

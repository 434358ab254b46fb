"""Plane contact with loose parts, such as a key, where an active set would swing from one mechanism to another.

The corners of the contact and friction laws are rounded, so that every row has some stiffness and Newton's method
with a line search keeps its way. The rounding is then taken away by degrees (Chen, Harker and Kanzow's smoothing).
"""

from collections import deque

import numpy as np

from shaftcheck.core.errors import SolverError
from shaftcheck.fem.arrays import Floats
from shaftcheck.fem.solvers.condensation import Condensed
from shaftcheck.fem.solvers.contact import ContactState

_MOST_STEPS = 300
_SHARP = 1e-7
"""The last rounding, as a share of the largest force."""
_SHARP_ENOUGH, _STALLED = 1e-5, 12
"""A key that floats in a wide play can stall Newton's method. After so many steps, a rounding this small will do."""
_STUCK = 40
_MEMORIES = (1, 4, 8)
"""A step must beat the worst of so many before it. Stuck, the search starts again with more freedom."""


def solve_smoothed(model: Condensed, load: Floats, gaps: Floats, friction: float) -> ContactState:
    """The model's rows are the normal ones, which have the `gaps`, and then, with friction, a sliding one for each."""
    laws = _Laws(model.compliance, model.unloaded(load), gaps, model.scales, friction)
    found = next(filter(None, (_follow(laws, memory) for memory in _MEMORIES)), None)
    if found is None:
        raise SolverError("the contact did not settle; lower the friction or the clearances")
    sprung, steps = found
    forces, trial = laws.forces(sprung)
    movements, touching = sprung - forces, trial[: len(gaps)] > 0
    displacement = model.displacement(load, movements, forces)
    closed = np.append(touching, np.abs(trial[len(gaps) :]) < laws.grips * trial[: len(laws.grips)])
    forces *= np.resize(touching, len(forces))
    return ContactState(displacement, forces * model.scales, (movements + laws.gaps) / model.scales, closed, steps)


def _follow(laws: "_Laws", memory: int) -> tuple[Floats, int] | None:
    sprung = np.zeros(len(laws.gaps))
    rounding = float(max(np.abs(laws.unloaded).max(), np.median(np.abs(laws.gaps[: laws.count]))))
    sharpening, tries, enough = 0.15, 0, None
    sizes: deque[float] = deque(maxlen=memory)
    for steps in range(1, _MOST_STEPS):
        misses, slopes = laws.misses(sprung, rounding)
        sizes.append(float(np.linalg.norm(misses)))
        step, share, size = laws.newton_step(misses, slopes), 1.0, max(sizes)
        while share > 1e-4 and np.linalg.norm(laws.misses(sprung + share * step, rounding)[0]) > size:
            share /= 2
        sprung, tries = sprung + share * step, tries + 1
        if share == 1 and np.abs(laws.misses(sprung, rounding)[0]).max() < rounding:
            largest = float(np.abs(laws.forces(sprung)[0]).max())
            if rounding < 2 * _SHARP * largest:
                return sprung, steps
            enough = sprung if rounding < _SHARP_ENOUGH * largest else None
            sharpening = float(np.clip(sharpening * 2.0 ** (tries - 2), 0.01, 0.4))
            rounding, tries = max(rounding * sharpening, _SHARP * largest), 0
        elif enough is not None and tries > _STALLED:
            return enough, steps
        elif tries > _STUCK:
            break
    return None


class _Laws:
    """In the scaled terms of `Condensed`. A row's trial force is its force less its opening."""

    def __init__(self, compliance: Floats, unloaded: Floats, gaps: Floats, scales: Floats, friction: float) -> None:
        self.compliance, self.unloaded, self.count = compliance, unloaded, len(gaps)
        self.gaps = scales * np.pad(gaps, (0, len(scales) - len(gaps)))
        self.grips = friction * scales[: len(scales) - len(gaps)] / scales[len(gaps) :]

    def forces(self, sprung: Floats) -> tuple[Floats, Floats]:
        movements = self.unloaded + self.compliance @ sprung
        return sprung - movements, sprung - 2 * movements - self.gaps

    def misses(self, sprung: Floats, rounding: float) -> tuple[Floats, tuple[Floats, Floats]]:
        """Each force less what its law allows; the law's slope by its own trial force, and by its normal row's."""
        forces, trial = self.forces(sprung)
        normal, sliding = trial[: self.count], trial[self.count :]
        root = np.hypot(normal, 2 * rounding)
        pressing, closing = (normal + root) / 2, (1 + normal / root) / 2
        limits = self.grips * pressing[: len(sliding)]
        above, below = np.hypot(sliding + limits, 2 * rounding), np.hypot(sliding - limits, 2 * rounding)
        rising, falling = (sliding + limits) / above / 2, (sliding - limits) / below / 2
        by_normal = (rising + falling) * self.grips * closing[: len(sliding)]
        allowed = np.concatenate([pressing, (above - below) / 2])
        return forces - allowed, (np.concatenate([closing, rising - falling]), by_normal)

    def newton_step(self, misses: Floats, slopes: tuple[Floats, Floats]) -> Floats:
        own, by_normal = slopes
        matrix = (2 * own - 1)[:, None] * self.compliance
        matrix[np.diag_indices_from(matrix)] += 1 - own
        normals = np.arange(len(by_normal))
        matrix[self.count :] += 2 * by_normal[:, None] * self.compliance[normals]
        matrix[self.count + normals, normals] -= by_normal
        return np.asarray(np.linalg.solve(matrix, -misses), dtype=float)

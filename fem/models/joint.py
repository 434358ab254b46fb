"""A shaft that drives a hub through contact, in the plane of their section."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from shaftcheck.core.errors import FreeToMoveError, SolverError
from shaftcheck.fem.arrays import Floats, Indices
from shaftcheck.fem.models.plane_strain import PlaneSection, turned
from shaftcheck.fem.solvers.condensation import Condensed
from shaftcheck.fem.solvers.contact import Contact, Friction
from shaftcheck.fem.solvers.smoothed_contact import solve_smoothed

TETHER = 1e-9
"""Springs of this share of the stiffness hold a body in the directions in which frictionless contact does not."""


@dataclass(frozen=True)
class NodePairs:
    """Facing nodes in order along a run of quadratic edges. Normals point from the first body to the second."""

    first: Indices
    second: Indices
    along: Floats
    normals: Floats
    gaps: Floats
    likely: bool = True
    """Whether they are expected to touch."""

    @property
    def widths(self) -> Floats:
        """The length that each node stands for, by Simpson's rule."""
        sixths = np.diff(self.along[::2]) / 6
        widths = np.empty(len(self.along))
        widths[1::2], widths[::2] = 4 * sixths, np.append(sixths, 0) + np.append(0, sixths)
        return widths

    def rows(self, directions: Floats, nodes: int) -> Any:
        """Each measures how far the second node moves from the first, in its direction."""
        count, components = directions.shape
        columns = np.stack([self.first, self.second], axis=1)[..., None] * components + np.arange(components)
        entries = np.stack([-directions, directions], axis=1).ravel()
        starts = 2 * components * np.arange(count + 1)
        return sparse.csr_matrix((entries, columns.ravel(), starts), shape=(count, nodes * components))


@dataclass(frozen=True)
class ContactForces:
    """What one run of pairs carries, per unit length of the joint."""

    pairs: NodePairs
    pressing: Floats
    forces: Floats
    """(pairs, 2): on the second body, with friction."""

    def pressures(self) -> tuple[Floats, Floats]:
        """The middle of each edge, and its mean pressure. Nodal pressures ripple where contact ends."""
        nodal = self.pressing / self.pairs.widths
        return self.pairs.along[1::2], (nodal[:-1:2] + 4 * nodal[1::2] + nodal[2::2]) / 6

    def peak(self) -> tuple[float, int]:
        """The top of the parabola with the mean pressures of the highest edge and its neighbours; the node there."""
        means = self.pressures()[1]
        top = int(means.argmax())
        first = min(max(top - 1, 0), len(means) - 3)
        if first < 0:
            return float(means[top]), 2 * top + 1
        bounds = self.pairs.along[::2]
        ends = (bounds[first : first + 4] - bounds[top]) / (bounds[top + 1] - bounds[top])
        summed = np.polyfit(ends, np.append(0, np.cumsum(means[first : first + 3] * np.diff(ends))), 3)
        fitted = np.polyval(np.polyder(summed), np.linspace(0, 1, 33)).max()
        # A resolved peak is within a few per cent of the mean; beside far shorter edges the parabola runs wild.
        return float(min(fitted, 1.1 * means[top])), 2 * top + 1


@dataclass(frozen=True)
class JointState:
    displacement: Floats
    """(nodes, 2)"""
    bearings: Sequence[ContactForces]
    twist: float
    """Radians, shaft against hub: the work of the loads over the torque."""
    spring_back: float = 0.0
    """The part of that which strains the bodies: twice their energy over the torque."""


def _tethers(stiffness: Any, unknowns: Indices) -> Any:
    springs = np.zeros(stiffness.shape[0])
    springs[unknowns] = TETHER * stiffness.diagonal()[unknowns]
    return sparse.diags(springs)


def _with_idle_held(stiffness: Any) -> Any:
    diagonal = stiffness.diagonal()
    return stiffness + sparse.diags((diagonal == 0) * diagonal.max())


def _supports(section: PlaneSection, spread: Any, name: str) -> Indices:
    """Independent unknowns that just stop a body's rigid motions in the plane."""
    nodes = np.setdiff1d(section.nodes[name], section.cycle.far)
    right, left = (nodes[pick(section.points[nodes, 0])] for pick in (np.argmax, np.argmin))
    held = [2 * right + 1] + [2 * right, 2 * left + 1] * (section.cycle.copies == 1)
    return np.asarray(spread[held].indices, dtype=np.intp)


def solve_joint(
    section: PlaneSection, runs: Sequence[NodePairs], loads: Floats, torque: float, friction: float
) -> JointState:
    """`loads` are the balanced nodal forces of a unit torque, and `torque` is per unit length.

    The load is put on in one step, so friction opposes the whole slip from the unloaded position.
    """
    nodes = len(section.points)
    spread = section.cycle.spread(nodes, 2)
    stiffness = (spread.T @ section.stiffness() @ spread).tocsr()
    loose = np.concatenate([_supports(section, spread, name) for name in section.bodies if name != "hub"])
    directions = [[run.normals for run in runs]] + [[turned(run.normals) for run in runs]] * (friction > 0)
    rows = sparse.vstack([run.rows(way, nodes) for ways in directions for run, way in zip(runs, ways, strict=True)])
    gaps = np.concatenate([run.gaps for run in runs])
    held = _with_idle_held(stiffness) + _tethers(stiffness, loose), rows @ spread, _supports(section, spread, "hub")
    load = spread.T @ (torque * loads.ravel())
    state = None
    if len(section.bodies) == 2:
        # With no loose key between the parts, an active set takes far fewer steps.
        likely = np.concatenate([(run.gaps <= _first_touch(run)) & run.likely for run in runs] * len(directions))
        normal = np.arange(len(gaps))
        law = Friction(len(gaps) + normal[:, None], np.full(len(gaps), friction), normal) if friction else None
        with contextlib.suppress(SolverError):
            state = Contact(*held).solve(load, np.pad(gaps, (0, len(likely) - len(gaps))), friction=law, closed=likely)
    state = state or solve_smoothed(Condensed(*held), load, gaps, friction)
    displacement = (spread @ state.displacement).reshape(-1, 2)
    by_run = np.split(state.forces.reshape(-1, len(gaps)), np.cumsum([len(run.gaps) for run in runs])[:-1], axis=1)
    bearings = [
        ContactForces(
            run, forces[0], forces[0, :, None] * run.normals + forces[1:].sum(axis=0)[:, None] * turned(run.normals)
        )
        for run, forces in zip(runs, by_run, strict=True)
    ]
    twist, stored = np.sum(loads * displacement), state.displacement @ (stiffness @ state.displacement) / torque
    return JointState(displacement, bearings, section.cycle.copies * float(twist), section.cycle.copies * float(stored))


def _first_touch(run: NodePairs) -> float:
    """Gaps up to this are on the flat of a face, not on its rounded edges."""
    return float(np.interp(run.along[[0, -1]].mean(), run.along, run.gaps))


def free_turn(section: PlaneSection, runs: Sequence[NodePairs], sense: int) -> float:
    """Radians that the shaft can turn one way with every body rigid: a linear programme."""
    from scipy.optimize import linprog

    size = float(np.abs(section.points).max())
    motions = []
    for name in ["shaft", *(name for name in section.bodies if name not in ("shaft", "hub"))]:
        nodes = section.nodes[name]
        slides = list(np.eye(2)) if section.cycle.copies == 1 else []
        for moved in [turned(section.points[nodes]) / size, *slides]:
            motions.append(np.zeros_like(section.points))
            motions[-1][nodes] = moved
    rows = sparse.vstack([run.rows(run.normals, len(section.points)) for run in runs])
    opening = rows @ np.reshape(motions, (len(motions), -1)).T
    unit = 1e-6 * size  # The solver's tolerances are absolute.
    gaps = np.concatenate([run.gaps for run in runs]) / unit
    found = linprog(-sense * np.eye(len(motions))[0], -opening, gaps, bounds=(None, None))
    if not found.success:
        raise FreeToMoveError("the parts overlap before they are loaded; give the joint more backlash")
    return float(-found.fun * unit / size)

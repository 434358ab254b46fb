"""The shaft loads case: reactions, then the forces and moments on each side of every load."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import Field

from shaftcheck.analyses.frame.case import Case
from shaftcheck.analyses.frame.composing import composable
from shaftcheck.analyses.frame.exhibits import Chart, series
from shaftcheck.analyses.frame.findings import Finding, Findings, Measure, calculated
from shaftcheck.analyses.frame.labels import quantity_stems
from shaftcheck.analyses.frame.loads import NamedPlace, ShaftLoad
from shaftcheck.analyses.frame.shafts import SHAFT_SHAPES, ShaftSections, check_on_shaft, whole_shaft
from shaftcheck.analyses.frame.supports import MOST_BEARINGS
from shaftcheck.analytic import statics
from shaftcheck.analytic.deflection import deflections
from shaftcheck.core.kinds import reported, show
from shaftcheck.core.parameters import Count, Parameters, Position, require
from shaftcheck.geometry.mesh import Floats
from shaftcheck.geometry.shape import Shape, ShapeOf

MOST_LOADS = 100
_POINTS_PER_SPAN = 13


class BearingPositions(Parameters):
    """Bearings that let the shaft tilt."""

    bearings: Annotated[tuple[Position, ...], Field(min_length=2, max_length=MOST_BEARINGS)]
    """Their positions along z, in rising order."""
    locating: Count = 1
    """The number of the bearing that takes the axial load."""

    def check(self) -> None:
        least = 1e-4 * (self.bearings[-1] - self.bearings[0])
        apart = least > 0 and all(after - before >= least for before, after in pairwise(self.bearings))
        require(apart, "bearings", "must be apart and in rising order; sort them")
        require(self.locating <= len(self.bearings), "locating", f"must be from 1 to {len(self.bearings)}")


class ShaftLoadsCase(Case):
    """Bearing reactions, and the diagrams of bending moment, torque and shear force."""

    geometry: Annotated[Shape, ShapeOf(*SHAFT_SHAPES)] | None = None
    """With it, the loads at every notch are given too, and three or more bearings share by its stiffness."""
    supports: BearingPositions
    loads: Annotated[tuple[ShaftLoad, ...], Field(min_length=1, max_length=MOST_LOADS)]
    """Point loads."""
    sections: Annotated[tuple[NamedPlace, ...], Field(max_length=MOST_LOADS)] = ()
    """Places of interest."""

    def check(self) -> None:
        self._places()
        length = whole_shaft(self.geometry).length if self.geometry else None
        places = {"supports.bearings": self.supports.bearings, "loads": [load.position for load in self.loads]}
        for key, positions in (places | {"sections": [place.position for place in self.sections]}).items():
            for number, position in enumerate(positions if length else (), 1):
                check_on_shaft(position, length or 0.0, f"{key}.{number}")

    def _places(self) -> dict[str, float]:
        notches = {n.name: n.position for n in whole_shaft(self.geometry).notches} if self.geometry else {}
        stems = quantity_stems([section.name for section in self.sections], "sections", "section", ["max", *notches])
        places = notches | {stem: section.position for stem, section in zip(stems, self.sections, strict=True)}
        stems = quantity_stems([load.name for load in self.loads], "loads", "unnamed_load", ["max", *places])
        return places | {stem: load.position for stem, load in zip(stems, self.loads, strict=True) if load.name}

    def _reactions(self, applied: Sequence[statics.PointLoad]) -> list[statics.PointLoad]:
        bearings = self.supports.bearings
        uniform = statics.reactions(bearings, applied, self.supports.locating - 1)
        if not self.geometry or len(bearings) == 2:
            return uniform
        shaft = whole_shaft(self.geometry)
        z = np.unique([*shaft.stations, *bearings, *(load.position for load in applied)])
        supports, rows = np.zeros((len(z), 2)), np.searchsorted(z, bearings)
        supports[rows, 0] = np.inf
        loads = statics.lateral_loads(z, applied)[..., None]
        bending = ShaftSections(shaft).second_moment
        forces = deflections(z, bending, np.zeros_like, supports, loads, lambda at: 0 * at[..., None])[1][rows, 0, 0]
        return [replace(one, force=(f.real, f.imag, one.force[2])) for one, f in zip(uniform, forces, strict=True)]

    def solve(self) -> Findings:
        applied = [load.on_axis() for load in self.loads]
        reactions = self._reactions(applied)
        findings = Findings(
            list(_bearing_forces(reactions)),
            assumptions=["Bearings are rigid and carry no moment. Loads act at points; the shaft has no weight."],
        )
        if len(reactions) > 2:
            findings.warnings.append(
                f"With over two bearings the reactions hold for a {'' if self.geometry else 'uniform '}slender shaft "
                "on rigid bearings exactly in line. Play and misalignment change them."
            )
        loads = [*applied, *reactions]
        if rest := sum(load.couple[2] for load in applied):
            outlet = _outlet(loads, rest)
            loads.append(outlet)
            if abs(rest) > 0.01 * max(abs(load.couple[2]) for load in applied):
                findings.warnings.append(
                    f"The torques are out of balance by {show(abs(rest), 'torque')}, which is taken to leave at "
                    f"z = {outlet.position:g} mm. Add the opposing torque where it acts: the diagram depends on it."
                )
        z, forces, moments = _diagram(loads)
        for name, kind, description, values in (
            ("max_bending_moment", "torque", "Greatest bending moment", np.hypot(*moments.T[:2])),
            ("max_shear_force", "force", "Greatest shear force", np.hypot(*forces.T[:2])),
            ("max_torque", "torque", "Greatest torque", np.abs(moments[:, 2])),
        ):
            finding = calculated(Measure(name, kind, description, danger="high"), values.max())
            located = name == "max_bending_moment" and finding.value
            findings.quantities.append(replace(finding, place={"z": z[values.argmax()]} if located else None))
        for stem, position in self._places().items():
            findings.quantities += _at_section(stem, position, loads)
        radial = [f"bearing_{number}_radial_force" for number in range(1, 5)]
        findings.headline = ["max_bending_moment", "max_torque", *radial, "max_shear_force"]
        findings.charts += _charts(z, forces, moments)
        return findings


@composable
def compute(case: ShaftLoadsCase) -> Findings:
    """The reactions and the loads along a shaft."""
    return replace(case.solve(), charts=[])


def _outlet(loads: Sequence[statics.PointLoad], torque: float) -> statics.PointLoad:
    """Takes out a torque that nothing opposes, at the end that loads the shaft more; by preference the last."""
    stations = sorted({load.position for load in loads})
    carried = np.cumsum([sum(load.couple[2] for load in loads if load.position == z) for z in stations])[:-1]
    first = np.abs(carried - torque).max() > np.abs(carried).max()
    return statics.PointLoad(stations[0 if first else -1], couple=(0.0, 0.0, -torque))


def _bearing_forces(reactions: Sequence[statics.PointLoad]) -> Iterator[Finding]:
    for number, reaction in enumerate(reactions, 1):
        x, y, axial = reaction.force
        for name, description, value in (
            ("radial_force", "Radial load on", math.hypot(x, y)),
            ("force_x", "Force along x on the shaft from", x),
            ("force_y", "Force along y on the shaft from", y),
            *([("axial_force", "Axial load on", abs(axial))] if axial else []),
        ):
            yield calculated(Measure(f"bearing_{number}_{name}", "force", f"{description} bearing {number}"), value)


def _at_section(stem: str, position: float, loads: Sequence[statics.PointLoad]) -> Iterator[Finding]:
    """Where a load acts at the section itself, the greater of its two sides."""
    sides = np.array([statics.section_loads(loads, position, after=after)[1] for after in (False, True)])
    for name, values in (("bending_moment", np.hypot(*sides.T[:2])), ("torque", np.abs(sides[:, 2]))):
        description = f"{name.replace('_', ' ').capitalize()} at z = {position:g} mm"
        yield calculated(Measure(f"{stem}_{name}", "torque", description, danger="high"), values.max())


def _diagram(loads: Sequence[statics.PointLoad]) -> tuple[Floats, Floats, Floats]:
    """Positions, forces and moments, with both sides of every load. The peaks lie at the loads."""
    stations = sorted({load.position for load in loads})
    cuts = [(stations[0], False)]
    for start, end in pairwise(stations):
        cuts += [(z, z < end) for z in np.linspace(start, end, _POINTS_PER_SPAN)]
    cuts.append((stations[-1], True))
    found = np.array([statics.section_loads(loads, z, after=after) for z, after in cuts])
    return np.array([z for z, _ in cuts]), found[:, 0], found[:, 1]


def _charts(z: Floats, forces: Floats, moments: Floats) -> Iterator[Chart]:
    for title, label, values, names in (
        (
            "Bending moment and torque",
            "Moment (N*m)",
            reported(1.0, "torque") * moments,
            ("about x", "about y", "torque"),
        ),
        ("Shear and axial force", "Force (N)", forces, ("along x", "along y", "axial, in tension")),
    ):
        curves = [
            series(name, z, column, "dashed") for name, column in zip(names, values.T, strict=True) if column.any()
        ]
        resultant = series("resultant across the shaft", z, np.hypot(*values.T[:2]))
        yield Chart(title, "Position z (mm)", label, (resultant, *curves))

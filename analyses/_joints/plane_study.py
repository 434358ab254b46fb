"""The convergence study of a joint's section, and the quantities that splines and keys share."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from shaftcheck.analyses._joints.pictures import pressure_chart, section_scene
from shaftcheck.analyses._joints.plane import Joint, Solved
from shaftcheck.analyses._joints.rounded_edges import fitted_mesher, overrun, sharp_edge
from shaftcheck.analyses.frame.findings import Candidate, Findings, Measure, Singularity, approximate, exact
from shaftcheck.analyses.frame.study import FEWEST_MESHES, RATIO, Sample, StudySettings, converge, refuse_oversize
from shaftcheck.analyses.frame.uncertainty import scatter_errors
from shaftcheck.analytic import shear_lag
from shaftcheck.analytic.formula import Worked
from shaftcheck.core.kinds import show
from shaftcheck.fem.models.plane_strain import turned
from shaftcheck.geometry.mesh import Floats, Indices
from shaftcheck.geometry.plane.facing import Involute
from shaftcheck.geometry.plane.planar import PlanarMesher
from shaftcheck.geometry.plane.tiling import images

PEAK = "peak_flank_pressure"
_PARTS = ("shaft", "hub")
# Peaks are fitted to the surface's strain or the contact's forces, which gains an order on the cells' stress.
_MEASURES = (
    Measure(PEAK, "stress", "Peak pressure on a driving flank", "high", peak=True, order=3),
    Measure("shaft_root_stress", "stress", "Peak tension in the shaft's roots", "high", peak=True, order=3),
    Measure("hub_root_stress", "stress", "Peak tension in the hub's roots", "high", peak=True, order=3),
    Measure("shaft_von_mises_stress", "stress", "Peak in the shaft's roots, with torsion", "high", peak=True, order=3),
    Measure("hub_von_mises_stress", "stress", "Peak in the hub's roots", "high", peak=True, order=3),
    Measure("hub_bursting_stress", "stress", "Mean hoop force over the hub's thinnest wall", danger="high", peak=True),
    Measure("hub_rim_stress", "stress", "Peak hoop stress outside the hub", "high", peak=True, order=3),
    Measure("joint_stiffness", "torsional_stiffness", "Torque per elastic turn of shaft in hub", danger="low", order=3),
    Measure("backlash_angle", "angle", "Free turn from one flank to the other", peak=True),
    Measure("shear_lag_factor", "number", "Peak over mean load along the length, by shear lag", "high", peak=True),
    Measure("contact_torque", "torque", "Torque of the contact's forces on the hub"),
)
_ASSUMPTIONS = (
    "The parts are linear elastic and in plane strain, and slide little. A positive torque turns anticlockwise.",
    "Quantities not named worst are for the torque alone, spread evenly along the length.",
    "The torque is put on once, from rest; friction opposes the whole slip since then.",
    "The shaft is located by the contact alone, and the hub is a plain ring, free to expand.",
)
_COARSEST, _COARSEST_RING = 1.5, 2.25
_ROWS_SQUARED_PER_UNKNOWN = 64
_MOST_CELLS_DRAWN = 35_000
_SCATTER = 0.004
"""Of a peak from one irregular mesh to another, at scale 1. Three meshes can agree more closely by luck."""
_STALL = 0.0025
"""At scale 1. Contact ends, and slip begins, at a node: until that node changes, a value can stall or swing."""
_STALLS = {"joint_stiffness": _STALL / 5, "backlash_angle": 0.0, "contact_torque": 0.0}
_TETHERS_TAKE = 1e-6
"""The share of the torque that is allowed for round-off, and for the springs that hold loose parts."""


class PlaneStudy:
    """`own` gives the values of the caller's `measures` on one mesh. `play` gives the whole free turn, in radians."""

    def __init__(
        self,
        joint: Joint,
        settings: StudySettings,
        measures: Sequence[Measure],
        own: Callable[[Solved], Mapping[str, float]],
        play: Callable[[Solved], float] | None,
    ) -> None:
        self.joint, self._own, self._play = joint, own, play
        coarsest = _COARSEST_RING if joint.assembly.leads else _COARSEST

        def trial(mesher: PlanarMesher) -> Solved:
            mesh = mesher.mesh(coarsest)
            refuse_oversize(mesh.points.size * (len(joint.assembly.leads) or 1) * RATIO**4, settings)
            meshes_that_fit(settings, joint.contact_rows(mesh), RATIO)
            return joint.solve(mesh)

        self._mesher, first, self._resolved = fitted_mesher(joint.assembly, trial)

        self._first = self._drawn = first

        def sample(scale: float) -> Sample[Solved]:
            solved = first if scale == 1 else joint.solve(self._mesher.mesh(coarsest * scale))
            if len(solved.mesh.cells) * solved.copies <= _MOST_CELLS_DRAWN:
                self._drawn = solved
            return self._sample(solved, coarsest * scale)

        most = meshes_that_fit(settings, joint.contact_rows(first.sector), RATIO)
        # Each mesh about doubles, and with the contact's border an unknown takes twice the usual memory.
        most = min(most, max(FEWEST_MESHES, int(math.log2(settings.max_unknowns / first.mesh.points.size))))
        self.study = converge(sample, [*measures, *_MEASURES], settings, most_meshes=most)

    def _sample(self, solved: Solved, scale: float) -> Sample[Solved]:
        joint, copies = self.joint, solved.copies
        stiffness = joint.torque / (solved.elastic_turn() if self._play else solved.state.twist)
        at, forces = solved.on_hub()
        hoop = copies / (math.tau * joint.wall)
        values = {
            **self._own(solved),
            "joint_stiffness": stiffness,
            "shear_lag_factor": solved.shear_lag(stiffness).peak,
            "contact_torque": copies * joint.length * float(np.sum(turned(at) * forces)),
            "hub_bursting_stress": solved.bursting_stress(),
        }
        if self._play:
            values["backlash_angle"] = math.degrees(self._play(solved))
        places: dict[str, Mapping[str, float]] = {}
        singular = self._singular(solved)
        scatters = {}
        for name, (value, place, scatter) in self._peaks(solved).items():
            values[name], places[name], scatters[name] = value, self.joint.place(place), scatter
        # Either stress may be near zero, as under straight flanks or a thick hub.
        usual = 0.3 * hoop * float(np.linalg.norm(forces, axis=1).sum())
        magnitudes = {
            "hub_bursting_stress": usual,
            "hub_rim_stress": max(usual, 0.3 * values.get("hub_root_stress", 0)),
        }
        # Friction acts across what gap is drawn, and so makes a small couple of its own.
        couple = sum(
            float(np.sum(np.abs(np.sum(turned(_apart(solved, b.pairs.first, b.pairs.second)) * b.forces, axis=1))))
            for b in solved.state.bearings
        )
        errors = {"contact_torque": copies * joint.length * couple + _TETHERS_TAKE * joint.torque}
        for name, error in scatter_errors(values, scatters).items():
            errors[name] = max(error, _SCATTER * scale**2 * abs(values[name]))
        stalls = dict.fromkeys(values, _STALL) | _STALLS
        if joint.friction:  # The front of slip moves it too.
            stalls["joint_stiffness"] = _STALL / 2
        elif isinstance(joint.assembly.interfaces[0].surface, Involute):
            stalls["flank_force"] = 0.0  # Statics alone gives it.
        for name, value in values.items():
            errors[name] = max(errors.get(name, 0.0), stalls[name] * scale * abs(value))
        return Sample(solved.mesh.points.size, values, solved, places, singular, magnitudes, errors)

    def ratios_with(self, friction: float) -> dict[str, float]:
        """Of each value with another friction to that with the joint's own, on the first mesh."""
        other = replace(self.joint, friction=friction).solve(self._first.sector)
        own, changed = (self._sample(solved, 1.0).values for solved in (self._first, other))
        return {name: changed[name] / value for name, value in own.items() if value and name in changed}

    def _peaks(self, solved: Solved) -> dict[str, tuple[float, Floats, float]]:
        mesh, section, moved = solved.mesh, solved.section, solved.state.displacement
        peaks = {"hub_rim_stress": section.fitted_peaks("hub", mesh.boundaries["rim"], moved)[0]}
        for part, torque in solved.axial_torques().items():
            if f"{part}.root" in mesh.boundaries:
                found = section.fitted_peaks(part, mesh.boundaries[f"{part}.root"], moved, torque)
                peaks[f"{part}_root_stress"], peaks[f"{part}_von_mises_stress"] = found
        if self._resolved and not overrun(solved):
            bearing = max((bearing for _, bearing in solved.in_role("flank")), key=lambda one: one.peak()[0])
            pressure, node = bearing.peak()
            peaks[PEAK] = pressure, mesh.points[bearing.pairs.first[node]], 0.0
        return peaks

    def _singular(self, solved: Solved) -> dict[str, Singularity]:
        singular = {}
        if (edge := sharp_edge(solved)) is not None:
            remedy = "a sharp edge in contact has no finite pressure; give the edges their real radius"
            singular[PEAK] = Singularity(self.joint.place(solved.mesh.points[edge]), remedy)
        for part in _PARTS:
            corners = [corner.point for corner in self._mesher.corners if corner.region == part and corner.reentrant]
            if corners:
                tension = solved.section.stress(solved.state.displacement, {})[:, :2].sum(axis=1)
                every = images(np.array(corners), len(self.joint.assembly.leads) or 1).reshape(-1, 2)
                nodes = solved.section.nodes[part]
                nodes = nodes[[np.linalg.norm(solved.mesh.points[nodes] - at, axis=1).argmin() for at in every]]
                place = self.joint.place(every[tension[nodes].argmax()])
                cause = Singularity(place, "a sharp inner corner has no finite stress; give it its real radius")
                singular |= {f"{part}_root_stress": cause, f"{part}_von_mises_stress": cause}
        return singular

    def findings(self, candidates: Mapping[str, Sequence[Candidate]]) -> Findings:
        offered = {
            **candidates,
            "contact_torque": [exact(shear_lag.carried_torque.worked(self.joint.torque))],
            "shear_lag_factor": [approximate(shear_lag.uniform_load.worked())],
        }
        return Findings(self.study.findings(offered), list(self._warnings()), assumptions=list(_ASSUMPTIONS))

    def present(self, findings: Findings, flanks: Mapping[str, int], handbook: Worked) -> None:
        """`flanks` names the interfaces whose pressure is charted, by their place among the driving ones."""
        findings.charts.append(pressure_chart(self.study, flanks, handbook))
        findings.scenes.append(section_scene(self.study, self._drawn))

    def _warnings(self) -> list[str]:
        finest, warnings = self.study.finest, []
        finite = {name: value for name, value in finest.values.items() if name not in finest.singular}
        if PEAK not in finest.values and PEAK not in finest.singular:
            cause = (
                "runs over all the rounding that has a flank facing it" if self._resolved else "is too narrow to mesh"
            )
            warnings.append(f"No {PEAK} is given: the contact on the rounded edges {cause}.")
        if self._play and finest.solution.wedged():
            warnings.append(
                "Friction wedges the parts before all their play is taken up, so joint_stiffness is that of springing "
                "back. Vibration may free them, and the joint is then softer: check it with contact.friction = 0 too."
            )
        for part in _PARTS:
            strength = self.joint.materials[part].yield_strength or math.inf
            if finite.get(f"{part}_von_mises_stress", 0) > strength:
                warnings.append(f"The {part}'s roots are beyond yield. The result is linear elastic: they would yield.")
        weakest = min(material.yield_strength or math.inf for material in self.joint.materials.values())
        # Under a line contact, yield begins at about 1.8 times the yield strength.
        if finite.get(PEAK, 0) > 1.8 * weakest or finest.solution.mean_pressure() > weakest:
            warnings.append(
                f"The flank pressure is beyond what a yield strength of {show(weakest, 'stress')} bears. "
                "The result is linear elastic: the real flanks would bed in."
            )
        if any(bearing.pressing.any() for _, bearing in finest.solution.in_role("back")):
            warnings.append("Faces that should stay open touch as well; their pressure is not in the peak.")
        return warnings


def _apart(solved: Solved, first: Indices, second: Indices) -> Floats:
    return np.asarray(solved.mesh.points[second] - solved.mesh.points[first])


def meshes_that_fit(settings: StudySettings, rows: int, growth: float) -> int:
    """The contact is a dense matrix, which may take as much memory as the largest mesh would.

    It has `rows` on the first mesh, and `growth` times as many on each next one. Refuses if three do not fit.
    """
    refuse_oversize((rows * growth**2) ** 2 / _ROWS_SQUARED_PER_UNKNOWN, settings)
    room = math.sqrt(_ROWS_SQUARED_PER_UNKNOWN * settings.max_unknowns) / rows
    return max(FEWEST_MESHES, 1 + int(math.log(room, growth)))

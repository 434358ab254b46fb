"""Solves a joint on finer and finer meshes."""

import math
from dataclasses import replace

from shaftcheck.analyses.frame.study import FEWEST_MESHES, Sample, Study, converge
from shaftcheck.analyses.press_fit.building import meshed_joint, started
from shaftcheck.analyses.press_fit.joint import Interferences, Joint
from shaftcheck.analyses.press_fit.loose_values import Readings, read_loose
from shaftcheck.analyses.press_fit.measures import measures_of
from shaftcheck.analyses.press_fit.meshed import MeshedJoint
from shaftcheck.analyses.press_fit.plastic import FEWEST_STEPS, PlasticJoint
from shaftcheck.analyses.press_fit.plastic_values import read_plastic
from shaftcheck.analyses.press_fit.refinement import prepared_mesher
from shaftcheck.analyses.press_fit.tables import FitStudy
from shaftcheck.analyses.press_fit.tight_values import read_tight
from shaftcheck.geometry.plane.fit_mesh import FitLayout

_LEAST_POINT_ERROR = 2e-5
"""Point values can stall this far from the truth while the meshes agree, as `benchmarks/error_bars` shows."""
_LEAST_ERROR = 1e-7
"""Below this share, the results for thin rings wander from mesh to mesh rather than converge."""
_PLASTIC_STUDY = {"accuracy": 5e-3, "peak_accuracy": 1e-2, "max_unknowns": 60_000}
"""Its defaults: each mesh costs many solves, and no yield strength is known more closely."""
_STEP_ERRORS = 4.0
"""The error of the steps of loading over the change when they are halved: 2 in theory, and up to 3 in practice."""
_STEPS_FOR_EACH_MESH = 4
"""That `min_meshes` asks for beyond the fewest: whoever wants finer meshes wants finer steps too."""
_MOST_STEPS = 64


def layout_of(joint: Joint) -> FitLayout:
    shape = joint.geometry
    one_sided = (
        joint.bent or joint.contact.axial_friction or joint.load.axial_force or (joint.torque and joint.detailed)
    )
    outlet = joint.load.outlet or ("far_face" if shape.blind else "rim")
    return FitLayout(shape, half=shape.symmetric and not one_sided, exit_surface=outlet)


def read_end(meshed: MeshedJoint, end: int, interferences: Interferences, into: Readings) -> None:
    """The quantities of the loose (0) or the tight (1) end of a fit."""
    if not end:
        read_loose(meshed, interferences, into)
    elif isinstance(meshed, PlasticJoint):
        read_plastic(meshed, interferences, into)
    else:
        read_tight(meshed, interferences, into)


def _readings(meshed: MeshedJoint) -> Readings:
    found = Readings()
    for end, interferences in enumerate((meshed.joint.loosest, meshed.joint.tightest)):
        read_end(meshed, end, interferences, found)
    return found


class Solution:
    def __init__(self, joint: Joint) -> None:
        self._joint, self._layout = joint, layout_of(joint)
        self._measures = measures_of(joint)
        self._points = {measure.name for measure in self._measures if measure.peak}
        self._mesher, self._meshed = prepared_mesher(joint, self._layout)
        self._first, self._steps, settings = _readings(self._meshed), FEWEST_STEPS, joint.study
        self._step_errors: dict[str, float] = {}
        if joint.plastic:
            defaults = {key: value for key, value in _PLASTIC_STUDY.items() if key not in settings.model_fields_set}
            settings = settings.model_copy(update=defaults)
            self._measures = [replace(measure, order=2) for measure in self._measures]
            self._choose_steps(settings)
        self.study: Study[MeshedJoint] = converge(self._sample, self._measures, settings, prepare=self._prepare)

    def meshed(self, scale: float) -> MeshedJoint:
        return meshed_joint(self._joint, self._layout, self._mesher.mesh(scale), self._steps)

    def _choose_steps(self, settings: FitStudy) -> None:
        """Their error falls as one over their number and hardly depends on the mesh, so the coarsest measures it."""
        few, more = self._first, _readings(started(self._meshed, 2 * FEWEST_STEPS))
        self._steps = max(FEWEST_STEPS, _STEPS_FOR_EACH_MESH * (settings.min_meshes - FEWEST_MESHES))
        for name in few.values.keys() & more.values.keys():
            self._step_errors[name] = _STEP_ERRORS * abs(more.values[name] - few.values[name]) * FEWEST_STEPS
            size = max(abs(few.values[name]), few.magnitudes.get(name, 0.0))
            if allowed := 0.6 * size * (settings.peak_accuracy if name in self._points else settings.accuracy):
                self._steps = min(max(self._steps, math.ceil(self._step_errors[name] / allowed)), _MOST_STEPS)
        if self._steps > FEWEST_STEPS:
            self._first = more if self._steps == 2 * FEWEST_STEPS else _readings(started(self._meshed, self._steps))

    def _prepare(self, scale: float) -> None:
        if scale < 1:  # The last trial gave the coarsest mesh.
            self._mesher.prepare(scale)

    def _sample(self, scale: float) -> Sample[MeshedJoint]:
        if scale < 1:
            self._meshed.release()
            self._meshed = self.meshed(scale)
        meshed, found = self._meshed, _readings(self._meshed) if scale < 1 else self._first
        for name in found.values.keys() - {"contact_length", "joining_temperature"}:
            stalls = name in self._points or self._joint.geometry.angle_error  # Its contact ends between two nodes.
            share = meshed.wall_error + (_LEAST_POINT_ERROR if stalls else _LEAST_ERROR)
            stepped = self._step_errors.get(name, 0.0) / self._steps
            found.errors[name] = found.errors.get(name, 0.0) + share * abs(found.values[name]) + stepped
        return Sample(
            meshed.unknowns, found.values, meshed, found.places, found.singular, found.magnitudes, found.errors
        )

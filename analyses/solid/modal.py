"""Buckling and natural frequencies. They hang on no local stress, so their meshes are not refined at the peak."""

from dataclasses import replace

import numpy as np

from shaftcheck.analyses.frame.exhibits import Scene
from shaftcheck.analyses.frame.findings import Measure
from shaftcheck.analyses.frame.study import Sample, Study, StudySettings
from shaftcheck.analyses.solid.part import RATIO, TO_THIRD_MESH, Meshed, Part
from shaftcheck.analyses.solid.pictures import fits_a_picture, mode_scene
from shaftcheck.analyses.solid.tables import Buckling, SolidLoad, Vibration
from shaftcheck.fem.models.solid.modes import Mode, buckling_mode, natural_modes
from shaftcheck.geometry.mesh import Indices

_CLAMPED_ORDER = 2
"""The edge of a clamped face is singular, which halves the order."""
_SHARE = 0.4
"""Of the size limit. Modes need a factorisation, which takes far more memory than the iterative solver."""
_FEWEST_UNKNOWNS = 1500
"""A narrow wedge with fewer keeps nearly the same cells on three meshes, which then agree on a wrong mode."""


class Modal:
    def __init__(self, part: Part, settings: StudySettings, draws: bool) -> None:
        self._part, self._draws = part, draws
        self._settings = settings
        self.scenes: dict[str, Scene] = {}

    def _fine_enough(self, scale: float, fields: int) -> float:
        mesher = self._part.mesher
        while mesher.refinable and mesher.unknowns(scale) < _FEWEST_UNKNOWNS:
            if fields * mesher.unknowns(scale / RATIO) * TO_THIRD_MESH > _SHARE * self._settings.max_unknowns:
                break
            scale /= RATIO
        return scale

    def _clamped(self, meshed: Meshed, ends: str) -> Indices:
        return np.unique(meshed.triangles(self._part.clamped(ends)))

    def _draw(self, name: str, meshed: Meshed, modes: dict[str, Mode]) -> None:
        if self._draws and (name not in self.scenes or fits_a_picture(meshed, 0.2)):
            self.scenes[name] = mode_scene(name, meshed, modes)

    def buckling(self, load: SolidLoad, wanted: Buckling) -> Study[Mode]:
        measures = [
            Measure("buckling_factor", "number", "Multiple of the load that buckles the ideal part", "low", safety=True)
        ]
        sizes = [1.0]
        alone = {"torsion": ("critical_torque", "torque"), "tension": ("critical_axial_force", "force")}
        for kind, size in load.acting.items() if len(load.acting) == 1 and load.acting.keys() <= alone.keys() else ():
            measures.append(Measure(*alone[kind], "Buckling load of the ideal part", "low"))
            sizes.append(abs(size))
        fields = 2 if self._part.mesher.mirrors else 1
        start, waves = self._part.first_scale(self._settings, fields), list[int]()

        def solve(scale: float) -> Sample[Mode]:
            meshed = self._part.meshed(start * scale, self._part.clamped(wanted.ends))
            prestress = self._part.respond(meshed, load)[1]
            mode, waves[:] = buckling_mode(meshed.body, prestress, self._clamped(meshed, wanted.ends), waves)
            self._draw("buckling", meshed, {"buckling mode": mode})
            values = {measure.name: mode.value * size for measure, size in zip(measures, sizes, strict=True)}
            return Sample(fields * meshed.mesh.points.size, values, mode)

        return self._part.study(solve, [replace(m, order=_CLAMPED_ORDER) for m in measures], self._settings, _SHARE)

    def vibration(self, wanted: Vibration) -> Study[list[Mode]]:
        density = self._part.material.needed("density", "natural frequencies")
        order = 3 if wanted.ends == "free" else _CLAMPED_ORDER
        measures = [
            Measure(
                f"natural_frequency_{number}", "frequency", f"Natural frequency of mode {number}", "low", order=order
            )
            for number in range(1, wanted.modes + 1)
        ]
        fields = 2 if self._part.mesher.mirrors > 2 else 1
        start = self._part.first_scale(self._settings, fields)
        if wanted.ends == "free":  # The edge of a clamp brings small elements of its own.
            start = self._fine_enough(start, fields)

        def solve(scale: float) -> Sample[list[Mode]]:
            meshed = self._part.meshed(start * scale, self._part.clamped(wanted.ends))
            modes = natural_modes(meshed.body, density, self._clamped(meshed, wanted.ends), wanted.modes)
            self._draw("vibration", meshed, {f"mode {n}, {mode.value:.0f} Hz": mode for n, mode in enumerate(modes, 1)})
            values = {measure.name: mode.value for measure, mode in zip(measures, modes, strict=True)}
            return Sample(fields * meshed.mesh.points.size, values, modes)

        return self._part.study(solve, measures, self._settings, _SHARE)

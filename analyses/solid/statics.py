"""Mass, stiffness and peak stress, on meshes that are finest where the stress is highest."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.spatial import KDTree

from shaftcheck.analyses.frame.exhibits import Scene
from shaftcheck.analyses.frame.findings import Singularity
from shaftcheck.analyses.frame.study import FEWEST_MESHES, Sample, Study, StudySettings, refuse_oversize
from shaftcheck.analyses.frame.uncertainty import bound_error
from shaftcheck.analyses.solid.hot_spots import HotSpot, Scout, surface_stresses
from shaftcheck.analyses.solid.measures import MEASURES, STIFFNESSES
from shaftcheck.analyses.solid.part import GROWTH_POWER, RATIO, TO_THIRD_MESH, Meshed, Part
from shaftcheck.analyses.solid.pictures import fits_a_picture, part_scene, stress_scene
from shaftcheck.analyses.solid.ranking import Ranked
from shaftcheck.analyses.solid.tables import SolidLoad
from shaftcheck.analyses.solid.zooming import LEAST_GAIN, LISTED, zoomed
from shaftcheck.core.progress import announce
from shaftcheck.fem.models.solid.stresses import Peak, StressMeasure
from shaftcheck.fem.recovery.measures import largest_shear, most_compressive, most_tensile, von_mises
from shaftcheck.geometry.volume.sizing import Window

_PEAKS: dict[str, tuple[StressMeasure, ...]] = {
    "max_von_mises_stress": (von_mises,),
    "max_principal_stress": (most_tensile, most_compressive),
    "max_shear_stress": (largest_shear,),
}
_RESOLVED_WHOLE = 30_000
"""Up to this many unknowns, a first mesh resolves every fillet. A larger part is resolved only at its hot spots."""
_COARSE = 20_000
_COARSE_POWER = 0.7
"""Between the hot spots, elements shrink by this power of the scale."""
_LOCAL_GROWTH = 2.1
_HOT = 0.88
"""On the trial mesh, any place above this share of the peak may be the true peak."""
_MOST_REFINEMENT = 2.5
_UNKNOWNS_PER_TRIANGLE = 30
_SCATTER = 0.012
"""A peak's least error on the coarsest mesh, falling at second order: the spread and the last change can both be
small by luck."""
_LOCAL_ERROR = 0.01
"""Of a peak that is resolved, and rounded, only near its place; `benchmarks/error_bars` measures the result."""
_LOCAL_NOISE = 0.004
"""The scatter of such a peak from mesh to mesh."""


@dataclass(frozen=True)
class Solved:
    meshed: Meshed
    peaks: dict[str, Peak]
    spots: list[Peak] = field(default_factory=list)
    shortfall: float = 0.0
    """The share by which the stress may still rise beyond the end of a hot spot's fine elements."""


class Statics:
    """`nominal` is the principal stress that the concentration factor is taken on, if there is one.

    `between` limits the search for peaks to a stretch of the axis. Without `draws`, no scene is made.
    """

    def __init__(
        self,
        part: Part,
        load: SolidLoad | None,
        nominal: float | None = None,
        between: tuple[float, float] | None = None,
        draws: bool = False,
    ) -> None:
        self._part, self._load, self._nominal, self._between, self._draws = part, load, nominal, between, draws
        self.scene: Scene | None = None
        """From the finest mesh that is light enough to draw."""
        self.spots: list[HotSpot] = []
        self.singular: list[HotSpot] = []
        """The sharp edges that may hold the peak."""
        self._history: list[list[float]] = []

    def study(self, settings: StudySettings) -> Study[Solved]:
        part, mesher = self._part, self._part.mesher
        fields = 2 if self._load and {"bending", "radial"} & self._load.acting.keys() and mesher.mirrors > 2 else 1
        sharp = self._load and any(notch.is_edge for notch in part.notches)
        exacting = settings.peak_accuracy <= _LOCAL_ERROR
        most = settings.max_unknowns / (fields * RATIO**GROWTH_POWER) if exacting else _RESOLVED_WHOLE
        if mesher.refinable and (sharp or mesher.coarse or mesher.unknowns(1) > most):
            mesher.coarsen(_COARSE / fields)
            refuse_oversize(fields * mesher.unknowns(1 / RATIO), settings)
            if self._load:
                self._find_spots()
            return part.study(self._in_study, MEASURES, settings, power=_LOCAL_GROWTH)
        start = part.first_scale(settings, fields)
        announce("trial mesh")
        trial = [self.sample(start)]
        if mesher.refinable and self._refine(trial[0], start, settings):
            trial.clear()
            self._history.clear()
        return part.study(lambda scale: trial.pop() if trial else self._in_study(scale, start), MEASURES, settings)

    def _find_spots(self) -> None:
        def solve(spots: Sequence[HotSpot]) -> Scout:
            assert self._load
            meshed = self._part.meshed(1.0, windows=[one for spot in spots for one in spot.windows(self._part)])
            stresses = surface_stresses(self._part, meshed, self._part.respond(meshed, self._load)[1], spots)
            return Scout(self._part, meshed, stresses, self._between)

        bare = sum(notch.is_edge and not notch.radius for notch in self._part.notches)
        announce(f"{bare} sharp inner edges will make the peak singular; see sharp_radius" if bare else "trial mesh")
        found = solve([]).candidates()
        self.spots = zoomed([spot for spot in found if not spot.singular], solve)
        highest = max((spot.stress for spot in self.spots), default=0.0)
        self.singular = [spot for spot in found if spot.singular and spot.stress >= highest][:LISTED]

    def _refine(self, trial: Sample[Solved], scale: float, settings: StudySettings) -> bool:
        """Asks for smaller elements where the trial mesh is most stressed, as far as the size limit lets it."""
        meshed, peaks = trial.solution.meshed, trial.solution.peaks
        if not peaks:
            return False
        triangles = meshed.triangles(self._part.free + self._part.borne)
        level = np.max([peak.nodal / peak.nodal.max() for peak in peaks.values()], axis=0)[triangles].max(axis=1)
        corners = meshed.mesh.points[triangles[:, :3]]
        sizes, hot = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).mean(axis=1), level >= _HOT
        if np.sum(sizes[hot] ** 2) > 0.3 * np.sum(sizes**2):  # A plain shaft is stressed all over.
            return False
        spare = min(0.85 * settings.max_unknowns / TO_THIRD_MESH - trial.unknowns, max(trial.unknowns, 15_000))
        added = _UNKNOWNS_PER_TRIANGLE * hot.sum() * trial.unknowns / meshed.mesh.points.size
        factor = min(math.sqrt(1 + max(spare, 0) / added), _MOST_REFINEMENT)
        if factor < 1.2:
            return False
        places = self._part.mesher.axis.in_part(meshed.mesh.points[triangles[hot]].reshape(-1, 3))
        self._part.mesher.refine_at(places, np.repeat(sizes[hot], 6) / (factor * scale))
        return True

    def _sizes(self, scale: float) -> tuple[float, list[Window]]:
        if not self._part.mesher.coarse:
            return scale, []
        return scale**_COARSE_POWER, [one.scaled(scale) for spot in self.spots for one in spot.windows(self._part)]

    def _in_study(self, scale: float, start: float = 1.0) -> Sample[Solved]:
        level = round(-math.log(scale, RATIO)) + 1
        sure = level < FEWEST_MESHES and self._part.mesher.refinable
        return self.sample(start * scale, start * RATIO**-level if sure else None)

    def sample(self, scale: float, then: float | None = None) -> Sample[Solved]:
        """`then` is the scale of a mesh that is sure to follow; gmsh makes it during this solve."""
        part, local = self._part, self._part.mesher.coarse
        size, windows = self._sizes(scale)
        meshed = part.meshed(size, windows=windows)
        if then:
            part.mesher.prepare(*self._sizes(then))
        values = self._inertia(meshed)
        drawn = self._draws and (self.scene is None or fits_a_picture(meshed))
        if not self._load:
            self.scene = part_scene(meshed) if drawn else self.scene
            return Sample(meshed.body.unknowns, values, Solved(meshed, {}))
        responses, together = part.respond(meshed, self._load)
        del meshed.body.stiffness  # The largest thing by far, and the sample outlives this call.
        for (kind, size), response in zip(self._load.acting.items(), responses, strict=True):
            values[STIFFNESSES[kind]] = size**2 / response.work
            if kind == "torsion":
                values["twist"] = math.degrees(response.work / abs(size))
        stresses = surface_stresses(part, meshed, together, self.spots if local else ())
        solved = self._peaks(meshed, Scout(part, meshed, stresses, self._between))
        found = self._from_peaks(solved.peaks)
        if drawn:
            self.scene = stress_scene(part, meshed, together, stresses, singular=bool(self.singular))
        if self.singular:
            cause = Singularity(part.place(self.singular[0].centre), part.sharp_remedy)
            return Sample(meshed.body.unknowns, values, solved, singular=dict.fromkeys(found, cause))
        errors = {
            name: max(self._least_error(peak, scale), solved.shortfall) * value for name, (value, peak) in found.items()
        }
        values |= {name: value for name, (value, _) in found.items()}
        places = {name: part.place(peak.place) for name, (_, peak) in found.items() if name != "stress_concentration"}
        noise = {name: _LOCAL_NOISE * value for name, (value, _) in found.items() if local}
        return Sample(meshed.body.unknowns, values, solved, places, errors=errors, noise=noise)

    def _least_error(self, peak: Peak, scale: float) -> float:
        return max(peak.spread / peak.stress, _SCATTER * scale**2, _LOCAL_ERROR * self._part.mesher.coarse)

    def _peaks(self, meshed: Meshed, scout: Scout) -> Solved:
        local = self._part.mesher.coarse
        if not self.spots and not local:
            self.spots = scout.candidates()[:LISTED]
        regions = [scout.around(spot) for spot in self.spots]
        if regions and not local:  # Every face is resolved, so the first spot can stand for all the rest.
            regions[0] |= scout.searched & ~np.any(regions, axis=0)
        within = np.any(regions, axis=0) if regions else scout.searched
        peaks = {name: scout.stresses.peak(*branches, within=within) for name, branches in _PEAKS.items()}
        spots = [scout.stresses.peak(von_mises, within=region) for region in regions]
        self._history.append([peak.stress for peak in spots])
        if not self._part.mesher.refinable and len(
            edges := self._part.mesher.axis.local(self._part.mesher.sharp_inner)
        ):
            worst = peaks["max_von_mises_stress"].nodal[KDTree(meshed.mesh.points).query(edges)[1]].argmax()
            self.singular = [HotSpot(edges[worst], None, 0.0, 0.0, math.inf)]
        shortfall = 0.0
        for spot, peak in zip(self.spots, spots, strict=True) if local else ():
            if spot.tip is None and (gain := scout.climbed(spot)[1]) > LEAST_GAIN**2:
                shortfall = max(shortfall, gain * peak.stress / peaks["max_von_mises_stress"].stress - 1)
        return Solved(meshed, peaks, spots, shortfall)

    def ranked(self, study: Study[Solved]) -> list[Ranked]:
        """Singular edges, then the finite peaks from the highest down."""
        rows, scale = [], RATIO ** (1 - len(self._history))
        for spot, peak, values in zip(self.spots, study.solution.spots, zip(*self._history, strict=True), strict=True):
            error = None
            if len(values) >= FEWEST_MESHES:
                error = max(bound_error(values, RATIO, 2).uncertainty, self._least_error(peak, scale) * peak.stress)
            rows.append(Ranked(spot.kind, peak.place, peak.stress, error))
        rows.sort(key=lambda row: -(row.stress or 0))
        rows = [row for n, row in enumerate(rows) if not any(np.array_equal(row.place, r.place) for r in rows[:n])]
        if rows and not self.singular:
            top = study.finding("max_von_mises_stress")
            rows[0] = Ranked(rows[0].kind, study.solution.peaks[top.measure.name].place, top.value, top.uncertainty)
        return [Ranked("sharp edge", spot.centre) for spot in self.singular] + rows

    def _from_peaks(self, peaks: dict[str, Peak]) -> dict[str, tuple[float, Peak]]:
        """Each quantity that follows from a peak, with that peak."""
        found = {name: (peak.stress, peak) for name, peak in peaks.items()}
        equivalent, principal = peaks["max_von_mises_stress"], peaks["max_principal_stress"]
        if self._nominal:
            found["stress_concentration"] = principal.stress / self._nominal, principal
        if strength := self._part.material.yield_strength:
            found["yield_safety"] = strength / equivalent.stress, equivalent
        return found

    def _inertia(self, meshed: Meshed) -> dict[str, float]:
        moments = meshed.body.moments
        volume = moments[0, 0]
        values = {"volume": volume}
        if density := self._part.material.density:
            central = moments[1:, 1:] - np.outer(moments[0, 1:], moments[0, 1:]) / volume
            values["mass"] = density * volume
            values["polar_inertia"] = density * (moments[1, 1] + moments[2, 2])
            values["diametral_inertia"] = density * (np.trace(central) + central[2, 2]) / 2
        return values

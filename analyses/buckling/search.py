"""Finds the lowest buckling mode of one load among all wave numbers, and refines it."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from shaftcheck.analyses.buckling.inputs import LoadPair
from shaftcheck.analyses.buckling.shaft import SupportedShaft
from shaftcheck.analyses.frame.composing import remembered
from shaftcheck.analyses.frame.findings import Measure
from shaftcheck.analyses.frame.study import FEWEST_MESHES, Sample, Study, StudySettings, converge
from shaftcheck.core.parameters import require
from shaftcheck.core.progress import announce
from shaftcheck.fem.models.helical import InfiniteTube
from shaftcheck.fem.models.swept import DEGREE, SweptPencil
from shaftcheck.fem.solvers.lowest_mode import Eigenpair, lowest_mode, stable_at
from shaftcheck.geometry.mesh import Floats

LOAD_FACTOR = "factor"
_MEASURE = Measure(LOAD_FACTOR, "number", "Multiple of the load at which the shaft buckles")
_RATIO = 1.5
_SEARCHED, _ASSURED = 0.7, 0.5
"""Shares of the crimping load: modes are sought up to the first, and if there is none the second is reported.

Near that load the material itself is unstable to ripples of any length, and no mesh converges.
"""
_RIVAL, _CHARTED, _NEIGHBOURS = 1.5, 12.0, 2
"""A wave number is solved if it buckles within the first multiple of the lowest load; a neighbour, the second."""
_EDGE = 3.0
"""A free edge buckles at no less than a third of the load of the endless tube."""
_ENTRIES_PER_UNKNOWN = 150
"""The band of the matrix may hold this many numbers for each unknown that the study allows."""
_ELEMENT_MATRICES = 10
"""Kept for each cylinder, beside the band."""


@dataclass(frozen=True)
class Mode:
    pencil: SweptPencil
    pair: Eigenpair

    @property
    def waves(self) -> int:
        return self.pencil.waves

    @property
    def error(self) -> float:
        """Of the eigenvalue on its own mesh."""
        return abs(self.pair.value - self.pair.proved) + self.pencil.round_off(self.pair.vector)


def _check_size(
    shaft: SupportedShaft, sizes: Sequence[float], scale: float, settings: StudySettings
) -> tuple[float, float]:
    """About how many unknowns a mesh has, and what share of the memory allowed its band takes."""
    counts = [section.count for section in shaft.swept(scale).sections]
    elements = [
        segment.length / min(size, segment.length / 2) + 4 for segment, size in zip(shaft.segments, sizes, strict=True)
    ]
    unknowns = DEGREE * sum(count * along for count, along in zip(counts, elements, strict=True)) / scale
    widths = [(DEGREE + 1) * count for count in counts]
    entries = unknowns * max(widths) + _ELEMENT_MATRICES * sum(width**2 for width in widths)
    needed = max(unknowns, entries / _ENTRIES_PER_UNKNOWN)
    require(
        needed <= settings.max_unknowns,
        "study.max_unknowns",
        f"this shaft needs the memory of {float(f'{needed:.2g}'):,.0f} unknowns or more and the limit is "
        f"{settings.max_unknowns:,}; raise it under [study], or use fewer segments or a shorter tube",
    )
    return unknowns, needed / settings.max_unknowns


def within_memory(shaft: SupportedShaft, sizes: Sequence[float], settings: StudySettings) -> StudySettings:
    """The settings with a size limit that also bounds memory, since a wide band takes more for each unknown."""
    unknowns, share = _check_size(shaft, sizes, _RATIO ** (1 - FEWEST_MESHES), settings)
    # The third mesh fits, so the study's own rougher forecast must not refuse it.
    return settings.model_copy(update={"max_unknowns": int(unknowns * max(share ** (-2 / 3), 1.6))})


class LowestMode:
    """Of one combination of torque and compression; every load here is a multiple of it.

    `study` is None if there is no mode below `assured`. `loads` holds the coarsest mesh's load of each wave number
    that was solved, and `bounds` a load that each of the others is proved to exceed on that mesh.
    """

    def __init__(self, shaft: SupportedShaft, torque: float, compression: float, settings: StudySettings) -> None:
        self.shaft, self.torque, self.compression, self._settings = shaft, torque, compression, settings
        self._forms = functools.cache(self._softening)
        parts = zip(shaft.swept(1.0).sections, self._forms(1.0), strict=True)
        self._tubes = [InfiniteTube(section, form, shaft.length) for section, form in parts]
        crimping = min(segment.crimping_factor(torque, compression) for segment in shaft.segments)
        self._ceiling, self.assured = _SEARCHED * crimping, _ASSURED * crimping
        self.loads: dict[int, float] = {}
        self.bounds: dict[int, float] = {}
        self._sizes: dict[int, list[float]] = {}
        self._survey()
        self._latest = dict(self.loads)
        self.study: Study[Mode] | None = None
        if self.loads:
            self.study = converge(self._sample, [_MEASURE], within_memory(shaft, self._sizes[self._leader], settings))

    @property
    def factor(self) -> float:
        return self.study.finest.values[LOAD_FACTOR] if self.study else self.assured

    def _endless(self, waves: int) -> float:
        """The load of an endless tube with the weakest section."""
        return min(tube.least_load(waves) for tube in self._tubes)

    def _softening(self, scale: float) -> list[Floats]:
        return [section.softening(self.torque, -self.compression) for section in self.shaft.swept(scale).sections]

    def _pencil(self, waves: int, scale: float) -> SweptPencil:
        stations = self.shaft.mesher.along(scale, self._sizes[waves])
        return SweptPencil(self.shaft.swept(scale), stations, self._forms(scale), waves)

    @property
    def _leader(self) -> int:
        return min(self.loads, key=self.loads.__getitem__)

    @property
    def _lowest(self) -> float:
        return min(self.loads.values(), default=self._ceiling)

    def _survey(self) -> None:
        """Tries every wave number until the endless tube is far stronger and still rising."""
        thinness = max(segment.radius / segment.wall for segment in self.shaft.segments)
        last = math.ceil(1.5 * math.sqrt(thinness)) + 2
        while last < math.pi * thinness and self._endless(last) < min(self._endless(last - 1), self._ceiling):
            last += 1
        for waves in sorted(range(last + 1), key=self._endless):
            self._try(waves, _CHARTED if waves == 1 or self._beside_leader(waves) else _RIVAL)
        while last < math.pi * thinness + 4 and self._endless(last) < _EDGE * self._lowest:
            last += 1
            self._try(last, _CHARTED if self._beside_leader(last) else _RIVAL)

    def _beside_leader(self, waves: int) -> bool:
        return bool(self.loads) and abs(waves - self._leader) <= _NEIGHBOURS

    def _try(self, waves: int, reach: float) -> None:
        """Solves on a mesh fine enough for every wave that the load found allows, unless it is beyond reach."""
        announce(f"{waves} waves around")
        limit = min(reach * self._lowest, self._ceiling)
        load = min(self._endless(waves), limit)
        guess, value = 0.95 * load, math.inf
        self._sizes[waves] = [tube.half_wave(waves, load) for tube in self._tubes]
        for _ in range(2):
            _check_size(self.shaft, self._sizes[waves], 1.0, self._settings)
            pencil = self._pencil(waves, 1.0)
            if not stable_at(pencil, limit):
                value = lowest_mode(pencil, guess, tolerance=1e-3, enough=_RIVAL * self._lowest).value
            needed = [tube.half_wave(waves, min(value, limit)) for tube in self._tubes]
            used = [min(size, self.shaft.length / 4) for size in self._sizes[waves]]
            if all(size <= 1.4 * need for size, need in zip(used, needed, strict=True)):
                break
            self._sizes[waves] = needed
        if value <= limit:
            self.loads[waves] = value
        else:
            self.bounds[waves] = limit

    def _sample(self, scale: float) -> Sample[Mode]:
        """The lowest of the wave numbers that refinement could bring to the front."""
        drop = 1 - min(self._latest.values()) / self._lowest
        rivals = [waves for waves, load in self.loads.items() if load <= self._lowest * (1.1 + 3 * drop)]
        best: Mode | None = None
        for waves in sorted(rivals, key=self._latest.__getitem__):
            pencil = self._pencil(waves, scale)
            if best is None or not stable_at(pencil, best.pair.proved):
                guess = min(self._latest[waves], best.pair.value if best else math.inf) * (1 - 0.02 * scale**4)
                best = Mode(pencil, lowest_mode(pencil, guess, min(1e-6, self._settings.accuracy / 10)))
                self._latest[waves] = best.pair.value
        assert best
        error = max(best.error, self.shaft.basis_error(scale) * best.pair.value)
        return Sample(best.pencil.size, {LOAD_FACTOR: best.pair.value}, best, errors={LOAD_FACTOR: error})


def lowest_mode_of(shaft: SupportedShaft, load: LoadPair, settings: StudySettings) -> LowestMode:
    """For a load of unit size, so that it can be remembered for any other size."""
    key = shaft.segments, shaft.ends, load, settings
    return remembered(key, lambda: LowestMode(shaft, *load, settings), weight=32)

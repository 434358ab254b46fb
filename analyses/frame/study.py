"""The convergence study: solves on finer and finer meshes until every quantity is accurate enough."""

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Generic, Literal, TypeVar

import numpy as np
from pydantic import Field

from shaftcheck.analyses.frame.findings import Candidate, Finding, Measure, Singularity
from shaftcheck.analyses.frame.uncertainty import SAFETY, ErrorBound, bound_error
from shaftcheck.core.errors import ParameterError, SolverError
from shaftcheck.core.parameters import AnyCase, Count, Dimension, Parameters
from shaftcheck.core.progress import announce
from shaftcheck.geometry.worker import DEFAULT_TIME_LIMIT

T = TypeVar("T")
Share = Annotated[float, Field(ge=1e-8, le=0.2), Dimension("number")]

FEWEST_MESHES = 3
MOST_MESHES = 12
RATIO = 1.5
"""Of the element sizes of one mesh and the next."""


class StudySettings(Parameters):
    """How far to refine."""

    accuracy: Share = 1e-3
    """Uncertainty to reach on integral quantities, such as stiffness or buckling load."""
    peak_accuracy: Share = 5e-3
    """Uncertainty to reach on peak stresses."""
    min_meshes: Annotated[Count, Field(ge=FEWEST_MESHES, le=MOST_MESHES)] = FEWEST_MESHES
    """Go on to this many meshes, within the size limit, even if the accuracy is reached sooner."""
    max_unknowns: Annotated[Count, Field(le=20_000_000)] = 400_000
    """Refinement stops before a mesh would pass this size."""
    mesh_time_limit: Annotated[float, Field(gt=0, le=86_400), Dimension("time")] = DEFAULT_TIME_LIMIT
    """Seconds allowed for each mesh."""
    assembly: Annotated[Literal["batched", "forms"], AnyCase] = "batched"
    """"forms" assembles every matrix from the scikit-fem forms that define the model: slower, and the same answer."""


@dataclass(frozen=True)
class Sample(Generic[T]):
    """One mesh's answer. Derived quantities belong in `values` too, so that each gets its own uncertainty."""

    unknowns: int
    values: Mapping[str, float]
    solution: T
    """Anything the analysis wants back from the finest mesh."""
    places: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    singular: Mapping[str, Singularity] = field(default_factory=dict)
    """Quantities that have no finite value; they need no entry in `values`."""
    magnitudes: Mapping[str, float] = field(default_factory=dict)
    """For a quantity that may be near zero, the size against which its accuracy is judged."""
    errors: Mapping[str, float] = field(default_factory=dict)
    """A least uncertainty that the mesh itself knows of, as when a contact edge lies between two nodes."""
    noise: Mapping[str, float] = field(default_factory=dict)
    """Changes under this are the scatter of unstructured meshes, and tell nothing of an order."""


class Study(Generic[T]):
    """A finished study. `solution` is that of the finest mesh."""

    def __init__(self, first: Sample[T], measures: Sequence[Measure], settings: StudySettings, ratio: float) -> None:
        self._measures = {measure.name: measure for measure in measures}
        self._settings = settings
        self._ratio = ratio
        self._history: list[tuple[int, Mapping[str, float]]] = []
        self.add(first)

    def add(self, sample: Sample[T]) -> None:
        if broken := [name for name, value in sample.values.items() if not np.isfinite(value)]:
            raise SolverError(f"the solve gave no finite {broken[0]}; check the sizes and units of the inputs")
        self.finest = sample
        self._history.append((sample.unknowns, sample.values))

    @property
    def solution(self) -> T:
        return self.finest.solution

    @property
    def meshes(self) -> int:
        return len(self._history)

    @property
    def measures(self) -> list[Measure]:
        """Those that the finest mesh has an answer for."""
        return [m for name, m in self._measures.items() if name in self.finest.values or name in self.finest.singular]

    def _sequence(self, name: str) -> list[tuple[int, float]]:
        return [(unknowns, float(values[name])) for unknowns, values in self._history if name in values]

    def _bound(self, measure: Measure) -> ErrorBound | None:
        values = [value for _, value in self._sequence(measure.name)]
        if len(values) < FEWEST_MESHES:
            return None
        bound = bound_error(values, self._ratio, measure.order or (2 if measure.peak else 4))
        if (step := float(np.abs(np.diff(values[-3:])).max())) < self.finest.noise.get(measure.name, 0.0):
            bound = ErrorBound(min(bound.uncertainty, SAFETY * step))
        return replace(bound, uncertainty=max(bound.uncertainty, self.finest.errors.get(measure.name, 0.0)))

    def _accurate(self, measure: Measure) -> bool:
        bound = self._bound(measure)
        size = max(abs(self.finest.values[measure.name]), self.finest.magnitudes.get(measure.name, 0.0))
        share = self._settings.peak_accuracy if measure.peak else self._settings.accuracy
        return bound is not None and bound.uncertainty <= share * size

    def unsettled(self) -> list[str]:
        return [m.name for m in self.measures if m.name not in self.finest.singular and not self._accurate(m)]

    def finding(self, name: str, *candidates: Candidate, note: str = "") -> Finding:
        measure, history = self._measures[name], self._sequence(name)
        if cause := self.finest.singular.get(name):
            return Finding(measure, None, None, "singular", candidates, cause.place, cause.remedy, history)
        bound = self._bound(measure)
        return Finding(
            measure,
            float(self.finest.values[name]),
            bound.uncertainty if bound else None,
            "converged" if self._accurate(measure) else "unconverged",
            candidates,
            self.finest.places.get(name),
            note,
            history,
            bound.observed_order if bound else None,
            bound.extrapolated if bound else None,
        )

    def findings(
        self, candidates: Mapping[str, Sequence[Candidate]], notes: Mapping[str, str] | None = None
    ) -> list[Finding]:
        """Every quantity, with the closed forms and the note listed under its name."""
        names = [measure.name for measure in self.measures]
        return [self.finding(name, *candidates.get(name, ()), note=(notes or {}).get(name, "")) for name in names]


@dataclass(frozen=True)
class Refinable:
    """A finished study, and the means to go beyond it."""

    study: Study[Any]
    growth: float
    """Of the unknowns, in one refinement."""
    further: Callable[[int], Sample[Any]]
    """Solves the one mesh that is so many refinements finer."""


_recorded: ContextVar[list[Refinable] | None] = ContextVar("recorded", default=None)


@contextlib.contextmanager
def recording() -> Iterator[list[Refinable]]:
    """Keeps each study that ends inside it, so that its uncertainties can be checked on a finer mesh."""
    studies: list[Refinable] = []
    token = _recorded.set(studies)
    try:
        yield studies
    finally:
        _recorded.reset(token)


def converge(
    solve: Callable[[float], Sample[T]],
    measures: Sequence[Measure],
    settings: StudySettings,
    *,
    ratio: float = RATIO,
    dimension: float = 2,
    most_meshes: int = MOST_MESHES,
    prepare: Callable[[float], None] = lambda _: None,
) -> Study[T]:
    """Calls `solve(scale)` for element sizes of 1, 1 / ratio, 1 / ratio², ... times the coarsest.

    `prepare(scale)` is told early of each mesh that is sure to be solved, so that gmsh can work during a solve.
    """
    announce("mesh 1")
    prepare(1.0)
    prepare(ratio**-1)
    study = Study(solve(1.0), measures, settings, ratio)
    for level in range(1, min(most_meshes, MOST_MESHES)):
        unknowns = study.finest.unknowns
        if level < FEWEST_MESHES:
            refuse_oversize(unknowns * ratio ** (dimension * (FEWEST_MESHES - level)), settings)
        elif (
            level >= settings.min_meshes and not study.unsettled()
        ) or unknowns * ratio**dimension > settings.max_unknowns:
            break
        announce(f"mesh {level + 1}, after {unknowns:,} unknowns")
        if level + 1 < FEWEST_MESHES:
            prepare(ratio ** -(level + 1))
        study.add(solve(ratio**-level))
    if (recorded := _recorded.get()) is not None:
        last = study.meshes - 1
        recorded.append(Refinable(study, ratio**dimension, lambda more: solve(ratio ** -(last + more))))
    return study


def refuse_oversize(unknowns: float, settings: StudySettings) -> None:
    """Refuses a case whose third mesh, the least that gives an uncertainty, is expected to pass the limit."""
    if unknowns > settings.max_unknowns:
        raise ParameterError(
            "study.max_unknowns",
            f"three meshes of this part need about {float(f'{unknowns:.2g}'):,.0f} unknowns and the limit is "
            f"{settings.max_unknowns:,}; raise it under [study], or simplify the part",
        )

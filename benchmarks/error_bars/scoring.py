"""Runs one random case and holds its intervals against the truth."""

import gc
import importlib
import statistics
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import Any

from shaftcheck.analyses.frame.composing import forget
from shaftcheck.analyses.frame.runner import run_tables
from shaftcheck.analyses.frame.study import recording
from shaftcheck.benchmarks.error_bars.family import Family
from shaftcheck.benchmarks.error_bars.truth import on_finer_meshes
from shaftcheck.core.errors import InputError, SolveError

_ROUND_OFF = 2e-9
LEAST_CASES = 30
"""In each family of a whole study."""


@dataclass(frozen=True)
class Score:
    quantity: str
    value: float
    uncertainty: float
    truth: float
    history: list[float]

    @property
    def error(self) -> float:
        return abs(self.value - self.truth)

    @property
    def holds(self) -> bool:
        return self.error <= self.uncertainty


@dataclass
class Trial:
    family: str
    index: int
    case: dict[str, Any]
    scores: list[Score] = field(default_factory=list)
    singular: int = 0
    misjudged: list[str] = field(default_factory=list)
    """Finite peaks called singular, and the reverse."""
    unconverged: int = 0
    error: str = ""
    seconds: float = 0.0

    @property
    def unproved(self) -> bool:
        """Whether it has finite values, but was too large for a finer mesh."""
        return not (self.scores or self.error) and self.singular < len(all_families()[self.family].quantities)

    def faults(self) -> Iterator[str]:
        for missed in (one for one in self.scores if not one.holds):
            yield f"{missed.quantity} = {missed.value:.9g} ± {missed.uncertainty:.3g}, truly {missed.truth:.9g}"
        yield from (f"{name} is misjudged as singular or finite" for name in self.misjudged)
        yield from filter(None, [self.error])


def all_families() -> dict[str, Family]:
    names = sorted({path.stem for path in Path(__file__).parent.glob("[a-z]*.py")} - {"family", "scoring", "truth"})
    return {
        family.name: family for name in names for family in importlib.import_module(f"{__package__}.{name}").FAMILIES
    }


def score(name: str, seed: int, index: int) -> Trial:
    family = all_families()[name]
    trial = Trial(name, index, family.draw(Random(f"{name} {seed} {index}")))
    start = time.perf_counter()
    try:
        _fill(trial, family)
    except (InputError, SolveError) as error:
        trial.error = str(error)
    except Exception as error:  # A fault of ours is a result of the study too, and must not end it.
        trial.error = f"{type(error).__name__}: {error}"
    forget()  # Solutions on the truth's meshes are far larger than those that the memory is sized for.
    gc.collect()
    trial.seconds = time.perf_counter() - start
    return trial


def _fill(trial: Trial, family: Family) -> None:
    with recording() as studies:
        answer = run_tables(trial.case)
    found = {name: answer.quantities[name] for name in family.quantities if name in answer.quantities}
    singular = {name for name, quantity in found.items() if quantity.convergence == "singular"}
    trial.singular = len(singular)
    if (truly := family.singular(trial.case)) is not None:
        trial.misjudged = sorted(singular ^ (truly & set(found)))
    trial.unconverged = sum(quantity.convergence == "unconverged" for quantity in found.values())
    finite = {name: quantity for name, quantity in found.items() if name not in singular}
    if family.truth == "finer":
        truths = on_finer_meshes(trial.case, finite, studies, family)
    elif family.truth == "twin":
        other = run_tables(family.twin(trial.case)).quantities
        truths = {name: other[name].value for name in finite}
    else:
        truths = {n: r.value for n, q in finite.items() for r in q.references if r.kind == "exact" and r.in_range}
    for name, truth in truths.items():
        quantity = finite[name]
        history = [step.value for step in quantity.history]
        assert quantity.value is not None and quantity.uncertainty is not None and truth is not None
        trial.scores.append(Score(name, quantity.value, quantity.uncertainty, truth, history))


def _figures(trials: Sequence[Trial]) -> tuple[int, int, float]:
    """Intervals, how many hold, and the median of width over error where the error is more than round-off."""
    scores = [one for trial in trials for one in trial.scores]
    widths = [one.uncertainty / one.error for one in scores if one.error > _ROUND_OFF * abs(one.truth)]
    return len(scores), sum(one.holds for one in scores), statistics.median(widths or [float("nan")])


def summary(trials: Sequence[Trial]) -> tuple[str, bool]:
    """A Markdown table, and whether even a small sample is sound: 99 % held, and a median width under 10."""
    families = all_families()
    groups = {name: [t for t in trials if t.family == name] for name in dict.fromkeys(t.family for t in trials)}
    lines = [
        "| family | truth | cases | intervals | hold the truth | median width / error | singular | misjudged "
        "| unconverged | no truth | no result |",
        "|---|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|",
    ]
    for name, group in {**groups, "all": list(trials)}.items():
        count, held, width = _figures(group)
        tallies = [(t.singular, len(t.misjudged), t.unconverged, t.unproved, bool(t.error)) for t in group]
        truth = families[name].truth if name in families else ""
        cells = [name, truth, len(group), count, f"{held / max(count, 1):.2%}", f"{width:.1f}"]
        lines.append(f"| {' | '.join(map(str, [*cells, *map(sum, zip(*tallies, strict=True))]))} |")
    count, held, width = _figures(trials)
    sound = not any(trial.misjudged or trial.error for trial in trials)
    return "\n".join(lines), sound and held >= 0.99 * count and not width > 10


def shortfalls(trials: Sequence[Trial]) -> Iterator[str]:
    """Each aim of a whole study that these trials miss."""
    count, held, width = _figures(trials)
    groups = {name: [trial for trial in trials if trial.family == name] for name in all_families()}
    if len(trials) < 2000:
        yield f"There are {len(trials):,} cases, not 2,000."
    if few := [name for name, group in groups.items() if len(group) < LEAST_CASES]:
        yield f"Under {LEAST_CASES} cases: {', '.join(few)}."
    if held < 0.999 * count:
        yield f"{held / count:.2%} of the intervals hold, not 99.9 %."
    if weak := [name for name, group in groups.items() if _figures(group)[1] < 0.995 * _figures(group)[0]]:
        yield f"Under 99.5 % hold: {', '.join(weak)}."
    if width > 5:
        yield f"The median width is {width:.1f} times the error, not 5."
    if faulty := sum(bool(trial.misjudged or trial.error) for trial in trials):
        yield f"{faulty} cases gave no result, or misjudged a singular peak."

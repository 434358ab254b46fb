"""The truth of a case that has no exact solution: the same model on a finer mesh."""

from collections.abc import Mapping, Sequence
from typing import Any

from shaftcheck.analyses.frame.result import Quantity
from shaftcheck.analyses.frame.runner import run_tables
from shaftcheck.analyses.frame.study import MOST_MESHES, Refinable, Sample
from shaftcheck.benchmarks.error_bars.family import Family
from shaftcheck.core.kinds import reported

_FEWEST_FURTHER = 2
"""A truth that is not at least two refinements further proves nothing."""


def on_finer_meshes(
    case: dict[str, Any], quantities: Mapping[str, Quantity], studies: Sequence[Refinable], family: Family
) -> dict[str, float | None]:
    """Values that come straight from studies need one more solve of each. If any does not, the case is run again."""
    sources = [(one, {n: v for n, v in _reported(one, one.study.finest).items() if n in quantities}) for one in studies]
    owned = [(one, [n for n, value in given.items() if value == quantities[n].value]) for one, given in sources]
    if {name for _, names in owned for name in names} != set(quantities):
        return _run_again(case, quantities, family)
    truths: dict[str, float | None] = {}
    for one, names in owned:
        further = range(_FEWEST_FURTHER, family.further_meshes + 1)
        fitting = [more for more in further if one.study.finest.unknowns * one.growth**more <= family.truth_unknowns]
        if names and fitting:
            truths |= {n: value for n, value in _reported(one, one.further(max(fitting))).items() if n in names}
    return truths


def _reported(source: Refinable, sample: Sample[Any]) -> dict[str, float]:
    return {m.name: reported(sample.values[m.name], m.kind) for m in source.study.measures if m.name in sample.values}


def _run_again(case: dict[str, Any], quantities: Mapping[str, Quantity], family: Family) -> dict[str, float | None]:
    meshes = min(max(len(quantity.history) for quantity in quantities.values()) + family.further_meshes, MOST_MESHES)
    study = {**case.get("study", {}), "min_meshes": meshes, "max_unknowns": family.truth_unknowns}
    finer = run_tables({**case, "study": study}).quantities
    gained = {name: len(finer[name].history) - len(one.history) for name, one in quantities.items() if one.history}
    # A value with no meshes of its own follows from the others.
    return {name: finer[name].value for name in quantities if gained.get(name, min(gained.values())) >= _FEWEST_FURTHER}

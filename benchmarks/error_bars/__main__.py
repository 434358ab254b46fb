"""Measures whether stated uncertainties hold the truth. Stop it at any time: with --save it goes on from there."""

import argparse
import json
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from shaftcheck.analyses.frame.lanes import DIED, Lane, in_lanes
from shaftcheck.benchmarks.error_bars.scoring import Score, Trial, all_families, score, shortfalls, summary
from shaftcheck.core.child import ChildDiedError

Draw = tuple[str, int, int]


def saved_trials(journal: Path, seed: int) -> Iterator[Trial]:
    """A line that a kill cut short is passed over, and its case is solved again."""
    for line in journal.read_text(encoding="utf-8").splitlines() if journal.exists() else ():
        try:
            record = json.loads(line)
        except json.JSONDecodeError:
            continue
        if record.pop("seed") == seed:
            yield Trial(**record | {"scores": [Score(**one) for one in record["scores"]]})


def _scored(lane: Lane, draw: Draw) -> Trial:
    try:
        return lane.call(score, *draw)
    except ChildDiedError:
        return Trial(draw[0], draw[2], {}, error=DIED)


def main(arguments: Sequence[str] | None = None) -> int:
    families = all_families()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--family", action="append", choices=list(families), help="default: all")
    parser.add_argument("--count", type=int, help="cases in each family; default: its own")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, help="default: one for each core")
    parser.add_argument("--save", type=Path, help="keeps every case and score, a line of JSON each")
    given = parser.parse_args(arguments)
    trials = list(saved_trials(given.save, given.seed)) if given.save else []
    known = {(trial.family, trial.index) for trial in trials}
    counts = {name: families[name].count for name in given.family or families}
    draws = [
        (name, given.seed, index)
        for name, own in counts.items()
        for index in range(own if given.count is None else given.count)
    ]
    # The families take turns, so that a study which is stopped has some of each.
    waiting = sorted((draw for draw in draws if (draw[0], draw[2]) not in known), key=lambda draw: draw[2])
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for trial in in_lanes(_scored, waiting, given.jobs):
        trials.append(trial)
        if given.save:
            with given.save.open("a", encoding="utf-8") as journal:
                journal.write("\n" + json.dumps({"seed": given.seed, **vars(trial)}, default=vars))
        for fault in trial.faults():
            print(f"{trial.family} {trial.index}: {fault}\n    {json.dumps(trial.case)}", flush=True)
    trials.sort(key=lambda trial: (list(families).index(trial.family), trial.index))
    missed = list(shortfalls(trials))
    print(summary(trials)[0], *missed, sep="\n")
    return int(bool(missed))


if __name__ == "__main__":
    raise SystemExit(main())

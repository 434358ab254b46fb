"""A quick sample of the study in benchmarks/error_bars."""

from dataclasses import replace
from random import Random

import pytest

from shaftcheck.analyses.frame import uncertainty
from shaftcheck.analyses.frame.runner import run_tables
from shaftcheck.analyses.frame.study import recording
from shaftcheck.benchmarks.error_bars import __main__ as study
from shaftcheck.benchmarks.error_bars import scoring
from shaftcheck.benchmarks.error_bars.truth import on_finer_meshes

QUICK = {"grooved shafts": 6, "ellipses": 6, "rectangles": 6, "tubes": 3, "keys": 1, "splines": 1}


def test_the_stated_uncertainty_holds_the_truth_and_is_not_far_wider():
    exact = {name: 2 for name, family in scoring.all_families().items() if family.truth == "exact"}
    trials = [scoring.score(name, 1, index) for name, count in (exact | QUICK).items() for index in range(count)]
    assert [fault for trial in trials for fault in trial.faults()] == []
    table, promise_kept = scoring.summary(trials)
    assert promise_kept, table


def test_intervals_that_are_too_narrow_fail_the_study(monkeypatch):
    monkeypatch.setattr(uncertainty, "SAFETY", 0.3)
    assert not scoring.summary([scoring.score("rectangles", 1, index) for index in range(3)])[1]


def test_a_stopped_study_goes_on_and_names_the_aims_that_it_misses(tmp_path, monkeypatch, capsys):
    solved, journal = [], tmp_path / "study.jsonl"
    monkeypatch.setattr(
        study, "in_lanes", lambda _, draws, jobs: [solved.append(d) or scoring.score(*d) for d in draws]
    )
    for count in "12":
        assert study.main(["--family", "tubes", "--count", count, "--save", str(journal)]) == 1
        journal.write_text(journal.read_text() + '\n{"seed": 1, "fam')
    assert solved == [("tubes", 1, 0), ("tubes", 1, 1)]
    assert "There are 2 cases, not 2,000." in capsys.readouterr().out


def test_one_further_solve_gives_the_truth_that_running_the_case_again_does():
    family = replace(scoring.all_families()["keys"], further_meshes=2)
    geometry = {"shape": "keyed_shaft", "diameter": 30, "length": 100}
    case = {"analysis": "torsion", "geometry": geometry, "material": "steel", "load": {"torque": "100 N*m"}}
    with recording() as studies:
        found = run_tables(case).quantities
    wanted = {name: found[name] for name in ("max_shear_stress", "torsional_stiffness")}
    direct = on_finer_meshes({}, wanted, studies, family)
    assert direct == pytest.approx(on_finer_meshes(case, wanted, [], family), rel=1e-12)
    assert all(direct[name] != quantity.value for name, quantity in wanted.items())
    assert on_finer_meshes({}, wanted, studies, replace(family, truth_unknowns=1000)) == {}


@pytest.mark.parametrize(
    ("family", "index", "name", "truth"),
    [
        ("laminates", 3, "load_factor", 71.6168),
        ("bent fits", 21, "gaping_safety", 5.946155),
        ("bent fits", 26, "slip_safety", 10.268228),
        ("bent fits", 43, "gaping_moment", 1.0287098),
        ("taper fits", 141, "push_up", 3.5815184),
        ("solid modes", 18, "natural_frequency_3", 16342.9),
        pytest.param("key joints", 27, "joint_stiffness", 27368.26, marks=pytest.mark.slow),
    ],
)
def test_parts_whose_first_meshes_agree_by_luck_hold_the_truth(family, index, name, truth):
    """Each truth is from two or three refinements further."""
    found = run_tables(scoring.all_families()[family].draw(Random(f"{family} 1225 {index}"))).quantities[name]
    assert abs(found.value - truth) <= found.uncertainty <= (0.01 if family == "solid modes" else 1e-3) * truth

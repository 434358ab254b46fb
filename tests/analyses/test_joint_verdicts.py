import math
from dataclasses import replace

import pytest

import shaftcheck
from shaftcheck.analyses import key_joint, spline_joint
from shaftcheck.analyses._joints import plane_study
from shaftcheck.analyses.frame.reading import parse_case
from shaftcheck.analyses.frame.study import converge


def steel(strength):
    return {"name": "steel", "yield_strength": f"{strength} MPa"}


KEY = {
    "analysis": "key_joint",
    "model": "formulas",
    "geometry": {"shape": "keyed_shaft", "diameter": 40, "fillet_radius": 0.3, "length": 40},
    "material": steel(300),
    "load": {"torque": "240 N*m"},
}
SPLINE = {
    **KEY,
    "analysis": "spline_joint",
    "geometry": {"shape": "involute_spline", "designation": "DIN 5480 30x2x14", "length": 20},
}


def changed(case, **tables):
    return {**case, **{k: {**case.get(k, {}), **v} if isinstance(v, dict) else v for k, v in tables.items()}}


def run(case, **tables):
    return shaftcheck.run(changed(case, **tables))


def warns(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("case", "tables", "design"),
    [
        (KEY, {}, "not_judged"),
        (KEY, {"rating": {"safety_factor": 3.9}}, "meets"),
        (KEY, {"rating": {"safety_factor": 4.1}}, "misses"),
        (KEY, {"rating": {"safety_factor": 3.9, "application_factor": 1.1}}, "misses"),
        (KEY, {"rating": {"safety_factor": 2, "reversals": 1e6}}, "misses"),
        (KEY, {"geometry": {"length": 8}}, "overloaded"),
        (KEY, {"geometry": {"length": 12}}, "not_judged"),
        (KEY, {"geometry": {"length": 12}, "rating": {"reversals": 0}}, "overloaded"),
        (KEY, {"hub": {"diameter": 49}}, "overloaded"),
        (KEY, {"hub": {"diameter": 45}}, "overloaded"),
        (KEY, {"geometry": {"wall": 5.3}}, "overloaded"),
        (SPLINE, {}, "not_judged"),
        (SPLINE, {"rating": {"allowable_pressure": "36 MPa"}}, "meets"),
        (SPLINE, {"rating": {"allowable_pressure": "35 MPa"}}, "misses"),
        (SPLINE, {"rating": {"allowable_shear": "70 MPa"}}, "misses"),
        (SPLINE, {"rating": {"steel": "160-200 HB"}}, "meets"),
        (SPLINE, {"rating": {"steel": "160-200 HB", "safety_factor": 2}}, "misses"),
        (SPLINE, {"rating": {"steel": "160-200 HB"}, "hub": {"diameter": 30.4}}, "overloaded"),
        (SPLINE, {"hub": {"diameter": 31.5}}, "not_judged"),
        (SPLINE, {"hub": {"diameter": 31.5}, "load": {"outlet": "far end"}}, "overloaded"),
        (SPLINE, {"hub": {"diameter": 31.5}, "load": {"speed": "100000 rpm"}}, "overloaded"),
        (SPLINE, {"load": {"torque": "600 N*m"}}, "overloaded"),
    ],
)
def test_the_design_verdict(case, tables, design):
    assert run(case, **tables).design == design


@pytest.mark.parametrize(("case", "name"), [(KEY, "key_crushing_safety"), (SPLINE, "flank_crushing_safety")])
@pytest.mark.parametrize("tables", [{"materials": {"hub": "steel"}}, {"material": "steel"}])
def test_a_part_without_strength_leaves_the_wanted_safety_undecided(case, name, tables):
    assert run(case, rating={"safety_factor": 1.2}, **tables).requirements[name].verdict == "undecided"


@pytest.mark.parametrize(("case", "name"), [(KEY, "key_crushing_safety"), (SPLINE, "flank_crushing_safety")])
def test_length_that_carries_nothing_cannot_meet_a_limit(case, name):
    long = changed(case, geometry={"length": 200})
    found = shaftcheck.run(long)
    assert warns(found, "diameters long")
    verdicts = [
        run(long, require={name: f">= {share * found.quantities[name].value}"}).requirements[name].verdict
        for share in (0.2, 0.5)
    ]
    assert verdicts == ["met", "undecided"]


def test_a_crown_earns_its_allowable_only_with_its_pressure():
    def rated(**contact):
        result = run(SPLINE, rating={"steel": "case hardened", "flexible": True, "crowned": True}, contact=contact)
        pressure = result.quantities["rated_flank_pressure"].value
        return pressure, pressure * result.quantities["flank_pressure_safety"].value / 6.894757, warns(result, "rown")

    straight, flat, crowned = rated(), rated(crown_radius=1e5), rated(crowning=0.02)
    assert straight == flat == (pytest.approx(35.62, rel=1e-3), pytest.approx(5), True)
    modulus = parse_case(SPLINE).material.youngs_modulus / (2 * (1 - parse_case(SPLINE).material.poissons_ratio ** 2))
    assert crowned == (
        pytest.approx(math.sqrt(straight[0] * 20 * modulus / (math.pi * 2500))),
        pytest.approx(20),
        False,
    )
    assert crowned == pytest.approx(rated(crown_radius=2500))


def test_side_loads_raise_the_rating_until_flanks_lift_off():
    def rated(moment):
        return run(SPLINE, load={"bending_moment": f"{moment} N*m"}, rating={"steel": "case hardened"})

    plain, bent = (rated(moment).quantities["rated_flank_pressure"].value for moment in (0, -20))
    assert bent / plain == pytest.approx(1 + 6 * 20 * 28 * math.cos(math.pi / 6) / (240 * 20))
    assert [rated(moment).requirements["flank_pressure_safety"].verdict for moment in (30, 40)] == ["met", "undecided"]


@pytest.mark.parametrize("made", ["rolled", "hobbed"])
def test_the_hub_of_a_rolled_or_hobbed_shaft_is_broached(made):
    hubs = [
        parse_case(changed(SPLINE, geometry={"designation": f"DIN 5480 30x2x14 {word}"})).handbook.parts.hub_profile
        for word in (made, "broached")
    ]
    assert (hubs[0].major_diameter, hubs[0].major_fillet) == pytest.approx((30, hubs[1].major_fillet), abs=0.01)


def test_a_clockwise_torque_solves_the_mirror_image():
    def joint(errors, torque):
        tables = {"hub": {"diameter": 46}, "contact": {"pitch_errors": errors + [0] * 11}, "load": {"torque": torque}}
        return parse_case(changed(SPLINE, **tables)).joint()

    backwards = joint([-0.01, -0.004, 0], "-240 N*m")
    assert backwards.assembly.leads == pytest.approx([0, *[-0.01 / 14] * 12, -0.006 / 14])
    assert (backwards.tooth_number(13), backwards.place((1, 2))) == (2, {"x": 1, "y": -2})
    keys = changed(KEY, geometry={"keyseat_angles": [0, 90, 200]}, load={"torque": "-240 N*m"})
    assert list(map(math.degrees, parse_case(keys).parts.shaft.directions)) == pytest.approx([0, 160, 270])


def test_a_tolerance_class_scatters_the_teeth_over_its_total_deviation():
    case = parse_case(changed(SPLINE, contact={"tolerance_class": 5}))
    assert case.spread == pytest.approx(1e-3 * (3.55 * math.sqrt(math.pi * 14) + 9))
    assert len(set(case.errors)) == 14


@pytest.mark.parametrize(("package", "case"), [(key_joint, KEY), (spline_joint, SPLINE)])
def test_compute_gives_the_numbers_of_a_run(package, case):
    found, result = package.compute(parse_case(case)), shaftcheck.run(case)
    assert found["shaft_torsion_safety"].value == result.quantities["shaft_torsion_safety"].value
    assert found.headline[0].endswith("crushing_safety")


@pytest.mark.parametrize(
    ("tables", "key"),
    [
        ({"contact": {"crowning": 0.01, "crown_radius": 900}}, "contact.crown_radius"),
        ({"contact": {"crowning": 10}}, "contact.crowning"),
        ({"contact": {"tolerance_class": 5, "pitch_error": 0.01}}, "contact.pitch_error"),
        ({"contact": {"tolerance_class": 8}}, "contact.tolerance_class"),
        ({"load": {"misalignment": 0.001}, "rating": {"misalignment": 0.002}}, "rating.misalignment"),
        ({"load": {"misalignment": 0.001, "bending_moment": "5 N*m"}}, "load.bending_moment"),
    ],
)
def test_bad_input_is_refused_by_its_key(tables, key):
    with pytest.raises(shaftcheck.InputError, match=key):
        run(SPLINE, model="plane", hub={"diameter": 46}, **tables)


def test_a_key_that_friction_wedges_in_its_play_has_the_stiffness_of_its_strain(monkeypatch):
    """Between two torques the play drops out, so the change of turn gives the stiffness another way."""
    solutions = []

    def first_mesh_only(sample, measures, settings, **_):
        first = sample(1.0)
        solutions.append(first.solution)
        return converge(lambda _: first, measures, settings, most_meshes=3)

    geometry = {"diameter": 64, "keyseat_width": 16, "keyseat_depth": 9, "fillet_radius": 1.2, "keyseats": 2}
    contact = {"friction": 0.26, "backlash": 0.06, "edge_radius": 0.6}
    tables = {"geometry": geometry, "hub": {"diameter": 150}, "key": {"height": 17.5}, "contact": contact}
    monkeypatch.setattr(plane_study, "converge", first_mesh_only)
    found = key_joint.compute(parse_case(changed(KEY, model="plane", **tables)))
    light = solutions[0]
    heavy = replace(light.joint, torque=2 * light.joint.torque).solve(light.sector)
    assert light.state.twist < light.free_turn()
    assert found["joint_stiffness"].value == pytest.approx(240e3 / (heavy.state.twist - light.state.twist), rel=0.2)
    assert warns(found, "wedges")

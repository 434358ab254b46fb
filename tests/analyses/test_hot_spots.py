"""Sharp edges, hot spots and the nominal stress of a solid."""

import math
from pathlib import Path

import numpy as np
import pytest
from cad_files import dxf, gmsh_file, mesher_of, run, tables

import shaftcheck
from shaftcheck.analyses import solid
from shaftcheck.analyses.frame.reading import parse_case
from shaftcheck.benchmarks.error_bars.solids import step_file
from shaftcheck.geometry.shapes.stepped_shaft import SteppedShaft
from shaftcheck.geometry.volume.mesher import SolidMesher
from shaftcheck.geometry.volume.sizing import Window

pytestmark = pytest.mark.usefixtures("in_empty_folder")
ROUGH = {"accuracy": 0.1, "peak_accuracy": 0.1}


def turned(*steps):
    """Along x, from lengths and diameters."""

    def build(occ):
        starts = np.cumsum([0, *(length for length, _ in steps)])
        bars = [
            (3, occ.addCylinder(x, 3, 4, length, 0, 0, d / 2)) for x, (length, d) in zip(starts, steps, strict=False)
        ]
        occ.fuse(bars[:1], bars[1:]) if len(bars) > 1 else None

    return gmsh_file(build)


def solved(path, load=None, study=ROUGH, **keys):
    case = tables(path, "solid", **keys)
    return shaftcheck.run({**case, "load": load or case["load"], "material": "AISI 4140", "study": study})


def test_a_sharp_shoulder_with_a_radius_has_the_peak_of_the_real_fillet():
    result = solved(turned((30, 20), (40, 30)), sharp_radius=0.3)
    peak = result.quantities["max_von_mises_stress"]
    assert abs(peak.value - 251.28) <= min(peak.uncertainty, 0.01 * peak.value)  # From the r-z model of `notch`.
    assert (peak.place["x"], math.hypot(peak.place["y"] - 3, peak.place["z"] - 4)) == pytest.approx(
        (29.8, 10), abs=0.15
    )
    first = result.tables[0].rows[0]
    assert (first[1], first[3]) == ("sharp edge, taken as R 0.3 mm", pytest.approx(peak.value, rel=1e-3))
    assert len(result.scenes[0].marks) == len(result.tables[0].rows) - 1 > 0


@pytest.mark.slow
def test_a_keyseat_in_tension_peaks_at_its_round_end_and_not_where_the_mean_stress_does():
    keyseat = {"kind": "keyseat", "position": 30, "length": 12.085, "width": 8, "depth": 4.132, "radius": 0}
    shaft = SteppedShaft(segments=[{"length": 60, "diameter": 30}], features=[keyseat])
    case = tables(step_file(shaft, Path("part.step")), "solid", sharp_radius=0.5)
    peak = shaftcheck.run({**case, "load": {"axial_force": "10 kN"}, "study": ROUGH}).quantities["max_von_mises_stress"]
    assert peak.value == pytest.approx(44.52, rel=0.015)  # With the kernel's fillet, resolved all along.


def test_the_higher_of_two_summits_along_one_edge_is_found():
    flats = {"kind": "flat", "count": 2, "position": 30, "length": 14.776258212573275, "depth": 4.1637541684445}
    shaft = SteppedShaft(segments=[{"length": 60, "diameter": 30}], features=[flats | {"radius": 0}])
    result = solved(step_file(shaft, Path("part.step")), {"torque": "100 N*m"}, sharp_radius=0.5788156789438864)
    peak = result.quantities["max_von_mises_stress"]
    # With the kernel's fillet, resolved all along. The lower summit has 94 MPa, at 3.6 mm from the middle.
    assert (peak.value, abs(peak.place["y"])) == (pytest.approx(98.25, rel=0.01), pytest.approx(7, abs=1))


def test_without_a_radius_the_peak_is_singular_and_the_rest_is_finite():
    result = solved(turned((30, 20), (40, 30)))
    assert result.quantities["yield_safety"].convergence == "singular"
    nominal = math.sqrt(3) * 16e5 / (math.pi * 20**3)
    assert result.quantities["nominal_von_mises_stress"].value == pytest.approx(nominal, rel=2e-3)
    assert [row[3] for row in result.tables[0].rows] == ["singular", pytest.approx(nominal, rel=0.05)]
    assert "sharp_radius" in result.warnings[0]


def test_a_sharp_edge_that_carries_nothing_does_not_hide_the_peak():
    case = tables(turned((40, 20), (10, 16)), "solid") | {"faces": {"loaded": {"diameter": 20}}, "study": ROUGH}
    result = shaftcheck.run(case)
    assert result.quantities["max_von_mises_stress"].value == pytest.approx(110.27, rel=0.05)
    assert any("carry little stress" in note for note in result.notes)


@pytest.mark.parametrize(("corner", "balls"), [((2, 0, 6), [0, 2]), ((2, -3, 6), [0, 1, 2])], ids=["edge", "corner"])
def test_rounded_nodes_lie_on_the_rolling_ball(corner, balls):
    part = gmsh_file(
        lambda occ: occ.cut([(3, occ.addBox(-6, -5, 0, 12, 10, 20))], [(3, occ.addBox(2, -3, 6, 5, 6, 8))])
    )
    mesher = mesher_of(part, sharp_radius=0.5)
    mesher.coarsen(2000)
    mesh = mesher.mesh(1, windows=[Window(np.array(corner, dtype=float), 0.25, 0.5, rounded=1.5)])
    offsets = mesh.points[np.unique(np.vstack(list(mesh.boundaries.values())))] - corner
    offsets = offsets[np.abs(offsets).max(axis=1) < 0.48][:, balls]
    assert len(offsets) > 20
    assert np.linalg.norm(offsets - 0.5, axis=1) == pytest.approx(0.5, abs=2e-3)


def test_a_radius_is_cut_down_to_what_fits():
    radii = [
        notch.radius for notch in mesher_of(turned((9, 20), (0.6, 16), (9, 20), (9, 19.5)), sharp_radius=1).notches
    ]
    assert sorted(radii) == pytest.approx([0.3, 0.3, 0.3], rel=0.02)


@pytest.mark.parametrize(("angles", "mirrors"), [((20, 140, 260), 3), ((20, 100), 1), ((0, 50, 170), 0)])
def test_mirror_planes_are_found_wherever_they_lie(angles, mirrors):
    def drilled(occ):
        places = [(12 * math.cos(math.radians(angle)), 12 * math.sin(math.radians(angle))) for angle in angles]
        occ.cut([(3, occ.addCylinder(0, 0, 0, 0, 0, 5, 20))], [(3, occ.addCylinder(*p, 0, 0, 0, 5, 2)) for p in places])

    mesher = SolidMesher(shaftcheck.load_case(tables(gmsh_file(drilled), "solid")).geometry, whole=False)
    assert mesher.mirrors == mirrors
    assert math.sin(mirrors * (mesher.placement.turn - math.radians(np.mean(angles[:2])))) == pytest.approx(0, abs=1e-6)


def test_bending_keeps_its_direction_on_a_wedge_that_is_turned():
    def bar(occ):
        occ.rotate([(3, occ.addBox(-6, -3, 0, 12, 6, 30))], 0, 0, 0, 0, 0, 1, math.radians(30))

    found = solved(gmsh_file(bar), {"bending_moment": "10 N*m", "bending_direction": 30}).quantities
    for name in ("max_von_mises_stress", "nominal_von_mises_stress"):
        assert found[name].value == pytest.approx(1e4 / 144, rel=5e-3)


def test_the_nominal_stress_of_a_disc_is_taken_on_cylinders():
    geometry = {"shape": "round_shaft", "diameter": 60, "bore": 20, "length": 5}
    case = {**tables("", "solid"), "geometry": geometry, "faces": {"held": {"bore": 20}, "loaded": {"diameter": 60}}}
    found = shaftcheck.run({**case, "study": ROUGH}).quantities["nominal_von_mises_stress"]
    assert found.value == pytest.approx(math.sqrt(3) * 1e5 / (2 * math.pi * 100 * 5), rel=0.015)


def test_peaks_can_be_sought_in_one_stretch():
    bar = {"shape": "round_shaft", "diameter": 20, "length": 100}
    case = parse_case({**tables("", "solid"), "geometry": bar, "load": {"radial_force": "1 kN"}, "study": ROUGH})
    found = solid.compute_between(case, 50, 100)
    assert found["max_principal_stress"].value == pytest.approx(50e3 / 785.4, rel=0.04)
    assert not found.scenes


@pytest.mark.slow
def test_a_thin_tube_is_warned_of_buckling():
    tube = {"shape": "round_shaft", "diameter": 50, "bore": 49.4, "length": 40}
    load = {"torque": "500 N*m"}
    case = {"analysis": "solid", "geometry": tube, "material": "AISI 4140", "load": load, "study": ROUGH}
    assert any("may buckle in torsion" in warning for warning in shaftcheck.run(case).warnings)


def test_a_sections_sharp_corners_get_the_radius():
    corners = [(0, 0), (40, 0), (40, 10), (10, 10), (10, 30), (0, 30)]
    part = dxf(lambda sheet: sheet.add_lwpolyline(corners, close=True))
    typed = {"shape": "polygon", "points": [[*corner, 2 * (corner == (10, 10))] for corner in corners]}
    real = shaftcheck.run({**tables(part), "geometry": typed}).quantities["max_shear_stress"]
    assert run(part, sharp_radius=2).quantities["max_shear_stress"].value == pytest.approx(real.value, rel=2e-3)
    assert "does not fit in every corner" in run(part, sharp_radius=25).warnings[0]

"""shape = "file": STEP files."""

import math
from pathlib import Path

import pytest
from cad_files import RING, constant, dxf, gmsh_file, mesher_of, refusal, ring, run, tables

import shaftcheck
from shaftcheck.benchmarks.catalogue import FOLDER
from shaftcheck.geometry.volume.mesher import SolidMesher

pytestmark = pytest.mark.usefixtures("in_empty_folder")


@pytest.mark.parametrize(
    ("unit", "scale"),
    [
        ("( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.CENTI.,.METRE.) );", 10),
        (
            "( CONVERSION_BASED_UNIT('INCH',#9001) LENGTH_UNIT() NAMED_UNIT(#9003) );\n"
            "#9001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9002);\n"
            "#9002 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );\n"
            "#9003 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);",
            25.4,
        ),
    ],
    ids=["cm", "inch"],
)
def test_a_step_files_unit_is_honoured(unit, scale):
    text = (FOLDER / "file-tube.step").read_text()
    Path("part.stp").write_text(text.replace("( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );", unit))
    assert constant("part.stp", axis="X") == pytest.approx(RING * scale**4, rel=1e-4)
    assert mesher_of("part.stp", axis="x").volume == pytest.approx(math.pi * 125 * 60 * scale**3)


def test_step_sections_from_curves_and_from_an_oblique_solid():
    curves = gmsh_file(lambda occ: [occ.addCircle(1, 2, 3, radius, zAxis=[1, 2, 2]) for radius in (15, 10)])
    assert constant(curves) == pytest.approx(RING, rel=1e-4)
    bar = gmsh_file(lambda occ: occ.addCylinder(5, 0, 0, 30, 30, 0, 10))
    assert constant(bar, axis=[1, 1, 0]) == pytest.approx(math.pi * 20**4 / 32, rel=1e-4)


def test_a_stepped_solid_is_cut_only_where_the_case_says():
    part = gmsh_file(lambda occ: [occ.addCylinder(0, 0, z, 0, 0, 30, radius) for z, radius in ((0, 15), (30, 10))])
    assert "say where to cut it with `at` (from 0 to 60 mm)" in refusal(part, body="all")
    assert constant(part, at=45, body="all") == pytest.approx(math.pi * 20**4 / 32, rel=1e-4)
    assert "misses the solid" in refusal(part, at=99, body="all")
    assert "a solid has its own" in refusal(part, "solid", length=10, body="all")


@pytest.mark.slow
def test_a_step_shoulder_along_y_gives_the_factor_of_the_notch_analysis():
    def shoulder(occ):
        occ.addCylinder(5, -30, 7, 0, 30, 0, 15)
        occ.addCylinder(5, 0, 7, 0, 30, 0, 10)
        collar = occ.addCylinder(5, 0, 7, 0, 2, 0, 12)
        occ.cut([(3, collar)], [(3, occ.addTorus(5, 2, 7, 12, 2, zAxis=[0, 1, 0]))])

    case = tables(gmsh_file(shoulder), "solid", axis="y", body="all")
    solid = shaftcheck.run({**case, "study": {"peak_accuracy": "2 %"}})
    factor = shaftcheck.run("notch-shoulder").quantities["kt_torsion"].value
    assert solid.quantities["max_shear_stress"].value == pytest.approx(factor * 16e5 / (math.pi * 20**3), rel=0.02)


@pytest.mark.parametrize("name", ["file-keyed-section.dxf", "file-elliptical-section.step", "file-square.msh"])
def test_files_saved_by_a_windows_editor(name):
    mark = b"" if name.endswith(".msh") else b"\xef\xbb\xbf"
    Path(name).write_bytes(mark + (FOLDER / name).read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert constant(name) == constant(FOLDER / name)


@pytest.mark.parametrize("analysis", ["torsion", "solid"])
def test_a_bar_along_x_is_not_twisted_about_z_unasked(analysis):
    assert 'add axis = "x"' in refusal(gmsh_file(lambda occ: occ.addBox(50, 70, -20, 75, 25, 15)), analysis)


def test_the_axis_is_told_of_a_disc_an_oblique_shaft_and_a_mesh():
    assert constant(gmsh_file(lambda occ: occ.addCylinder(0, 0, 0, 0, 8, 0, 40))) == pytest.approx(4021239, rel=1e-4)
    assert constant(gmsh_file(lambda occ: occ.addCylinder(9, 0, 0, 60, -30, 0, 5))) == pytest.approx(981.75, rel=1e-4)
    mesh = gmsh_file(lambda occ: occ.addBox(0, 0, 0, 4, 1, 1), "part.msh", MeshSizeMin=1)
    assert 'add axis = "x"' in refusal(mesh, "solid")


@pytest.mark.parametrize(
    ("keys", "doubt"),
    [({"axis": "y"}, 'seems to lie along "x"'), ({"axis": "x", "origin": [0, 30, 40]}, "passes 50 mm from")],
)
def test_an_axis_that_misses_the_part_is_doubted(keys, doubt):
    shape = shaftcheck.load_case(tables(FOLDER / "file-tube.step", "solid", **keys)).geometry
    SolidMesher(shape)
    assert doubt in dict(shape.cautions())["path"]


def test_a_shaft_with_no_ends_along_its_axis_points_to_the_axis():
    assert "geometry.axis" in refusal(FOLDER / "file-tube.step", "solid", axis="y")


def test_the_peak_of_a_cut_is_placed_in_the_files_own_axes():
    result = run(gmsh_file(lambda occ: occ.addBox(0, 70, -20, 75, 24, 15)), axis="-x")
    place = result.quantities["max_shear_stress"].place
    assert (place["y"], abs(place["z"] + 12.5)) == pytest.approx((82, 7.5), abs=0.5)
    assert not result.warnings


def test_a_cone_is_not_taken_for_a_prism():
    assert "section changes" in refusal(gmsh_file(lambda occ: occ.addCone(0, 0, 0, 0, 0, 50, 10, 10.2)))


@pytest.mark.parametrize("analysis", ["torsion", "solid"])
def test_a_step_file_in_two_pieces_is_refused(analysis):
    part = gmsh_file(lambda occ: [occ.addBox(x, 0, 0, 5, 5, 5) for x in (0, 9)])
    assert "2 separate pieces" in refusal(part, analysis, body="all")


def test_a_section_with_a_length_is_a_solid():
    assert mesher_of(dxf(ring), length=10).volume == pytest.approx(math.pi * 125 * 10, rel=1e-6)
    assert "geometry.length" in refusal("part.dxf", "solid")


def test_a_stubby_part_lies_along_its_cylinders_and_a_cross_hole_is_no_axis():
    stub = mesher_of(gmsh_file(lambda occ: occ.addCylinder(3, 4, 5, 35, 0, 0, 20)))
    assert (stub.axis.direction, stub.axis.origin[1:]) == ((1, 0, 0), pytest.approx((4, 5)))

    def drilled(occ):
        occ.cut([(3, occ.addBox(-5, -5, 0, 10, 10, 80))], [(3, occ.addCylinder(-5, 0, 40, 10, 0, 0, 2))])

    assert mesher_of(gmsh_file(drilled)).axis.direction == (0, 0, 1)


def test_bodies_are_listed_and_fused_only_when_asked():
    def rod_in_sleeve(occ):
        occ.cut([(3, occ.addCylinder(0, 0, 0, 0, 0, 60, 15))], [(3, occ.addCylinder(0, 0, 0, 0, 0, 60, 10))])
        occ.addCylinder(0, 0, 0, 0, 0, 60, 10)

    part = gmsh_file(rod_in_sleeve)
    for analysis in ("torsion", "solid"):
        assert "holds 2 bodies: 1 (30 × 30 × 60 mm), 2 (20 × 20 × 60 mm)" in refusal(part, analysis)
    found = [constant(part, body=body) for body in (1, 2, [1, 2], "all")]
    assert found == pytest.approx([RING, math.pi * 20**4 / 32, *[math.pi * 30**4 / 32] * 2], rel=1e-4)
    assert "'3' fits none" in refusal(part, body=3)
    assert "is no body" in refusal(part, body=True)


@pytest.mark.parametrize(("name", "keys", "size"), [("part.igs", {}, 1), ("part.brep", {"units": "cm"}, 10)])
def test_iges_and_brep_solids(name, keys, size):
    part = gmsh_file(lambda occ: occ.addCylinder(0, 0, 0, 60, 0, 0, 10), name)
    assert mesher_of(part, **keys).volume == pytest.approx(math.pi * 6000 * size**3, rel=1e-4)
    assert constant(part, **keys) == pytest.approx(math.pi * (20 * size) ** 4 / 32, rel=1e-3)
    Path(part).write_bytes(Path(part).read_bytes()[:900])
    assert "broken" in refusal(part)


def test_a_brep_file_states_no_unit():
    assert "states no unit" in run(gmsh_file(lambda occ: occ.addBox(0, 0, 0, 9, 9, 40), "part.brep")).warnings[0]


def test_a_file_that_was_saved_again_is_read_again():
    volumes = [mesher_of(gmsh_file(lambda occ, z=z: occ.addBox(0, 0, 0, 1, 1, z))).volume for z in (20, 30)]
    assert volumes == pytest.approx([20, 30])

import math
import sys

import cloudpickle
import numpy as np
import pytest

from shaftcheck.core.errors import ParameterError
from shaftcheck.geometry.mesh import Mesh
from shaftcheck.geometry.shape import find_shape
from shaftcheck.geometry.solid import Axis, SolidShape
from shaftcheck.geometry.volume.mesher import SolidMesher
from shaftcheck.geometry.volume.selectors import FaceSelector
from shaftcheck.geometry.volume.skin import examined, skin_of
from shaftcheck.geometry.volume.swept import as_solid
from shaftcheck.geometry.volume.validity import eased, qualities, untangled

cloudpickle.register_pickle_by_value(sys.modules[__name__])  # The mesher's process cannot import a test.

SPACES = {"teeth": 8, "module": 3, "major_diameter": 28, "minor_diameter": 22, "root_radius": 0.8}
STRAIGHT = {"designation": "ISO 14 6x26x32", "root_radius": 0.8}


def mesher(name, whole=False, **sizes):
    shape = find_shape(name)
    return SolidMesher(as_solid(shape(**{**shape.example, **sizes})), whole)


class Stepped(SolidShape):
    """Along x and off the origin, chamfered at its start, with a sharp step and a bore."""

    def part_axis(self):
        return Axis((1, 0, 0), None)

    def build(self, occ):
        parts = [occ.addCone(0, 5, 7, 1, 0, 0, 9, 10), occ.addCylinder(1, 5, 7, 19, 0, 0, 10)]
        body, _ = occ.fuse([(3, occ.addCylinder(20, 5, 7, 10, 0, 0, 14))], [(3, part) for part in parts])
        occ.cut(body, [(3, occ.addCylinder(0, 5, 7, 30, 0, 0, 4))])


@pytest.fixture(scope="module")
def stepped():
    return SolidMesher(Stepped())


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("end_milled_shaft", {"fillet_radius": 1.5, "keyseat_length": 20}),
        ("cross_hole_shaft", {"bore": 20}),
        ("splined_shaft", {"spline": None, "straight_spline": STRAIGHT, "body_diameter": 22, "fillet_radius": 8}),
        ("splined_shaft", {"spline_length": 5, "body_diameter": 50, "fillet_radius": 1}),
        ("keyed_hub", {"fillet_radius": 1, "length": 8}),
        ("wheel_hub", {}),
    ],
)
def test_shapes_mesh_without_a_fold_or_a_sharp_inner_edge_at_about_the_size_estimated(name, sizes):
    part = mesher(name, **sizes)
    mesh = part.mesh(1.4)
    assert qualities(mesh.points, mesh.cells).min() > 0
    assert not len(part.sharp_inner)
    assert 1 / 1.6 < part.unknowns(1.4) / mesh.points.size < 1.6
    assert sum(map(len, mesh.boundaries.values())) == len(skin_of(mesh.cells))


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("end_milled_shaft", {"fillet_radius": 0}),
        ("wheel_hub", {"fillet_radius": 0}),
        ("splined_shaft", {"spline": {"designation": "DIN 5480 30x2x14", "root_radius": 0}}),
    ],
)
def test_a_missing_radius_is_a_sharp_inner_edge(name, sizes):
    assert len(mesher(name, **sizes).sharp_inner)


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("keyed_shaft", {"length": 10, "keyseats": 2, "bore": 10}),
        pytest.param(
            "splined_shaft",
            {"spline": None, "straight_spline": STRAIGHT, "length": 90, "both_ends": True},
            marks=pytest.mark.slow,
        ),
    ],
)
def test_the_wedge_is_a_true_share_of_the_whole(name, sizes):
    assert mesher(name, **sizes).volume == pytest.approx(mesher(name, whole=True, **sizes).volume, rel=1e-5)


def test_a_splined_bore_is_loaded_on_its_flanks_alone():
    part = mesher("wheel_hub", bore=None, spline=SPACES)
    flanks = [face for face in part.faces if "bore" in face.names]
    assert len(flanks) == 2
    assert all(face.radii[1] - face.radii[0] > 2 for face in flanks)


@pytest.mark.parametrize(
    ("selector", "area"),
    [
        ("start", math.pi * (9**2 - 4**2 + 19 * math.sqrt(2))),
        ("End", math.pi * (14**2 - 4**2)),
        ({"bore": 8}, math.pi * 8 * 30),
        ({"diameter": 28}, math.pi * 28 * 10),
        ({"at": 20}, math.pi * (14**2 - 10**2)),
        ({"near": (10, 5, 18)}, math.pi * 20 * 19),
        ([{"bore": 8}, {"kind": "cylinder", "between": (15, 30)}], math.pi * (8 * 30 + 28 * 10)),
    ],
)
def test_selectors_pick_faces(stepped, selector, area):
    picked = stepped.select(FaceSelector.model_validate(selector))
    assert sum(face.area for face in stepped.faces if face.number in picked) == pytest.approx(area)


@pytest.mark.parametrize(("selector", "words"), [("strat", "did you mean 'start'"), ({"bore": 9}, "no face fits")])
def test_a_selector_that_picks_nothing_is_refused(stepped, selector, words):
    with pytest.raises(ParameterError, match=words):
        stepped.select(FaceSelector.model_validate(selector))


def test_cad_and_its_mesh_agree_on_the_axis_the_faces_and_the_sharp_edge(stepped):
    mesh = stepped.mesh(1.2)

    class Given(Stepped):
        def ready_mesh(self):
            return Mesh(mesh.points, mesh.cells[:, [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]])

    given = SolidMesher(Given())
    assert sorted(face.kind for face in given.faces) == sorted(face.kind for face in stepped.faces)
    for part in (stepped, given):
        x, y, z = part.axis.local(part.sharp_inner).T
        assert np.hypot(x, y) == pytest.approx(10, abs=0.01)
        assert z == pytest.approx(20)


def test_a_folded_element_is_found_and_mended_without_moving_the_surface():
    mesh = mesher("round_shaft", bore=0, length=20).mesh(1)
    on_surface = np.isin(np.arange(len(mesh.points)), skin_of(mesh.cells))
    cell = next(row for row in mesh.cells if not on_surface[row[4]] and on_surface[row[5:]].any())
    points = mesh.points.copy()
    points[cell[4]] += 0.4 * (points[cell[1]] - points[cell[0]])
    with pytest.raises(ParameterError, match="inverted"):
        examined(Mesh(points, mesh.cells))
    mended, folded = untangled(points, mesh.cells, on_surface)
    assert not len(folded)
    assert qualities(mended, mesh.cells).min() > 0
    assert np.array_equal(mended[on_surface], points[on_surface])
    mended, folded = eased(points, mesh.cells, np.flatnonzero(qualities(points, mesh.cells) <= 0))
    assert not len(folded)
    assert qualities(mended, mesh.cells).min() > 0


def test_separate_bodies_are_refused():
    class Apart(SolidShape):
        def build(self, occ):
            occ.addBox(0, 0, 0, 1, 1, 1)
            occ.addBox(2, 0, 0, 1, 1, 1)

    with pytest.raises(ParameterError, match="2 separate pieces"):
        SolidMesher(Apart())


@pytest.mark.parametrize("prepared", [1.0, 1.3])
def test_a_mesh_is_the_same_whichever_was_begun_ahead(stepped, prepared):
    plain = stepped.mesh(1.0)
    stepped.prepare(prepared)
    assert np.array_equal(stepped.mesh(1.0).points, plain.points)

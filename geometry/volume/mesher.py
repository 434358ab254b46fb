"""Meshes a solid with curved quadratic tetrahedra, at any fineness."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from shaftcheck.core.errors import MeshError
from shaftcheck.core.parameters import require
from shaftcheck.geometry import worker
from shaftcheck.geometry.axis import Axis
from shaftcheck.geometry.mesh import Floats, Indices, Mesh
from shaftcheck.geometry.plane.drawing import MIRROR
from shaftcheck.geometry.solid import SolidShape
from shaftcheck.geometry.volume.faces import FacePicker, Patch, describe, in_pieces, located
from shaftcheck.geometry.volume.inertia import Inertia
from shaftcheck.geometry.volume.notches import SurfaceNotch, surface_notches
from shaftcheck.geometry.volume.rounding import rounded
from shaftcheck.geometry.volume.selectors import FaceSelector
from shaftcheck.geometry.volume.sizing import Sizes, Window, coarsest_sizes, estimated_unknowns, with_borders
from shaftcheck.geometry.volume.skin import examined, outward, right_way_out, skin_of
from shaftcheck.geometry.volume.symmetry import wedge_of
from shaftcheck.geometry.volume.tetrahedralisation import facet, tetrahedralise
from shaftcheck.geometry.volume.validity import eased, straight_volumes, untangled

_ATTEMPTS = 4
_MOST_UNTANGLED = 25
_SLACKS = (1, 1.4, 2, 3, 4.5, 7, 10, 16)
_TRUE_ATTEMPTS = 2
"""After these, a few edges may leave the true surface to unfold their cell."""


class SolidMesher:
    """`mesh(1)` is the coarsest mesh; `mesh(0.5)` halves every element.

    Unless `whole`, a shape with mirror planes gives only its wedge. A mesh's boundaries are the faces, by their
    number as text, and "mirror".
    """

    def __init__(self, shape: SolidShape, whole: bool = True) -> None:
        given = shape.ready_mesh()
        self._given = examined(given) if given else None
        self.mirrors = 0 if whole or given else shape.mirrors()
        self.volume: float | None = None
        """That of the CAD model, where there is one."""
        if self._given:
            mesh, patches = self._given.mesh, self._given.patches
            lie = Inertia.of_cells(mesh.points[mesh.cells[:, :4]], straight_volumes(mesh.points, mesh.cells))
            self.sharp_inner: Floats = self._given.sharp_inner
            """Points on inner edges without a radius, where elasticity has no finite stress."""
        else:
            self._survey = shape.surveyed(self.mirrors)
            patches, lie = self._survey.patches, self._survey.lie
            self.volume = self._survey.volume * (2 * self.mirrors or 1)
        shape.check_axis(lie)
        self.axis = located(shape.part_axis(), list(patches.values()), lie.centre)
        """In the coordinates of the meshes."""
        self.placement = self.axis
        """The same axis in the shape's own coordinates."""
        self._describe(patches, shape)
        self.forked_ends = [end for end in ("start", "end") if in_pieces([f for f in self.faces if end in f.names])]
        self.notches: list[SurfaceNotch] = []
        self.as_drawn: Floats | None = None
        """The nodes of the latest mesh, before its sharp edges were rounded."""
        self._begun: tuple[object, worker.Pending[Any]] | None = None
        self.coarse = False
        """Whether small features are left unresolved, but for the windows."""
        if self._given:
            return
        ended = all(any(end in face.names for face in self.faces) for end in ("start", "end"))
        seeks = shape.finds_mirrors and ended and not whole and not self.mirrors
        if seeks and (found := wedge_of(self._survey, self.axis)):
            self._survey, self.mirrors, self.placement = found
            self.axis = Axis()
            self._describe(self._survey.patches, shape)
        self.sharp_inner = np.vstack([np.empty((0, 3)), *(edge.sharp_inner for edge in self._survey.edges)])
        self.notches = surface_notches(self._survey, shape.unmarked_radius())
        self.sizes = coarsest_sizes(self._survey, self.radius)

    def _describe(self, patches: Mapping[int, Patch], shape: SolidShape) -> None:
        self.faces = [describe(number, patch, self.axis) for number, patch in patches.items()]
        self._picker = FacePicker(self.faces, shape.named_faces())
        self.faces = [replace(face, names=names) for face, names in zip(self.faces, self._names(), strict=True)]
        self.radius = max(face.radii[1] for face in self.faces)

    def _names(self) -> list[tuple[str, ...]]:
        picked = {name: self._picker.pick(FaceSelector(name=name)) for name in self._picker.names}
        return [tuple(name for name in picked if face.number in picked[name]) for face in self.faces]

    @property
    def refinable(self) -> bool:
        return self._given is None

    def select(self, selector: FaceSelector) -> list[int]:
        """The numbers of the faces that it picks, of which there is at least one."""
        numbers = sorted(self._picker.pick(selector))
        names = ", ".join(self._picker.names)
        require(bool(numbers), "", f"no face fits '{selector}'; use a name ({names}), or see `shaftcheck faces`")
        return numbers

    def unknowns(self, scale: float) -> float:
        """How many the mesh will have, estimated without making it."""
        return 3 * len(self._given.mesh.points) if self._given else estimated_unknowns(self._survey, self.sizes, scale)

    def refine_at(self, points: Floats, sizes: Floats) -> None:
        """Asks for these sizes at these points of the coarsest mesh, and in proportion on every other."""
        self.sizes = replace(self.sizes, spots=np.vstack([self.sizes.spots, np.column_stack([points, sizes])]))

    def coarsen(self, unknowns: float) -> None:
        """Gives up resolving small features, as far as it takes for the coarsest mesh to have about this size."""
        self.coarse = True
        for slack in _SLACKS:
            self.sizes = coarsest_sizes(self._survey, self.radius, slack)
            if self.unknowns(1) <= unknowns:
                break

    def prepare(self, scale: float, windows: Sequence[Window] = ()) -> None:
        """Sets gmsh to work on the mesh that will be asked for next, while the caller solves this one."""
        self._begin(with_borders(self.sizes, self._survey, ()), scale, windows)

    def _begin(self, sizes: Sizes, scale: float, windows: Sequence[Window]) -> worker.Pending[Any]:
        key = sizes.largest, sizes.of_edges, sizes.spots.tobytes(), scale, repr(windows)
        if self._begun is None or self._begun[0] != key:
            self._begun = key, worker.submit(tetrahedralise, self._survey.brep, sizes, scale, windows)
        return self._begun[1]

    def mesh(self, scale: float = 1.0, clamped: Collection[int] = (), windows: Sequence[Window] = ()) -> Mesh:
        """The border of `clamped` faces is singular, and gets smaller elements."""
        if self._given:
            return self._given.mesh
        fault = MeshError("gmsh did not follow the surface; look for slivers or faces that cut each other")
        for attempt in range(_ATTEMPTS):
            sizes = with_borders(self.sizes, self._survey, clamped)
            # Another size, however near, gives gmsh another draw.
            job, self._begun = self._begin(sizes, scale * 0.98**attempt, windows), None
            try:
                points, cells, faces = job.result()
            except MeshError as error:
                if not self.coarse or "did not finish" in str(error):
                    raise
                fault, scale = error, 0.9 * scale  # Coarse chords can cut each other across a thin wall.
                continue
            cells = right_way_out(points, cells)
            skin = skin_of(cells)
            if len(skin) != sum(map(len, faces.values())):
                continue
            faces = {tag: outward(skin, rows) for tag, rows in faces.items()}
            self.as_drawn = points
            points = self._on_mirrors(self._rounded(points, cells, faces, windows), faces)
            points, folded = self._unfolded(points, cells, skin, windows)
            if attempt >= _TRUE_ATTEMPTS or self.coarse:
                points, folded = eased(points, cells, folded)
            if not len(folded):
                return Mesh(self._on_mirrors(points, faces), cells, {}, self._boundaries(faces))
            corners = points[cells[folded, :4]]
            if not self.coarse:
                self.refine_at(corners.mean(axis=1), np.ptp(corners, axis=1).max(axis=1) / (2.5 * scale))
            place = self.placement.in_part(self.axis.local(corners[0].mean(axis=0)))
            near = ", ".join(f"{value:.6g}" for value in place)
            fault = MeshError(f"a curved element is inverted near ({near}); widen the sliver or thin wall there")
        raise fault

    def facets(self) -> Mesh:
        """The faces alone, as flat triangles that are good enough to draw; it has no cells."""
        if self._given:
            return self._given.mesh
        points, faces = worker.call(facet, self._survey.brep, self.radius)
        return Mesh(
            points, np.empty((0, 10), np.intp), {}, {str(face.number): faces[face.number] for face in self.faces}
        )

    def _rounded(self, points: Floats, cells: Indices, faces: dict[int, Indices], windows: Sequence[Window]) -> Floats:
        balls = np.array([[*window.centre, window.rounded] for window in windows if window.rounded])
        edges = [notch for notch in self.notches if notch.is_edge and notch.radius]
        return rounded(points, cells, faces, list(self._survey.mirror_faces), edges, balls) if len(balls) else points

    def _unfolded(
        self, points: Floats, cells: Indices, skin: Indices, windows: Sequence[Window]
    ) -> tuple[Floats, Indices]:
        """On a coarse mesh, only the windows are worth the search for better places for inner nodes."""
        fixed = np.isin(np.arange(len(points)), skin)
        if not self.coarse:
            return untangled(points, cells, fixed)
        near = [np.linalg.norm(points - window.centre, axis=1) < 3 * window.core for window in windows]
        return untangled(points, cells, fixed | ~np.any(near, axis=0), _MOST_UNTANGLED)

    def triangles_by_face(self, mesh: Mesh) -> dict[int, Indices]:
        """With those on the mirror planes."""
        faces = {face.number: mesh.boundaries[str(face.number)] for face in self.faces}
        for tag, normal in self._survey.mirror_faces.items() if self.mirrors else ():
            rows = mesh.boundaries[MIRROR]
            faces[tag] = rows[np.abs(mesh.points[rows] @ normal).max(axis=1) < 1e-7 * self.radius]
        return faces

    def _on_mirrors(self, points: Floats, faces: dict[int, Indices]) -> Floats:
        """CAD puts edges on the mirror planes only to within its tolerance."""
        planes = np.zeros((2, len(points)), dtype=bool)
        for tag, normal in self._survey.mirror_faces.items():
            nodes = np.unique(faces[tag])
            points[nodes] -= np.outer(points[nodes] @ normal, normal)
            planes[int(abs(normal[0]) > 1e-9), nodes] = True
        points[planes.all(axis=0), :2] = 0
        return points

    def _boundaries(self, faces: dict[int, Indices]) -> dict[str, Indices]:
        boundaries = {str(face.number): faces[face.number] for face in self.faces}
        if self.mirrors:
            boundaries[MIRROR] = np.vstack([faces[tag] for tag in self._survey.mirror_faces])
        return boundaries

"""The gmsh job behind solid meshes. It runs in the mesher's process."""

from collections.abc import Iterator, Sequence

import numpy as np

from shaftcheck.core.errors import MeshError
from shaftcheck.geometry.mesh import Floats, Indices
from shaftcheck.geometry.volume.sizing import GROWTH, Sizes, Window, samples_along
from shaftcheck.geometry.volume.survey import load

_TETRAHEDRON, _TRIANGLE, _FLAT = 4, 9, 2
_EDGES = np.array([[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]])
_MESH_ADAPT = 1
_SIZE_STEP = 1.15
"""Spots are grouped by size in steps of this ratio, since each group costs a search."""
_ALONG_NOTCH = ((2, 1.2), (4.5, 2), (9, 3.5))
"""Up to so many of a window's cores from its centre, the elements on its notch are so many times its size."""


def tetrahedralise(
    brep: bytes, sizes: Sizes, scale: float, windows: Sequence[Window] = ()
) -> tuple[Floats, Indices, dict[int, Indices]]:
    """Points, ten-node cells, and the six-node triangles of each face."""
    import gmsh

    load(brep)
    mesh = gmsh.model.mesh
    _set_sizes(sizes, scale, windows)
    settings = {
        "MeshSizeMax": scale * sizes.largest,
        "MeshSizeFromPoints": 0,
        "MeshSizeExtendFromBoundary": 0,
        "LcIntegrationPrecision": 1e-3,
        "MinimumCircleNodes": 8,
        "OptimizeThreshold": 0.4,
        "Smoothing": 2,
    }
    for name, value in settings.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    for _, tag in gmsh.model.getEntities(2):
        if tag in sizes.winding and _width(tag) < scale * sizes.of_faces[tag]:
            # Where it adds no inner node, the usual mesher can span a narrow winding face with long chords.
            mesh.setAlgorithm(2, tag, _MESH_ADAPT)
    try:
        mesh.generate(3)
    except Exception as error:  # gmsh raises nothing more exact.
        remedy = "look for faces that cut each other or do not close, and repair them in the CAD system"
        raise MeshError(f"gmsh cannot mesh the part ({error}); {remedy}") from None
    corners = mesh.getElementsByType(_TETRAHEDRON)[1].astype(np.intp).reshape(-1, 4)
    if not len(corners):
        raise MeshError("gmsh made no elements; check that the solid is closed and does not cut itself")
    points, cells, faces = _quadratic(corners)
    used = _neighbourly(points, np.flatnonzero(np.bincount(cells.ravel())))
    number = np.full(len(points), -1)
    number[used] = np.arange(len(used))
    cells = number[cells]
    return points[used], cells[np.argsort(cells.min(axis=1), kind="stable")], {t: number[f] for t, f in faces.items()}


def _quadratic(corners: Indices) -> tuple[Floats, Indices, dict[int, Indices]]:
    """Adds a node to each edge. gmsh places those on the surface; it is slow to halve the many inside."""
    import gmsh

    mesh = gmsh.model.mesh
    points, flat = _points(), _triangles(_FLAT, 3)
    mesh.clear(gmsh.model.getEntities(3))
    mesh.setOrder(2)  # This numbers the nodes anew, but keeps the triangles in their order.
    curved = _points()[np.vstack(list(_triangles(_TRIANGLE, 6).values()))[:, 3:]]
    count, surface = len(points), np.vstack(list(flat.values()))
    ends = np.vstack([surface[:, _EDGES[:3]].reshape(-1, 2), corners[:, _EDGES].reshape(-1, 2)]).T
    edges, numbers = np.unique(np.minimum(*ends) * count + np.maximum(*ends), return_inverse=True)
    outer, every = numbers[: surface.size].reshape(-1, 3), numbers[surface.size :].reshape(-1, 6)
    middles = (points[edges // count] + points[edges % count]) / 2
    middles[outer] = curved
    by_face = np.split(np.hstack([surface, count + outer]), np.cumsum([len(rows) for rows in flat.values()])[:-1])
    return np.vstack([points, middles]), np.hstack([corners, count + every]), dict(zip(flat, by_face, strict=True))


def _points() -> Floats:
    """By gmsh's tags."""
    import gmsh

    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    return points


def _triangles(kind: int, nodes: int) -> dict[int, Indices]:
    import gmsh

    tags = (tag for _, tag in gmsh.model.getEntities(2))
    return {tag: gmsh.model.mesh.getElementsByType(kind, tag)[1].astype(np.intp).reshape(-1, nodes) for tag in tags}


def facet(brep: bytes, radius: float) -> tuple[Floats, dict[int, Indices]]:
    """Points, and the outward three-node triangles of each face, from the kernel's own quick tessellation."""
    import gmsh

    load(brep)
    gmsh.option.setNumber("Mesh.StlLinearDeflection", 2e-3 * radius)
    gmsh.option.setNumber("Mesh.StlLinearDeflectionRelative", 0)
    gmsh.option.setNumber("Mesh.StlAngularDeflection", 0.2)
    mesh = gmsh.model.mesh
    mesh.importStl()
    tags, coordinates, _ = mesh.getNodes()
    number = np.zeros(int(tags.max()) + 1, dtype=np.intp)
    number[tags] = np.arange(len(tags))
    return coordinates.reshape(-1, 3), {tag: number[rows] for tag, rows in _triangles(_FLAT, 3).items()}


def _width(face: int) -> float:
    import gmsh

    model = gmsh.model
    perimeter = sum(model.occ.getMass(1, curve) for curve in model.getAdjacencies(2, face)[1])
    return float(2 * model.occ.getMass(2, face) / perimeter)


def _neighbourly(points: Floats, nodes: Indices) -> Indices:
    """The nodes along a Z-shaped curve through space: neighbours in memory make every later step faster."""
    places = points[nodes] - points[nodes].min(axis=0)
    grid = (places / places.max() * (2**20 - 1)).astype(np.int64)
    keys = sum(((grid[:, axis] >> bit) & 1) << (3 * bit + axis) for bit in range(20) for axis in range(3))
    return nodes[np.argsort(keys, kind="stable")]


def _ramp(places: Floats, size: float, largest: float, flat: float, rise: float) -> int:
    """A field of this size within `flat` of the places, which reaches the largest over a further `rise`."""
    import gmsh

    model, field = gmsh.model, gmsh.model.mesh.field
    tags = [model.addDiscreteEntity(0) for _ in places]
    for tag, place in zip(tags, places, strict=True):
        model.setCoordinates(tag, *place)
    distance, ramp = field.add("Distance"), field.add("Threshold")
    field.setNumbers(distance, "PointsList", tags)
    settings = {"InField": distance, "SizeMin": size, "SizeMax": largest, "DistMin": flat, "DistMax": flat + rise}
    for name, value in settings.items():
        field.setNumber(ramp, name, value)
    return int(ramp)


def _window_fields(window: Window, largest: float) -> Iterator[int]:
    import gmsh

    if window.size >= largest:
        return
    yield _ramp(window.centre[None], window.size, largest, window.core, (largest - window.size) / window.growth)
    runs = [np.empty((0, 3))]
    for tag in window.edges:
        low, high = gmsh.model.getParametrizationBounds(1, tag)
        count = int(np.clip(2 * gmsh.model.occ.getMass(1, tag) / window.core, 3, 20_000))
        runs.append(gmsh.model.getValue(1, tag, np.linspace(low[0], high[0], count)).reshape(-1, 3))
    places = np.vstack(runs)
    gaps = np.linalg.norm(places - window.centre, axis=1)
    for cores, times in _ALONG_NOTCH:
        if (size := times * window.size) < largest and (gaps < cores * window.core).any():
            near = places[gaps < cores * window.core]
            yield _ramp(near, size, largest, window.core / 2, (largest - size) / (1.3 * window.growth))


def _set_sizes(sizes: Sizes, scale: float, windows: Sequence[Window]) -> None:
    import gmsh

    model, field = gmsh.model, gmsh.model.mesh.field
    spots, fields = [sizes.spots], [tag for one in windows for tag in _window_fields(one, scale * sizes.largest)]
    for tag, size in sizes.of_edges.items():
        low, high = model.getParametrizationBounds(1, tag)
        parameters = np.linspace(low[0], high[0], samples_along(model.occ.getMass(1, tag), size))
        spots.append(np.insert(model.getValue(1, tag, parameters).reshape(-1, 3), 3, size, axis=1))
    every = np.vstack(spots)
    steps = np.round(np.log(every[:, 3] / sizes.largest) / np.log(_SIZE_STEP))
    for step in np.unique(steps):
        size = sizes.largest * _SIZE_STEP**step
        rise = max(sizes.largest - size, size) / GROWTH
        fields.append(_ramp(every[steps == step, :3], scale * size, scale * sizes.largest, size / 2, rise))
    for size in sorted({float(f"{size:.2g}") for size in sizes.of_faces.values() if size < 0.9 * sizes.largest}):
        fields.append(field.add("Constant"))
        faces = [tag for tag, own in sizes.of_faces.items() if float(f"{own:.2g}") == size]
        field.setNumbers(fields[-1], "SurfacesList", faces)
        field.setNumber(fields[-1], "VIn", scale * size)
    if fields:
        least = field.add("Min")
        field.setNumbers(least, "FieldsList", fields)
        field.setAsBackgroundMesh(least)

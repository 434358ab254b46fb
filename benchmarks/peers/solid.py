"""A keyed shaft of 115,000 unknowns, assembled and solved on one mesh, against CalculiX and NGSolve."""

import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from shaftcheck.benchmarks.peers.comparison import Comparison, timed
from shaftcheck.fem.elements.surface import Surface
from shaftcheck.fem.elements.tetrahedra import EDGES, Tetrahedra
from shaftcheck.fem.solvers.two_level import TOLERANCE, solve_fixed
from shaftcheck.geometry.mesh import Floats, Indices, Mesh
from shaftcheck.geometry.shapes.end_milled_shaft import EndMilledShaft
from shaftcheck.geometry.volume.mesher import SolidMesher
from shaftcheck.geometry.volume.selectors import FaceSelector

SHAFT = EndMilledShaft(diameter=40, length=120, keyseat_length=40, keyseat_width=10, keyseat_depth=5, fillet_radius=0.8)
MODULUS, RATIO, UNKNOWNS = 207e3, 0.3, 115_000
_SHEAR_PER_RADIUS = 4.0
"""MPa per mm on the free end: about 1000 N*m."""


@dataclass(frozen=True)
class Problem:
    """One end is clamped and the other twisted. Each solver gives the work of the load, in N*mm."""

    mesh: Mesh
    held: Indices
    loaded: Indices
    scale: float

    @property
    def forces(self) -> Floats:
        end = Surface(self.mesh.points, self.loaded)
        return end.gathered(end.tested(_SHEAR_PER_RADIUS * np.cross([0, 0, 1], end.places)))


def problem(unknowns: int) -> Problem:
    """Within a few per cent of that size."""
    mesher = SolidMesher(SHAFT)
    scale = 0.66 * (UNKNOWNS / unknowns) ** (1 / 2.7)
    mesh = mesher.mesh(scale)
    if abs(mesh.points.size / unknowns - 1) > 0.05:
        scale *= (mesh.points.size / unknowns) ** (1 / 2.7)
        mesh = mesher.mesh(scale)
    held, loaded = (mesh.boundaries[str(mesher.select(FaceSelector(name=end))[0])] for end in ("start", "end"))
    return Problem(mesh, held, loaded, scale)


def ours(given: Problem) -> float:
    points, cells, forces = given.mesh.points, given.mesh.cells, given.forces.ravel()
    fixed = (3 * np.unique(given.held)[:, None] + np.arange(3)).ravel()
    with threadpool_limits(1):  # As in every run of a case.
        stiffness = Tetrahedra(points, cells).stiffness(MODULUS, RATIO)
        return float(forces @ solve_fixed(stiffness, points, cells, fixed, forces))


def solve_at_size(unknowns: int) -> None:
    """Meshes, assembles and solves, to show how time and memory grow."""
    given = problem(unknowns)
    print(f"{given.mesh.points.size:,} unknowns, work {ours(given):.6g} N*mm")


def _deck(given: Problem) -> Iterator[str]:
    forces, loaded = given.forces, np.unique(given.loaded)
    yield "*NODE"
    yield from (f"{node},{x:.10f},{y:.10f},{z:.10f}" for node, (x, y, z) in enumerate(given.mesh.points, 1))
    yield "*ELEMENT,TYPE=C3D10,ELSET=SHAFT"
    yield from (f"{number},{','.join(map(str, nodes))}" for number, nodes in enumerate(given.mesh.cells + 1, 1))
    for name, nodes in (("HELD", np.unique(given.held)), ("LOADED", loaded)):
        yield from (f"*NSET,NSET={name}", *(f"{node + 1}," for node in nodes))
    yield from ("*MATERIAL,NAME=STEEL", "*ELASTIC", f"{MODULUS},{RATIO}", "*SOLID SECTION,ELSET=SHAFT,MATERIAL=STEEL")
    yield from ("*STEP", "*STATIC", "*BOUNDARY", "HELD,1,3", "*CLOAD")
    yield from (f"{node + 1},{axis + 1},{forces[node, axis]:.10e}" for node in loaded for axis in (0, 1))
    yield from ("*NODE PRINT,NSET=LOADED", "U", "*END STEP")


def calculix(given: Problem) -> tuple[float, float]:
    """Seconds and the answer. Writing its input is not timed."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "shaft.inp").write_text("\n".join(_deck(given)) + "\n", encoding="ascii")
        options: dict[str, Any] = {"cwd": folder, "env": {"OMP_NUM_THREADS": "2", **os.environ}, "capture_output": True}
        seconds, _ = timed(lambda: subprocess.run(["ccx", "shaft"], check=True, timeout=1800, **options), repeats=1)
        rows = re.findall(r"^ +(\d+) +(\S+) +(\S+) +(\S+)$", Path(folder, "shaft.dat").read_text(), re.MULTILINE)
    table = np.array(rows, dtype=float)
    return seconds, float(np.sum(given.forces[table[:, 0].astype(int) - 1] * table[:, 1:]))


def _netgen_mesh(given: Problem) -> Any:
    """The same cells. NGSolve takes their curvature as a quadratic displacement of the straight ones."""
    import netgen.meshing
    import ngsolve

    points, cells = given.mesh.points, given.mesh.cells
    corners = np.unique(cells[:, :4])
    built = netgen.meshing.Mesh(3)
    built.AddPoints(points[corners])
    built.AddElements(3, built.AddRegion("shaft", 3), np.searchsorted(corners, cells[:, [0, 2, 1, 3]]).astype(np.int32))
    for name, triangles in (("held", given.held), ("loaded", given.loaded)):
        built.AddElements(2, built.AddRegion(name, 2), np.searchsorted(corners, triangles[:, :3]).astype(np.int32))
    mesh = ngsolve.Mesh(built)
    ends = np.sort(cells[:, EDGES].reshape(-1, 2), axis=1).tolist()
    middle = dict(zip(map(tuple, ends), cells[:, 4:].ravel(), strict=True))
    edges = np.sort(corners[[[vertex.nr for vertex in edge.vertices] for edge in mesh.edges]], axis=1)
    bulges = points[[middle[a, b] for a, b in edges]] - points[edges].mean(axis=1)
    curvature = ngsolve.GridFunction(ngsolve.VectorH1(mesh, order=2))
    for component, bulge in zip(curvature.components, bulges.T, strict=True):
        component.vec.FV().NumPy()[len(corners) :] = -8 * bulge  # Its edge function is −1/8 in the middle.
    mesh.SetDeformation(curvature)
    return mesh


def ngsolve_bddc(given: Problem) -> tuple[float, float]:
    """Seconds and the answer. Converting the mesh is not timed."""
    import ngsolve as ng

    mesh = _netgen_mesh(given)
    shear = MODULUS / (2 * (1 + RATIO))
    ng.SetNumThreads(2)

    def solve() -> float:
        space = ng.VectorH1(mesh, order=2, dirichlet="held")
        u, v = space.TnT()
        strain = ng.Sym(ng.Grad(u))
        stress = 2 * shear * (strain + RATIO / (1 - 2 * RATIO) * ng.Trace(strain) * ng.Id(3))
        stiffness = ng.BilinearForm(ng.InnerProduct(stress, ng.Sym(ng.Grad(v))).Compile() * ng.dx, symmetric=True)
        preconditioner = ng.Preconditioner(stiffness, "bddc")
        load = ng.LinearForm(_SHEAR_PER_RADIUS * ng.CF((-ng.y, ng.x, 0)) * v * ng.ds("loaded"))
        with ng.TaskManager():
            stiffness.Assemble()
            load.Assemble()
            solver = ng.krylovspace.CGSolver(stiffness.mat, preconditioner.mat, tol=TOLERANCE, maxiter=1000)
            return float(ng.InnerProduct(load.vec, (solver * load.vec).Evaluate()))

    return timed(solve, repeats=2)


def compare() -> list[Comparison]:
    given = problem(UNKNOWNS)
    seconds, answer = timed(lambda: ours(given))
    meshing, _ = timed(lambda: SolidMesher(SHAFT).mesh(given.scale), repeats=2)
    (by_calculix, calculix_work), (by_ngsolve, ngsolve_work) = calculix(given), ngsolve_bddc(given)
    work = f"keyed solid, {given.mesh.points.size:,} unknowns, same mesh, assemble and solve"
    peer, gap = "CalculiX, C3D10, its default direct solver", abs(calculix_work / answer - 1)
    other, other_gap = "NGSolve, order 2, conjugate gradients with BDDC", abs(ngsolve_work / answer - 1)
    return [
        Comparison(work, peer, seconds, by_calculix, gap, 1e-4, 10),
        Comparison(
            "the same, with gmsh's meshing on both sides", peer, meshing + seconds, meshing + by_calculix, gap, 1e-4
        ),
        Comparison(work, other, seconds, by_ngsolve, other_gap, 1e-4, 3),
    ]

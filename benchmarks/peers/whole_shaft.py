"""Whole shafts against CalculiX in 3-D. Run as a module, it prints the cross-check of a keyed shaft."""

import os
import re
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from shaftcheck.analyses.frame.reading import parse_case, read_tables
from shaftcheck.analyses.frame.result import Outcome
from shaftcheck.analyses.frame.runner import run_tables
from shaftcheck.analyses.solid import SolidCase, compute_between
from shaftcheck.analytic.notches import bending_stress
from shaftcheck.benchmarks.catalogue import catalogue
from shaftcheck.benchmarks.peers.comparison import Comparison, timed
from shaftcheck.fem.elements.surface import Surface
from shaftcheck.fem.recovery.measures import principal
from shaftcheck.geometry.mesh import Floats, Mesh
from shaftcheck.geometry.shapes.stepped_shaft import SteppedShaft
from shaftcheck.geometry.volume.mesher import SolidMesher
from shaftcheck.geometry.volume.selectors import FaceSelector

MODULUS, RATIO = 207e3, 0.3
_PATIENCE = 75
"""CalculiX is stopped after so many times our own time."""
_MOST_UNKNOWNS = 1_000_000
"""CalculiX needs 6 GB for three quarters of this, and twice as many can use up a machine's memory."""


class CalculixShaft:
    """On ten-node tetrahedra, clamped at z = 0 and loaded on its far end."""

    def __init__(self, shaft: SteppedShaft, scale: float) -> None:
        mesher = SolidMesher(shaft)
        self.shaft, self.mesh = shaft, mesher.mesh(scale)
        ends = (str(mesher.select(FaceSelector(name=end))[0]) for end in ("start", "end"))
        self._held, self._loaded = (self.mesh.boundaries[end] for end in ends)

    def forces(self, load: str) -> Floats:
        """Nodal loads of 1 N mm in "bending" or "torsion", or of 1 N "across". Bending stretches the side +x."""
        end = Surface(self.mesh.points, self._loaded)
        x, y, _ = np.moveaxis(end.places, -1, 0)
        density = np.stack(
            {"bending": [0 * x, 0 * x, x], "torsion": [-y, x, 0 * x], "across": [x**0, 0 * x, 0 * x]}[load], -1
        )
        forces = end.gathered(end.tested(density))
        px, py, _ = self.mesh.points.T
        sizes = {
            "bending": px @ forces[:, 2],
            "torsion": px @ forces[:, 1] - py @ forces[:, 0],
            "across": -forces.sum(),
        }
        return np.asarray(forces / sizes[load])

    def solve(self, forces: Floats, limit: float = 3600) -> tuple[float, Floats, Floats]:
        """Seconds, and at each node the displacement and the greatest principal stress in size."""
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "shaft.inp").write_text(
                "\n".join(_deck(self.mesh, self._held, forces)) + "\n", encoding="ascii"
            )
            options: dict[str, Any] = {"cwd": folder, "env": {"OMP_NUM_THREADS": "2", **os.environ}, "timeout": limit}
            seconds, _ = timed(lambda: subprocess.run(["ccx", "shaft"], check=True, capture_output=True, **options), 1)
            blocks = re.findall(r"(?ms)^ -4  (?:DISP|STRESS).*?^ -3", Path(folder, "shaft.frd").read_text())
        moved, stress = (_values(block) for block in blocks)
        return seconds, moved, np.abs(principal(stress[:, [0, 1, 2, 4, 5, 3]])).max(axis=1)

    def peak(self, stress: Floats, name: str) -> float:
        (start, end), z = self.shaft.spans[name], self.mesh.points[:, 2]
        return float(stress[(z >= start - 1e-6) & (z <= end + 1e-6)].max())


def _deck(mesh: Mesh, held: Any, forces: Floats) -> Iterator[str]:
    yield from ("*NODE", *(f"{node},{x:.10f},{y:.10f},{z:.10f}" for node, (x, y, z) in enumerate(mesh.points, 1)))
    yield "*ELEMENT,TYPE=C3D10,ELSET=SHAFT"
    yield from (f"{number},{','.join(map(str, nodes))}" for number, nodes in enumerate(mesh.cells + 1, 1))
    yield from ("*NSET,NSET=HELD", *(f"{node + 1}," for node in np.unique(held)))
    yield from ("*MATERIAL,NAME=STEEL", "*ELASTIC", f"{MODULUS},{RATIO}", "*SOLID SECTION,ELSET=SHAFT,MATERIAL=STEEL")
    yield from ("*STEP", "*STATIC", "*BOUNDARY", "HELD,1,3", "*CLOAD")
    yield from (f"{node + 1},{axis + 1},{forces[node, axis]:.10e}" for node, axis in np.argwhere(forces))
    yield from ("*NODE FILE", "U", "*EL FILE", "S", "*END STEP")


def _values(block: str) -> Floats:
    rows = [line[13:] for line in block.splitlines() if line.startswith(" -1")]
    return np.array([[float(row[at : at + 12]) for at in range(0, len(row), 12)] for row in rows])


def _value(result: Outcome, name: str) -> float:
    return result.quantities[name].value or np.nan


def compare() -> list[Comparison]:
    """CalculiX is asked for less: one load, and the peaks of the shoulders alone. It takes ever finer meshes."""
    tables = read_tables(catalogue()["shaft-countershaft"])
    ours, result = timed(lambda: run_tables(tables))
    shaft = dict(parse_case(tables))["geometry"]
    wanted = {
        notch.name: _value(result, f"{notch.name}_kt_bending") * bending_stress(1, notch.diameter)
        for notch in shaft.notches
        if notch.name.startswith("shoulder")
    }
    work = "countershaft, every peak to 1 %"
    for scale in 1.5 ** -np.arange(4):
        if SolidMesher(shaft).unknowns(scale) > _MOST_UNKNOWNS:
            break
        model = CalculixShaft(shaft, float(scale))
        peer = f"CalculiX, {model.mesh.points.size:,} unknowns"
        try:
            theirs, _, stress = model.solve(model.forces("bending"), _PATIENCE * ours)
        except subprocess.TimeoutExpired:
            return [Comparison(work, f"{peer}, stopped unfinished", ours, _PATIENCE * ours, 0.0, 0.01, 50)]
        off = max(abs(model.peak(stress, name) / peak - 1) for name, peak in wanted.items())
        if off <= 0.01:
            break
        peer += ", the most that fits, and not yet that accurate"
    return [Comparison(work, peer, ours, theirs, off, 0.01, 50)]


def cross_check() -> Mapping[str, tuple[float, float, float]]:
    """A cantilever with a shoulder and a keyseat: each quantity by `shaft`, by `solid` and by CalculiX."""
    tables = read_tables(catalogue()["cross-check-whole-shaft"])
    whole, shaft = run_tables(tables), dict(parse_case(tables))["geometry"]
    torque, force = 1e3 * _value(whole, "tip_torque"), _value(whole, "root_radial_force")
    model = CalculixShaft(shaft, 1 / 1.5)
    solved = {load: model.solve(model.forces(load))[1:] for load in ("bending", "torsion", "across")}
    works = {load: float(np.sum(model.forces(load) * moved)) for load, (moved, _) in solved.items()}

    def solid(**load: str) -> Outcome:
        return run_tables({"analysis": "solid", "geometry": shaft, "material": tables["material"], "load": load})

    twisted, pushed = solid(torque=f"{torque} N*mm"), solid(radial_force=f"{force} N")
    deflection = force / _value(pushed, "radial_stiffness")
    found = {
        "twist (deg)": (_value(whole, "twist"), _value(twisted, "twist"), np.degrees(torque * works["torsion"])),
        "deflection of the tip (mm)": (_value(whole, "tip_deflection"), deflection, force * works["across"]),
    }
    for notch in shaft.notches:
        nominal = bending_stress(1, notch.diameter)
        load = {"bending_moment": f"{1 / nominal} N*mm"}
        case = parse_case({"analysis": "solid", "geometry": shaft, "material": tables["material"], "load": load})
        assert isinstance(case, SolidCase)
        by_solid = compute_between(case, *shaft.spans[notch.name])["max_principal_stress"].value
        by_peer = model.peak(solved["bending"][1], notch.name) / nominal
        found[f"Kt of {notch.name} in bending"] = _value(whole, f"{notch.name}_kt_bending"), by_solid or np.nan, by_peer
    return found


if __name__ == "__main__":
    print("| quantity | `shaft` | `solid` | CalculiX |\n|---|--:|--:|--:|")
    for quantity, answers in cross_check().items():
        print(f"| {quantity} | {' | '.join(f'{answer:.4g}' for answer in answers)} |")

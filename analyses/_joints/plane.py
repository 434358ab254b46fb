"""An assembly under torque, solved on one mesh of its section."""

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shaftcheck.analytic.shear_lag import ShearLag
from shaftcheck.core.materials import Material
from shaftcheck.fem.models.joint import ContactForces, JointState, NodePairs, free_turn, solve_joint
from shaftcheck.fem.models.plane_strain import NO_CYCLE, CyclicSymmetry, PlaneSection, Region, turned
from shaftcheck.fem.models.ring_force import hoop_forces, mean_cut_force
from shaftcheck.geometry.mesh import Floats, Indices, Mesh
from shaftcheck.geometry.plane.facing import Assembly, Interface
from shaftcheck.geometry.plane.tiling import images, tiled


@dataclass(frozen=True)
class Joint:
    """Everything that the models need of a case."""

    assembly: Assembly
    materials: Mapping[str, Material]
    """By the name of the body."""
    torque: float
    length: float
    friction: float
    through_rim: bool
    wall: float
    """Of the hub, where it is thinnest."""
    mirrored: bool = False
    """The torque is clockwise, and the assembly is the real one's mirror image in the x axis."""

    def place(self, point: Floats) -> dict[str, float]:
        """A point of the model, on the real part."""
        x, y, *z = map(float, point)
        return dict(zip("xyz", (x, -y if self.mirrored else y, *z), strict=False))

    def tooth_number(self, place: int) -> int:
        """From 1 at the +x axis, anticlockwise on the real part, of the tooth at this place in the model."""
        return 1 + (-place % self.assembly.copies if self.mirrored else place)

    def section(self, mesh: Mesh, cycle: CyclicSymmetry) -> PlaneSection:
        bodies = {
            name: Region(mesh.regions[name], material.youngs_modulus, material.poissons_ratio)
            for name, material in self.materials.items()
        }
        return PlaneSection(mesh.points, mesh.cells, bodies, cycle)

    def cycle(self, mesh: Mesh) -> CyclicSymmetry:
        if self.assembly.copies == 1:
            return NO_CYCLE
        near, far = ([_outwards(mesh, f"{body}.{cut}") for body in self.materials] for cut in ("near_cut", "far_cut"))
        return CyclicSymmetry(self.assembly.copies, np.concatenate(near), np.concatenate(far))

    def contact_rows(self, mesh: Mesh) -> int:
        pairs = sum(len(mesh.nodes_on(face.name)) // 2 for face in self.assembly.interfaces)
        return pairs * (len(self.assembly.leads) or 1) * (2 if self.friction else 1)

    def outlet(self, section: PlaneSection, mesh: Mesh) -> Floats:
        """The nodal forces with which a unit torque would enter the hub where it leaves."""
        return section.around(mesh.boundaries["rim"]) if self.through_rim else section.twisting("hub")

    def solve(self, mesh: Mesh) -> "Solved":
        """The mesh is that of the assembly's drawing."""
        faces, cycle, sector = self.assembly.interfaces, self.cycle(mesh), mesh
        if not self.assembly.leads:
            runs = [NodePairs(*face.pairs(mesh), likely=face.role != "back") for face in faces]
        else:
            ring, numbers = tiled(mesh, cycle.copies, cycle.near, cycle.far)
            runs = []
            for (tooth, lead), face in itertools.product(enumerate(self.assembly.leads), faces):
                first, second, along, normals, gaps = face.pairs(mesh, lead)
                placed = numbers[tooth, first], numbers[tooth, second], along, images(normals, cycle.copies)[tooth]
                runs.append(NodePairs(*placed, gaps, likely=face.role != "back"))
            mesh, cycle = ring, NO_CYCLE
        section = self.section(mesh, cycle)
        loads = section.twisting("shaft") - self.outlet(section, mesh)
        state = solve_joint(section, runs, loads, self.torque / self.length, self.friction)
        return Solved(self, sector, mesh, section, state)


def _outwards(mesh: Mesh, boundary: str) -> Indices:
    nodes = mesh.nodes_on(boundary)
    return nodes[np.argsort(np.linalg.norm(mesh.points[nodes], axis=1))]


@dataclass(frozen=True)
class Solved:
    joint: Joint
    sector: Mesh
    """Of the drawing. With pitch errors `mesh` is a whole ring of it, and otherwise the same."""
    mesh: Mesh
    section: PlaneSection
    state: JointState

    @property
    def contacts(self) -> list[tuple[Interface, ContactForces]]:
        return list(zip(itertools.cycle(self.joint.assembly.interfaces), self.state.bearings))

    @property
    def copies(self) -> int:
        """How many of the mesh make the whole joint."""
        return self.section.cycle.copies

    def in_role(self, role: str) -> list[tuple[Interface, ContactForces]]:
        return [(face, bearing) for face, bearing in self.contacts if face.role == role]

    def on_hub(self) -> tuple[Floats, Floats]:
        """Places, and the contact's forces there per unit length."""
        nodes, forces = [], []
        for face, bearing in self.contacts:
            if face.bodies[1] == "hub":
                nodes.append(bearing.pairs.second)
                forces.append(bearing.forces)
            elif face.bodies[0] == "hub":
                nodes.append(bearing.pairs.first)
                forces.append(-bearing.forces)
        return self.mesh.points[np.concatenate(nodes)], np.vstack(forces)

    def bursting_stress(self) -> float:
        """The hoop force over the thinnest wall: across the worst of the assembly's cuts, or else the mean round it."""
        joint, (at, forces) = self.joint, self.on_hub()
        if not joint.assembly.cuts:
            return (
                self.copies * float(np.sum(at * forces / np.linalg.norm(at, axis=1)[:, None])) / (math.tau * joint.wall)
            )
        taken = -joint.torque / joint.length * joint.outlet(self.section, self.mesh)
        # Two elements of the rim, which are the hub's largest.
        blur = 2 * math.tau / len(self.mesh.boundaries["rim"])
        blurs = np.repeat([0, blur], [len(at), len(taken)])
        loads = np.vstack([at, self.mesh.points]), np.vstack([forces, taken]), blurs
        mean = mean_cut_force(self.section, "hub", self.state.displacement)
        return float(hoop_forces(np.array(joint.assembly.cuts), mean, *loads).max()) / joint.wall

    def torque_through(self, bearing: ContactForces) -> float:
        return self.joint.length * float(np.sum(turned(self.mesh.points[bearing.pairs.second]) * bearing.forces))

    def mean_pressure(self) -> float:
        """On the driving flank where it is highest."""
        return max(float(bearing.pressing.sum()) / face.length for face, bearing in self.in_role("flank"))

    def free_turn(self, sense: int = 1) -> float:
        return free_turn(self.section, [bearing.pairs for bearing in self.state.bearings], sense)

    def elastic_turn(self) -> float:
        """Beyond the play. Friction can wedge a key before all the play is taken up; its strain then tells the turn."""
        return max(self.state.twist - self.free_turn(), self.state.spring_back)

    def wedged(self) -> bool:
        return bool(self.joint.friction) and self.state.twist - self.free_turn() < 0.99 * self.state.spring_back

    def axial_torques(self) -> dict[str, float]:
        """The most that each part carries along the axis."""
        return {"shaft": self.joint.torque, "hub": 0.0 if self.joint.through_rim else self.joint.torque}

    def shear_lag(self, stiffness: float) -> ShearLag:
        joint = self.joint
        shaft, hub = (joint.materials[n].shear_modulus * self.section.torsion_constant(n) for n in ("shaft", "hub"))
        return ShearLag(joint.length, stiffness / joint.length, shaft, hub, joint.through_rim)

"""What one mesh says of a joint at its loosest: slip, micro-slip and lift-off."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from shaftcheck.analyses.frame.findings import Singularity
from shaftcheck.analyses.press_fit.joint import Interferences
from shaftcheck.analyses.press_fit.meshed import MeshedJoint
from shaftcheck.fem.models.fit import Conditions, FitState
from shaftcheck.geometry.shapes.hub_on_shaft import HubOnShaft

SLIDING_ERROR = 1.5e-3
"""The least share of error in what sliding decides. Its front hops from node to node, so that meshes can agree while
all of them are up to 0.1 % off."""
_BENT_ERROR = 7e-4
"""The same for what the least pressure of a turn decides, which is sought at the nodes only."""


@dataclass
class Readings:
    """The parts of a `Sample`, as they are gathered."""

    values: dict[str, float] = field(default_factory=dict)
    places: dict[str, dict[str, float]] = field(default_factory=dict)
    singular: dict[str, Singularity] = field(default_factory=dict)
    magnitudes: dict[str, float] = field(default_factory=dict)
    errors: dict[str, float] = field(default_factory=dict)


def read_loose(meshed: MeshedJoint, interferences: Interferences, into: Readings) -> None:
    joint, model, values = meshed.joint, meshed.model, into.values
    conditions = joint.in_service(interferences)
    state = meshed.fitted(conditions)
    for seat, pressure in enumerate(meshed.mean_pressures(state)):
        values[joint.pressure_name(seat, "min")] = pressure
    length, doubt = model.seats[0].length_of(state.touching[model.pairs[0]])
    halves = 2 if meshed.layout.half else 1
    values["contact_length"], into.errors["contact_length"] = halves * length, halves * doubt
    into.magnitudes["contact_length"] = meshed.layout.lengths[0]
    weakest = meshed.weakest(interferences)
    if meshed.coefficient:
        forces = meshed.coefficient * model.grip(weakest)
        values["slip_force"], values["slip_torque"] = forces.min(), (forces * meshed.arms(weakest)).min()
        values["slip_torque"] *= _left_by_wedge(meshed, 0.0)
    if joint.loaded:
        _slip(meshed, weakest, into)
    if joint.bent:
        _gaping(meshed, weakest, into)
        for name in values.keys() & {"gaping_moment", "gaping_safety", "slip_safety"}:
            into.errors[name] = _BENT_ERROR * values[name]
    if joint.study.scope == "all" and joint.has_densities and not joint.plastic:
        _lift_off(meshed, conditions, into)
    if joint.detailed and joint.loaded:
        _micro_slip(meshed, weakest, into)


def _lift_off(meshed: MeshedJoint, conditions: Conditions, into: Readings) -> None:
    model = meshed.model
    resting = replace(conditions, speed=0.0)
    state = model.solve(resting) if meshed.joint.contact.axial_friction else meshed.fitted(resting)
    if not meshed.holds(state):
        into.values["lift_off_speed"] = 0.0
    elif (loss := np.max(-model.grip(model.spin_effect(state)) / model.grip(state))) > 0:
        into.values["lift_off_speed"] = loss**-0.5


def _middle(meshed: MeshedJoint) -> dict[str, float]:
    return {"r": float(meshed.radii[0]), "z": meshed.layout.station}


def _left_by_wedge(meshed: MeshedJoint, pull: float) -> float:
    """The share of friction that is left once it holds a hub with no nut on its cone. `pull` is the load's cosine."""
    if meshed.joint.assembly.retained:
        return 1.0
    wedge = meshed.joint.geometry.slope / meshed.coefficient
    return math.sqrt(1 - wedge**2 * (1 - pull**2)) - wedge * pull if wedge < 1 else 0.0


def _gaping(meshed: MeshedJoint, state: FitState, into: Readings) -> None:
    bending, values = meshed.bending, into.values
    values["gaping_moment"] = bending.gaping(state, np.eye(3)[:1])[0]
    values["gaping_safety"], _, pair = bending.gaping(state, bending.loads)
    if values["gaping_safety"]:
        into.places["gaping_safety"] = dict(zip("rz", meshed.mesh.points[meshed.model.facing[pair, 0]], strict=True))
        if meshed.joint.study.scope == "all":
            values["pressure_swing"] = bending.swings(state, bending.loads).max()
            # At a sharp edge it converges slowly, and it matters only beside the pressure itself.
            into.magnitudes["pressure_swing"] = 2 * meshed.mean_pressures(state)[0]


def _slip(meshed: MeshedJoint, state: FitState, into: Readings) -> None:
    joint = meshed.joint
    pull = joint.load.axial_force / math.hypot(joint.torque / meshed.radii[0], joint.load.axial_force)
    safety = meshed.slip_safety(state) * _left_by_wedge(meshed, pull)
    into.values["slip_safety"] = meshed.bending.slip_safety(state, safety) if joint.bent else safety
    if joint.bent or joint.geometry.taper:  # The safety is not in proportion to the length.
        return
    if safety:
        into.values["length_needed"] = meshed.layout.lengths[0] / safety
    else:
        remedy = "no length carries the load without pressure; tighten the fit"
        into.singular["length_needed"] = Singularity(_middle(meshed), remedy)


def _micro_slip(meshed: MeshedJoint, fitted: FitState, into: Readings) -> None:
    joint, model, values = meshed.joint, meshed.model, into.values
    length, safety = meshed.layout.lengths[0], meshed.slip_safety(fitted)
    if joint.torque:
        stuck = meshed.friction.twisted(fitted, joint.torque, None) if safety else None
        values["stuck_stiffness"] = _stiffness(meshed, meshed.friction.twist(stuck)) if stuck else 0.0
    if safety <= 1:
        values |= {"slip_depth": length} | ({"torsional_stiffness": 0.0} if joint.torque else {})
        remedy = "the joint slips as a whole; tighten or lengthen the fit"
        into.singular["max_slip"] = Singularity(_middle(meshed), remedy)
        return
    state = meshed.loaded(fitted)
    sliding = (state.sliding & state.touching)[model.pairs[0]]
    values["slip_depth"], into.errors["slip_depth"] = model.seats[0].length_of(sliding)
    into.magnitudes["slip_depth"] = length
    on_land = np.concatenate([seat.on_land for seat in model.seats])
    slid = np.linalg.norm(state.openings[:, 1:], axis=1) * (on_land & state.touching)
    values["max_slip"] = slid.max()
    if slid.any():
        node = np.concatenate([seat.inner for seat in model.seats])[slid.argmax()]
        into.places["max_slip"] = dict(zip("rz", model.points[node], strict=True))
    # A slip may be next to nothing, so it is judged against the elastic movement around it.
    moved = (state.displacement - fitted.displacement)[model.seats[0].inner]
    into.magnitudes["max_slip"] = float(np.linalg.norm(np.ptp(moved, axis=0)))
    into.errors["max_slip"] = SLIDING_ERROR * values["max_slip"]
    if not sliding.any():  # An edge may still slide, over less than the nodes can show.
        z = model.seats[0].z[model.seats[0].on_land]
        into.errors["slip_depth"] = unseen = max(z[1] - z[0], z[-1] - z[-2]) / 2
        into.errors["max_slip"] += into.magnitudes["max_slip"] * (unseen / length) ** 2
    if joint.torque:
        values["torsional_stiffness"] = stiffness = _stiffness(meshed, meshed.friction.twist(state))
        into.errors["torsional_stiffness"] = SLIDING_ERROR * abs(values["stuck_stiffness"] - stiffness)


def _stiffness(meshed: MeshedJoint, twist: float) -> float:
    """Of the joint alone: the plain torsion of the shaft before the hub's near face is taken out."""
    joint = meshed.joint
    return 1 / (twist / joint.torque - _free_length_over_constant(joint.geometry) / joint.parts["shaft"].shear_modulus)


def _free_length_over_constant(shape: HubOnShaft) -> float:
    pieces = [(shape.overhang, shape.diameter)]
    if shoulder := shape.shoulder:
        pieces.append((shoulder.length or shoulder.diameter, shoulder.diameter))
    return sum(32 * length / (math.pi * (diameter**4 - shape.bore**4)) for length, diameter in pieces)

"""Random press fits."""

import math
from random import Random
from typing import Any

from shaftcheck.benchmarks.error_bars.family import Family, log_uniform

Table = dict[str, Any]

_PEAKS = ("peak_pressure", "hub_peak_stress", "shaft_peak_stress")
_FIT = ("mean_pressure", "mid_pressure", "hub_displacement", "hub_hoop_stress", "shaft_von_mises_stress", *_PEAKS)
_SLIP = ("slip_depth", "max_slip", "torsional_stiffness")
_PLASTIC = ("mean_pressure", "plastic_diameter", "hub_plastic_share", "hub_plastic_safety")
_TAPER = ("mean_pressure", "push_up", "slip_torque", "contact_length", "hub_hoop_stress")
_BENT = ("gaping_safety", "gaping_moment", "pressure_swing", "slip_safety")


def _material(random: Random) -> Table:
    return {
        "youngs_modulus": f"{log_uniform(random, 40, 400)} GPa",
        "poissons_ratio": random.uniform(0.2, 0.38),
        "density": f"{random.uniform(2700, 9000)} kg/m^3",
        "thermal_expansion": f"{random.uniform(8e-6, 24e-6)} 1/K",
    }


def _case(random: Random, thinnest: float, lengths: tuple[float, float]) -> Table:
    size = log_uniform(random, 3, 500)
    geometry = {
        "shape": "hub_on_shaft",
        "diameter": size,
        "bore": size * random.choice([0, 1 - log_uniform(random, thinnest, 0.95)]),
        "hub_diameter": size * (1 + log_uniform(random, thinnest, 6)),
        "length": size * log_uniform(random, *lengths),
        "interference": size * log_uniform(random, 5e-4, 3e-3),
    }
    return {
        "analysis": "press_fit",
        "geometry": geometry,
        "materials": {"shaft": _material(random), "hub": _material(random)},
        "contact": {"friction": random.uniform(0.08, 0.3)},
    }


def _flush(random: Random) -> Table:
    case = _case(random, 0.01, (0.03, 8))
    case["study"] = {"max_unknowns": 600_000}  # A long shaft with a small bore needs more than the default.
    if random.random() < 0.3:
        case["load"] = {"temperature": f"{random.uniform(-5, 45)} degC"}
    if random.random() < 0.15:
        case["load"] = {**case.get("load", {}), "torque": f"{0.2 * _rough_slip_torque(case)} N*mm"}
    if random.random() < 0.2:
        geometry = case["geometry"]
        outside = geometry["diameter"] + random.uniform(0.25, 0.6) * (geometry["hub_diameter"] - geometry["diameter"])
        geometry["sleeve"] = {"diameter": outside, "interference": outside * log_uniform(random, 5e-4, 3e-3)}
        case["materials"]["sleeve"] = _material(random)
    return case


def _overhanging(random: Random) -> Table:
    """A third have sharp edges; the rest are rounded, down to a thousandth of the diameter."""
    case = _case(random, 0.1, (0.2, 3))
    geometry = case["geometry"]
    size, wall = geometry["diameter"], (geometry["hub_diameter"] - geometry["diameter"]) / 2
    geometry["overhang"] = size * log_uniform(random, 0.05, 2)
    if random.random() > 1 / 3:
        geometry["edge_radius"] = log_uniform(random, 1e-3 * size, min(0.8 * wall, 0.3 * geometry["length"]))
    return case


def _shaped(random: Random) -> Table:
    """Flanged, blind, shouldered or grooved, under a torque that the joint can carry."""
    case = _case(random, 0.3, (0.6, 2))
    geometry = case["geometry"]
    size, length, outside = geometry["diameter"], geometry["length"], geometry["hub_diameter"]
    radius = size * log_uniform(random, 0.01, 0.05)
    blind = {"hub_length": length + size, "depth": length + 2 * radius, "fillet": radius}
    features: list[Table] = [
        {"flange": {"diameter": 1.8 * outside, "length": 0.25 * length}, "hub_fillet": radius},
        {"blind": blind, "shaft_end_radius": radius},
        {"shoulder": {"diameter": 1.3 * size, "radius": radius}},
        {"face_groove": {"diameter": 1.1 * size, "width": 0.06 * size, "depth": 0.1 * size}},
    ]
    geometry |= random.choice(features) | {"overhang": size * random.uniform(0.1, 1)}
    geometry["edge_radius"] = random.choice([0, 0.6 * radius])
    case["load"] = {"torque": f"{random.uniform(0.1, 0.7) * _rough_slip_torque(case)} N*mm"}
    return case


def _plastic(random: Random) -> Table:
    """From just beyond first yield to yielded through; some harden, overhang, or go on to be cooled."""
    case = _case(random, 0.25, (0.1, 2))
    geometry, hub = case["geometry"], case["materials"]["hub"]
    geometry["hub_diameter"] = geometry["diameter"] * random.uniform(1.25, 3.2)
    pressure = _rough_pressure(case)
    ratio = geometry["diameter"] / geometry["hub_diameter"]
    hub["yield_strength"] = f"{pressure * math.sqrt(3 + ratio**4) / (1 - ratio**2) / random.uniform(1.1, 2.5)} MPa"
    geometry["overhang"] = geometry["diameter"] * random.choice([0, random.uniform(0.1, 1)])
    if random.random() < 0.3:
        case["hardening"] = {"hub": f"{log_uniform(random, 0.5, 10)} GPa"}
    if random.random() < 0.3:
        case["load"] = {"temperature": f"{random.uniform(-5, 45)} degC"}
    return case | {"model": "elastic-plastic"}


def _tapered(random: Random) -> Table:
    """Half have an error of angle, which may leave a part of the seat open; half are driven up by a nut."""
    case = _case(random, 0.3, (0.4, 1.5))
    geometry, taper = case["geometry"], 1 / random.choice([5, 10, 20, 50])
    size, length = geometry["diameter"], geometry["length"]
    geometry |= {"taper": taper, "overhang": [size * random.choice([0, 1]), 0]}
    if random.random() < 0.5:
        geometry["angle_error"] = math.degrees(geometry["interference"] / length) * random.uniform(-2, 2)
    if random.random() < 0.5:
        case["assembly"] = {"nut_force": f"{0.2 * _rough_pressure(case) * size * length} N"}
        del geometry["interference"]
    return case


def _bent(random: Random) -> Table:
    case = _case(random, 0.2, (0.2, 2))
    geometry, torque = case["geometry"], _rough_slip_torque(case)
    size, length = geometry["diameter"], geometry["length"]
    geometry["overhang"] = size * random.choice([0, 1, 1])
    geometry["edge_radius"] = random.choice([0, 0, 0.02 * size]) * bool(geometry["overhang"])
    moment = _rough_pressure(case) * size * min(length, size) ** 2 / 10
    loads = {"torque": torque / 2, "bending_moment": moment, "through_moment": moment}
    case["load"] = {key: f"{most * random.random()} N*mm" for key, most in loads.items()}
    case["load"]["radial_force"] = f"{moment / length * random.random()} N"
    return case


def _slipping(random: Random) -> Table:
    """Plain hubs, from barely sliding to the brink, under torque and sometimes an axial force."""
    case = _case(random, 0.15, (0.3, 2))
    geometry, torque = case["geometry"], _rough_slip_torque(case) * log_uniform(random, 0.1, 0.9)
    geometry["overhang"] = geometry["diameter"] * random.choice([0, random.uniform(0.1, 1)])
    case["load"] = {"torque": f"{torque} N*mm", "outlet": random.choice(["rim", "far_face", "near_face"])}
    if random.random() < 0.15:
        case["load"]["axial_force"] = f"{torque / geometry['diameter'] * random.uniform(-0.6, 0.6)} N"
    return case


def _rough_pressure(case: Table) -> float:
    geometry = case["geometry"]
    size = geometry["diameter"]
    ratios = {"shaft": geometry["bore"] / size, "hub": size / geometry["hub_diameter"]}
    moduli = {part: 1e3 * float(case["materials"][part]["youngs_modulus"].split()[0]) for part in ratios}
    compliance = size * sum(((1 + q**2) / (1 - q**2) + 0.3) / moduli[part] for part, q in ratios.items())
    return float(geometry["interference"] / compliance)


def _rough_slip_torque(case: Table) -> float:
    size, length = case["geometry"]["diameter"], case["geometry"]["length"]
    return float(case["contact"]["friction"] * _rough_pressure(case) * math.pi * size**2 * length / 2)


def _sharp(case: Table) -> set[str] | None:
    if case["geometry"].get("edge_radius"):
        return set()
    return None if "face_groove" in case["geometry"] else set(_PEAKS)  # The lip under a groove can lift off.


FAMILIES = [
    Family("flush fits", _flush, (*_FIT, "lift_off_speed"), "exact", 150),
    Family("overhanging fits", _overhanging, _FIT, "finer", 30, _sharp, 450_000),
    Family("shaped fits", _shaped, (*_FIT, *_SLIP), "finer", 30, _sharp, 450_000),
    Family(
        "slipping fits", _slipping, (*_SLIP, "stuck_stiffness"), "finer", 50, truth_unknowns=350_000, further_meshes=2
    ),
    Family("plastic fits", _plastic, _PLASTIC, "finer", 50, truth_unknowns=60_000, further_meshes=2),
    Family("taper fits", _tapered, _TAPER, "finer", 150, truth_unknowns=350_000, further_meshes=2),
    Family("bent fits", _bent, _BENT, "finer", 50, truth_unknowns=350_000, further_meshes=2),
]

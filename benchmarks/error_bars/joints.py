"""Random splines and keys in contact."""

import math
from random import Random
from typing import Any

from shaftcheck.benchmarks.error_bars.family import STEEL, Family, log_uniform
from shaftcheck.geometry.plane.teeth import InvoluteFlank, StraightFlank, ToothProfile

_SHARED = (
    "peak_flank_pressure",
    "shaft_root_stress",
    "hub_root_stress",
    "shaft_von_mises_stress",
    "hub_rim_stress",
    "joint_stiffness",
)
_WORST = ("load_factor", "worst_shaft_root_stress", "worst_hub_root_stress", "worst_shaft_von_mises_stress")
_ALONG = ("entry_load_factor", "exit_load_factor", "overall_stiffness")
_HUBS = (STEEL, STEEL, {"youngs_modulus": "70 GPa", "poissons_ratio": 0.33})


def _or_zero(random: Random, chance: float, least: float, most: float) -> float:
    return 0.0 if random.random() < chance else log_uniform(random, least, most)


def _loaded(random: Random, force: float, diameter: float) -> dict[str, Any]:
    """`force` is the one that presses the flanks with 1 MPa."""
    torque = log_uniform(random, 10, 300) * force * diameter / 2
    load = {"torque": f"{torque} N*mm", "outlet": random.choice(["rim", "far end"])}
    return {"material": STEEL, "materials": {"hub": random.choice(_HUBS)}, "load": load}


def spline(random: Random) -> dict[str, Any]:
    size = log_uniform(random, 5, 200)
    if random.random() < 0.6:
        teeth, angle = round(log_uniform(random, 10, 120)), random.choice([30, 37.5])
        module = size / teeth
        minor, major = size - module * random.uniform(1.1, 1.3), size + module * random.uniform(0.8, 0.95)
        width = math.pi * module / 2
        flank: Any = InvoluteFlank(size, angle, width)
        form = {"shape": "involute_spline", "module": module, "pressure_angle": angle}
    else:
        teeth, minor = random.randint(4, 20), size
        major = size * (1 + random.uniform(0.4, 1.4) / teeth)
        width = size * math.sin(math.pi / teeth) * random.uniform(0.35, 0.6)
        flank, form = StraightFlank(width), {"shape": "straight_spline", "tooth_width": width}
    height = (major - minor) / 2
    largest = min(0.9 * ToothProfile(flank, teeth, minor, major).largest_fillet(minor=True), 0.25 * height)
    form |= {"teeth": teeth, "minor_diameter": minor, "major_diameter": major, "length": size}
    form["root_radius"] = _or_zero(random, 0.125, 0.1 * largest, largest)
    form["tip_radius"] = _or_zero(random, 0.3, 0.03 * height, 0.2 * height)
    form["bore"] = random.choice([0, minor * random.uniform(0.2, 0.9)])
    return {
        "analysis": "spline_joint",
        "geometry": form,
        "hub": {"diameter": (major + height) * log_uniform(random, 1.1, 2.5)},
        "contact": {
            "friction": _or_zero(random, 0.4, 0.05, 0.5),
            "backlash": width * _or_zero(random, 0.4, 1e-3, 0.03),
        },
        **_loaded(random, teeth * height * size, size),
    }


def _rough(case: dict[str, Any]) -> dict[str, Any]:
    """The third mesh is already large: stopping there leaves room for a finer one."""
    return {**case, "study": {"accuracy": 0.2, "peak_accuracy": 0.2}}


def _unequal(random: Random) -> dict[str, Any]:
    """Pitch errors from a fraction of the teeth's deflection to many times it. Sharp tips leave room to refine."""
    while (case := spline(random))["geometry"]["teeth"] > 12:
        pass
    form = case["geometry"]
    form["tip_radius"] = 0
    spread = (form["major_diameter"] - form["minor_diameter"]) * log_uniform(random, 1e-4, 5e-3)
    errors = [max(spread * random.random(), 1e-6) for _ in range(form["teeth"])]
    return _rough({**case, "contact": {**case["contact"], "backlash": 2 * spread, "pitch_errors": errors}})


def _along(random: Random) -> dict[str, Any]:
    """Rounded tips or friction would leave no room to refine."""
    case = spline(random)
    case["geometry"] |= {"tip_radius": 0, "length": case["geometry"]["length"] * log_uniform(random, 0.2, 2)}
    return _rough({**case, "model": "3d", "contact": {**case["contact"], "friction": 0}})


def _tilted(random: Random) -> dict[str, Any]:
    """Slopes and crowns from a fraction of the teeth's deflection to many times it; moments to beyond lift-off."""
    while (case := spline(random))["geometry"]["teeth"] > 10:
        pass
    form, torque = case["geometry"], float(case["load"]["torque"].split()[0])
    form["tip_radius"] = 0
    drop = (form["major_diameter"] - form["minor_diameter"]) * log_uniform(random, 2e-4, 5e-3)
    moment = {"bending_moment": f"{torque * log_uniform(random, 0.03, 0.6)} N*mm"}
    load = case["load"] | random.choice([{"misalignment": drop / form["length"]}, moment])
    return _rough({**case, "load": load, "contact": case["contact"] | random.choice([{}, {"crowning": drop}])})


def key(random: Random) -> dict[str, Any]:
    size = log_uniform(random, 5, 200)
    width, depth = size * random.uniform(0.18, 0.3), size * random.uniform(0.1, 0.16)
    seat = {"shape": "keyed_shaft", "diameter": size, "keyseat_width": width, "keyseat_depth": depth, "length": size}
    seat["fillet_radius"] = depth * _or_zero(random, 0.125, 0.02, 0.15)
    seat["keyseats"] = random.choice([1, 1, 1, 2])
    seat["bore"] = random.choice([0, (size - 2 * depth) * random.uniform(0.2, 0.8)])
    contact = {
        "friction": _or_zero(random, 0.4, 0.05, 0.5),
        "backlash": depth * _or_zero(random, 0.5, 1e-3, 0.015),
        "bore_clearance": depth * _or_zero(random, 0.5, 1e-3, 0.015),
        "edge_radius": depth * _or_zero(random, 0.3, 0.02, 0.1),
    }
    tables = {"key": {"height": depth * random.uniform(1.6, 2)}, "hub": {"diameter": size * random.uniform(1.5, 2.5)}}
    loads = _loaded(random, 0.4 * depth * size, size)
    return _rough({"analysis": "key_joint", "geometry": seat, "contact": contact, **tables, **loads})


def _sharp(case: dict[str, Any]) -> set[str]:
    geometry = case["geometry"]
    sharp = set() if geometry.get("tip_radius") or case["contact"].get("edge_radius") else {"peak_flank_pressure"}
    if 0 in (geometry.get("root_radius"), geometry.get("fillet_radius")):
        sharp |= {"shaft_root_stress", "hub_root_stress", "shaft_von_mises_stress", *_WORST[1:]}
    return sharp


FAMILIES = [
    Family("spline joints", spline, (*_SHARED, "flank_force", *_WORST), "finer", 30, _sharp, 600_000, 2),
    Family("key joints", key, (*_SHARED, "key_force", "hub_bursting_stress"), "finer", 30, _sharp, 600_000, 2),
    Family("pitch errors", _unequal, (*_SHARED, "tooth_load_factor"), "finer", 30, _sharp, 600_000, 2),
    Family("splines in 3-D", _along, (*_ALONG, *_WORST), "finer", 30, _sharp, 1_000_000, 2),
    Family("tilted splines", _tilted, (*_WORST, "misalignment_moment"), "finer", 30, _sharp, 1_000_000, 2),
]

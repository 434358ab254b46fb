"""Random sections in torsion."""

import math
from collections.abc import Callable
from random import Random
from typing import Any

from shaftcheck.benchmarks.error_bars.family import STEEL, Family, log_uniform
from shaftcheck.geometry.plane.teeth import InvoluteFlank, StraightFlank, ToothProfile

QUANTITIES = ("torsion_constant", "max_shear_stress")
Geometry = dict[str, Any]


def _grooved(random: Random, size: float) -> Geometry:
    return {"shape": "grooved_shaft", "diameter": size, "groove_radius": size * log_uniform(random, 2e-5, 0.74)}


def _ellipse(random: Random, size: float) -> Geometry:
    bore_ratio = random.choice([0, random.uniform(0.05, 0.98)])
    return {"shape": "ellipse", "width": size, "height": size * log_uniform(random, 0.02, 50), "bore_ratio": bore_ratio}


def _rectangle(random: Random, size: float) -> Geometry:
    return {"shape": "rectangle", "width": size, "height": size * log_uniform(random, 0.01, 100)}


def _tube(random: Random, size: float) -> Geometry:
    return {"shape": "round_shaft", "diameter": size, "bore": size * (1 - log_uniform(random, 1e-3, 0.99))}


def _fillet(random: Random, size: float, largest: float) -> float:
    """One in eight is sharp; the rest run down to the smallest that can be meshed."""
    return 0.0 if random.random() < 0.125 else log_uniform(random, 1.1e-5 * size, 0.99 * largest)


def _keyed(random: Random, size: float) -> Geometry:
    width, depth = size * random.uniform(0.1, 0.33), size * random.uniform(0.06, 0.18)
    wall = depth - (size - math.sqrt(size**2 - width**2)) / 2
    seat = {"diameter": size, "keyseat_width": width, "keyseat_depth": depth, "keyseats": random.randint(1, 4)}
    seat["fillet_radius"] = _fillet(random, size, min(width / 2, wall))
    if random.random() < 0.3:
        return {"shape": "keyed_hub", "hub_diameter": size * random.uniform(1.45, 2.5), **seat}
    return {"shape": "keyed_shaft", "bore": random.choice([0, (size - 2 * depth) * random.uniform(0.2, 0.95)]), **seat}


def _spline(random: Random, size: float) -> Geometry:
    hub = random.random() < 0.3
    if random.random() < 0.6:
        teeth, angle = round(log_uniform(random, 6, 120)), random.choice([20, 30, 37.5])
        module, kind = size / teeth, "involute"
        minor, major = size - module * random.uniform(1, 1.4), size + module * random.uniform(0.8, 1)
        flank: Any = InvoluteFlank(size, angle, math.pi * module / 2)
        form = {"module": module, "pressure_angle": angle}
    else:
        teeth, kind, minor, major = random.randint(4, 20), "straight", size, size * random.uniform(1.05, 1.3)
        flank = StraightFlank(size * math.sin(math.pi / teeth) * random.uniform(0.3, 0.7))
        form = {"space_width" if hub else "tooth_width": flank.width}
    fillet = _fillet(random, major, ToothProfile(flank, teeth, minor, major).largest_fillet(minor=not hub))
    form |= {"teeth": teeth, "minor_diameter": minor, "major_diameter": major, "root_radius": fillet}
    if hub:
        return {"shape": f"{kind}_hub", "hub_diameter": major * random.uniform(1.03, 2), **form}
    return {"shape": f"{kind}_spline", "bore": random.choice([0, minor * random.uniform(0.2, 0.97)]), **form}


def _twisted(geometry: Callable[[Random, float], Geometry]) -> Callable[[Random], dict[str, Any]]:
    def draw(random: Random) -> dict[str, Any]:
        shape = geometry(random, log_uniform(random, 1, 1000))
        return {"analysis": "torsion", "geometry": shape, "material": STEEL, "load": {"torque": "100 N*m"}}

    return draw


def _sharp(case: dict[str, Any]) -> set[str]:
    geometry = case["geometry"]
    return {"max_shear_stress"} if 0 in (geometry.get("fillet_radius"), geometry.get("root_radius")) else set()


FAMILIES = [
    Family("grooved shafts", _twisted(_grooved), QUANTITIES, "exact", 150),
    Family("ellipses", _twisted(_ellipse), QUANTITIES, "exact", 150),
    Family("rectangles", _twisted(_rectangle), QUANTITIES, "exact", 150),
    Family("tubes", _twisted(_tube), QUANTITIES, "exact", 150),
    Family("keys", _twisted(_keyed), QUANTITIES, "finer", 50, _sharp),
    Family("splines", _twisted(_spline), QUANTITIES, "finer", 150, _sharp),
]

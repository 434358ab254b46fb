"""Random shafts, tubes and laminates that buckle."""

from random import Random
from typing import Any

from shaftcheck.benchmarks.error_bars.family import STEEL, Family, log_uniform

_ENDS = ("clamped", "pinned", "clamped-pinned", "clamped-free")
_PLIES = ("carbon-epoxy", "standard-carbon-epoxy", "glass-epoxy", "aramid-epoxy")


def _loaded(random: Random, geometry: dict[str, Any], size: float) -> dict[str, Any]:
    """Torque, compression or both, at stresses of a like size."""
    torque, force = {"torque": f"{random.choice([1, -1]) * size**3} N*mm"}, {"compression": f"{3 * size**2} N"}
    load = random.choice([torque, torque, force, torque | force])
    return {"analysis": "buckling", "geometry": geometry, "supports": {"ends": random.choice(_ENDS)}, "load": load}


def _metal(random: Random) -> dict[str, Any]:
    size, kind = log_uniform(random, 5, 500), random.random()
    geometry: dict[str, Any] = {"shape": "round_shaft", "diameter": size}
    if kind < 0.2:
        geometry["length"] = size * log_uniform(random, 12, 1000)
    elif kind < 0.75:
        wall = log_uniform(random, 1e-3, 0.15)
        geometry |= {"bore": size * (1 - 2 * wall), "length": size * wall**0.5 * log_uniform(random, 5, 500)}
    else:
        bore = random.choice([0, size * random.uniform(0.3, 0.9)])
        segments = [
            {"length": size * log_uniform(random, 3, 30), "diameter": size * random.uniform(1, 1.6), "bore": bore}
            for _ in range(random.randint(2, 3))
        ]
        geometry = {"shape": "stepped_shaft", "segments": segments}
    return {**_loaded(random, geometry, size), "material": STEEL}


def _laminate(random: Random) -> dict[str, Any]:
    size, plies = log_uniform(random, 20, 300), round(log_uniform(random, 2, 40))
    wall = log_uniform(random, 3e-3, 0.06)
    layup = [
        {
            "angle": random.choice([0, 90, 45, -45, random.randint(-89, 89)]),
            "material": random.choice(["", "", *_PLIES]),
        }
        for _ in range(plies)
    ]
    geometry = {"shape": "laminated_tube", "bore": size, "ply_thickness": size * wall / plies, "layup": layup}
    geometry["length"] = size * wall**0.5 * log_uniform(random, 10, 500)
    case = {**_loaded(random, geometry, size), "material": random.choice(_PLIES), "compare_orders": False}
    if random.random() < 0.25:
        geometry["liner_thickness"] = size * wall * random.uniform(0.1, 0.8)
        case["liner"] = "aluminium 6061-T6"
    return case


FAMILIES = [
    Family("buckling", _metal, ("load_factor",), "finer", 50),
    Family("laminates", _laminate, ("load_factor", "bending_rigidity", "tsai_wu_safety"), "finer", 30),
]

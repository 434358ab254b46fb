"""Random rotors, shoulders and grooves."""

import math
from random import Random
from typing import Any

from shaftcheck.benchmarks.error_bars.family import STEEL, Family, log_uniform

FREQUENCIES = (
    "first_frequency",
    "third_frequency",
    "critical_speed",
    "third_critical_speed",
    "second_forward_frequency",
    "second_torsional_frequency",
)
FACTORS = ("kt_tension", "kt_bending", "kt_torsion")
_ENDS = ("pinned", "clamped", "free", "clamped-free", "clamped-pinned", "pinned-free")
_WAVE_SPEED = 5.1e6
"""Of steel, in mm/s."""


def _segment(random: Random, length: float, diameter: float, hollow: float) -> dict[str, float]:
    return {"length": length, "diameter": diameter, "bore": random.choice([0, hollow])}


def _rotor(random: Random) -> dict[str, Any]:
    """From a stub to a wire; half are uniform, and half carry discs or sit on bearings."""
    size = log_uniform(random, 2, 500)
    length = size * log_uniform(random, 2, 500)
    geometry = {"shape": "round_shaft", **_segment(random, length, size, size * (1 - log_uniform(random, 2e-3, 0.9)))}
    if random.random() < 0.5:
        shares = [log_uniform(random, 0.01, 1) for _ in range(random.randint(2, 8))]
        segments = [
            _segment(random, length * share / sum(shares), size * log_uniform(random, 0.5, 2), 0.45 * size)
            for share in shares
        ]
        geometry = {"shape": "stepped_shaft", "segments": segments}
    case: dict[str, Any] = {
        "analysis": "whirl",
        "geometry": geometry,
        "material": STEEL,
        "supports": {"ends": random.choice(_ENDS)},
    }
    if random.random() < 0.5:
        stiffness, mass = 5e5 * size**4 / length**3, 6e-6 * size**2 * length
        case["bearings"] = [
            {"position": random.uniform(0, length), "stiffness": f"{stiffness * log_uniform(random, 0.01, 1e4)} N/mm"}
            for _ in range(random.randint(0, 4))
        ]
        weights = [mass * log_uniform(random, 0.01, 100) for _ in range(random.randint(0, 4))]
        case["discs"] = [
            {
                "position": random.uniform(0, length),
                "mass": f"{weight} kg",
                "polar_inertia": f"{weight * (size * log_uniform(random, 0.5, 10)) ** 2} kg*mm^2",
            }
            for weight in weights
        ]
    slow = math.pi**2 * _WAVE_SPEED * size / (4 * length**2) * log_uniform(random, 0.01, 0.5)
    return {**case, "load": {"speed": f"{slow} rad/s"}}


def _notch(random: Random) -> dict[str, Any]:
    """One in eight is sharp; the rest have radii from the smallest that can be meshed to far beyond the depth."""
    major = log_uniform(random, 2, 1000)
    minor = major / (1 + log_uniform(random, 0.005, 5))
    radius = 0.0 if random.random() < 0.125 else major * log_uniform(random, 1.1e-5, 2)
    bore = random.choice([0, minor * random.uniform(0.1, 0.97)])
    groove = {"diameter": major, "groove_diameter": minor}
    width = 2 * radius + major * log_uniform(random, 0.002, 1)
    geometry = random.choice(
        [
            {"shape": "shouldered_shaft", "diameter": minor, "shoulder_diameter": major, "fillet_radius": radius},
            {"shape": "u_grooved_shaft", **groove, "groove_radius": radius},
            {"shape": "ring_grooved_shaft", **groove, "groove_width": width, "fillet_radius": radius},
        ]
    )
    return {"analysis": "notch", "geometry": {**geometry, "bore": bore}, "material": STEEL}


def _sharp(case: dict[str, Any]) -> set[str]:
    geometry = case["geometry"]
    return set(FACTORS) if 0 in (geometry.get("fillet_radius"), geometry.get("groove_radius")) else set()


def _whole_shaft(random: Random) -> dict[str, Any]:
    """Two steps from almost touching to far apart, with fillets or undercuts, on cones, bores and sprung bearings."""
    size = log_uniform(random, 8, 200)
    bore, sizes = (
        random.choice([0, size * random.uniform(0.1, 0.7)]),
        [size * log_uniform(random, 1, 1.8) for _ in "abc"],
    )
    lengths = [size * log_uniform(random, least, 4) for least in (1.5, 0.25, 1.5)]
    segments: list[dict[str, Any]] = [
        {"length": a, "diameter": b, "bore": bore} for a, b in zip(lengths, sizes, strict=True)
    ]
    for segment in segments[1:]:
        undercut = segment is segments[2] and size > 25 and random.random() < 0.25
        segment |= {"undercut": "E"} if undercut else {"fillet": size * log_uniform(random, 0.004, 0.1)}
    segments[0] |= random.choice([{}, {"diameter": 1.3 * sizes[0], "end_diameter": sizes[0], "length": 3 * size}])
    length = sum(segment["length"] for segment in segments)
    places = [0, length, random.uniform(0.2, 0.8) * length][: random.randint(2, 3)]
    stiffness = [{"stiffness": f"{size * log_uniform(random, 100, 1e5)} N/mm"}, {}]
    return {
        "analysis": "shaft",
        "geometry": {"shape": "stepped_shaft", "segments": segments},
        "material": STEEL | {"yield_strength": "650 MPa", "tensile_strength": "900 MPa"},
        "bearings": [{"position": z, **random.choice(stiffness)} for z in places],
        "loads": [{"position": random.uniform(0.05, 0.95) * length, "force_y": f"{size**2} N"}],
    }


_OF_A_WHOLE_SHAFT = (*(f"shoulder_{n}_{kt}" for n in (1, 2) for kt in FACTORS[1:]), "shoulder_2_fatigue_safety")
FAMILIES = [
    Family("Timoshenko beams", _rotor, FREQUENCIES, "exact", 150),
    Family("shoulders and grooves", _notch, FACTORS, "finer", 30, _sharp),
    Family("whole shafts", _whole_shaft, _OF_A_WHOLE_SHAFT, "finer", 30, further_meshes=2),
]

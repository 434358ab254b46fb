"""Random spur gears, with and without undercut."""

import contextlib
from random import Random
from typing import Any

from shaftcheck.analyses.frame.reading import parse_case
from shaftcheck.benchmarks.error_bars.family import STEEL, Family, log_uniform
from shaftcheck.core.errors import InputError


def _gear(random: Random) -> dict[str, Any]:
    """Draws until a rack can cut it, and its mate can drive it."""
    while True:
        teeth, module = round(log_uniform(random, 7, 300)), log_uniform(random, 0.3, 20)
        geometry = {
            "shape": "spur_gear",
            "teeth": teeth,
            "module": module,
            "face_width": 10 * module,
            "pressure_angle": random.uniform(12, 32),
            "profile_shift": random.uniform(-0.6, 1.2),
            "dedendum": random.uniform(1.05, 1.6),
            "cutter_radius": log_uniform(random, 0.02, 0.45),
            **random.choice([{}, {"bore": module * teeth * random.uniform(0.05, 0.95)}]),
        }
        mate = random.choice([{}, {"mate": {"teeth": round(log_uniform(random, 12, 200))}}])
        case = {"analysis": "gear_tooth", "geometry": geometry, "material": STEEL, "load": {"torque": "10 N*m"}, **mate}
        with contextlib.suppress(InputError):
            parse_case(case)
            return case


FAMILIES = [Family("gear teeth", _gear, ("root_stress", "root_compression"), "finer", 30)]

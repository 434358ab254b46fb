"""Solids: bars and grooved prisms with exact answers; cross holes and modes against a far finer mesh;
and sharp edges that were given a radius, against the same part filleted for real.
"""

import atexit
import functools
import tempfile
from pathlib import Path
from random import Random
from typing import Any

from shaftcheck.benchmarks.error_bars.family import STEEL, Family, log_uniform
from shaftcheck.geometry.shapes.stepped_shaft import SteppedShaft
from shaftcheck.geometry.solid import SolidShape
from shaftcheck.geometry.volume.exporting import step_text

_TORQUE = {"torque": "100 N*m"}
_LOADS = _TORQUE, {"bending_moment": "100 N*m"}, {"axial_force": "10 kN"}


def _case(geometry: dict[str, Any], load: dict[str, str], peak_accuracy: float) -> dict[str, Any]:
    study = {"accuracy": 0.005, "peak_accuracy": peak_accuracy, "max_unknowns": 150_000}
    return {"analysis": "solid", "geometry": geometry, "material": STEEL, "load": load, "study": study}


def _bar(random: Random) -> dict[str, Any]:
    diameter = log_uniform(random, 5, 200)
    bore = random.choice([0, diameter * random.uniform(0.1, 0.95)])
    geometry = {"shape": "round_shaft", "diameter": diameter, "bore": bore, "length": diameter * random.uniform(0.3, 2)}
    loads = {**_TORQUE, "bending_moment": "100 N*m", "axial_force": f"{400 / diameter:g} kN"}
    return _case(geometry, dict(random.sample(sorted(loads.items()), random.randint(1, 3))), 0.005)


def _grooved(random: Random) -> dict[str, Any]:
    radius = log_uniform(random, 0.5, 12)
    geometry = {
        "shape": "grooved_shaft",
        "diameter": 40,
        "groove_radius": radius,
        "length": radius * random.uniform(1, 4),
    }
    return _case(geometry, _TORQUE, 0.03)


def _cross_hole(random: Random) -> dict[str, Any]:
    sizes = {"hole_diameter": log_uniform(random, 1.5, 12), "bore": random.choice([0, random.uniform(14, 25)])}
    load = random.choice(_LOADS)
    return _case({"shape": "cross_hole_shaft", "diameter": 30, "length": 60, **sizes}, load, 0.05)


def _ringing(random: Random) -> dict[str, Any]:
    """Stubs and rings, whose modes no beam has."""
    geometry = {"shape": "round_shaft", "diameter": 40, "length": log_uniform(random, 10, 200)}
    geometry["bore"] = random.choice([0, random.uniform(8, 34)])
    vibration = {"modes": 4, "ends": random.choice(["free", "clamped-free", "clamped"])}
    return {
        "analysis": "solid",
        "geometry": geometry,
        "material": STEEL,
        "vibration": vibration,
        "study": {"accuracy": 0.01},
    }


_filleted: dict[str, dict[str, Any]] = {}
"""For each file that was written, the geometry that it stands for."""


def step_file(shape: SolidShape, path: Path) -> str:
    path.write_text(step_text(shape, ""))
    return str(path)


@functools.cache
def _folder() -> Path:
    folder = tempfile.TemporaryDirectory()
    atexit.register(folder.cleanup)
    return Path(folder.name)


def _left_sharp(shaft: SteppedShaft, radius: float, load: dict[str, str], real: dict[str, Any]) -> dict[str, Any]:
    path = step_file(shaft, _folder() / f"part-{len(_filleted)}.step")
    _filleted[path] = real
    geometry = {"shape": "file", "path": path, "sharp_radius": radius}
    return {"analysis": "solid", "geometry": geometry, "material": STEEL, "load": load}


def _sharp_shoulder(random: Random) -> dict[str, Any]:
    """Its twin is solved on the r-z profile."""
    large, radius, bore = random.uniform(23, 40), log_uniform(random, 0.05, 1.2), random.choice([0, 0, 12])
    segments = [{"length": 50, "diameter": 20, "bore": bore}, {"length": 70, "diameter": large, "bore": bore}]
    real = {"shape": "shouldered_shaft", "diameter": 20, "shoulder_diameter": large, "fillet_radius": radius}
    twin = {"analysis": "notch", "geometry": {**real, "bore": bore}, "study": {"peak_accuracy": 0.002}}
    return _left_sharp(SteppedShaft.model_validate({"segments": segments}), radius, random.choice(_LOADS), twin)


def _sharp_cut(random: Random) -> dict[str, Any]:
    """A keyseat or two flats. Its twin has the kernel's fillets, and is solved in 3-D to half the uncertainty."""
    cut = random.choice([{"kind": "keyseat", "width": 8}, {"kind": "flat", "count": 2}])
    cut |= {"position": 30, "length": random.uniform(10, 20), "depth": random.uniform(3, 5)}
    radius, segments = log_uniform(random, 0.3, 1), [{"length": 60, "diameter": 30}]
    real = {"shape": "stepped_shaft", "segments": segments, "features": [{**cut, "radius": radius}]}
    twin = {"analysis": "solid", "geometry": real, "study": {"peak_accuracy": 0.0101}}
    sharp = SteppedShaft.model_validate({"segments": segments, "features": [{**cut, "radius": 0}]})
    return _left_sharp(sharp, radius, random.choice(_LOADS), twin)


def _filleted_twin(case: dict[str, Any]) -> dict[str, Any]:
    return {**case, **_filleted[case["geometry"]["path"]]}


def _tight_keyseat(random: Random) -> dict[str, Any]:
    """Its fillets are resolved at the hot spots alone."""
    geometry = {"shape": "end_milled_shaft", "diameter": 30, "length": 70, "keyseat_length": random.uniform(12, 30)}
    geometry["fillet_radius"] = log_uniform(random, 0.08, 0.3)
    return {"analysis": "solid", "geometry": geometry, "material": STEEL, "load": random.choice(_LOADS)}


_PEAK = ("max_von_mises_stress",)
_STIFFNESSES = ("torsional_stiffness", "bending_stiffness", "axial_stiffness")
FAMILIES = (
    Family("solid bar", _bar, ("max_von_mises_stress", "volume", "polar_inertia", *_STIFFNESSES), "exact", 50),
    Family("solid grooved shaft", _grooved, ("max_shear_stress", "torsional_stiffness"), "exact", 50),
    Family(
        "solid cross hole",
        _cross_hole,
        ("max_von_mises_stress", "max_principal_stress", *_STIFFNESSES),
        "finer",
        30,
        further_meshes=2,
    ),
    Family("solid sharp shoulder", _sharp_shoulder, _PEAK, "twin", 30, twin=_filleted_twin),
    Family("solid sharp cut", _sharp_cut, _PEAK, "twin", 30, twin=_filleted_twin),
    Family(
        "solid hot spots",
        _tight_keyseat,
        (*_PEAK, *_STIFFNESSES),
        "finer",
        30,
        truth_unknowns=1_500_000,
        further_meshes=2,
    ),
    Family(
        "solid modes",
        _ringing,
        ("natural_frequency_1", "natural_frequency_3", "natural_frequency_4"),
        "finer",
        30,
        truth_unknowns=350_000,
        further_meshes=2,
    ),
)

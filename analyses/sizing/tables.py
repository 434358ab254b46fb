"""The tables of a sizing case that every method reads."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from shaftcheck.analyses.frame.loads import SectionLoad
from shaftcheck.core.parameters import Dimension, Length, LengthOrZero, Parameters, plain_key, require
from shaftcheck.core.units import Stress
from shaftcheck.geometry.tube import Tube

LOADS = ("bending", "torsion", "tension")
LARGEST_BORE_RATIO = 0.999
_CYCLES = {"steady": 1.0, "repeated": 0.0, "reversed": -1.0}


def _cycle(given: object) -> object:
    if isinstance(given, str) and given.strip()[:1].isalpha():
        if plain_key(given) not in _CYCLES:
            raise ValueError(f"unknown cycle '{given}'; choose from {', '.join(_CYCLES)}, or give least over peak")
        return _CYCLES[plain_key(given)]
    return given


AnySpelling = BeforeValidator(lambda word: plain_key(word) if isinstance(word, str) else word)
Cycle = Annotated[float, Field(ge=-1, le=1), Dimension("number"), BeforeValidator(_cycle)]
Raising = Annotated[float, Field(ge=1, le=1000), Dimension("number")]
Sensitivity = Annotated[float, Field(ge=0, le=1), Dimension("number")]
Criterion = Literal[
    "goodman", "goodman_shear", "gerber", "soderberg", "asme_elliptic", "din743", "as1403", "yield", "shear"
]
Source = Literal["typed", "handbook", "fe"]
Estimate = Literal[
    "sharp_shoulder",
    "rounded_shoulder",
    "end_milled_keyseat",
    "sled_runner_keyseat",
    "ring_groove",
    "keyseat",
    "press_fit",
    "straight_spline",
    "involute_spline",
    "serration",
    "thread",
]
Cycles = Annotated[float, Field(gt=0, le=1e15), Dimension("number")]
Duration = Annotated[float, Field(gt=0, le=1e12), Dimension("life")]
Distance = Annotated[float, Field(gt=0, le=1e16), Dimension("distance")]


class CyclicLoad(SectionLoad):
    """The peak of each load at the section, and how it varies."""

    bending_cycle: Cycle = -1.0
    """"reversed", as in a turning shaft; "repeated", from zero to the peak; "steady"; or least over peak."""
    torque_cycle: Cycle = 1.0
    """The same for the torque; by default "steady"."""
    axial_cycle: Cycle = 1.0
    """The same for the axial force; by default "steady"."""
    peak_factor: Annotated[float, Field(ge=1, le=100), Dimension("number")] = 1.0
    """A rare overload, as a multiple of the loads. It counts against yield and other static limits, not fatigue."""

    @property
    def acting(self) -> bool:
        return bool(self.bending_moment or self.applied_torque or self.axial_force)


class Shaft(Tube):
    """The section, unless [geometry] draws it."""

    diameter: Length | None = None
    """At the notch. Leave it out to find the least one."""
    bore: LengthOrZero | None = None
    """Of a hollow shaft whose diameter is given."""
    bore_ratio: Annotated[float, Field(ge=0, le=LARGEST_BORE_RATIO), Dimension("number")] | None = None
    """Bore over diameter, in place of `bore`."""
    length: Length | None = None
    """For the mass."""

    def check(self) -> None:
        if self.bore:
            require(self.bore_ratio is None, "bore_ratio", "repeats bore; keep one")
            require(bool(self.diameter), "bore", "needs a diameter; to size a hollow shaft, give bore_ratio instead")
            widest = LARGEST_BORE_RATIO * (self.diameter or 0.0)
            require(self.bore <= widest, "bore", f"leaves no wall; give at most {widest:.6g} mm")


class Design(Parameters):
    """What the shaft is judged by."""

    criterion: Annotated[Criterion, AnySpelling] = "goodman"
    """First-cycle yield is checked beside any of them. "yield" and "shear" are static."""
    safety_factor: Annotated[float, Field(ge=0.1, le=100), Dimension("number")] | None = None
    """The one wanted; with it the least diameter is found, and a given shaft that falls short of it fails."""
    shear_strength: Stress | None = None
    """For the criterion "shear"."""

    def cautions(self) -> Iterator[tuple[str, str]]:
        if self.safety_factor and self.safety_factor < 1:
            yield "safety_factor", "is under 1, so a shaft of the least diameter is expected to fail"


class Notch(Parameters):
    """The stress concentration, and how much of it the material feels."""

    source: Annotated[Source, AnySpelling] | None = None
    """Which factors decide; by default the typed ones, else FE of [geometry], else the handbook's."""
    kt_bending: Raising | None = None
    """Elastic factor in bending."""
    kt_torsion: Raising | None = None
    """Elastic factor in torsion."""
    kt_tension: Raising | None = None
    """Elastic factor under axial force."""
    kf_bending: Raising | None = None
    """Fatigue factor, in place of `kt_bending`."""
    kf_torsion: Raising | None = None
    """Fatigue factor, in place of `kt_torsion`."""
    kf_tension: Raising | None = None
    """Fatigue factor, in place of `kt_tension`."""
    estimate: Annotated[Estimate, AnySpelling] | None = None
    """Takes the published factors for this kind of notch, without its dimensions."""
    radius: Length | None = None
    """At the root of the notch, for the sensitivity, unless [geometry] draws it."""
    q_bending: Sensitivity | None = None
    """Notch sensitivity in bending and tension; by default Neuber's for steel of known radius, otherwise 1."""
    q_torsion: Sensitivity | None = None
    """Notch sensitivity in torsion."""

    def check(self) -> None:
        for load in LOADS:
            both = getattr(self, f"kt_{load}") and getattr(self, f"kf_{load}")
            require(not both, f"kf_{load}", f"is given as well as kt_{load}; keep one of them")


class Life(Parameters):
    """The life that is wanted, in one of four ways. Without it, one load must last for ever and a spectrum once."""

    cycles: Annotated[Cycles, Field(ge=1)] | None = None
    duration: Duration | None = None
    """As "200 h"."""
    distance: Distance | None = None
    """As "1500 km"."""
    repeats: Cycles | None = None
    """Of the whole spectrum."""
    wheel_radius: Length | None = None
    """Turns distance into turns of the shaft. Divide it by the ratio of any gears between the two."""
    allowed_damage: Annotated[float, Field(ge=0.01, le=1), Dimension("number")] | None = None
    """Miner's sum at the end of life; by default 1, and 0.3 for a spectrum by DIN 743."""

    @property
    def wanted(self) -> bool:
        return bool(self.cycles or self.duration or self.distance or self.repeats)

    @property
    def turn_distance(self) -> float:
        return math.tau * (self.wheel_radius or 0.0)

    def check(self) -> None:
        given = [key for key in ("cycles", "duration", "distance", "repeats") if getattr(self, key)]
        if len(given) > 1:
            require(False, given[1], f"is given as well as {given[0]}; keep one")

"""The tables of a whole shaft, apart from its gears, pulleys and loads."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field
from pydantic.json_schema import SkipJsonSchema

from shaftcheck.analyses.bearing import BearingRatings
from shaftcheck.analyses.frame.statements import PlainKeys
from shaftcheck.analyses.frame.supports import Bearing
from shaftcheck.analyses.shaft.drives import SignedPower
from shaftcheck.analyses.sizing import Block, CyclicLoad
from shaftcheck.core.kinds import show
from shaftcheck.core.materials import Material
from shaftcheck.core.parameters import (
    Angle,
    AnyCase,
    Dimension,
    Length,
    Number,
    Parameters,
    Position,
    Positive,
    plain_word,
    require,
)
from shaftcheck.core.units import Force, Speed, Torque
from shaftcheck.core.value import Value

_DIRECTIONS = {"-y": -1j, "+y": 1j, "-x": -1, "+x": 1, "-z": 0, "+z": 0}
_STANDARD_GRAVITY = Value(9.80665, "m/s^2")


class BeamSettings(Parameters):
    """The beam model."""

    shear: bool = True
    """false leaves out shear deformation, as Euler-Bernoulli theory and most textbooks do."""
    gravity: Annotated[float, Field(ge=0, le=1e7), Dimension("acceleration")] = 0.0
    """Such as "9.81 m/s^2", or true. Without it nothing has weight."""
    down: Annotated[Literal["-y", "+y", "-x", "+x", "-z", "+z"], AnyCase] = "-y"
    """The direction of gravity."""

    @classmethod
    def prepare(cls, table: Any) -> Any:
        given = plain_word(table.get("gravity")) if isinstance(table, Mapping) else None
        if isinstance(given, bool):
            return {**table, "gravity": _STANDARD_GRAVITY * given}
        return {"down": given, **table, "gravity": _STANDARD_GRAVITY} if str(given) in _DIRECTIONS else table

    def check(self) -> None:
        require(bool(self.gravity) or "down" not in self.model_fields_set, "down", "needs gravity; add it")

    @property
    def across(self) -> complex:
        """Gravity as x + i y."""
        return self.gravity * _DIRECTIONS[self.down]

    @property
    def along(self) -> float:
        return self.gravity * {"+z": 1, "-z": -1}.get(self.down, 0)


class ShaftBearing(BearingRatings, Bearing):
    """A support, and for its life and its slope the bearing that stands there."""

    locating: Annotated[Literal["+z", "-z"], AnyCase] | bool = False
    """true if it takes the axial load; "+z" or "-z" if it stops the shaft from moving that way only."""
    life: Annotated[float, Field(gt=0), Dimension("life")] | None = None
    """The one wanted, such as "12000 h"; by default life.duration."""
    reliability: Annotated[Number, Field(ge=0.9, le=0.9995)] = 0.9
    """The share of bearings that reach the life."""
    max_slope: Annotated[Angle, Field(gt=0)] | None = None
    """Your maker's limit, such as "0.002 rad"; by default the most that is usual for its kind."""

    @property
    def rated(self) -> bool:
        return bool(self.dynamic_rating or self.static_rating)

    def check(self) -> None:
        BearingRatings.check(self)
        require(not self.life or bool(self.dynamic_rating), "life", "needs a designation or a dynamic_rating; add one")

    def cautions(self) -> Iterator[tuple[str, str]]:
        yield from Bearing.cautions(self)
        if self.max_slope and self.max_slope < 0.01:
            yield "max_slope", f"is only {show(self.max_slope, 'angle')}; a bare number is in degrees, not radians"


class Hub(Parameters):
    """What sits on the shaft. It passes on the loads that act within its length."""

    name: str = ""
    """It may be that of the gear or pulley whose hub it is."""
    position: Position
    """Of its middle, from z = 0."""
    length: Length
    diameter: Length
    """Outside."""
    material: Material | None = None
    """By default the shaft's."""
    fit: str = ""
    """An ISO fit, such as "H7/s6"."""
    interference: Length | tuple[Length, Length] | None = None
    """On the diameter, in place of `fit`: one value, or [least, greatest]."""
    taper: str | float = ""
    """Such as "1:10"; by default that of the cone on which it sits."""
    push_up: Length | None = None
    """How far it is driven up that cone."""
    friction: Annotated[Number, Field(ge=1e-3, le=1)] | None = None
    """Against slip; a fit or a taper needs it."""
    key: str | bool = ""
    """The name of the keyseat that it uses; by default, or if true, the one under it."""
    key_material: Material | None = None
    """By default the hub's."""
    spline: str | bool = ""
    """The name of the spline that it uses; by default, or if true, the one under it."""
    safety_factor: Positive | None = None
    """The one wanted of the joint; by default design.safety_factor."""

    @property
    def span(self) -> tuple[float, float]:
        return self.position - self.length / 2, self.position + self.length / 2

    @property
    def pressed(self) -> bool:
        return bool(self.fit or self.interference or self.push_up)

    def check(self) -> None:
        given = [key for key in ("fit", "interference", "push_up") if getattr(self, key)]
        require(len(given) < 2, given[-1] if given else "", f"is given as well as {''.join(given[:1])}; keep one")
        require(not (self.key and self.spline), "spline", "is given as well as key; keep one of them")
        require(not self.taper or bool(self.push_up), "push_up", "is missing; say how far the hub is driven up")
        require(self.pressed or not self.friction, "friction", "counts only for a fit or a taper; leave it out")


class Running(CyclicLoad):
    """How the shaft runs. A torque given here passes right through it, as through a half-shaft."""

    bending_moment: SkipJsonSchema[Torque] = 0.0
    axial_force: SkipJsonSchema[Force] = 0.0
    balanced_by: str = ""
    """The name of the gear, pulley, sprocket, coupling or load that takes whatever torque is left."""

    def check(self) -> None:
        super().check()
        for key in ("bending_moment", "axial_force"):
            require(not getattr(self, key), key, "needs its place on a whole shaft; give it under [[loads]]")


class Change(Parameters):
    """What one gear, pulley, sprocket, coupling or load has in one load case, in place of its own."""

    torque: Torque | None = None
    power: SignedPower | None = None
    force_x: Force | None = None
    force_y: Force | None = None
    axial_force: Force | None = None
    moment_x: Torque | None = None
    moment_y: Torque | None = None

    def check(self) -> None:
        require(self.torque is None or self.power is None, "power", "is given as well as torque; keep one of them")


class LoadCase(Parameters):
    """Another way in which the shaft is loaded, such as reverse or a launch."""

    name: Annotated[str, BeforeValidator(str)] = ""
    factor: Annotated[Number, Field(ge=-1000, le=1000)] = 1.0
    """On every torque and every entry of [[loads]]; negative turns them round. Weight stays as it is."""
    speed: Speed | None = None
    """By default load.speed. Power becomes torque at this speed."""
    rare: bool = False
    """true counts it against yield, slip and the bearings' static rating only, and not against fatigue or life."""
    loads: Annotated[dict[str, Change], PlainKeys] = Field(default_factory=dict)
    """By name, as loads.pinion = { torque = "-90 N*m" }. The factor does not apply to these values."""


class ShaftBlock(Block):
    """A level of load, and how long it lasts. A torque scales all that carries torque, until the greatest is this."""

    load_case: Annotated[str, BeforeValidator(str)] = ""
    """The name of the one that it starts from; by default the loads as they are written."""

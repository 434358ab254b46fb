"""A shaft as layered cylinders in a row, with supports."""

import functools
from collections.abc import Sequence
from itertools import groupby, pairwise

from shaftcheck.analyses.frame.laminates import LayeredSegment, WallLayer
from shaftcheck.core.materials import Material
from shaftcheck.core.parameters import require
from shaftcheck.fem.models.swept import End, SweptShaft
from shaftcheck.fem.models.wall_shapes import WallBasis, every_shape, principal_shapes
from shaftcheck.geometry.plane.cylinders import CylinderMesher
from shaftcheck.geometry.shapes.stepped_shaft import SteppedShaft

MOST_SECTIONS = 30
_FEW_SECTIONS = 12
MOST_SLENDER = 2000
_CHIEF_SHAPES = 9
"""On the coarsest mesh of a layered wall."""
_OMITTED_SHAPES = 2.4e-3
"""A load's least error on that mesh, where the plies far outnumber the shapes. It falls too slowly to be seen."""


def metal_segments(shaft: SteppedShaft, metal: Material) -> list[LayeredSegment]:
    """Each step is dear, so cones get fewer while there are too many and the walls still overlap well."""
    cylinders = shaft.cylinders()
    for steps in (8, 4, 2):
        fewer = shaft.cylinders(steps)
        joints = [(min(a.diameter, b.diameter) - max(a.bore, b.bore), a.diameter - a.bore) for a, b in pairwise(fewer)]
        if len(cylinders) > _FEW_SECTIONS and all(shared > 0.25 * wall for shared, wall in joints):
            cylinders = fewer
    return [
        LayeredSegment(sum(part.length for part in alike), bore, (WallLayer((diameter - bore) / 2, 0.0, metal),))
        for (diameter, bore), alike in groupby(cylinders, lambda part: (part.diameter, part.bore))
    ]


def check_proportions(segments: Sequence[LayeredSegment], key: str) -> None:
    length = sum(segment.length for segment in segments)
    single = len(segments) == 1
    require(
        len(segments) <= MOST_SECTIONS, key, f"has {len(segments)} steps of section; buckling takes {MOST_SECTIONS}"
    )
    require(
        length <= MOST_SLENDER * min(segment.diameter for segment in segments),
        key,
        f"the shaft is over {MOST_SLENDER:,} diameters long, where round-off swamps its stiffness; check the units",
    )
    for segment in segments:
        shortest = max(segment.wall, 0.01 * segment.diameter) if single else 1e-3 * segment.diameter
        require(
            segment.length >= shortest, key, f"{segment.length:g} mm is a washer, not a shaft; is it meant in metres?"
        )


class SupportedShaft:
    """Keeps what every load and every wave number shares on each mesh."""

    def __init__(self, segments: Sequence[LayeredSegment], ends: tuple[End, End]) -> None:
        self.segments, self.ends = tuple(segments), ends
        self.mesher = CylinderMesher([segment.cylinder for segment in segments])
        self.length = self.mesher.length
        self.swept = functools.cache(self._swept)

    def basis_error(self, scale: float) -> float:
        """The share of a buckling load that may be due to the shapes through the wall that are left out."""
        nodes = 2 * max(len(segment.layers) for segment in self.segments) + 1
        return _OMITTED_SHAPES * scale * max(1 - _CHIEF_SHAPES / scale / nodes, 0)

    def _swept(self, scale: float) -> SweptShaft:
        count = round(_CHIEF_SHAPES / scale)
        meshes, steps = self.mesher.across(scale)
        sections = []
        for segment, ends in zip(self.segments, meshes, strict=True):
            wall = segment.meshed(ends)
            sections.append(
                WallBasis(wall, principal_shapes(wall, count) if len(segment.layers) > 1 else every_shape(wall.nodes))
            )
        return SweptShaft(sections, steps, self.ends)

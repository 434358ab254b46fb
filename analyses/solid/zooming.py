"""Closes in on the hot spots of a part whose mesh leaves its small features unresolved."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from shaftcheck.analyses.solid.hot_spots import FINE, HotSpot, Scout
from shaftcheck.analyses.solid.part import RATIO
from shaftcheck.core.progress import announce
from shaftcheck.fem.recovery.measures import von_mises

LISTED = 4
"""So many hot spots are followed to the end, and any more that may yet be the highest."""
_MOST_FOLLOWED = 8
_CONTENDING = 0.92
_MOST_FINE = 3
_WATCHED = 0.7
_WORTH_LISTING = 0.3
_ZOOM = 4
_MOST_ZOOMS = 9
_FINEST_TIP = 0.05
_ROUGH = 0.05
"""A peak whose readings differ by more is narrower than its elements."""
LEAST_GAIN = 1.03
"""Estimates along a notch scatter by nearly this ratio."""


def zoomed(spots: Sequence[HotSpot], solve: Callable[[Sequence[HotSpot]], Scout]) -> list[HotSpot]:
    """Each mesh is finer round every spot, and moves it to the most stressed point nearby. Gives those that matter."""
    spots = list(spots[:_MOST_FOLLOWED])
    settled = challenged = False
    for number in range(1, _MOST_ZOOMS + 1):
        if settled or not spots:
            break
        announce(f"closing in on {len(spots)} hot spots, step {number}")
        least = [RATIO * FINE * spot.span for spot in spots]
        spots = [
            replace(s, size=s.size / _ZOOM if s.size > 1.5 * _ZOOM * n else n)
            for s, n in zip(spots, least, strict=True)
        ]
        scout = solve(spots)
        moves = [_peak_of(spot, scout) if spot.resolved else (scout.climbed(spot)[0], False) for spot in spots]
        highest = max(spot.stress for spot, _ in moves)
        settled = all((still or spot.stress < _WATCHED * highest) for spot, still in moves)
        settled &= all(spot.resolved for spot in spots)
        spots = _distinct([spot for spot, _ in moves if spot.stress >= _WORTH_LISTING * highest])
        if settled and not challenged and (rival := scout.rival(spots[0], spots)):
            spots, settled, challenged = [*spots, rival], False, True
    spots.sort(key=lambda spot: -spot.stress)
    contenders = sum(spot.stress >= _CONTENDING * spots[0].stress for spot in spots)
    return [
        replace(spot, size=FINE * spot.span)
        if rank < min(contenders, _MOST_FINE)
        else replace(spot, size=RATIO * FINE * spot.span)
        for rank, spot in enumerate(spots[: max(LISTED, contenders)])
    ]


def _peak_of(spot: HotSpot, scout: Scout) -> tuple[HotSpot, bool]:
    """The spot on its peak, and whether the stress has stopped rising along the way there."""
    peak = scout.stresses.peak(von_mises, within=scout.around(spot, 2.0))
    tip = None if spot.tip is None else scout.as_drawn(spot, peak)
    moved = replace(spot, centre=scout.on_notch(spot, peak), stress=peak.stress, tip=tip)
    higher, gain = scout.climbed(moved)
    if gain > LEAST_GAIN and spot.tip is None:
        return replace(higher, stress=gain * peak.stress), False
    roughness = max(peak.spread, peak.nodal.max() - peak.stress) / peak.stress
    if roughness > _ROUGH and spot.tip_share > _FINEST_TIP:
        share = spot.tip_share * float(np.clip(0.7 * _ROUGH / roughness, 0.3, 0.6))
        return replace(moved, tip=scout.as_drawn(spot, peak), tip_share=share), False
    return moved, True


def _distinct(spots: list[HotSpot]) -> list[HotSpot]:
    """The highest first, without those that have run into a higher one."""
    kept: list[HotSpot] = []
    for spot in sorted(spots, key=lambda spot: -spot.stress):
        alike = [other for other in kept if max(other.span / spot.span, spot.span / other.span) < 2]
        if all(np.linalg.norm(spot.centre - other.centre) > 1.4 * other.extent for other in alike):
            kept.append(spot)
    return kept

"""Finds the places of a solid that may hold its peak stress, on meshes that are too coarse to show it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from shaftcheck.analyses.solid.estimates import Estimates
from shaftcheck.analyses.solid.part import Meshed, Part
from shaftcheck.core.parameters import require
from shaftcheck.fem.arrays import Flags, Floats, Indices
from shaftcheck.fem.models.solid.body import Response
from shaftcheck.fem.models.solid.stresses import Peak, Stresses
from shaftcheck.geometry.volume.notches import SurfaceNotch
from shaftcheck.geometry.volume.sizing import Window

FINE = 0.3
"""The element size at a hot spot on a study's first mesh, as a share of its span."""
_SHARPEST_TOOL = 1e-3
"""As a share of the part's radius. An edge with no radius is rated as if it had this one."""
_CLIMB = 5
_APART = 1.5
_WORTH_A_LOOK = 0.35
_ROUNDED = 9
"""A sharp edge is rounded for so many radii to either side. A shorter fillet draws load: 4 radii gave 1.3 % more."""


@dataclass(frozen=True)
class HotSpot:
    centre: Floats
    notch: SurfaceNotch | None
    """None on plain surface."""
    span: float
    """The length over which the stress changes there."""
    size: float
    """Of the elements that it was last seen on."""
    stress: float
    """An estimate."""
    tip: Floats | None = None
    """The place of a peak that is narrower than the notch, as on a knife edge; before any rounding."""
    tip_share: float = 1.0
    """Of the size, for the elements there."""

    @property
    def singular(self) -> bool:
        return self.notch is not None and not self.notch.radius

    @property
    def extent(self) -> float:
        return max(self.span, self.notch.reach if self.notch and self.notch.is_edge else 0.0)

    @property
    def resolved(self) -> bool:
        return self.size <= 1.5 * FINE * self.span

    @property
    def blur(self) -> float:
        """The length over which estimates along its notch are averaged."""
        return max(1.2 * self.size, self.span)

    def among(self, places: Floats, values: Floats) -> float:
        """Its own estimate, from those at these places."""
        gaps = np.linalg.norm(places - self.centre, axis=1)
        return float(values[gaps <= max(self.extent, gaps.min())].max())

    def windows(self, part: Part) -> Iterator[Window]:
        centre, edges = part.mesher.axis.in_part(self.centre), self.notch.edges if self.notch else ()
        rounds = self.resolved and self.notch is not None and self.notch.is_edge
        core = max(0.7 * self.extent, 1.5 * self.size)
        yield Window(centre, self.size, core, edges, _ROUNDED * self.extent * rounds)
        if self.tip is not None:
            size = self.tip_share * self.size
            yield Window(part.mesher.axis.in_part(self.tip), size, 2.5 * size)

    @property
    def kind(self) -> str:
        if not self.notch:
            return "plain surface"
        if self.singular:
            return "sharp edge"
        return f"{'sharp edge, taken as' if self.notch.is_edge else 'fillet or hole,'} R {self.notch.radius:.3g} mm"


def surface_stresses(part: Part, meshed: Meshed, response: Response, spots: Sequence[HotSpot]) -> Stresses:
    """The two faces of a rounded edge are one smooth face at its hot spot."""
    free = {number: meshed.triangles([number]) for number in part.free}
    joined = []
    for spot in spots:
        if spot.resolved and spot.notch and spot.notch.is_edge and set(spot.notch.faces) <= free.keys():
            pieces = []
            for face in spot.notch.faces:
                near = np.linalg.norm(meshed.mesh.points[free[face][:, 3]] - spot.centre, axis=1) < 3 * spot.extent
                pieces.append(free[face][near])
                free[face] = free[face][~near]
            joined.append(np.vstack(pieces))
    borne = [meshed.triangles([number]) for number in part.borne]
    return Stresses(meshed.body, response, [*free.values(), *joined], borne)


def _rings(points: Floats) -> Floats:
    """Radius and height, in which places that repeat round the axis coincide."""
    return np.stack([np.hypot(points[..., 0], points[..., 1]), points[..., 2]], axis=-1)


class Scout:
    """Reads one solved mesh. `between` limits the search to a stretch of the axis."""

    def __init__(self, part: Part, meshed: Meshed, stresses: Stresses, between: tuple[float, float] | None) -> None:
        self._part, self._points, self.stresses = part, meshed.mesh.points, stresses
        drawn = part.mesher.as_drawn
        self._drawn = self._points if drawn is None else part.mesher.axis.local(drawn)
        self._images = meshed.body.wedge.images
        triangles = meshed.triangles(part.free + part.borne)
        self._tree = KDTree(self._points)
        self._sizes = np.zeros(len(self._points))
        corners = self._points[triangles[:, :3]]
        sides = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
        np.maximum.at(self._sizes, triangles, sides[:, None] / 1.2)
        low, high = between or (-np.inf, np.inf)
        self.searched: Flags = (self._sizes > 0) & (low <= self._points[:, 2]) & (self._points[:, 2] <= high)
        require(bool(self.searched.any()), "faces", "leave no surface to search for the peak; pick fewer")
        faces = part.mesher.triangles_by_face(meshed.mesh)
        self._estimated = Estimates(meshed.mesh, faces, stresses, stresses.distinct_weights())
        self._nodes = {id(notch): notch.nodes(faces) for notch in part.notches}
        self._radii = np.full(len(self._points), np.inf)
        for notch in part.notches:
            np.minimum.at(self._radii, self._nodes[id(notch)], notch.radius)
        self._least_radius = _SHARPEST_TOOL * part.radius

    def _estimates(self, family: Sequence[tuple[SurfaceNotch | None, Indices]], size: float, read: bool) -> Floats:
        """With `read`, a notch that elements of this size resolve gives its own stresses."""
        return np.concatenate([
            self._estimated.stress[nodes]
            if not notch or not len(nodes) or (read and not notch.is_edge and size <= 0.9 * notch.radius)
            else self._estimated.in_notch(notch, nodes, size, notch.span or self._least_radius)
            for notch, nodes in family
        ])  # fmt: skip

    def _clear(self, nodes: Indices, radius: float, gap: float | Floats) -> Indices:
        """Those that keep their distance from every notch under this radius, whose own hot spot they would be."""
        finer = self._points[self._radii < radius]
        return nodes[KDTree(finer).query(self._points[nodes])[0] > gap] if len(finer) and len(nodes) else nodes

    def candidates(self) -> list[HotSpot]:
        """The likeliest first. Of notches that repeat round the axis, only the most stressed counts."""
        families: dict[tuple[float, ...], list[SurfaceNotch]] = {}
        for notch in self._part.notches:
            x, y, z = self._part.mesher.axis.local(notch.trace).T / self._part.radius
            ends = [end(values) for values in (np.hypot(x, y), z) for end in (np.min, np.max)]
            key = (notch.is_edge, float(f"{notch.radius:.2g}"), round(notch.kink, 1), *np.round(ends, 2))
            families.setdefault(key, []).append(notch)
        plain = np.flatnonzero(self.searched & np.isinf(self._radii))
        found = self._summits([(None, self._clear(plain, self._part.radius / 4, 3 * self._sizes[plain]))], 1)
        for family in families.values():
            found += self._summits([(notch, self._own(notch)) for notch in family], 2)
        least = _WORTH_A_LOOK * max((spot.stress for spot in found if not spot.singular), default=0)
        return sorted((spot for spot in found if spot.stress >= least), key=lambda spot: -spot.stress)

    def _own(self, notch: SurfaceNotch) -> Indices:
        nodes = self._nodes[id(notch)]
        nodes = nodes[self.searched[nodes]]
        return nodes if notch.is_edge else self._clear(nodes, notch.radius / 3, notch.span / 2)

    def _summits(self, family: Sequence[tuple[SurfaceNotch | None, Indices]], count: int) -> list[HotSpot]:
        nodes = np.concatenate([own for _, own in family])
        if not len(nodes):
            return []
        owners = [notch for notch, own in family for _ in own]
        size = float(np.median(self._sizes[nodes]))
        values = self._estimates(family, size, read=True)
        rings = _rings(self._points[nodes])
        spots, open_ = list[HotSpot](), np.ones(len(nodes), dtype=bool)
        for row in np.argsort(-values)[:400]:
            around = np.linalg.norm(rings - rings[row], axis=1) < 3 * size
            if open_[row] and values[row] >= max(values[around].max(), 0.75 * values.max()) and len(spots) < count:
                notch, own_size = owners[row], float(self._sizes[nodes[row]])
                span = min(notch.span if notch and notch.radius else np.inf, own_size / (1.4 * FINE))
                spots.append(HotSpot(self._points[nodes[row]], notch, span, size, float(values[row])))
            open_ &= ~around
        return spots

    def climbed(self, spot: HotSpot) -> tuple[HotSpot, float]:
        """The spot on the most stressed point nearby of its notch, or of one that goes on from it; and by what
        ratio the estimate there is higher."""
        if not (notch := spot.notch) or (spot.resolved and not notch.is_edge and spot.span < 0.9 * notch.span):
            return spot, 1.0
        size, family = spot.blur, []
        for other in self._part.notches:
            if other.is_edge == notch.is_edge and 0.7 * notch.radius < other.radius < 1.4 * notch.radius:
                nodes = self._nodes[id(other)]
                nodes = nodes[np.linalg.norm(self._drawn[nodes] - spot.centre, axis=1) < _CLIMB * size]
                family += [(other, np.intersect1d(nodes, self._own(other)))] if len(nodes) else []
        owners = [other for other, own in family for _ in own]
        if not owners:
            return spot, 1.0
        places = self._drawn[np.concatenate([own for _, own in family])]
        values = self._estimates(family, size, read=False)
        best, here = values.argmax(), spot.among(places, values)
        span = min(spot.span, owners[best].span) if owners[best] is not notch else spot.span
        moved = HotSpot(places[best], owners[best], span, spot.size * span / spot.span, float(values[best]))
        return moved, float(values[best] / here)

    def rival(self, spot: HotSpot, followed: Sequence[HotSpot]) -> HotSpot | None:
        """A place further along the spot's notch whose estimate is higher: a long ridge can have several summits."""
        if not spot.notch or spot.tip is not None or not len(nodes := self._own(spot.notch)):
            return None
        places = self._drawn[nodes]
        values = self._estimates([(spot.notch, nodes)], spot.blur, read=False)
        here = spot.among(places, values)
        for other in followed:
            values[np.linalg.norm(_rings(places) - _rings(other.centre), axis=1) < _APART * other.extent] = 0
        if values.max() <= here:
            return None
        return replace(spot, centre=places[values.argmax()], stress=spot.stress * values.max() / here)

    def as_drawn(self, spot: HotSpot, peak: Peak) -> Floats:
        """Where the peak's node lay in the meshed wedge before any rounding."""
        images = peak.place @ self._images
        own = images[np.linalg.norm(images - spot.centre, axis=1).argmin()]
        return np.asarray(self._drawn[self._tree.query(own)[1]])

    def on_notch(self, spot: HotSpot, peak: Peak) -> Floats:
        """That place; or on a rounded edge, the nearest point of the edge."""
        place = self.as_drawn(spot, peak)
        if not (spot.notch and spot.notch.is_edge):
            return place
        trace = self._part.mesher.axis.local(spot.notch.trace).reshape(len(spot.notch.edges), -1, 3)
        starts, chords = trace[:, :-1].reshape(-1, 3), np.diff(trace, axis=1).reshape(-1, 3)
        shares = np.clip(np.sum((place - starts) * chords, axis=1) / np.sum(chords**2, axis=1), 0, 1)
        feet = starts + shares[:, None] * chords
        return np.asarray(feet[np.linalg.norm(feet - place, axis=1).argmin()])

    def around(self, spot: HotSpot, extents: float = 1.4) -> Flags:
        """The surface nodes at which the spot's peak is sought."""
        gaps = np.linalg.norm(self._points - spot.centre, axis=1)
        nodes = np.flatnonzero(self.searched & (gaps <= max(extents * spot.extent, gaps[self.searched].min())))
        if not (spot.notch and spot.notch.is_edge):
            clear = self._clear(nodes, spot.span / 3, spot.span / (2 if spot.notch else 0.8))
            nodes = clear if len(clear) else nodes[[gaps[nodes].argmin()]]
        return np.isin(np.arange(len(self._points)), nodes)

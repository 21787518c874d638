"""The upper edge of the walls that stand between a receptor and a flame, and what it hides.

All is seen in perspective, looking toward the flame: a point x ahead, y to the left and z up appears at
u = y / x and v = z / x. There every straight edge is a segment, v = a + b u over a range of u. A skyline is
pieces of segments, in any order, that cover the flame's range of u once. Each is a column of an array, so
that several can be compared at a time.
"""

from math import inf

from lnggeo.api import Array
from lnggeo_plugins.compiled import subroutine
from lnggeo_plugins.radiation.patches import Patches, Vector, get_corner, set_corner

Segment = tuple[float, float, float, float]
"""The least and greatest u, then a and b."""
Heading = tuple[float, float]

SIDEWAYS = 1e6
"""The u of a point straight to the left."""


@subroutine
def to_view_frame(p: Vector, heading: Heading) -> Vector:
    """Turn a point so that +x lies along the heading."""
    return p[0] * heading[0] + p[1] * heading[1], p[1] * heading[0] - p[0] * heading[1], p[2]


@subroutine
def project_edge(p: Vector, q: Vector) -> Segment:
    """How an edge that runs from right to left appears. Its range is empty if it is wholly behind."""
    turn = p[0] * q[1] - p[1] * q[0]
    begin = p[1] / p[0] if p[0] > 0 else -SIDEWAYS
    end = q[1] / q[0] if q[0] > 0 else SIDEWAYS
    if (p[0] <= 0 and q[0] <= 0) or end - begin < 1e-9 or turn <= 0:
        return 0.0, 0.0, 0.0, 0.0
    return begin, end, (p[2] * q[1] - p[1] * q[2]) / turn, (p[0] * q[2] - p[2] * q[0]) / turn


@subroutine
def write_segment(skyline: Array, piece: int, segment: Segment) -> None:
    skyline[0, piece], skyline[1, piece], skyline[2, piece], skyline[3, piece] = segment


@subroutine
def _height_gap(skyline: Array, piece: int, segment: Segment, side: float) -> Segment:
    """How far a segment is above a piece of the skyline or, if `side` is -1, below it, where they overlap."""
    begin, end = max(segment[0], skyline[0, piece]), min(segment[1], skyline[1, piece])
    return begin, end, side * (segment[2] - skyline[2, piece]), side * (segment[3] - skyline[3, piece])


@subroutine
def _is_positive_anywhere(gap: Segment) -> bool:
    begin, end, a, b = gap
    return (begin < end) & (max(a + b * begin, a + b * end) > 0)  # With no branch to mispredict.


@subroutine
def _positive_range(gap: Segment) -> tuple[float, float]:
    """The range of u over which a gap is above zero."""
    begin, end, a, b = gap
    return (begin if a + b * begin >= 0 else -a / b), (end if a + b * end >= 0 else -a / b)


@subroutine
def is_above_skyline(skyline: Array, pieces: int, segment: Segment) -> bool:
    """Whether any of a segment is above the skyline."""
    above = False
    for piece in range(pieces):
        above |= _is_positive_anywhere(_height_gap(skyline, piece, segment, 1.0))
    return above


@subroutine
def lowest_of_skyline(skyline: Array, pieces: int) -> float:
    """Its least v."""
    lowest = inf
    for piece in range(pieces):
        begin, end, a, b = skyline[0, piece], skyline[1, piece], skyline[2, piece], skyline[3, piece]
        lowest = min(lowest, a + min(b * begin, b * end))
    return lowest


@subroutine
def raise_skyline(skyline: Array, pieces: int, segment: Segment) -> int:
    """Lift the skyline to a segment wherever that is higher, and return its new number of pieces."""
    raised, width, least, greatest = 0, 0.0, inf, -inf
    for piece in range(pieces):
        gap = _height_gap(skyline, piece, segment, 1.0)
        if (
            _is_positive_anywhere(gap) and pieces + 2 <= skyline.shape[1]
        ):  # Out of room, more heat is the safe error.
            begin, end = _positive_range(gap)
            first, last, a, b = skyline[0, piece], skyline[1, piece], skyline[2, piece], skyline[3, piece]
            write_segment(skyline, piece, (begin, end, segment[2], segment[3]))
            write_segment(skyline, pieces, (first, begin, a, b))
            pieces += first < begin
            write_segment(skyline, pieces, (end, last, a, b))
            pieces += end < last
            raised, width = raised + 1, width + end - begin
            least, greatest = min(least, begin), max(greatest, end)
    if raised > 1 and greatest - least - width < 1e-12:
        return _join_pieces(skyline, pieces, (least, greatest, segment[2], segment[3]))
    return pieces


@subroutine
def _join_pieces(skyline: Array, pieces: int, whole: Segment) -> int:
    """Replace those that make up a segment by it. Seen from a hill, a town would leave hundreds."""
    kept = 0
    for piece in range(pieces):
        begin, end = skyline[0, piece], skyline[1, piece]
        if begin < whole[0] or end > whole[1]:
            write_segment(skyline, kept, (begin, end, skyline[2, piece], skyline[3, piece]))
            kept += 1
    write_segment(skyline, kept, whole)
    return kept + 1


@subroutine
def hide_below_skyline(skyline: Array, pieces: int, heading: Heading, patches: Patches, count: int) -> int:
    """Add patches that cancel what lies below a skyline, and return the new count.

    The space from each lower edge up to the skyline is taken away, and that from each upper edge given back.
    """
    corners, sides, shares = patches
    back = (heading[0], -heading[1])
    for patch in range(count):
        before, p = count, to_view_frame(get_corner(corners, patch, sides[patch] - 1), heading)
        for k in range(sides[patch]):
            q = to_view_frame(get_corner(corners, patch, k), heading)
            lower = p[0] * q[1] > p[1] * q[0]
            edge = project_edge(p if lower else q, q if lower else p)
            for piece in range(pieces):
                gap = _height_gap(skyline, piece, edge, -1.0)
                if _is_positive_anywhere(gap):
                    begin, end = _positive_range(gap)
                    if count == len(sides):
                        return before
                    for n in range(4):
                        u = end if 0 < n < 3 else begin
                        v = edge[2] + edge[3] * u if n < 2 else skyline[2, piece] + skyline[3, piece] * u
                        set_corner(corners, count, n, to_view_frame((1.0, u, v), back))
                    sides[count], shares[count] = 4, -shares[patch] if lower else shares[patch]
                    count += 1
            p = q
    return count

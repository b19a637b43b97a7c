"""Which piece a query lies in."""

import numpy as np

from ._arrays import Each, Floats, Indices


def bisect(edges: Floats, q: Floats, start: Each, count: Each) -> Indices:
    """The last of `count` edges from `start` that is at most `q`, or else `start`.

    All queries take each step together, so each may search its own stretch of
    `edges`: `start` and `count` broadcast against `q`.
    """
    index = start + np.zeros(q.shape, np.intp)
    for _ in range(int(np.max(count) - 1).bit_length()):
        half = count >> 1
        index += half * (edges[index + half] <= q)
        count = count - half
    return index


class BucketTable:
    """Finds pieces in constant time on even or log-spaced knots, else by bisection.

    The span is cut into buckets, and each records the last piece it touches. Knots
    and queries are put in buckets by the same rounded formula, which is monotone, so
    that piece is never left of the right one.
    """

    def __init__(self, x: Floats) -> None:
        self._x = x
        # The bits of a positive float are nearly its logarithm.
        middle = x[x.size // 2]
        self._by_bits = bool(x[0] > 0 and middle - x[0] < (x[-1] - x[0]) / 8)
        # More buckets leave fewer queries to correct, until they outgrow the cache.
        buckets = max(2 * x.size, min(16 * x.size, 32768))
        self._scale = min(buckets / self._position(x[-1:])[0], 1e300)
        own = self._bucket(x)
        crowds = np.bincount(own[1:-1], minlength=own[-1] + 1)
        self._crowd = int(crowds.max())
        self._last = crowds.cumsum(out=crowds)

    def _position(self, q: Floats) -> Floats:
        if self._by_bits:
            return (q.view(np.int64) - self._x[0].view(np.int64)).astype(np.float64)
        return q - self._x[0]

    def _bucket(self, q: Floats) -> Indices:
        position = self._position(q)
        position *= self._scale
        return position.astype(np.intp)

    def locate(self, q: Floats) -> tuple[Indices, Floats]:
        """The piece of each query, which must be within the knots, and its offset."""
        x = self._x
        piece = self._last[self._bucket(q)]
        t = q - x[piece]
        early = (t < 0).nonzero()[0]
        if early.size:
            q, found = q[early], piece[early] - 1
            crowded = (q < x[found]).nonzero()[0]
            if crowded.size:
                start = np.maximum(found[crowded] + 1 - self._crowd, 0)
                found[crowded] = bisect(x, q[crowded], start, self._crowd)
            piece[early], t[early] = found, q - x[found]
        return piece, t

"""The choice of Dask chunks that hold whole curves and give small result chunks."""

from collections.abc import Hashable
from math import prod
from typing import Any

from dask import config
from dask.utils import parse_bytes

#: For some dimensions, the greatest length of a chunk along each.
_Lengths = dict[Hashable, int]


def choose_chunks(
    arrays: list[Any], cores: list[Hashable], sizes: _Lengths, curve_bytes: int
) -> _Lengths:
    """New lengths of the chunks, for the dimensions in `sizes` that need them.

    The curves of each of the `arrays` run along one of the `cores`, and `sizes` has all
    the other dimensions. Chunks are shortened along those dimensions, so that merging
    them along the core does not make them larger. They also stay within Dask's target
    size, given that each curve takes `curve_bytes`.
    """
    lengths = dict(sizes)
    given: dict[Hashable, set[tuple[int, ...]]] = {dim: set() for dim in sizes}
    for array, core in zip(arrays, cores):
        if not array.chunks:
            continue
        own = {dim: max(*chunks, 1) for dim, chunks in array.chunksizes.items()}
        growth = array.sizes[core] / own.pop(core)
        for dim, length in _shrunk(own, growth).items():
            lengths[dim] = min(lengths[dim], length)
            given[dim].add(array.chunksizes[dim])
    target = parse_bytes(config.get("array.chunk-size"))
    lengths = _shrunk(lengths, prod(lengths.values()) * curve_bytes / target)
    # If the arrays are chunked differently, set the length too. Dask would otherwise
    # make uneven chunks, which Zarr cannot store.
    return {
        dim: length
        for dim, length in lengths.items()
        if len(given[dim]) > 1 or length < max(next(iter(given[dim]), [sizes[dim]]))
    }


def common_lengths(results: list[Any], inputs: list[Any]) -> _Lengths:
    """Return one chunk length for each dimension along which only `results` disagree.

    Both lists hold lazy variables. The shortest length is taken, so no chunk grows.
    """
    before = _chunks_by_dimension(inputs)
    return {
        dim: max(min(map(max, chunks)), 1)
        for dim, chunks in _chunks_by_dimension(results).items()
        if len(chunks) > 1 and len(before.get(dim, ())) < 2
    }


def _chunks_by_dimension(variables: list[Any]) -> dict[Hashable, set[tuple[int, ...]]]:
    found: dict[Hashable, set[tuple[int, ...]]] = {}
    for variable in variables:
        for dim, chunks in variable.chunksizes.items():
            found.setdefault(dim, set()).add(chunks)
    return found


def rechunked(variable: Any, lengths: _Lengths) -> Any:
    """A lazy `variable` with chunks of these `lengths`, where -1 means one chunk."""
    if not variable.chunks:
        return variable
    # xarray's own `chunk` would compute objects, to look for dates among them.
    by_axis = {k: lengths[dim] for k, dim in enumerate(variable.dims) if dim in lengths}
    return variable.copy(deep=False, data=variable.data.rechunk(by_axis))


def _shrunk(lengths: _Lengths, factor: float) -> _Lengths:
    """Shrink a chunk's size by `factor`, shortening its longest dimensions first."""
    shrunk = dict(lengths)
    for dim in sorted(lengths, key=lengths.__getitem__, reverse=True):
        if factor > 1:
            shrunk[dim] = max(int(lengths[dim] / factor), 1)
            factor *= shrunk[dim] / lengths[dim]
    return shrunk

"""The same bits however a surface is built, called or stored; and its memory."""

import copy
import importlib
import pickle
import pickletools
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from astropy import units
from comparisons import assert_array_equal
from grid_reference import large, random_points, rough_table, uneven_axes
from helpers import peak_memory

from scipy_monotone import MonotoneGridInterpolator, _workers, set_workers
from scipy_monotone._grid import net


@pytest.mark.parametrize(
    ("shape", "fill"),
    [
        ((6,), None),
        ((5, 4), "nearest"),
        ((4, 1, 3), None),
        ((4, 3, 4), 7),
        ((3,) * 4, 0),
    ],
    ids=str,
)
def test_compiled_or_not_and_one_point_or_many(uncompiled, rng, shape, fill):
    axes, values = uneven_axes(rng, shape), rough_table(rng, shape, [0])
    fast, slow = (
        cls(axes, values, bounds_error=False, fill_value=fill)
        for cls in (MonotoneGridInterpolator, uncompiled.MonotoneGridInterpolator)
    )
    points = random_points(rng, axes, 300 if len(shape) < 3 else 20)
    points[:5, 0] = np.nan, np.inf, -1e308, axes[0][1], axes[0][-1] + 0.1
    for nu in (None, rng.integers(0, 3, len(shape))):
        expected = fast(points, nu=nu)
        assert_array_equal(slow(points, nu=nu), expected)
        for surface in (fast, slow):
            each = [surface(tuple(point), nu=nu) for point in points[:10]]
            assert_array_equal(each, expected[:10])


def test_the_heap_alone_gives_what_the_sweeps_give(uncompiled, rng, monkeypatch):
    limits = importlib.import_module("uncompiled_monotone._kernels.grid.limits")
    monkeypatch.setattr(limits, "_ROUNDS", 0)
    axes, values = uneven_axes(rng, (5, 5, 4)), rough_table(rng, (5, 5, 4), [0, 1])
    points = random_points(rng, axes, 200)
    assert_array_equal(
        uncompiled.MonotoneGridInterpolator(axes, values)(points),
        MonotoneGridInterpolator(axes, values)(points),
    )


def test_each_of_a_nodes_values_is_fitted_alone(rng):
    axes, values = uneven_axes(rng, (5, 6, 4)), rough_table(rng, (5, 6, 4, 3), [1])
    values *= [1, 1e-200, -1e200]
    points = random_points(rng, axes, 100)
    together = MonotoneGridInterpolator(axes, values)(points)
    for k in range(3):
        alone = MonotoneGridInterpolator(axes, values[..., k])(points)
        assert_array_equal(together[:, k], alone)


@pytest.mark.parametrize("shape", [(9,), (9, 4), (3, 8, 4)], ids=str)
def test_a_net_that_is_handled_in_parts_has_the_same_bits(rng, monkeypatch, shape):
    axes, values = uneven_axes(rng, shape), rough_table(rng, (*shape, 2), [0])
    points = random_points(rng, axes, 100)
    whole = MonotoneGridInterpolator(axes, values)(points)
    monkeypatch.setattr(net, "_NUMBERS_AT_A_TIME", 8)
    assert_array_equal(MonotoneGridInterpolator(axes, values)(points), whole)


@large
def test_workers_change_nothing(rng, monkeypatch, started):
    monkeypatch.setattr(_workers, "_WORTH_A_THREAD", 100)
    axes, values = uneven_axes(rng, (11, 9, 8)), rough_table(rng, (11, 9, 8), [0, 2])
    points = random_points(rng, axes, 30_000)
    expected = MonotoneGridInterpolator(axes, values)(points)
    with set_workers(3):
        surface = MonotoneGridInterpolator(axes, values)
        assert started
        started.clear()
        assert_array_equal(surface(points), expected)
        assert started
        points[[15_000, 29_000], [2, 0]] = -1
        with pytest.raises(ValueError, match=r"dimension 2: point \[15000\]"):
            surface(points)


def test_threads_may_share_a_surface(rng):
    axes = uneven_axes(rng, (9, 8))
    surface = MonotoneGridInterpolator(axes, rng.random((9, 8)))
    calls = [random_points(rng, axes, count) for count in [1, 1, 300] * 20]
    with ThreadPoolExecutor(4) as pool:
        for points, result in zip(calls, list(pool.map(surface, calls))):
            assert_array_equal(result, surface(points))


@large
@pytest.mark.parametrize("shape", [(100, 100), (30, 30, 30), (10,) * 4], ids=str)
def test_peak_memory_is_under_four_nets(rng, shape):
    axes, values = uneven_axes(rng, shape), rough_table(rng, shape, [0])
    peak = peak_memory(lambda: MonotoneGridInterpolator(axes, values))[0]
    assert peak < 4 * values.nbytes * 2 ** len(shape)


class Labelled(MonotoneGridInterpolator):
    __slots__ = ("label",)


DAYS = np.array(["2024-03-05", "2024-03-02", "2024-03-01"], "datetime64[D]")


def specimen(cls=MonotoneGridInterpolator):
    values = np.sin(np.arange(24.0)).reshape(3, 4, 2) * units.kg
    return cls(
        (DAYS, [1, 2, 4, 5] * units.m),
        values,
        monotone=0,
        extrema="free",
        bounds_error=False,
        fill_value=[-1, -2],
    )


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_copies_are_whole(clone):
    surface = specimen(Labelled)
    surface.label, surface.note = "steam", [1]
    twin = clone(surface)
    assert (type(twin), twin.label, twin.note) == (Labelled, "steam", [1])
    xi = np.datetime64("2024-03-03T12"), np.arange(50, 600, 10) * units.cm
    assert_array_equal(twin(xi), surface(xi))
    assert_array_equal(twin.values, surface.values)
    assert_array_equal(twin.grid[0], DAYS[::-1])
    assert not twin.values.flags.writeable and not twin.fill_value.flags.writeable
    twin.fill_value = 3000 * units.g
    assert_array_equal([twin(xi)[0], surface(xi)[0]], [[3, 3], [-1, -2]])


def test_a_pickle_names_only_public_things():
    data = pickle.dumps(specimen(), 2)
    names = {
        name for code, name, _ in pickletools.genops(data) if code.name == "GLOBAL"
    }
    assert names - {"__builtin__ bytearray", "_codecs encode"} == {
        "scipy_monotone MonotoneGridInterpolator",
        "numpy ndarray",
    }


def test_a_later_format_or_a_damaged_state_is_refused():
    surface = specimen()
    state = surface.__getstate__()
    with pytest.raises(ValueError, match="Upgrade"):
        surface.__setstate__(state | {"format": 99})
    with pytest.raises(ValueError, match="do not fit"):
        surface.__setstate__(state | {"terms": state["terms"][1:]})


def test_the_method_attribute():
    assert MonotoneGridInterpolator([[0, 1]], [0, 4]).method == "pchip"
    surface = MonotoneGridInterpolator([[0, 1]], [0, 4], "cubic")
    for name in ("nearest", "linear", "quintic_legacy"):
        with pytest.raises(ValueError, match=f"`method` cannot be set to '{name}'"):
            surface.method = name
    assert surface.method == pickle.loads(pickle.dumps(surface)).method == "cubic"
    surface.method = "pchip"
    assert surface.method == "pchip"
    with pytest.warns(UserWarning, match="'measured' has no effect"):
        surface.method = "measured"
    assert surface.method == "measured" and surface((0.25,)) == 1


def test_a_pickle_opens_whatever_method_was_once_assigned():
    surface = MonotoneGridInterpolator([[0, 1]], [0, 4])
    vars(surface)["method"] = "nearest"
    assert pickle.loads(pickle.dumps(surface))((0.25,)) == 1

import importlib
import shutil
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from helpers import CLASSES, PAPER_CLASSES
from hypothesis import settings

import scipy_monotone

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=120
)
settings.register_profile("thorough", database=None, deadline=None, max_examples=5000)
settings.load_profile("quick")


@pytest.fixture(params=CLASSES, scope="session")
def method(request):
    return request.param


@pytest.fixture(scope="session")
def cls(method):
    return CLASSES[method]


@pytest.fixture(params=PAPER_CLASSES.values(), ids=PAPER_CLASSES, scope="session")
def paper_cls(request):
    """The paper's two splines, which have a limiter and a region."""
    return request.param


@pytest.fixture(scope="session")
def uncompiled(tmp_path_factory):
    """A copy of the package from its Python files alone, as with no compiler."""
    folder = tmp_path_factory.mktemp("source")
    shutil.copytree(
        Path(scipy_monotone.__file__).parent,
        folder / "uncompiled_monotone",
        ignore=shutil.ignore_patterns("*.so", "*.pyd", "__pycache__"),
    )
    sys.path.append(str(folder))
    return importlib.import_module("uncompiled_monotone")


@pytest.fixture
def rng():
    return np.random.default_rng(20210223)


@pytest.fixture
def started(monkeypatch):
    """The threads that have been started."""
    threads, start = [], threading.Thread.start
    monkeypatch.setattr(
        threading.Thread, "start", lambda t: (threads.append(t), start(t))
    )
    return threads

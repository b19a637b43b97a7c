import numpy as np
import pytest
from helpers import CLASSES
from hypothesis import settings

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


@pytest.fixture
def rng():
    return np.random.default_rng(20210223)

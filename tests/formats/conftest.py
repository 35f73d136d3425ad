import warnings

import pytest

from colred.formats import read
from colred.model import ColredWarning


@pytest.fixture(autouse=True)
def _unexpected_warnings_fail():
    with warnings.catch_warnings():
        warnings.simplefilter("error", ColredWarning)
        warnings.filterwarnings("ignore", "MPS states a maximisation")
        yield


@pytest.fixture
def save(tmp_path):
    """Put text or bytes in a file, and give its path."""

    def save(content, name="model"):
        path = tmp_path / name
        path.unlink(missing_ok=True)  # rewriting a file in place makes some disks flush it
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def parse(save):
    return lambda content, name="model": read(save(content, name))

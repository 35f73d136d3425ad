import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def instances():
    """The folder of outside instances."""
    folder = os.environ.get("COLRED_INSTANCES")
    if not folder:
        pytest.skip("set COLRED_INSTANCES to the folder of outside instances to run this test")
    return Path(folder)

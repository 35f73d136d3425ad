"""The checker of the VIPR project, as an oracle."""

import os
import subprocess

import pytest


def accepts(path):
    """Whether viprchk accepts a certificate. Skips the test where there is no viprchk."""
    program = os.environ.get("COLRED_VIPRCHK")
    if not program:
        pytest.skip("set COLRED_VIPRCHK to VIPR's viprchk program to run this test")
    run = subprocess.run([program, path], capture_output=True, timeout=300)
    return run.returncode == 0 and b"Successfully verified" in run.stdout

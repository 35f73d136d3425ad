import pytest

from colred._native.widths import SUPPORTED_WIDTHS, WIDTH_VARIABLE


@pytest.fixture(params=SUPPORTED_WIDTHS)
def width(request, monkeypatch):
    """Runs a test once for each vector width of this CPU."""
    monkeypatch.setenv(WIDTH_VARIABLE, request.param)
    return request.param

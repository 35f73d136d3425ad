import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest

from colred.adapters._versions import SUPPORTED, require_library


def test_the_extras_declare_the_supported_versions():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    for name, (first, past) in SUPPORTED.items():
        assert project["optional-dependencies"][name] == [f"{name}>={first},<{past}"]
        assert require_library(name)


@pytest.mark.parametrize("version", ["1.4.9", "2.0.0rc1"])
def test_other_versions_are_refused_by_name(monkeypatch, version):
    monkeypatch.setitem(sys.modules, "cvxpy", SimpleNamespace(__version__=version))
    with pytest.raises(ImportError, match=f"supports cvxpy>=1.5,<2, but {version} is installed"):
        require_library("cvxpy")


def test_a_missing_library(monkeypatch):
    monkeypatch.setitem(sys.modules, "pulp", None)
    with pytest.raises(ModuleNotFoundError, match="pip install 'pulp"):
        require_library("pulp")

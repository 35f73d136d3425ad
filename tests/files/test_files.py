import errno
import os
import signal
import subprocess
import sys

import pytest

from colred.files.atomic import atomic_writer
from colred.files.paths import require_outputs
from colred.model import InputError


@pytest.fixture(params=["unnamed", "no links", "named"])
def target(request, tmp_path, monkeypatch):
    """An existing file, on each kind of system."""

    def refuse(*_, **__):
        raise OSError(errno.EPERM, "no hard links")

    if request.param == "named":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    elif request.param == "no links":
        monkeypatch.setattr(os, "link", refuse)
    (path := tmp_path / "out").write_text("old")
    return path


def _write(path, text, error=None):
    with atomic_writer(path) as stream:
        stream.write(text)
        if error:
            raise error


def _python(code, **options):
    start = "import os\nfrom colred.files.atomic import atomic_writer\n"
    return subprocess.run([sys.executable, "-c", start + code], timeout=60, **options).returncode


def test_the_file_changes_only_at_the_end_and_keeps_its_mode(target):
    target.chmod(0o640)
    with atomic_writer(target) as stream:
        stream.write("né\n")
        stream.flush()
        assert target.read_text() == "old"
    assert target.read_bytes() == "né\n".encode()
    assert target.stat().st_mode & 0o777 == 0o640
    assert os.listdir(target.parent) == ["out"]


def test_a_new_file_gets_the_usual_mode(target):
    _write(new := target.with_name("new"), "text")
    assert new.stat().st_mode == target.stat().st_mode


@pytest.mark.parametrize(
    ("error", "seen"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, "full"), InputError)],
)
def test_a_failure_leaves_the_old_file_alone(target, error, seen):
    with pytest.raises(seen):
        _write(target, "new", error)
    assert (target.read_text(), os.listdir(target.parent)) == ("old", ["out"])


def test_a_symbolic_link_is_followed(target):
    (link := target.with_name("link")).symlink_to(target)
    _write(link, "new")
    assert (link.is_symlink(), target.read_text()) == (True, "new")


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match="nowhere/out: cannot write"):
        _write(tmp_path / "nowhere" / "out", "new")


def test_a_kill_leaves_nothing_behind(tmp_path):
    try:
        os.close(os.open(tmp_path, os.O_TMPFILE | os.O_RDWR))
    except (AttributeError, OSError):
        pytest.skip("this system has no unnamed files")
    (tmp_path / "out").write_text("old")
    code = "with atomic_writer('out') as s: s.write('new'); s.flush(); os.kill(os.getpid(), 9)"
    assert _python(code, cwd=tmp_path) == -signal.SIGKILL
    assert ((tmp_path / "out").read_text(), os.listdir(tmp_path)) == ("old", ["out"])


@pytest.mark.parametrize("mode", ["w", "a"])
@pytest.mark.parametrize("path", ["/dev/stdout", "/dev/fd/1", "log"])
def test_the_file_behind_a_redirection_is_written_in_order(tmp_path, path, mode):
    code = f"print(2)\nwith atomic_writer({path!r}) as s: s.write('3\\n')\nprint(4)"
    with open(tmp_path / "log", mode) as log:
        print(1, file=log, flush=True)
        assert _python(code, cwd=tmp_path, stdout=log) == 0
    assert (tmp_path / "log").read_text().split() == ["1", "2", "3", "4"]


def test_a_descriptor_that_is_open_for_reading_is_refused(target):
    with open(target) as source, pytest.raises(InputError, match="cannot write"):
        _write(f"/dev/fd/{source.fileno()}", "new")
    assert target.read_text() == "old"


def test_a_named_pipe_stays_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        _write(pipe, "text")
        assert (reader.read(), pipe.is_fifo()) == ("text", True)


def test_one_file_cannot_have_two_roles(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "model")
    with pytest.raises(InputError, match="-o would overwrite the model"):
        require_outputs({"-o": tmp_path / "link"}, {"the model": tmp_path / "model"})
    require_outputs({"-o": os.devnull, "the map": os.devnull, "the plot": None}, {"the model": "-"})


def test_plain_text_never_gets_the_name_of_a_compressed_file(tmp_path):
    with pytest.raises(InputError, match="no compressed files"):
        require_outputs({"--certificate": tmp_path / "proof.vipr.gz"})


def test_the_file_behind_standard_input_is_not_overwritten(tmp_path):
    (model := tmp_path / "model").write_text("old")
    code = "from colred.files.paths import *; require_outputs({'-o': %r}, {'the model': '-'})"
    with open(model) as source:
        assert _python(code % "other", cwd=tmp_path, stdin=source) == 0
        assert _python(code % "model", cwd=tmp_path, stdin=source) == 1


def test_a_name_that_ends_in_a_slash_is_refused(tmp_path):
    with pytest.raises(InputError, match="not of a folder"):
        require_outputs({"-o": f"{tmp_path}/new/"})

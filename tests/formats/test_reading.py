import bz2
import gzip
import io
import lzma
import subprocess
import sys
import warnings
from fractions import Fraction

import pytest

from colred.formats import limits, read
from colred.model import ColredWarning, InputError
from tests.formats.samples import LP, MATRIX, MIXED, MPS, SYSTEM
from tests.formats.solvers import load, meaning

every_format = pytest.mark.parametrize(
    ("text", "problem"), [(LP, MIXED), (MPS, MIXED), (MATRIX, SYSTEM)], ids=["lp", "mps", "matrix"]
)
every_packer = pytest.mark.parametrize("packer", [gzip, bz2, lzma])


@every_format
def test_the_content_decides_the_format(parse, text, problem):
    for name in ("a.lp", "a.mps", "a.dat", "a.gz"):
        assert parse(text, name) == problem


@every_format
@every_packer
def test_compressed_files_and_standard_input(parse, monkeypatch, packer, text, problem):
    packed = packer.compress(text.encode())
    assert parse(packed) == problem
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(packed)))
    assert read("-") == problem


@every_packer
def test_damaged_archives(parse, packer):
    packed = packer.compress(MPS.encode())
    with pytest.raises(InputError, match="cut off"):
        parse(packed[:-5])
    with pytest.raises(InputError, match="damaged"):
        parse(packed[:40] + bytes(20) + packed[60:])


@every_format
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(parse, encoding, text, problem):
    for newline in ("\r\n", "\r", " \t\n\n"):
        assert parse((text.replace("\n", newline) + "\x1a").encode(encoding)) == problem


@pytest.mark.parametrize("text", [LP, MPS], ids=["lp", "mps"])
def test_names_beyond_ascii(parse, text):
    text = text.replace(" w ", " größe€ ")
    assert parse(text).names[3] == "größe€"
    with pytest.warns(ColredWarning, match="Windows-1252"):
        assert parse(text.encode("cp1252")).names[3] == "größe€"
    with pytest.warns(ColredWarning, match="line 1: .* Windows-1252"):
        assert parse(text.encode().replace(b"small", b"sm\xe4ll")).names[3] == "größe€"


@every_format
def test_a_markdown_fence(parse, text, problem):
    assert parse(f"```text\n{text}```\n") == problem


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "line 1: the file is empty"),
        (b"\\ a\n# b\n", "only comments"),
        (b"\nDear reader,\n", "line 2: this is not an LP, MPS or matrix file"),
        (b"\x7fELF\x02\x01\0\0\xff", "binary"),
        (b"PK\x03\x04", "zip archive"),
        (b"min\n\x81", "line 2: the text is neither UTF-8 nor Windows-1252"),
        (LP.encode("utf-16")[:-1], "UTF-16 text is cut off"),
        (b"\x1b[2J red", r"'\\x1b\[2J'"),
    ],
    ids=range(8),
)
def test_what_is_no_model(parse, content, cause):
    with pytest.raises(InputError, match=cause):
        parse(content)


def test_a_missing_file_and_a_folder(tmp_path):
    for path in (tmp_path / "absent.lp", tmp_path):
        with pytest.raises(InputError, match="cannot read") as caught:
            read(path)
        assert caught.value.path == str(path)


def test_very_long_lines_and_numbers(parse):
    terms = " + ".join(f"x{j}" for j in range(20_000))
    problem = parse(f"min 0.{'0' * 4999}1 x0\nst\n{terms} = 1{'0' * 5000}\nend\n")
    assert (len(problem.rows[0].terms), problem.rows[0].upper) == (20_000, 10**5000)
    assert problem.objective == ((0, Fraction(1, 10**5000)),)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1000000000 5\n1 2\n", "more rows than the limit"),
        ("5 1000000000\n1 2\n", "more columns than the limit"),
        ("1000000 1000000\n1 2\n", "more matrix entries than the limit"),
        ("1 1\n1e999999999 1\n", "exponent"),
        ("min x\nst\nx <= 1e999999999\nend", "exponent"),
        (MPS.replace("0.5", "1e-999999999"), "exponent"),
        ("1 1\n1 " + "7" * 100_001, "digits"),
        ("1 9999\n" + "1e9999 " * 10_000, "exponents above 400 add up"),
        ("min 1e-99999 x" + " + 0.1 x" * 1000 + "\nend", "repeated terms"),
        ("min " + " + ".join(f"1/{k} x" for k in range(1, 10_000)) + "\nend", "repeated terms"),
    ],
    ids=range(10),
)
def test_small_files_that_claim_too_much(parse, text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


@every_format
@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_ROWS", "MAX_COLUMNS", "MAX_NONZEROS"])
def test_each_limit_holds_in_each_format(parse, monkeypatch, limit, text, problem):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match="the limit of"):
        parse(gzip.compress(text.encode()))


def test_reading_imports_nothing_heavy(save):
    script = "import sys, colred.formats as f; f.read(sys.argv[1]); print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", script, save(LP)], capture_output=True, check=True)
    assert not {"numpy", "flint", "highspy", "gzip", "lzma"} & set(run.stdout.decode().split())


def test_reads_every_outside_instance(instances):
    paths = sorted(instances.glob("*/*"))
    assert paths
    for path in paths:
        assert read(path).rows


def test_agrees_with_highs_on_miplib(instances):
    for path in (instances / "miplib3").iterdir():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ColredWarning)
            assert meaning(read(path)) == meaning(load("highs", path).problem())


@pytest.mark.parametrize(
    ("name", "text", "what"),
    [
        ("m.opb", "? " + "+1 x1 >= 1;\n" * 7, "rows"),
        ("m.opb", "? +1 x1 +1 x2 +1 ~x3 +1 x4 +1 x5 +1 x6 >= 1;\n", "columns"),
        ("m.smt2", "? " + "(assert (> x 1))" * 6, "rows"),
        ("m.smt2", "? " + "(declare-const x Int)" * 6, "columns"),
    ],
    ids=range(4),
)
def test_logic_files_are_counted_before_they_are_parsed(parse, monkeypatch, name, text, what):
    monkeypatch.setattr(limits, "MAX_ROWS", 5)
    monkeypatch.setattr(limits, "MAX_COLUMNS", 5)
    with pytest.raises(InputError, match=f"more {what} than the limit of 5"):
        parse(text, name)
    assert not parse('(set-info :a "(assert(assert")' + "; (assert\n" * 9, "m.smt2").rows

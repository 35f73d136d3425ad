import re
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def test_the_page_names_tests_that_exist():
    links = re.findall(r"\[(test_\w+)\]\((.*?)\)", (DOCS / "paper.md").read_text(encoding="utf-8"))
    assert links
    sources = {path: (DOCS / path).read_text(encoding="utf-8") for _, path in links}
    assert [name for name, path in links if f"def {name}(" not in sources[path]] == []

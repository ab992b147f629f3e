import doctest
import json
import re
from pathlib import Path

import pytest

from tests.support import manual, reference
from wayfare import limits
from wayfare.web import bounds


@pytest.mark.parametrize(
    "page",
    [page for page in manual.PAGES if re.search("```(console|pycon)", page.read_text())],
    ids=lambda page: str(page.relative_to(manual.ROOT)),
)
def test_the_examples_print_what_the_page_shows(page, tmp_path, monkeypatch, request):
    text = page.read_text()
    if re.search(r"^\$ .* data/", text, re.MULTILINE):
        request.getfixturevalue("data")
    manual.furnish(tmp_path)
    monkeypatch.chdir(tmp_path)
    assert manual.with_real_output(text, tmp_path) == text
    examples = doctest.DocTestParser().get_doctest(text.replace("```", "\n"), {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


def test_the_tutorial_prints_what_it_shows(monkeypatch, capsys):
    monkeypatch.chdir(manual.ROOT / "docs")
    names = {}
    for cell in json.loads(Path("tutorial.ipynb").read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
            assert capsys.readouterr().out == "".join("".join(output["text"]) for output in cell["outputs"])


@pytest.mark.parametrize("page", reference.PAGES)
def test_the_generated_reference_is_current(page):
    assert (reference.FOLDER / page).read_text() == reference.PAGES[page](), "run `make reference`"


def test_the_manual_names_every_limit():
    names = {one.name for one in (vars(limits) | vars(bounds)).values() if isinstance(one, limits.Limit)}
    assert names - set(re.findall(r"\w+", (manual.ROOT / "docs" / "limits.md").read_text())) == set()

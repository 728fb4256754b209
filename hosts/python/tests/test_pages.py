"""The manual as a whole: its links, its table of pages, and the primer."""

import re
import runpy
import sys

import pytest
from matplotlib import pyplot
from models import ROOT
from test_manual import run_examples

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.S)


def links(page):
    return [link for link in re.findall(r"\]\(([^)\s]+)\)", prose(page)) if "://" not in link]


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for link in links(page):
        name, _, anchor = link.partition("#")
        target = page.parent / (name or page.name)
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    assert {f"docs/{page.name}" for page in ROOT.glob("docs/*.md")} <= set(links(ROOT / "README.md"))


def test_the_primers_example_prints_what_it_says(capsys):
    run_examples("primer.md", capsys)


def test_the_primers_pictures_are_those_that_its_script_draws(monkeypatch, tmp_path):
    pyplot.switch_backend("agg")
    monkeypatch.setattr(sys, "argv", ["primer.py", str(tmp_path)])
    runpy.run_path(str(ROOT / "docs" / "drawing" / "primer.py"), run_name="__main__")
    for name in "combs", "stripes", "speeds":
        made, shown = (pyplot.imread(folder / f"primer-{name}.png") for folder in (tmp_path, ROOT / "docs" / "images"))
        assert (abs(made - shown).max(axis=-1) > 0.3).mean() < 0.01

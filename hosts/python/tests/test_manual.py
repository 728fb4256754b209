"""The manual's examples."""

import re

import pytest
from matplotlib import pyplot
from models import ROOT


def run_examples(name, capsys):
    page, names = (ROOT / "docs" / name).read_text(), {}
    examples = re.findall(r"```python\n(.*?)```(?:\s*```text\n(.*?)```)?", page, re.S)
    assert len(examples) == page.count("```python") > 0
    for code, printed in examples:
        exec(code, names)
        assert capsys.readouterr().out == printed


def test_the_examples_print_what_the_manual_says(capsys, monkeypatch, tmp_path):
    pyplot.switch_backend("agg")
    monkeypatch.chdir(tmp_path)
    run_examples("python.md", capsys)
    assert (tmp_path / "pictures.png").exists()


def test_the_example_for_rhino_prints_what_the_manual_says(capsys):
    run_examples("rhino.md", capsys)


def test_the_example_of_a_join_prints_what_the_manual_says(capsys):
    run_examples("joins.md", capsys)


PAPERS = ["q-bezier", "bezier-like", "c-bezier", "adjustable", "bi-objective"]


@pytest.mark.parametrize("page", ["fills", "corners", "fitting", *(f"papers/{paper}" for paper in PAPERS)])
def test_a_page_draws_its_picture(page, capsys, monkeypatch, tmp_path):
    pyplot.switch_backend("agg")
    monkeypatch.chdir(tmp_path)
    run_examples(f"{page}.md", capsys)
    name = page.replace("papers/", "paper-")
    made, shown = (pyplot.imread(folder / f"{name}.png") for folder in (tmp_path, ROOT / "docs" / "images"))
    assert (abs(made - shown).max(axis=-1) > 0.3).mean() < 0.01

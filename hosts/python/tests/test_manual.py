"""The manual's examples."""

import re

from matplotlib import pyplot
from models import ROOT


def test_the_examples_print_what_the_manual_says(capsys, monkeypatch, tmp_path):
    pyplot.switch_backend("agg")
    monkeypatch.chdir(tmp_path)
    page, names = (ROOT / "docs" / "python.md").read_text(), {}
    examples = re.findall(r"```python\n(.*?)```(?:\s*```text\n(.*?)```)?", page, re.S)
    assert len(examples) == page.count("```python") > 0
    for code, printed in examples:
        exec(code, names)
        assert capsys.readouterr().out == printed
    assert (tmp_path / "pictures.png").exists()

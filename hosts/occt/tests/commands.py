"""Runs the manual's commands for the program, and compares what they print. Usage: python3 commands.py PROGRAM"""

import math
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
NUMBER = r"\d+(?:\.\d+)?(?:e[-+]\d+)?"


def blocks(page):
    """Each block of commands, and the text block that follows it, or nothing."""
    found = re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.S)
    following = [text if kind == "text" else "" for kind, text in found[1:]] + [""]
    return [(code, text) for (kind, code), text in zip(found, following) if kind == "sh"]


def agree(shown, printed):
    """Counts of seams and faces are exact. Measurements and control points vary with the kernel and the processor."""
    if shown.isdigit() and int(shown) < 30:
        return shown == printed
    return math.isclose(float(shown), float(printed), rel_tol=0.25, abs_tol=0.02 if float(shown) < 0.02 else 0)


def matches(shown, printed):
    """A line of three dots stands for any lines. Points are not compared: a symmetric seam has several worst."""
    shown, printed = (re.sub(r" +", " ", re.sub(r"\(-?\d.*?\)", "()", text)) for text in (shown, printed))
    pattern = "".join(
        r"(?:.*\n)*?" if line.strip() == "..." else f"({NUMBER})".join(map(re.escape, re.split(NUMBER, line)))
        for line in shown.splitlines(keepends=True)
    )
    match = re.fullmatch(pattern, printed)
    return match and all(map(agree, re.findall(NUMBER, shown), match.groups()))


def check(root):
    (setup, _), *examples = blocks("healing.md")
    examples += [example for example in blocks("opencascade.md") if example[0].startswith("osculant-occt")]
    subprocess.run(["bash", "-ec", setup], cwd=root, check=True)
    for model, name in ("grip.step", "part.step"), ("vase.step", "vase.step"):
        shutil.copy(ROOT / "examples" / "models" / model, root / "target" / "healing" / name)
    for code, shown in examples:
        printed = ""
        for command in code.splitlines():
            run = subprocess.run(["bash", "-ec", setup + command], cwd=root, stdout=subprocess.PIPE, text=True)
            assert run.returncode == (0 if " 0 unreached" in run.stdout else 1), f"{command}\n{run.stdout}"
            assert "Seams:" in run.stdout, command
            printed += run.stdout
            print(f"ran     {command}")
        assert not shown or matches(shown, printed), f"The manual shows\n{shown}but the program printed\n{printed}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        # What the manual's reader has, after building the program.
        root = Path(folder)
        (root / "examples").symlink_to(ROOT / "examples")
        (root / "target" / "occt").mkdir(parents=True)
        (root / "target" / "occt" / "osculant-occt").symlink_to(Path(sys.argv[1]).resolve())
        check(root)

"""The docs' examples run, and their links lead somewhere."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import cfrpopt

from beams import CONFIGS, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SMALL = '"plate.length" = { min = "4.5 m", max = "5.5 m", step = "0.5 m" }\n'


def blocks(page):
    return re.findall(r"(?ms)^```(sh|python|toml)\n(.*?)^```", page.read_text("utf-8"))


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.stem)
def test_the_examples_run(page, command):
    shutil.copytree(CONFIGS, "configs")
    if "cfrpopt init beam.toml" not in page.read_text("utf-8"):
        start, table, _ = cfrpopt.init("beam.toml").read_text().partition("[search.variables]\n")
        Path("beam.toml").write_text(start + table + SMALL)
    for language, text in blocks(page):
        if language == "toml":  # a block may show alternatives, so each of these is tried alone
            assert all(map(tomllib.loads, text.splitlines() if "; or" in text else [text]))
        elif language == "python":
            exec(text, {})
        else:
            for line in re.findall(r"(?m)^cfrpopt (.*)", text):
                command(*shlex.split(line, comments=True))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in headings]

"""Includes follow the table of docs/architecture.md, which this reads."""

import re

import pytest
from conftest import ROOT


def folders_in(cell):
    return [folder.rstrip("/") for folder in re.findall(r"`([\w/]+/)`", cell)]


# What each folder stands directly on. It may include those, and all that they stand on.
ROWS = re.findall(r"^\| (`[^|]*) \|.*\| ([^|]*) \|$", (ROOT / "docs/architecture.md").read_text(), re.M)
BELOW = {folder: folders_in(below) for own, below in ROWS for folder in folders_in(own)}


def layer_of(path):
    path = re.sub("^isogon/", "host/include/", path)
    return max((layer for layer in BELOW if path.startswith(f"{layer}/")), key=len)


def reach(layer):
    return {layer}.union(*map(reach, BELOW[layer]))


def includes():
    for folder in ["kernels", "host", "io", "python"]:
        for file in (ROOT / folder).rglob("*"):
            if file.suffix in {".h", ".cpp", ".cu", ".cuh"}:
                for included in re.findall(r'^#include "(.*)"', file.read_text(), re.M):
                    yield str(file.relative_to(ROOT)), included


def test_no_include_goes_against_the_table():
    found = list(includes())
    assert len(found) > 100 and "host/plane" not in reach("host/lengths")
    assert [(file, included) for file, included in found if layer_of(included) not in reach(layer_of(file))] == []


@pytest.mark.parametrize("front_end", ["host/api", "host/cli", "python"])
def test_front_ends_lay_out_only_through_the_job(front_end):
    files = [file for file in (ROOT / front_end).rglob("*.cpp") if file.name != "selftest.cpp"]
    assert files and [file.name for file in files if "host::lay_out(" in file.read_text()] == []

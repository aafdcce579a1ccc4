"""Includes follow the arrows of docs/architecture.md, and never go back."""

import re

import pytest
from conftest import ROOT

STAGES = ["host/global", "host/angle", "host/lengths", "host/plane"]
# What each folder stands directly on. It may include those, and all that they stand on.
BELOW = {
    "kernels": [],
    "host/include": [],
    "host/graph": ["kernels"],
    "host/geometry": ["host/graph"],
    "host/stage": ["host/geometry"],
    "host/metrics": ["host/geometry", "host/include"],
    "host/global": ["host/stage"],
    "host/angle": ["host/stage"],
    "host/lengths": ["host/global"],
    "host/plane": ["host/global"],
    "host/pipeline": [*STAGES, "host/metrics"],
    "io": ["host/metrics"],
    "host/selftest": ["host/pipeline"],
    "host/job": ["host/pipeline", "io"],
    "host/api": ["host/job"],
    "host/cli": ["host/job", "host/selftest"],
}


def layer_of(path):
    path = re.sub("^isogon/", "host/include/", path)
    return next(layer for layer in BELOW if path.startswith(f"{layer}/"))


def reach(layer):
    return {layer}.union(*map(reach, BELOW[layer]))


def includes():
    for folder in ["kernels", "host", "io"]:
        for file in (ROOT / folder).rglob("*"):
            if file.suffix in {".h", ".cpp", ".cu", ".cuh"}:
                for included in re.findall(r'^#include "(.*)"', file.read_text(), re.M):
                    yield str(file.relative_to(ROOT)), included


def test_no_include_goes_against_the_arrows():
    found = list(includes())
    assert len(found) > 100
    assert [(file, included) for file, included in found if layer_of(included) not in reach(layer_of(file))] == []


@pytest.mark.parametrize("front_end", ["host/api", "host/cli"])
def test_front_ends_lay_out_only_through_the_job(front_end):
    files = [file for file in (ROOT / front_end).rglob("*.cpp") if file.name != "selftest.cpp"]
    assert files and [file.name for file in files if "host::lay_out(" in file.read_text()] == []

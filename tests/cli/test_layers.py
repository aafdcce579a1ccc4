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


def calls_the_pipeline(path):
    """By its bare or its qualified name. A front end may have a `lay_out` of its own, which takes no back end."""
    return re.search(r"\blay_out\(\s*\*", path.read_text()) is not None or "host::lay_out" in path.read_text()


@pytest.mark.parametrize("front_end", ["host/api", "host/cli", "python"])
def test_front_ends_lay_out_only_through_the_job(front_end):
    assert calls_the_pipeline(ROOT / "host/job/job.cpp") and calls_the_pipeline(ROOT / "host/cli/selftest.cpp")
    files = [file for file in (ROOT / front_end).rglob("*") if file.suffix in {".h", ".cpp"}]
    assert any(re.search(r"run_jobs?\(", file.read_text()) for file in files)
    assert [file.name for file in files if calls_the_pipeline(file) and file.name != "selftest.cpp"] == []


def test_a_kernel_is_seen_only_where_it_is_launched_or_run():
    direct = {}
    for file, included in includes():
        direct.setdefault(file, set()).add(included)

    def seen_by(file):
        return {file}.union(*map(seen_by, direct.get(file, ())))

    assert "kernels/angle/judge.h" in seen_by("host/angle/angle_phase.cpp")
    for header in ["host/stage/run.h", "host/pipeline/stages.h"]:
        assert [
            each for each in seen_by(header) if each.startswith("kernels/") and "kTeam =" in (ROOT / each).read_text()
        ] == []

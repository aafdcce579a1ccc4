"""What the tests of the command share. ISOGON_BUILD names the build folder."""

import csv
import json
import os
import random
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("ISOGON_BUILD", ROOT / "build")).resolve()
ISOGON = BUILD / "isogon"
EXAMPLES = ROOT / "examples"


def environment(**extra):
    """Without the variables of a job that the tests themselves may be running in."""
    kept = {key: value for key, value in os.environ.items() if not key.startswith(("SLURM_", "OMPI_", "PMI_"))}
    return kept | {key: str(value) for key, value in extra.items()}


def isogon(*arguments, status=0, env=None, program=ISOGON, **options):
    command = [program, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, env=environment(**(env or {})), **options)
    assert done.returncode == status, done.stderr
    return done


def needs(optional_format):
    if optional_format not in isogon("--version").stdout:
        pytest.skip(f"built without {optional_format}")


def preloaded(library, **settings):
    return {"LD_PRELOAD": BUILD / f"tests/lib{library}.so", "ASAN_OPTIONS": "verify_asan_link_order=0"} | settings


def signalled(number, file, moment=1):
    """The environment in which the command gets a signal as it writes a file. See timed_signal.cpp."""
    return preloaded("timed_signal", SIGNAL_NUMBER=int(number), SIGNAL_AT_FILE=file, SIGNAL_AT_MOMENT=moment)


def metrics(graph, table, *flags):
    return json.loads(isogon("metrics", graph, "-", "--json", *flags, input=table).stdout)


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.002)


def write_graph(path, vertices, seed=0):
    """A random tree that mostly runs in chains, with a few short cuts."""
    dice = random.Random(seed)
    edges = [(v, dice.randrange(max(0, v - 4), v)) for v in range(1, vertices)]
    edges += [(v, v - dice.randrange(5, 30)) for v in range(30, vertices, 9)]
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{u} {v}\n" for u, v in edges))
    return path


def read_positions(path):
    with open(path, newline="", encoding="utf-8") as file:
        return {row["id"]: (float(row["x"]), float(row["y"])) for row in csv.DictReader(file)}


def outputs_in(folder):
    """The bytes of each finished file, by its name."""
    files = (path for path in Path(folder).rglob("[!.]*") if path.is_file() and "isogon-records" not in path.parts)
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def records(folder="out"):
    lines = [line for path in Path(folder).rglob("*.jsonl") for line in path.read_text().splitlines()]
    return sorted(map(json.loads, lines), key=lambda record: record["finished"])


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

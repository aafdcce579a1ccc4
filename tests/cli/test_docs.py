"""The manual is held against the command."""

import csv
import json
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import BUILD, EXAMPLES, ROOT, environment, isogon, metrics, read_positions
from PIL import Image

FLAG = r"(?<![\w-])--[a-z][a-z-]*"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def flags_in_help(command):
    options = isogon(command, "--help").stdout
    return set(re.findall(r"^ {2,10}(?:-\w, *)?(--[a-z-]+)", options, re.M)) - {"--help"}


def test_cli_md_gives_every_flag_of_every_subcommand_and_no_other():
    commands = re.findall(r"^  ([a-z]+)  ", isogon("--help").stdout.split("Subcommands:")[1], re.M)
    assert len(commands) >= 9
    documented = {command: set() for command in commands}
    for section in (ROOT / "docs/cli.md").read_text().split("\n## ")[1:]:
        users = re.search(r"^For (.*)\.$", section, re.M)
        flags = {flag for row in re.findall(r"^\| `(.*?)` \|", section, re.M) for flag in re.findall(FLAG, row)}
        for command in re.findall(r"`(\w+)`", users[1]) if users else []:
            documented[command] |= flags
    assert documented == {command: flags_in_help(command) for command in commands}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def figures(*arguments):
    return json.loads(isogon("metrics", *arguments, "--json").stdout)


def check_roads():
    found = figures("examples/town.edges", "town.csv")
    assert found["angle"] > 0.8 and found["min_angle"] > 20
    assert Path("town.png").read_bytes().startswith(b"\x89PNG") and "<canvas" in Path("town.html").read_text()


def check_phylogeny():
    found = figures("apes.nwk", "apes.csv")
    assert found["crossings"] == 0 and found["length_error"] < 1e-6
    assert Path("apes.pdf").read_bytes().startswith(b"%PDF")


def check_lengths():
    for link in json.loads(Path("islands.json").read_text())["links"]:
        assert len(link["bends"]) == 2
    assert words_in("islands.svg")


def check_table():
    assert {"Pier", "Market", "Mill", "Park", "A", "B"} <= words_in("metro.svg")


def check_groups():
    flags = ["--nodes", "examples/hotel.staff.csv", "--groups", "team"]
    assert figures("examples/hotel.edges", "hotel.csv", *flags)["overlapping_groups"] == 0
    assert {"kitchen", "pastry"} <= words_in("hotel.svg")


def check_flow():
    heights = {row["id"]: float(row["y"]) for row in csv.DictReader(Path("house.positions.csv").open())}
    arcs = list(csv.reader(row for row in Path("examples/house.csv").open() if row[0] != "#"))[1:]
    assert arcs and all(heights[tail] > heights[head] for tail, head, *_ in arcs)


def check_polishing():
    before, after = figures("rough.dot", "input"), figures("polished.gexf", "input")
    assert after["angle"] > before["angle"] and after["crossings"] <= before["crossings"]
    assert set("abcdefgh") <= words_in("polished.svg")


def check_diagram():
    assert {"roux", "béchamel"} <= words_in("sauces.svg") and Path("sauces.pdf").read_bytes().startswith(b"%PDF")
    with Image.open("herschel.png") as picture:
        assert max(picture.size) == 800 and picture.getpixel((0, 0))[3] == 0


def words_in(svg):
    return {"".join(text.itertext()) for text in ElementTree.parse(svg).iter("{http://www.w3.org/2000/svg}text")}


RECIPES = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/recipes.md").read_text(), re.S)


def check_map_from_lengths():
    assert metrics("examples/roads.csv", Path("placed.csv").read_text())["crossings"] <= 3
    assert read_positions("examples/roads.surveyed.csv").items() <= read_positions("placed.csv").items()


CHECKS = [
    check_roads,
    check_map_from_lengths,
    check_phylogeny,
    check_lengths,
    check_table,
    check_groups,
    check_flow,
    check_polishing,
    check_diagram,
]


@pytest.mark.parametrize("code, check", list(zip(RECIPES, CHECKS, strict=True)), ids=[c.__name__ for c in CHECKS])
def test_each_recipe_gives_what_it_says(code, check):
    if not {"dot", "png"} <= set(re.findall(r"\w+", isogon("--version").stdout)):
        pytest.skip("built without an optional format")
    shutil.copytree(EXAMPLES, "examples")
    env = environment()
    env["PATH"] = f"{BUILD}:/usr/bin:{env['PATH']}"
    done = subprocess.run(["bash", "-eo", "pipefail", "-c", code], env=env, capture_output=True, text=True)
    assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    check()

"""A network's communities, in tables and in pictures."""

import colorsys
import csv
import json
import random
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import networkx
import pytest
from conftest import isogon, needs
from PIL import Image

SVG = "{http://www.w3.org/2000/svg}"
SIZES = [260, 200, 150, 110]


def write_network(graph=None):
    graph = graph or networkx.random_partition_graph(SIZES, 0.06, 0.002, seed=1)
    Path("g.edges").write_text("".join(f"town{u} town{v}\n" for u, v in graph.edges))
    return graph


def rows_of(*flags):
    return list(csv.DictReader(isogon("layout", "g.edges", *flags).stdout.splitlines()))


def hues_in(path):
    """Those that cover a fair part of the picture, in twelfths of the circle."""
    pixels = [colorsys.rgb_to_hsv(*pixel) for pixel in Image.open(path).convert("RGB").reduce(4).getdata()]
    counts = Counter(int(12 * hue) for hue, saturation, value in pixels if saturation > 0.45 and value > 60)
    return {hue for hue, count in counts.items() if count > 20}


def test_the_column_is_numbered_by_size_and_is_there_only_when_asked_for():
    graph = write_network()
    rows = rows_of("--communities")
    assert [list(row.values())[:3] for row in rows] == [list(row.values()) for row in rows_of()]
    assert sum(int(row["community"]) == graph.nodes[int(row["id"][4:])]["block"] for row in rows) > 0.98 * len(rows)
    isogon("layout", "g.edges", "--communities", "--seed", 5, "--threads", 1, "-o", "g.graphml")
    assert dict(networkx.read_graphml("g.graphml").nodes("community")) == {r["id"]: int(r["community"]) for r in rows}


def test_groups_and_classes_take_them_unless_the_graph_has_its_own():
    graph = write_network()
    isogon("layout", "g.edges", "--groups", "community", "--preset", "fast", "-o", "g.csv")
    flags = ["metrics", "g.edges", "g.csv", "--json", "--classes", "community"]
    figures = json.loads(isogon(*flags, "--groups", "community").stdout)
    assert figures["overlapping_groups"] == 0 and figures["purity"] > 0.95
    Path("own.csv").write_text("id,community\n" + "".join(f"town{v},{'ab'[v % 2]}\n" for v in graph))
    assert json.loads(isogon(*flags, "--nodes", "own.csv").stdout)["purity"] < 0.6
    assert {row["community"] for row in rows_of("--communities", "--nodes", "own.csv")} == {"a", "b"}


def test_distances_that_no_plane_holds_are_ignored_unless_they_are_asked_for():
    dice = random.Random(1)
    edges = networkx.random_partition_graph([100, 100], 0.15, 0.005, seed=1).edges
    Path("g.csv").write_text("source,target,distance\n" + "".join(f"{u},{v},{dice.uniform(1, 2)}\n" for u, v in edges))
    unasked = isogon("layout", "g.csv", "--preset", "fast")
    assert "--length distance" in unasked.stderr and "model lengths" not in unasked.stderr
    assert unasked.stdout == isogon("layout", "g.csv", "--preset", "fast", "--length", "none").stdout
    assert "--length none" in isogon("layout", "g.csv", "--preset", "fast", "--length", "distance").stderr


def test_each_large_community_has_a_colour_and_a_name_in_place():
    graph = write_network()
    isogon("layout", "g.edges", "-o", "g.svg", "-o", "g.csv")
    root = ElementTree.parse("g.svg").getroot()
    names = sorted(root.iter(f"{SVG}text"), key=lambda text: -float(text.get("font-size")))[: len(SIZES)]
    assert [graph.nodes[int(name.text[4:])]["block"] for name in names] == [0, 1, 2, 3]
    assert len({name.get("fill") for name in names}) == len(SIZES)
    isogon("draw", "g.edges", "g.csv", "-o", "drawn.svg")
    assert Path("drawn.svg").read_text() == Path("g.svg").read_text()


@pytest.mark.parametrize("background", ["white", "black"])
def test_a_picture_is_coloured_only_where_the_graph_has_communities(background):
    needs("png")

    def hues(*flags):
        isogon("layout", "g.edges", "--background", background, "-o", "g.png", *flags)
        return hues_in("g.png")

    graph = write_network()
    assert len(hues()) >= len(SIZES)
    plain = hues("--color-by", "none")
    assert len(plain) <= 1
    write_network(networkx.double_edge_swap(graph, 20_000, 100_000, seed=random.Random(1)))
    assert hues() <= plain
    assert not any(row["community"] for row in rows_of("--communities"))

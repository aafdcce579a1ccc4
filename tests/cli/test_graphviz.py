"""DOT files as Graphviz paints them, and users' text in DOT output."""

import json
import random
import shutil
import subprocess
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import isogon, needs
from PIL import Image

WITHOUT_GRAPHVIZ = {"PATH": "/nowhere"}
STYLED = """digraph { a [label="R&amp;D"]; b [shape=record, label="x\\<y\\>|z"]; ghost [style=invis]
  a -> b [label=start, style=dashed]; b -> c [style=invis]; c -> ghost [style=invis]; a -> c }"""


@pytest.fixture(autouse=True)
def with_graphviz():
    needs("dot")
    if not shutil.which("neato"):
        pytest.skip("Graphviz is not installed")


def texts(svg):
    return {"".join(text.itertext()) for text in ElementTree.fromstring(svg).findall(".//{*}text")}


def neato(dot, output):
    return subprocess.run(["neato", "-n2", f"-T{output}"], input=dot, capture_output=True, text=True, check=True).stdout


def test_graphviz_paints_what_the_file_says():
    svg = isogon("layout", "-", "--to", "svg", input=STYLED).stdout
    assert texts(svg) == {"R&D", "x<y>", "z", "c", "start"} and "dasharray" in svg


def test_without_graphviz_the_invisible_is_left_out_and_the_rest_is_named():
    done = isogon("layout", "-", "--to", "svg", input=STYLED, env=WITHOUT_GRAPHVIZ)
    assert texts(done.stdout) == {"R&D", "x<y> z", "c"} and done.stdout.count("<line") == 2
    assert "edge label" in done.stderr and "node shape" in done.stderr
    assert (
        isogon("layout", "-", input=STYLED, env=WITHOUT_GRAPHVIZ).stdout == isogon("layout", "-", input=STYLED).stdout
    )


def test_the_picture_flags_apply():
    needs("png")
    Path("g.dot").write_text("graph { a [zone=north, town=Ayr]; b [zone=south, town=Bath]; a -- b }")
    svg = isogon("layout", "g.dot", "--to", "svg", "--label-by", "town", "--color-by", "zone").stdout
    assert {text.strip() for text in texts(svg)} == {"Ayr", "Bath", "zone:", "north", "south"}
    assert svg.count("#0072b2") == 2 + svg.count('stroke="#0072b2"')
    isogon("layout", "g.dot", "--picture-size", 500, "--background", "#102030", "-o", "g.png", "-o", "g.pdf")
    assert max(Image.open("g.png").size) == 500 and Image.open("g.png").convert("RGB").getpixel((1, 1)) == (16, 32, 48)
    assert b"(D:20000101" in Path("g.pdf").read_bytes() or b"CreationDate" not in Path("g.pdf").read_bytes()


@pytest.mark.parametrize(
    "setting",
    ['image="red.png"', 'shapefile="red.png"', 'label=<<table><tr><td><img src="red.png"/></td></tr></table>>'],
)
def test_painting_reads_a_named_file_only_when_asked(setting):
    needs("png")
    Image.new("RGB", (60, 60), "red").save("red.png")
    Path("g.dot").write_text(f"graph {{ a [{setting}]; a -- b }}")
    for flags in [[], ["--images"]]:
        said = isogon("layout", "g.dot", "-o", "g.png", *flags).stderr
        is_shown = (255, 0, 0) in Image.open("g.png").convert("RGB").getdata()
        assert is_shown == bool(flags) and ("--images" in said) != bool(flags)


def test_a_file_cannot_put_a_script_into_the_picture():
    done = isogon("layout", "-", "--to", "svg", "--quiet", input='graph { a [URL="javascript:alert(1)"]; a -- b }')
    assert "javascript" not in done.stdout and "drawn as dots" in done.stderr


@pytest.mark.parametrize("flags", [[], ["--size", "input"], ["--flow", "down"], ["--bends", 1]])
def test_no_edge_passes_behind_a_box_and_each_keeps_its_arrowhead(flags):
    dice = random.Random(1)
    edges = {(v, dice.randrange(v)) for v in range(1, 50) for _ in range(3)}
    dot = (
        "digraph { node [shape=box]\n"
        + "".join(f"module_number_{u} -> module_number_{v}\n" for u, v in sorted(edges))
        + "}"
    )
    done = isogon("layout", "-", "--to", "dot", "--quiet", *flags, input=dot)
    drawn = json.loads(neato(done.stdout, "json"))
    assert done.stderr == "" and 'pos="e,' in done.stdout and all("_hdraw_" in edge for edge in drawn["edges"])
    for edge in drawn["edges"]:
        controls = [complex(*point) for point in edge["_draw_"][-1]["points"]]
        for node in drawn["objects"]:
            centre = complex(*map(float, node["pos"].split(",")))
            half = [35.5 * float(node[side]) for side in ["width", "height"]]
            offsets = (a + (b - a) * step / 50 - centre for a, b in pairwise(controls) for step in range(50))
            is_end = node["_gvid"] in (edge["tail"], edge["head"])
            assert is_end or not any(abs(at.real) < half[0] and abs(at.imag) < half[1] for at in offsets)


def test_an_edge_that_cannot_be_cleared_is_counted():
    pinned = 'graph { a [pos="0,0!"]; b [pos="400,0!"]; lid [shape=box, pos="10,0!", width=3, height=3]; a -- b }'
    assert "1 of 1 edges pass behind" in isogon("layout", "-", "--to", "dot", "--quiet", input=pinned).stderr


@pytest.mark.parametrize("graph", ["graph { node [shape=record]; a -- b }", "a b"])
def test_users_columns_stay_text(graph):
    long = "é\\" * 10_000
    Path("n.csv").write_text(f"id,label,height,URL,note\na,C:\\new\\lib|x,180,b,{long}x\nb,x,165,c,\n")
    dot = isogon("layout", "-", "--nodes", "n.csv", "--to", "dot", input=graph).stdout
    assert "C:\\new\\lib|x" in texts(neato(dot, "svg")) and "href" not in neato(dot, "svg")
    node = json.loads(isogon("layout", "-", "--to", "json", input=dot).stdout)["nodes"][0]
    assert (node["height_input"], node["note"], "height" in node) == (180, long + "x", False)


def test_a_large_drawing_that_was_made_for_its_own_nodes_keeps_its_scale():
    dot = "graph { node [shape=box]\n" + "".join(f"{v // 3} -- {v}\n" for v in range(1, 3100)) + "}"
    flags = ["--size", "input", "--preset", "fast", "--quiet"]
    assert 'inputscale="1"' in isogon("layout", "-", "--to", "dot", *flags, input=dot).stdout

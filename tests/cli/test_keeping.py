"""A file comes back as it went in, with new positions, as other people's readers see it."""

import json
import math
import subprocess
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import networkx
import pytest
from conftest import ROOT, isogon, needs, read_positions

SAMPLES = ROOT / "tests/fuzz/corpus"


def laid_out(source, extension, *flags):
    """Twice, since what survives once must survive again."""
    isogon("layout", source, *flags, "-o", f"once.{extension}")
    isogon("layout", f"once.{extension}", "-o", f"twice.{extension}")
    return f"twice.{extension}"


def test_the_users_own_coordinates_survive_and_do_not_pile_up():
    made = networkx.Graph([("a", "b")])
    made.nodes["a"].update(x=-0.12, y=51.5, Y=1999, age=math.nan)
    made.nodes["b"].update(age=3.5)
    networkx.write_graphml(made, "g.graphml")
    back = networkx.read_graphml(laid_out("g.graphml", "graphml")).nodes
    assert set(back["a"]) == {"x", "y", "x_input", "y_input", "Y", "age"}
    assert (back["a"]["x_input"], back["a"]["y_input"], back["a"]["Y"]) == (-0.12, 51.5, 1999)
    assert math.isnan(back["a"]["age"]) and back["b"]["age"] == 3.5
    done = isogon("layout", "g.graphml", "--to", "json")
    assert "'x' is written as 'x_input'" in done.stderr and "JSON has no NaN" in done.stderr
    first = json.loads(Path(laid_out("g.graphml", "json")).read_text())["nodes"][0]
    assert set(first) == {"id", "x", "y", "x_input", "y_input", "Y"}


def test_gml_keeps_its_lists_and_its_boxes_do_not_overlap():
    made = networkx.path_graph("abc")
    for name in made:
        made.nodes[name].update(tags=["p", "q"], parts=[{"n": 1}, {"n": 2}], graphics={"w": 60.0, "fill": "#00FF00"})
    made.graph["about"] = {"year": 1990}
    networkx.write_gml(made, "g.gml")
    back = networkx.read_gml(laid_out("g.gml", "gml"))
    at = [(node["graphics"].pop("x"), node["graphics"].pop("y")) for node in back.nodes.values()]
    assert dict(back.nodes) == dict(made.nodes) and back.graph == made.graph
    assert min(math.dist(a, b) for a, b in combinations(at, 2)) > 60


def test_gexf_keeps_ids_looks_and_times():
    source = SAMPLES / "gexf/seed-dynamic"
    Path("g.gexf").write_text(source.read_text().replace("gexf.net/1.3", "www.gexf.net/1.2draft"))
    made, back = networkx.read_gexf("g.gexf"), networkx.read_gexf(laid_out(source, "gexf"))
    for node in [*made.nodes.values(), *back.nodes.values()]:
        del node["viz"]["position"]
    assert dict(back.nodes) == dict(made.nodes) and list(back.edges(data=True)) == list(made.edges(data=True))
    assert ElementTree.parse("twice.gexf").find(".//{*}edge/{*}thickness").get("value") == "4"
    first = json.loads(isogon("layout", source, "--to", "json").stdout)["nodes"][0]
    assert (first["size"], first["viz:size"], first["color"]) == (5000, 10, "labour")


def test_gexf_keeps_values_that_change_and_another_format_says_that_it_cannot():
    made = networkx.Graph([("a", "b")], mode="dynamic")
    made.nodes["a"]["size"] = [(1, 1990, 1995), (2, 1995, 1999)]
    networkx.write_gexf(made, "g.gexf")
    values = ElementTree.parse(laid_out("g.gexf", "gexf")).iterfind(".//{*}attvalue")
    assert [tuple(int(each.get(key)) for key in ["value", "start", "end"]) for each in values] == made.nodes["a"][
        "size"
    ]
    assert "cannot hold the input's values that change" in isogon("layout", "g.gexf", "--to", "gml").stderr


def test_graphml_keeps_the_styles_of_yed():
    def looks(path):
        elements = ElementTree.parse(path).iterfind(".//{http://www.yworks.com/xml/graphml}*")
        return [(each.tag, each.text, each.attrib | {"x": 0, "y": 0}) for each in elements]

    source = SAMPLES / "graphml/seed-yed"
    assert looks(laid_out(source, "graphml")) == looks(source)
    back = networkx.read_graphml("twice.graphml")
    assert [node["label"] for node in back.nodes.values()] == ["Top", "Bottom", "Right"]
    boxes = ElementTree.parse("twice.graphml").iterfind(".//{*}Geometry")
    corners = [(float(box.get("x")), float(box.get("y"))) for box in boxes]
    assert min(math.dist(a, b) for a, b in combinations(corners, 2)) > 80


def test_dot_keeps_clusters_empty_labels_and_pins_and_is_not_stretched():
    needs("dot input")
    Path("g.dot").write_text(
        'graph Shop { size="8,2"; ratio=fill; subgraph cluster_a { label=Back; subgraph cluster_b { label=""; b } c }'
        ' a [pos="1,1", pin=yes]; d [label=""]; a -- {b c d} }'
    )
    command = ["neato", "-n2", "-Tjson", laid_out("g.dot", "dot")]
    drawn = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    named = {each["name"]: each for each in drawn["objects"]}
    assert drawn["name"] == "Shop" and named["cluster_a"]["label"] == "Back" and not named["cluster_b"].get("label")
    assert named["cluster_a"]["subgraphs"] == [named["cluster_b"]["_gvid"]] and len(named["cluster_a"]["nodes"]) == 2
    assert (named["d"]["label"], named["c"]["label"]) == ("", "\\N")
    at = {name: tuple(map(float, named[name]["pos"].split(","))) for name in "abcd"}
    spokes = [math.dist(at["a"], at[leaf]) for leaf in "bcd"]
    assert max(spokes) < 1.05 * min(spokes)
    isogon("layout", "twice.dot", "-o", "out.csv")
    assert read_positions("out.csv")["a"] == (1, 1)


@pytest.mark.parametrize(
    ("name", "text", "first_is_higher"),
    [
        ("g.net", '*Vertices 2\n1 "a" 0 0.1\n2 "b" 0 0.9\n*Edges\n1 2\n', True),
        (
            "g.gml",
            'Creator "yFiles" graph [ node [ id 1 graphics [ x 0 y 1 ] ] node [ id 2 graphics [ x 0 y 9 ] ] ]',
            True,
        ),
        ("g.cyjs", '[{"data":{"id":1},"position":{"x":0,"y":1}},{"data":{"id":2},"position":{"x":0,"y":9}}]', True),
        ("g.json", '{"nodes":[{"id":1,"x":0,"y":1},{"id":2,"x":0,"y":9}]}', False),
    ],
)
def test_pictures_are_the_way_up_that_the_file_means(name, text, first_is_higher):
    Path(name).write_text(text)
    picture = ElementTree.fromstring(isogon("draw", name, "input", "--to", "svg").stdout)
    first, second = (float(dot.get("cy")) for dot in picture.iterfind(".//{*}circle"))
    assert (first < second) == first_is_higher


@pytest.mark.parametrize("west", [10, 179.999])
def test_a_square_on_the_globe_is_a_square(west):
    east = (west + 0.002 + 180) % 360 - 180
    corners = {"a": (west, 60), "b": (east, 60), "c": (east, 60.001), "d": (west, 60.001)}
    made = networkx.cycle_graph("abcd")
    made.graph["crs"] = "epsg:4326"
    networkx.set_node_attributes(made, {name: {"x": x, "y": y} for name, (x, y) in corners.items()})
    networkx.write_graphml(made, "g.graphml")
    networkx.write_edgelist(made, "g.edges")
    rows = "".join(f"{name},{x},{y}\n" for name, (x, y) in corners.items())
    Path("named.csv").write_text("id,lon,lat\n" + rows)
    Path("bare.csv").write_text(rows)
    isogon("draw", "g.graphml", "input", "-o", "projected.graphml")
    for arguments in [
        ["draw", "projected.graphml", "input"],
        ["draw", "g.edges", "input", "--nodes", "named.csv"],
        ["layout", "g.edges", "--pin", "named.csv"],
        ["layout", "g.edges", "--init", "bare.csv", "--lonlat", "--iterations", 0],
    ]:
        isogon(*arguments, "-o", "out.csv")
        at = read_positions("out.csv")
        assert [math.dist(at[u], at[v]) for u, v in made.edges] == pytest.approx([111.2] * 4, rel=0.001)
        assert at["c"][0] > at["a"][0] and at["c"][1] > at["a"][1]

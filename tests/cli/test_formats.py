"""isogon's files in other people's readers, and theirs in isogon's."""

import io
import json
import math
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import networkx
import numpy
import openpyxl
import pytest
from Bio import Phylo
from Bio.Phylo.TreeConstruction import DistanceMatrix
from conftest import EXAMPLES, isogon, needs, read_positions
from PIL import Image

NAMES = ["</script>", 'a"b', "=1+1", "Zoë & <co>", "back\\slash", "two words"]
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def graph():
    made = networkx.MultiDiGraph()
    for rank, name in enumerate(NAMES):
        made.add_node(name, label=f"{name}!", rank=rank, share=rank / 7, code="007")
    made.add_edges_from(zip(NAMES, NAMES[1:]), kind="road")
    made.add_edges_from([(NAMES[0], NAMES[1]), (NAMES[2], NAMES[2])], kind="extra")
    networkx.write_graphml(made, "in.graphml")
    return made


def read_node_link(path):
    data = json.loads(Path(path).read_text())
    return networkx.node_link_graph(data | {"edges": data["links"]})


@pytest.mark.parametrize(
    ("extension", "read", "position"),
    [
        ("graphml", networkx.read_graphml, lambda node: node),
        ("json", read_node_link, lambda node: node),
        ("gexf", networkx.read_gexf, lambda node: node["viz"]["position"]),
        ("gml", lambda path: networkx.read_gml(path, label="name"), lambda node: node["graphics"]),
    ],
)
def test_networkx_reads_everything_back(graph, extension, read, position):
    isogon("layout", "in.graphml", "-o", f"out.{extension}", "-o", "out.csv")
    back = read(f"out.{extension}")
    assert back.is_directed() and sorted(back.edges(data="kind")) == sorted(graph.edges(data="kind"))
    for name, at in read_positions("out.csv").items():
        assert graph.nodes[name].items() <= back.nodes[name].items()
        assert (position(back.nodes[name])["x"], position(back.nodes[name])["y"]) == at


@pytest.mark.parametrize(
    ("extension", "write"),
    [
        ("gexf", networkx.write_gexf),
        ("gml", networkx.write_gml),
        ("net", networkx.write_pajek),
        ("edges.gz", networkx.write_edgelist),
        ("json", lambda made, path: Path(path).write_text(json.dumps(networkx.adjacency_data(made)))),
        ("cyjs", lambda made, path: Path(path).write_text(json.dumps(networkx.cytoscape_data(made)))),
        ("csv", lambda made, path: numpy.savetxt(path, networkx.to_numpy_array(made), delimiter=",")),
        ("json", lambda made, path: Path(path).write_text(json.dumps(networkx.node_link_data(made)))),
    ],
)
def test_isogon_reads_what_networkx_writes(extension, write):
    made = networkx.karate_club_graph()
    write(made, f"g.{extension}")
    report = json.loads(isogon("info", f"g.{extension}", "--json", "--length", "weight").stdout)
    assert (report["vertices"], report["edges"], report["max_degree"], report["has_lengths"]) == (34, 78, 17, True)


def read_back(*arguments):
    isogon("layout", *arguments, "-o", "out.json")
    return read_node_link("out.json")


def test_an_adjacency_list_is_what_networkx_wrote():
    made = networkx.relabel_nodes(networkx.gnm_random_graph(30, 25, seed=2), str)
    networkx.write_adjlist(made, "g.adjlist")
    back = read_back("g.adjlist")
    assert set(back) == set(made) and set(map(frozenset, back.edges)) == set(map(frozenset, made.edges))


def test_a_workbook_gives_edges_and_vertices():
    needs("xlsx input")
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    for name, rows in {
        "Edges": [["Roads"], [], ["Note", "From", "To", "Length"], [None, 'a\t"b"', 7, 0.1], ["x", 7, "#tag", 0.3]],
        "Nodes": [["Id", "Label", "open"], [7, "Zoë", True], ["lone"]],
    }.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("g.xlsx")
    back = read_back("g.xlsx", "--nodes", "g.xlsx")
    assert list(back.edges(data="Length")) == [('a\t"b"', "7", 0.1), ("7", "#tag", 0.3)]
    assert (back.nodes["7"]["label"], back.nodes["7"]["open"]) == ("Zoë", True) and "lone" in back
    book["Edges"].append([None, "p", "q", -1])
    book.save("g.xlsx")
    assert "g.xlsx:6: the length '-1' is negative" in isogon("info", "g.xlsx", status=1).stderr


@pytest.mark.parametrize("written_as", ["phyloxml", "nexus"])
def test_a_tree_is_what_biopython_wrote(written_as):
    tree = Phylo.read(io.StringIO("((ant:1,bee:2)95:3,cat:4,dog:0.5);"), "newick")
    Phylo.write(tree, "tree.xml", written_as)
    back = networkx.Graph(read_back("tree.xml"))
    for taxon in ["bee", "cat", "dog"]:
        assert networkx.shortest_path_length(back, "ant", taxon, "length") == tree.distance("ant", taxon)


def test_distances_are_what_biopython_wrote():
    with open("g.txt", "w") as file:
        DistanceMatrix(["ant", "a_long_name", "cat"], [[0], [3, 0], [4, 5, 0]]).format_phylip(file)
    isogon("layout", "g.txt", "-o", "out.csv")
    at = read_positions("out.csv")
    assert math.dist(at["a_long_name"], at["cat"]) == pytest.approx(5, rel=0.011)


def test_a_manifest_names_columns_and_a_table_of_vertices():
    Path("g.csv").write_text("p,q,r\na,b,c\nb,a,d\n")
    Path("list.csv").write_text("input,source,target,nodes\ng.csv,p,r,n.csv\n")
    for label in ["Ann", "Bo"]:
        Path("n.csv").write_text(f"id,label\na,{label}\n")
        isogon("batch", "list.csv", "--out", "out", "--to", "json")
        back = read_node_link("out/g.json")
        assert list(back.edges) == [("a", "c"), ("b", "d")] and back.nodes["a"]["label"] == label


def test_networkx_reads_a_gexf_whose_edges_had_keys():
    Path("g.csv").write_text("source,target,key\na,b,k\n")
    isogon("layout", "g.csv", "-o", "out.gexf")
    assert list(networkx.read_gexf("out.gexf").edges(data="key_input")) == [("a", "b", "k")]


def test_neato_draws_the_dot_as_laid_out(graph):
    isogon("layout", "in.graphml", "--bends", 1, "-o", "out.dot")
    isogon("layout", "out.dot", "--init", "input", "--iterations", 0, "-o", "out.csv")
    done = subprocess.run(["neato", "-n2", "-Tjson", "out.dot"], capture_output=True, check=True)
    drawn = json.loads(done.stdout)
    assert len(drawn["edges"]) == graph.number_of_edges()
    theirs = {node["name"]: tuple(map(float, node["pos"].split(","))) for node in drawn["objects"]}
    ours = read_positions("out.csv")
    for name in NAMES:
        assert math.dist(theirs[name], theirs[NAMES[0]]) == pytest.approx(
            float(drawn["inputscale"]) * math.dist(ours[name], ours[NAMES[0]]), abs=0.1
        )
    texts = {step["text"] for node in drawn["objects"] for step in node["_ldraw_"] if "text" in step}
    assert texts == {f"{name}!" for name in NAMES}


def test_a_graphviz_layout_can_be_polished_and_its_pins_hold():
    needs("dot input")
    Path("g.dot").write_text('graph { a [pos="0,0!"]; b [pos="300,10"]; c [pos="290,60"]; a -- b; a -- c }')
    isogon("layout", "g.dot", "--init", "input", "-o", "out.csv")
    at = read_positions("out.csv")
    assert at["a"] == (0, 0) and math.dist(at["b"], at["c"]) > 100


def test_svg_keeps_labels_as_text_and_bends_as_polylines(graph):
    isogon("layout", "in.graphml", "--bends", 2, "--color-by", "kind", "-o", "out.svg")
    root = ElementTree.parse("out.svg").getroot()
    assert {f"{name}!" for name in NAMES} | {"road"} <= {text.text for text in root.iter(f"{SVG}text")}
    assert [len(line.get("points").split()) for line in root.iter(f"{SVG}polyline")] == [4] * 5 + [33]  # A loop.


def test_crowded_edges_fade_and_every_vertex_is_painted_over_them():
    made = networkx.gnm_random_graph(600, 9000, seed=1)
    networkx.add_path(made, [0, 600, 601, 602])
    networkx.write_edgelist(made, "g.edges", data=False)
    isogon("layout", "g.edges", "--preset", "fast", "-o", "out.svg")
    groups = [group for group in ElementTree.parse("out.svg").getroot().iter(f"{SVG}g") if len(group)]
    opacities = [float(group.get("stroke-opacity")) for group in groups if group[0].tag == f"{SVG}line"]
    assert opacities == sorted(opacities) and opacities[-1] >= 4 * opacities[0]
    assert [group[0].tag for group in groups[len(opacities) :]][0] == f"{SVG}circle"
    assert len(groups[len(opacities)]) == 603


def test_the_scale_bar_is_true_to_the_lengths():
    isogon("layout", "-", "-o", "out.svg", input="source,target,length\na,b,30\n")
    root = ElementTree.parse("out.svg").getroot()
    line = next(root.iter(f"{SVG}line"))
    edge = math.dist(*[(float(line.get(f"x{end}")), float(line.get(f"y{end}"))) for end in "12"])
    bar = float(list(root.iter(f"{SVG}rect"))[1].get("width"))
    assert 30 * bar / edge == pytest.approx(float(list(root.iter(f"{SVG}text"))[-1].text), rel=0.011)


def test_draw_paints_what_layout_does():
    needs("png")
    graph = EXAMPLES / "islands.csv"
    isogon("layout", graph, "--color-by", "angle", "-o", "p.csv", "-o", "a.png", "-o", "a.pdf")
    isogon("draw", graph, "p.csv", "--color-by", "angle", "-o", "b.png", "-o", "b.pdf")
    for extension in ["png", "pdf"]:
        assert Path(f"a.{extension}").read_bytes() == Path(f"b.{extension}").read_bytes()
    shades = Image.open("a.png").convert("L").histogram()
    assert 0.003 < sum(shades[:200]) / sum(shades) < 0.2
    assert "no such attribute" in isogon("draw", graph, "p.csv", "--color-by", "mood", status=1).stderr


def test_html_is_self_contained_and_no_label_ends_its_script(graph):
    isogon("layout", "in.graphml", "-o", "out.html")
    page = Path("out.html").read_text()
    assert page.count("</script>") == 2 and not re.search(r"https?:|src=|href=", page)
    assert json.loads(re.search(r'json">(.*?)</script>', page, re.S)[1])["ids"] == NAMES


def test_ids_that_are_formulas_join_back_and_get_a_warning(graph):
    assert "--escape-formulas" in isogon("layout", "in.graphml", "-o", "plain.csv").stderr
    assert list(read_positions("plain.csv")) == NAMES
    isogon("layout", "in.graphml", "--escape-formulas", "-o", "safe.csv")
    assert "'=1+1" in read_positions("safe.csv")
    assert (
        isogon("layout", "in.graphml", "--init", "safe.csv", "--iterations", 0).stdout == Path("plain.csv").read_text()
    )

"""Groups and flow. The oracles are brute force, networkx and neato."""

import json
import random
import shutil
import subprocess
from collections import defaultdict
from itertools import combinations, permutations
from pathlib import Path
from xml.etree import ElementTree

import networkx
import pytest
from conftest import isogon, metrics, needs, read_positions, records

WAYS = {"down": -1j, "up": 1j, "left": -1, "right": 1}
CLUSTERS = """digraph { rankdir=LR
  subgraph cluster_a { label="Front"; web; cache; subgraph cluster_b { api; auth } }
  subgraph cluster_c { db; replica } subgraph cluster_empty { }
  user -> web -> {api cache}; api -> {auth db}; db -> replica; auth -> db; cron -> db }"""


def write_random(seed, size, density=1.5, grouped=0.8):
    """Arcs at random, in several components, with nested groups that ignore them. Returns the arcs and the paths."""
    dice = random.Random(seed)
    arcs = [(str(u), str(v)) for u, v in (dice.sample(range(size), 2) for _ in range(int(density * size)))]
    paths = {
        str(v): "/".join(dice.choice("abc") for _ in range(dice.randint(1, 3))) if dice.random() < grouped else ""
        for v in range(size)
    }
    paths[arcs[0][0]] = paths[arcs[0][0]] or "a"
    Path("g.edges").write_text("".join(f"{u} {v} {dice.randint(1, 5)}\n" for u, v in arcs))
    rows = "".join(f"{v},{path},{dice.choice([0.2, 1, 3])}\n" for v, path in paths.items())
    Path("n.csv").write_text(f"id,team,r\n{rows}")
    return arcs, paths


def lay_out(*flags, graph="g.edges"):
    said = isogon("layout", graph, "-o", "p.csv", "--quiet", *flags).stderr
    return {v: complex(*at) for v, at in read_positions("p.csv").items()}, said


def overlapping_pairs(paths, at, radius=lambda v: 0):
    members = defaultdict(list)
    for v, path in paths.items():
        names = (*filter(None, path.split("/")), f"vertex {v}")
        for depth in range(1, len(names) + 1):
            members[names[:depth]] += [at[v] - radius(v) * (1 + 1j), at[v] + radius(v) * (1 + 1j)]

    def are_apart(a, b):
        shadows = ([[(p * turn).real for p in members[name]] for name in (a, b)] for turn in (1, 1j))
        return any(max(one) < min(other) or max(other) < min(one) for one, other in shadows)

    pairs = ((a, b) for a, b in combinations(members, 2) if a[:-1] == b[:-1])
    return [
        (a, b) for a, b in pairs if not (a[-1].startswith("vertex") and b[-1].startswith("vertex") or are_apart(a, b))
    ]


def arcs_against(arcs, at, way="down"):
    return [(u, v) for u, v in arcs if ((at[v] - at[u]) / WAYS[way]).real <= 0]


def arcs_in_no_cycle(arcs):
    leaders = networkx.condensation(networkx.DiGraph(arcs)).graph["mapping"]
    return [(u, v) for u, v in arcs if leaders[u] != leaders[v]]


@pytest.mark.parametrize("seed", range(12))
def test_groups_and_flow_hold_alone_and_with_other_options(seed):
    dice = random.Random(seed)
    arcs, paths = write_random(seed, dice.choice([8, 30, 90]), dice.choice([0.6, 1.5, 3]), dice.choice([0.3, 1]))
    way = list(WAYS)[seed % 4]
    others = [
        [],
        ["--size", "r"],
        ["--weight", 3],
        ["--bends", 1],
        ["--size", "r", "--bends", 1],
        ["--init", "start.csv"],
    ][seed % 6]
    Path("start.csv").write_text(
        "id,x,y\n" + "".join(f"{v},{dice.random()},{dice.random()}\n" for v in list(paths)[seed // 6 :])
    )
    radii = {row.split(",")[0]: float(row.split(",")[2]) for row in Path("n.csv").read_text().split()[1:]}
    radius = radii.get if "--size" in others else lambda v: 0
    for flags in [["--groups", "team"], ["--flow", way], ["--groups", "team", "--flow", way]]:
        at, said = lay_out("--nodes", "n.csv", "--preset", ["fast", "default"][seed % 2], *flags, *others)
        assert "warning" not in said
        assert "--groups" not in flags or overlapping_pairs(paths, at, radius) == []
        assert "--flow" not in flags or arcs_against(arcs_in_no_cycle(arcs), at, way) == []
        assert all(abs(at[u] - at[v]) > radius(u) + radius(v) for u, v in combinations(at, 2))


@pytest.mark.parametrize("seed", range(6))
def test_within_a_cycle_nearly_the_fewest_arcs_point_back(seed):
    dice = random.Random(seed)
    arcs = [tuple(dice.sample(pair, 2)) for pair in combinations("abcdefg", 2) if dice.random() < 0.7]
    Path("g.edges").write_text("".join(f"{u} {v}\n" for u, v in arcs))
    fewest = min(sum(order.index(u) > order.index(v) for u, v in arcs) for order in permutations("abcdefg"))
    assert len(arcs_against(arcs, lay_out("--flow", "down", "--header", "no")[0])) <= fewest + 1


@pytest.mark.parametrize("toward_root", [False, True])
def test_a_hierarchy_has_no_crossing(toward_root):
    dice = random.Random(1)
    arcs = [(str(dice.randrange(v)), str(v))[:: -1 if toward_root else 1] for v in range(1, 200)]
    Path("g.edges").write_text("".join(f"{u} {v}\n" for u, v in arcs))
    assert arcs_against(arcs, lay_out("--flow", "right")[0], "right") == []
    assert metrics("g.edges", Path("p.csv").read_text())["crossings"] == 0


def test_pins_hold_and_what_they_rule_out_is_counted():
    Path("g.edges").write_text("a b\nb c\nc d\na e\ne d\n")
    Path("n.csv").write_text("id,team\na,x\nb,x\nc,y\nd,y\ne,\n")
    arcs, paths = [tuple(pair) for pair in ["ab", "bc", "cd", "ae", "ed"]], dict(zip("abcde", [*"xxyy", ""]))
    flags = ["--nodes", "n.csv", "--groups", "team", "--flow", "down", "--pin", "pins.csv"]
    Path("pins.csv").write_text("id,x,y\na,0,9\nd,7,0\n")
    at, said = lay_out(*flags)
    assert (at["a"], at["d"], said) == (9j, 7, "") and not arcs_against(arcs, at) and not overlapping_pairs(paths, at)
    Path("pins.csv").write_text("id,x,y\na,0,0\nb,4,4\nc,2,2\n")
    at, said = lay_out(*flags)
    assert f"{len(arcs_against(arcs, at))} of 5 arcs do not follow the flow" in said and "groups overlap" in said


@pytest.mark.parametrize("flag", [["--flow", "up"], ["--groups", "team"]])
@pytest.mark.parametrize("obstacle", [["--length", "3"], ["--plane"], ["--no-new-crossings"], ["--preset", "paper"]])
def test_a_flag_that_cannot_be_honoured_is_an_error(flag, obstacle):
    write_random(1, 10)
    said = isogon("layout", "g.edges", "--nodes", "n.csv", *flag, *obstacle, status=1).stderr
    assert f"{flag[0]} cannot be had with" in said


def test_the_files_own_groups_and_flow_apply_and_give_way():
    needs("dot")
    Path("g.dot").write_text(CLUSTERS)
    paths = {"web": "a", "cache": "a", "api": "a/b", "auth": "a/b", "db": "c", "replica": "c", "user": "", "cron": ""}
    at = lay_out(graph="g.dot")[0]
    assert overlapping_pairs(paths, at) == [] and at["user"].real < at["web"].real < at["api"].real < at["db"].real
    said = isogon("layout", "g.dot", "--plane").stderr
    assert "ignores the file's groups" in said and "ignores the file's rankdir" in said
    Path("plain.dot").write_text(CLUSTERS.replace("cluster_", "").replace("rankdir=LR", ""))
    assert (
        isogon("layout", "g.dot", "--groups", "none", "--flow", "none").stdout == isogon("layout", "plain.dot").stdout
    )
    nodes = json.loads(isogon("layout", "g.dot", "--to", "json").stdout)["nodes"]
    assert {node["id"]: node.get("group") for node in nodes}.items() >= {"api": "Front/b", "user": None}.items()


@pytest.mark.parametrize("graph, flags", [("g.dot", []), ("g.edges", ["--nodes", "n.csv", "--groups", "team"])])
def test_neato_draws_a_box_round_each_cluster_and_siblings_are_apart(graph, flags):
    needs("dot")
    if not shutil.which("neato"):
        pytest.skip("Graphviz is not installed")
    Path("g.dot").write_text(CLUSTERS)
    write_random(3, 25)
    dot = isogon("layout", graph, "--to", "dot", *flags).stdout
    drawn = json.loads(
        subprocess.run(["neato", "-n2", "-Tjson"], input=dot, capture_output=True, text=True, check=True).stdout
    )
    clusters = [each for each in drawn["objects"] if each.get("nodes")]
    boxes = [[float(x) for x in each["bb"].split(",")] for each in clusters]
    assert len(clusters) >= 3 and all("_draw_" in each for each in clusters)
    for node in (each for each in drawn["objects"] if "pos" in each):
        x, y = map(float, node["pos"].split(","))
        across, down = 36 * float(node["width"]), 36 * float(node["height"])
        for cluster, (left, low, right, high) in zip(clusters, boxes):
            is_inside = left < x - across and x + across < right and low < y - down and y + down < high
            is_outside = x + across < left or right < x - across or y + down < low or high < y - down
            assert is_inside if node["_gvid"] in cluster["nodes"] else is_outside
    for (one, a), (other, b) in combinations(zip(clusters, boxes), 2):
        assert set(one["nodes"]) & set(other["nodes"]) or any(a[k + 2] < b[k] or b[k + 2] < a[k] for k in (0, 1))


def test_graphml_keeps_its_nesting_and_gains_that_of_the_flag():
    def parents(text):
        nodes = ElementTree.fromstring(text).findall(".//{*}node")
        return {child.get("id"): node.get("id") for node in nodes for child in node.findall("{*}graph/{*}node")}

    nested = """<graphml><graph edgedefault="undirected"><node id="g"><graph><node id="a"/><node id="h"><graph>
      <node id="b"/></graph></node></graph></node><node id="c"/>
      <edge source="a" target="c"/><edge source="b" target="c"/></graph></graphml>"""
    written = isogon("layout", "-", "--to", "graphml", "-o", "-", "-o", "p.csv", input=nested).stdout
    assert parents(written) == parents(nested) and set(networkx.parse_graphml(written)) == set("ghabc")
    at = {v: complex(*point) for v, point in read_positions("p.csv").items()}
    assert overlapping_pairs({"g": "g", "a": "g", "h": "g/h", "b": "g/h", "c": ""}, at) == []
    paths = write_random(1, 12)[1]
    holders = parents(isogon("layout", "g.edges", "--nodes", "n.csv", "--groups", "team", "--to", "graphml").stdout)
    assert all((holders.get(u) == holders.get(v)) == (paths[u] == paths[v]) for u, v in combinations(paths, 2))


def test_pictures_show_the_regions_their_names_and_the_arrows():
    Path("g.edges").write_text("a b\nb c\nc d\n")
    Path("n.csv").write_text("id,team\na,<one>\nb,<one>/two\nc,three\n")
    flags = ["--nodes", "n.csv", "--groups", "team", "--flow", "down"]
    isogon("layout", "g.edges", *flags, "-o", "g.svg", "-o", "g.html", "-o", "p.csv")
    root = ElementTree.parse("g.svg").getroot()
    assert [len(root.findall(f".//*[@class='{name}']")) for name in ["group", "arrowhead"]] == [3, 3]
    assert {"<one>", "two", "three"} <= {text.text for text in root.findall(".//{*}text")}
    assert '"three"]' in Path("g.html").read_text()
    assert isogon("draw", "g.edges", "p.csv", *flags, "--to", "svg").stdout == Path("g.svg").read_text()


def test_metrics_and_batch_records_count_what_is_broken():
    Path("g.edges").write_text("a b\nb c\nc d\n")
    Path("n.csv").write_text("id,team\na,x\nb,x\nc,y\nd,y\n")
    flags = ["--nodes", "n.csv", "--groups", "team", "--flow", "right"]
    figures = metrics("g.edges", "id,x,y\na,0,0\nb,2,2\nc,1,1\nd,3,3\n", *flags)
    assert (figures["overlapping_groups"], figures["arcs_against_flow"]) == (2, 1)
    assert "arcs_against_flow" not in metrics("g.edges", "id,x,y\na,0,0\nb,2,2\nc,1,1\nd,3,3\n")
    isogon("batch", "g.edges", "--out", "out", *flags)
    assert records()[0]["metrics"].items() >= {"overlapping_groups": 0, "arcs_against_flow": 0}.items()


@pytest.mark.parametrize("path_of", [lambda v: "a/" * v + "b", lambda v: f"g{v}"], ids=["deep", "one each"])
def test_thousands_of_levels_and_a_group_for_every_vertex(path_of):
    Path("g.edges").write_text("".join(f"{v} {v // 2}\n" for v in range(1, 2000)))
    Path("n.csv").write_text("id,team\n" + "".join(f"{v},{path_of(v)}\n" for v in range(2000)))
    flags = ["--nodes", "n.csv", "--groups", "team"]
    assert lay_out(*flags, "--preset", "fast", "-o", "g.svg")[1] == ""
    assert metrics("g.edges", Path("p.csv").read_text(), *flags)["overlapping_groups"] == 0

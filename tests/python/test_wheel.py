"""The installed wheel. scripts/test-wheel runs these, with ISOGON_BUILD at the environment's commands."""

import csv
import json
import multiprocessing
import re
import signal
import subprocess
import sys
import threading
from itertools import combinations
from pathlib import Path

import igraph
import isogon
import networkx
import numpy as np
import pandas
import polars
import pyarrow
import pytest
from conftest import EXAMPLES, ROOT, environment
from conftest import isogon as command

EDGES = np.array(networkx.karate_club_graph().edges)


def by_command(*arguments):
    rows = csv.DictReader(command("layout", *arguments).stdout.splitlines())
    return {row["id"]: [float(row["x"]), float(row["y"])] for row in rows}


def as_lists(positions):
    pairs = positions.items() if isinstance(positions, dict) else enumerate(positions)
    return {str(key): list(point) for key, point in pairs}


def grid_edges(side):
    numbers = np.arange(side * side).reshape(side, side)
    pairs = [(numbers[:, 1:], numbers[:, :-1]), (numbers[1:], numbers[:-1])]
    return np.vstack([np.column_stack([a.ravel(), b.ravel()]) for a, b in pairs])


def test_it_is_the_installed_one_and_needs_only_numpy():
    assert ROOT not in Path(isogon.__file__).parents and (Path(isogon.__file__).parent / "py.typed").exists()
    assert f"isogon {isogon.__version__}" in command("--version").stdout
    code = "import isogon, sys; isogon.layout([(0, 1)]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"networkx", "igraph", "pandas", "scipy", "typing_extensions"} & set(loaded)


def test_every_kind_of_graph_gets_the_commands_coordinates():
    np.savetxt("g.edges", EDGES, fmt="%d")
    expected = by_command("g.edges", "--seed", 7)
    columns = {"source": EDGES[:, 0], "target": EDGES[:, 1]}
    graph = networkx.karate_club_graph()
    for kind in [
        EDGES,
        EDGES.tolist(),
        graph,
        igraph.Graph(EDGES.tolist()),
        networkx.to_scipy_sparse_array(graph),
        pandas.DataFrame(columns),
        polars.DataFrame(columns),
        pyarrow.table(columns),
        "g.edges",
        Path("g.edges"),
    ]:
        assert as_lists(isogon.layout(kind, seed=7)) == expected, type(kind)


def test_a_table_with_names_and_lengths_and_a_graph_with_any_nodes():
    table = pandas.read_csv(EXAMPLES / "islands.csv", comment="#")
    assert as_lists(isogon.layout(table)) == by_command(EXAMPLES / "islands.csv")
    odd = networkx.MultiDiGraph([((1, 2), "a"), ("a", frozenset({3})), ("a", "a"), (1, "1"), ("\udc80", 1)])
    assert isogon.layout(odd).keys() == set(odd)
    assert isogon.layout(networkx.Graph()) == {} and isogon.layout([]).shape == (0, 2)


def test_lengths_weights_sizes_starts_and_pins_by_name_or_as_arrays():
    path = networkx.path_graph(3)
    networkx.set_edge_attributes(path, {(0, 1): 2, (1, 2): 5}, "km")
    networkx.set_node_attributes(path, {0: (10, 20)}, "place")
    for keywords in [{"length": "km", "pin": "place"}, {"length": [2, 5], "pin": {0: (10, 20)}}]:
        at = isogon.layout(path, **keywords)
        assert list(at[0]) == [10, 20] and np.linalg.norm(at[2] - at[1]) == pytest.approx(5, rel=0.011)
    light, heavy = np.linalg.norm(np.diff(isogon.layout([(0, 1), (1, 2)], weight=[1, 30]), axis=0), axis=1)
    assert light > 2 * heavy
    radii = 1 + np.arange(34) % 4
    at = isogon.layout(EDGES, size=radii)
    assert all(np.linalg.norm(at[u] - at[v]) >= radii[u] + radii[v] for u, v in combinations(range(34), 2))
    assert (isogon.layout(EDGES, init=at, iterations=0) == at).all()


def test_the_keywords_are_those_of_the_table_of_options():
    # Positions have no place for bends.
    assert isogon._DrawKeywords.__optional_keys__ == isogon._options.KEYWORDS - {"bends"}


def test_a_file_is_read_with_any_of_the_input_options():
    Path("g.csv").write_bytes("from,to\né,b\n".encode("latin1"))
    assert isogon.layout("g.csv", encoding="latin1", header=False).keys() == {"from", "to", "é", "b"}
    with pytest.raises(ValueError, match="memory"):
        isogon.layout(EXAMPLES / "town.edges", max_memory=100)


def test_a_negative_weight_makes_an_edge_longer():
    pairs = [(u, v) for v in range(8) for u in range(v)]
    at = isogon.layout(pairs, weight=[1 if u % 2 == v % 2 else -1 for u, v in pairs])
    assert np.linalg.norm(at[0] - at[1]) > 2 * np.linalg.norm(at[0] - at[2])


def test_metrics_draw_and_solve_mma():
    graph = networkx.dodecahedral_graph()
    at = isogon.layout(graph)
    networkx.write_edgelist(graph, "g.edges", data=False)
    table = "id,x,y\n" + "".join(f"{v},{float(x)},{float(y)}\n" for v, (x, y) in at.items())
    expected = json.loads(command("metrics", "g.edges", "-", "--json", input=table).stdout)
    assert isogon.metrics(graph, at).items() <= expected.items() and expected["crossings"] == 0
    networkx.set_node_attributes(graph, {0: "<first>"}, "label")
    assert "&lt;first&gt;" in isogon.draw(graph, at, color_by="angle")._repr_svg_()
    assert isogon.draw(graph, path="g.png", size="labels") is None and Path("g.png").read_bytes()[1:4] == b"PNG"
    corners = [(np.cos(turn), np.sin(turn)) for turn in np.arange(3) * 2 * np.pi / 3]
    assert isogon.solve_mma((0.1, 0.1), corners, 0.5) == pytest.approx([0, 0], abs=1e-9)


def test_communities_are_those_of_the_command():
    graph = networkx.connected_caveman_graph(5, 8)
    graph.add_node(40)
    found = isogon.communities(graph)
    assert found[40] is None and len({(v // 8, found[v]) for v in range(40)}) == len(set(found.values())) - 1 == 5
    numbers = isogon.communities(networkx.to_numpy_array(graph))
    assert numbers.tolist() == [-1 if found[v] is None else found[v] for v in graph]
    networkx.write_graphml(graph, "g.graphml")
    isogon.draw("g.graphml", path="g.csv", communities=True)
    assert Path("g.csv").read_text() == command("layout", "g.graphml", "--communities").stdout


def test_distances_that_no_plane_holds_are_used_only_if_they_are_asked_for():
    points = np.random.default_rng(1).normal(size=(200, 10))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    graph = networkx.Graph(
        (u, v, {"distance": distances[u, v]}) for u in range(200) for v in distances[u].argsort()[1:9]
    )
    with pytest.warns(isogon.LayoutWarning, match="are ignored"):
        drawn = isogon.layout(graph, preset="fast")
    assert np.array_equal(list(drawn.values()), list(isogon.layout(graph, length=False, preset="fast").values()))
    with pytest.warns(isogon.LayoutWarning, match="could not be met"):
        isogon.layout(graph, length="distance", preset="fast")


def test_a_pandas_index_says_which_vertex_a_row_is_of():
    graph = networkx.Graph([("c", "b"), ("b", "a"), ("a", "d")])
    frame = pandas.DataFrame({"x": [0, 1, 2, 0], "y": [0, 0, 1, 1]}, index=list("abcd"))
    assert tuple(isogon.layout(graph, pin=frame)["c"]) == tuple(isogon.layout(graph, pin=frame[2:])["c"]) == (2, 1)
    assert isogon.metrics(graph, frame[::-1]) == isogon.metrics(graph, frame)
    assert tuple(isogon.layout(graph, pin=frame.reset_index(drop=True))["c"]) == (0, 0)
    for index, cause in [(list("abcz"), "'z', which is no vertex"), (list("abca"), "twice")]:
        with pytest.raises(ValueError, match=cause):
            isogon.layout(graph, pin=frame.set_axis(index))


def test_frames_of_vertices_style_any_graph_and_outputs_keep_attributes():
    nodes = pandas.DataFrame({"id": ["c", "b", "a"], "team": ["north", "north", "south"]})
    triples = [("a", "b", 2.0), ("b", "c", 1.0)]
    isogon.draw(triples, path="g.graphml", nodes=nodes, groups=[{"a", "b"}, {"c"}])
    back = networkx.read_graphml("g.graphml")
    assert back.nodes["a"]["team"] == "south" and back.edges["a", "b"]["weight"] == 2
    assert "south" in isogon.draw(networkx.path_graph("abc").edges, color_by=nodes.set_index("id")["team"]).svg
    with pytest.raises(ValueError, match="'club'"):
        isogon.draw(networkx.karate_club_graph(), color_by="clubs")


def test_layout_many_gives_what_layout_does_and_says_which_graph_it_warns_of():
    graphs = [networkx.gnm_random_graph(20, 18, seed=seed) for seed in range(30)] + [networkx.complete_graph(5)]
    with pytest.warns(isogon.LayoutWarning, match="graph 30: .*not planar") as caught:
        drawings = isogon.layout_many(graphs, plane=True)
    assert caught[0].filename == __file__
    assert [as_lists(at) for at in drawings[:30]] == [as_lists(isogon.layout(g, plane=True)) for g in graphs[:30]]
    assert isogon.layout_many([]) == []


@pytest.mark.parametrize(
    "graph, keywords, error, cause",
    [
        (3, {}, TypeError, "cannot be a int"),
        ([(0, -1)], {}, ValueError, "from 0"),
        ([(0, 2**31)], {}, ValueError, "need a table"),
        ([(0.5, 1)], {}, TypeError, "integers"),
        ([(0, 1, 2)], {}, ValueError, "two columns"),
        (pandas.DataFrame({"id": [1, 2], "name": ["Ann", "Bo"], "age": [30, 40]}), {}, ValueError, "source="),
        (pandas.DataFrame({"source": ["a", None], "target": ["b", "a"]}), {}, ValueError, "row 1"),
        (EDGES, {"length": [1, 2]}, ValueError, "needs 78"),
        ([(0, 1)], {"length": [-1]}, ValueError, "index 0"),
        ([(0, 1)], {"weight": "w"}, ValueError, "no such attribute"),
        ([(0, 1)], {"init": [[0, np.inf], [0, 0]]}, ValueError, "not finite"),
        ([(0, 1)], {"init": [[0, 0]]}, ValueError, "1 positions for 2"),
        ([(0, 1)], {"pin": {5: (0, 0)}}, ValueError, "no vertex 5"),
        ([(0, 1)], {"size": -1}, ValueError, "radius"),
        ([(0, 1)], {"preset": "best"}, ValueError, "one of fast"),
        ([(0, 1)], {"preset": 1}, TypeError, "preset cannot be 1"),
        ([(0, 1)], {"seed": -1}, TypeError, "seed cannot be -1"),
        ([(0, 1)], {"grid": 0}, ValueError, "grid must be"),
        ([(0, 1)], {"sed": 1}, TypeError, "no keyword 'sed'"),
        ("nowhere.edges", {}, FileNotFoundError, "nowhere"),
        (str(ROOT / "CMakePresets.json"), {}, ValueError, "CMakePresets.json"),
    ],
)
def test_bad_input_raises_with_its_cause(graph, keywords, error, cause):
    with pytest.raises(error, match=cause):
        isogon.layout(graph, **keywords)


def test_other_threads_run_meanwhile_and_ctrl_c_ends_a_layout_that_would_take_hours():
    stages, started = [], threading.Event()

    def note(stage, fraction):
        stages.append(stage)
        started.set()

    def interrupt():
        started.wait()
        signal.raise_signal(signal.SIGINT)

    # Python ignores the signal if a shell started it in the background.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        isogon.layout(grid_edges(60), restarts=1_000_000, progress=note)
    assert stages and isogon.layout(EDGES, progress=True).shape == (34, 2)


def test_beside_other_users_of_openmp_and_in_forked_workers():
    from sklearn.cluster import KMeans

    edges = grid_edges(30)[:-200]
    before = isogon.layout(edges, threads=2)
    assert len(set(KMeans(3, n_init=1, random_state=0).fit_predict(before))) == 3
    assert (isogon.layout(edges, threads=2) == before).all()
    for method in ["fork", "spawn"]:
        with multiprocessing.get_context(method).Pool(1) as pool:
            assert (pool.apply_async(isogon.layout, [edges], {"threads": 2}).get(120) == before).all()


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_the_docs_run(page):
    Path("examples").symlink_to(EXAMPLES)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.S)
    assert blocks
    subprocess.run([sys.executable, "-W", "error::UserWarning", "-c", "\n".join(blocks)], check=True, env=environment())


def test_the_wheel_needs_only_the_runtime_libraries_of_the_system():
    package = Path(isogon.__file__).parent
    for binary in [*package.glob("_core*.so"), package.parent / "isogon.scripts" / "isogon"]:
        listing = subprocess.run(["ldd", binary], capture_output=True, text=True, check=True).stdout
        lines = [line for line in listing.splitlines() if "=>" in line and "isogon.libs" not in line]
        outside = {line.split(".so")[0].strip() for line in lines}
        assert "libc" in outside
        glibc = {"libc", "libm", "libdl", "librt", "libpthread", "libresolv"}
        assert outside <= glibc | {"libgcc_s", "libstdc++", "libz"}


def test_named_pairs_matrices_and_rows_of_ends():
    expected = isogon.layout(EDGES)
    matrix = networkx.to_numpy_array(networkx.karate_club_graph())
    assert (isogon.layout(EDGES.T) == expected).all() and (isogon.layout(matrix) == expected).all()
    names = [f"v{v}" for v in range(34)]
    assert (np.array(list(isogon.layout(pandas.DataFrame(matrix, names, names)).values())) == expected).all()
    assert list(isogon.layout([("a", "b"), ("b", 3)])) == ["a", "b", 3]


def test_a_table_has_the_commands_ends_sides_and_directions():
    table = pandas.DataFrame({"source": ["db", "db"], "from": ["a", "b"], "to": ["b", "c"]})
    assert list(isogon.layout(table)) == ["a", "b", "c"] and "arrowhead" in isogon.draw(table, directed=True).svg
    ratings = polars.DataFrame({"user": [1, 2, 2], "film": [2, 2, 1]})
    with pytest.warns(isogon.LayoutWarning, match="bipartite=True"):
        assert len(isogon.layout(ratings)) == 2
    assert set(isogon.layout(ratings, bipartite=True)) == {"user:1", "user:2", "film:1", "film:2"}


def test_groups_by_name_or_by_vertex_and_flow():
    graph = networkx.karate_club_graph()
    at = isogon.layout(graph, groups="club", flow="down")
    assert as_lists(isogon.layout(graph, groups=dict(graph.nodes(data="club")), flow="down")) == as_lists(at)
    figures = isogon.metrics(graph, at, groups="club", flow="down")
    assert figures["overlapping_groups"] == figures["arcs_against_flow"] == 0
    assert isogon.metrics(graph, at, flow="up")["arcs_against_flow"] == 78
    assert "Officer" in isogon.draw(graph, at, groups="club").svg

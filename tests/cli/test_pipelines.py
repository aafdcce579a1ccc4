"""Tables and records as databases and data frames write them."""

import json
from pathlib import Path

import networkx
import numpy
import pytest
from conftest import isogon, read_positions


def read(name, text, *flags):
    """The edges as they were read, the vertices, and all that a quiet run says."""
    Path(name).write_text(text)
    done = isogon("layout", name, "--to", "json", "--quiet", *flags)
    drawn = json.loads(done.stdout)
    return " ".join(f"{link['source']}-{link['target']}" for link in drawn["links"]), len(drawn["nodes"]), done.stderr


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ('{"source": "a", "target": "b"}\n\n{"source": "b", "target": "c", "n": [1, {}]}\n', []),
        ('{"src": "a", "dst": "b"}\n{"id": "c"}\n{"id": "a"}\n{"id": "b"}\n{"src": "b", "dst": "c"}', []),
        ('[{"who": "a", "whom": "b"}, {"who": "b", "whom": "c"}]', ["--source", "who", "--target", "whom"]),
        (
            '{"nodes": ["a", "b", "c"], "relationships": [{"fromId": "a", "toId": "b"}, {"fromId": "b", "toId": "c"}]}',
            [],
        ),
        (
            '{"nodes": ["a", "b", "c"], "ties": [{"s": "a", "o": "b"}, {"s": "b", "o": "c"}]}',
            ["--source", "s", "--target", "o"],
        ),
    ],
)
def test_records_of_edges(text, flags):
    assert read("g.json", text, *flags) == ("a-b b-c", 3, "")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g.json", '{"nodes": ["a", "b"], "ties": [{"s": "a", "o": "b"}]}', "no edges were found"),
        ("g.json", '[{"who": "a", "whom": "b"}, {"who": "b", "whom": "c"}]', "no edges were found"),
        ("g.jsonl", '{"source": 1, "target": 2}\n{"source": 2, "target": 3}\n{"source": 3,\n', "g.jsonl:3"),
        ("g.csv", "source,target\na,b\nc", "g.csv:3"),
        ("g.txt", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "mesh"),
        ("g.fam", "F1 pa 0 0 1 1\nF1 kid pa 0 1 1\n", "pedigree"),
        ("g.inp", "[TITLE]\nA village\n[PIPES]\nP1 a b\n", "EPANET"),
        ("g.txt", "format-version: 1.2\n\n[Term]\nid: A:1\n", "OBO"),
        ("g.txt", "<NUMBER OF ZONES> 2\n<END OF METADATA>\n1 2 5 ;\n", "TNTP"),
        ("g.rua", "A matrix\n 3 1 1 1\nRUA 2 2 1 0\n(3I2) (1I2) (1E9.2)\n 1 2 2\n", "Harwell-Boeing"),
    ],
)
def test_what_would_be_a_wrong_graph_is_refused_with_its_cause(name, text, cause):
    Path(name).write_text(text)
    said = isogon("layout", name, status=1).stderr
    assert cause in said and "adjlist" not in said


@pytest.mark.parametrize("nothing", ["NULL", "None", "\\N", ""])
@pytest.mark.parametrize("ids", ["1234", "abcd"])
def test_a_word_for_nothing_is_no_vertex(nothing, ids):
    a, b, c, d = ids
    edges, vertices, said = read("g.csv", f"source,target\n{a},{nothing}\n{b},{a}\n{c},{nothing}\n{d},{c}\n")
    assert (edges, vertices) == (f"{b}-{a} {d}-{c}", 4) and "2 rows" in said


def test_such_a_word_among_other_words_is_a_vertex():
    assert read("g.csv", "source,target\nSome,None\nNone,Option\n") == ("Some-None None-Option", 3, "")


@pytest.mark.parametrize(
    ("name", "text", "doubt"),
    [
        ("g.csv", "source,target\n2,1.0\n3,2.0\n", "'2.0' and '2'"),
        ("g.csv", "source,target\n100000,7\n8,1e+05\n", "'1e+05' and '100000'"),
        ("g.csv", "start_id,start_type,end_id,end_type\n1,Shop,2,Depot\n2,Shop,3,Depot\n", "--bipartite"),
        ("g.dat", "K1,701,QA,10,QB,11\nK1,701,QA,10,QC,12\nM2,702,QB,11,QC,12\n", "--source"),
        (
            "g.mtx",
            "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 0\n2 3 1\n3 3 0\n",
            "1 entries are stored",
        ),
    ],
)
def test_a_reading_that_may_be_wrong_is_told_even_by_a_quiet_run(name, text, doubt):
    assert doubt in read(name, text)[2]


def test_an_edge_index_of_two_rows():
    assert read("g.txt", "0 0 1 2 3\n1 2 3 4 4\n")[:2] == ("0-1 0-2 1-3 2-4 3-4", 5)


def test_tables_of_vertices_may_repeat_a_row_lack_a_group_and_have_another_key():
    Path("n.csv").write_text("id,team\na,N/A\nb,red\nb,red\nc,red\n")
    Path("g.edges").write_text("a b\nb c\n")
    groups = isogon("layout", "g.edges", "--nodes", "n.csv", "--groups", "team", "--to", "dot").stdout
    assert groups.count("subgraph") == 1
    Path("p.csv").write_text("code,name,x,y\na,Ash,0,0\nb,Bay,1,0\nc,Cove,1,2\n")
    isogon("draw", "g.edges", "p.csv", "-o", "out.csv")
    assert read_positions("out.csv")["c"] == (1, 2)


def test_filters_keep_what_networkx_keeps_with_its_attributes():
    graph = networkx.relabel_nodes(networkx.gnm_random_graph(60, 50, seed=3), str)
    networkx.set_node_attributes(graph, {v: f"n{v}" for v in list(graph)[::2]}, "name")
    networkx.set_edge_attributes(graph, {(u, v): int(u) + int(v) for u, v in graph.edges}, "sum")
    networkx.write_graphml(graph, "g.graphml")
    hub = max(graph, key=graph.degree)
    for flags, kept in [
        (["--keep", "connected"], [v for v in graph if graph.degree(v)]),
        (["--keep", "largest"], max(networkx.connected_components(graph), key=len)),
        (["--around", hub], networkx.ego_graph(graph, hub)),
        (["--around", hub, "--hops", 3], networkx.ego_graph(graph, hub, 3)),
    ]:
        said = isogon("layout", "g.graphml", "-o", "out.graphml", "--weight", "sum", *flags).stderr
        back, wanted = networkx.read_graphml("out.graphml"), graph.subgraph(kept)
        assert f"{60 - len(wanted)} of 60 vertices" in said and dict(back.nodes("name")) == dict(wanted.nodes("name"))
        assert networkx.utils.edges_equal(back.edges(data="sum"), wanted.edges(data="sum"))
    assert "no vertex 'x'" in isogon("layout", "g.graphml", "--around", "x", status=1).stderr


def test_a_lookup_table_does_not_bury_the_network():
    Path("g.edges").write_text("".join(f"{u} {v}\n" for u, v in networkx.petersen_graph().edges))
    Path("n.csv").write_text("id,label\n" + "".join(f"{v},place {v}\n" for v in range(900)))
    assert "--keep connected" in isogon("layout", "g.edges", "--nodes", "n.csv", "-o", "out.csv").stderr
    points = numpy.array([read_positions("out.csv")[str(v)] for v in range(10)])
    assert numpy.ptp(points, axis=0).prod() > 0.5 * numpy.ptp(list(read_positions("out.csv").values()), axis=0).prod()

"""layout, mma, metrics, info, devices and selftest, run as a user would."""

import json
import math
import os
import pty
import signal
import subprocess
from pathlib import Path

import networkx
import pytest
from conftest import EXAMPLES, ISOGON, isogon, metrics, read_positions, write_graph

PETERSEN = EXAMPLES / "petersen.edges"


def test_a_pipe_in_gives_csv_out_and_a_summary_beside_it():
    done = isogon("layout", "-", input="a b\nb c\n")
    assert [line.split(",")[0] for line in done.stdout.splitlines()] == ["id", "a", "b", "c"]
    assert "on cpu" in done.stderr and "min_angle 180.00" in done.stderr
    assert isogon("layout", "-", "-o", "-", "--quiet", input="a b 3\n").stderr == ""
    assert "taken for a header" in isogon("layout", "-", "--quiet", input="left right\n1 2\n").stderr


@pytest.mark.parametrize(
    "arguments",
    [[], ["frobnicate"], ["layout"], ["mma", PETERSEN, "--radius", "1"], ["layout", "g.csv", "-o", "g.csv"]]
    + [
        ["layout", PETERSEN, *flags.split()]
        for flags in [
            "--preset best",
            "--seed -1",
            "--threads 0",
            "--radius nan",
            "-o out.xyz",
            "--bends 1.5",
            "--preset paper --no-new-crossings",
        ]
    ],
)
def test_a_wrong_call_exits_2(arguments):
    Path("g.csv").write_text("1,2\n")
    assert "isogon: error:" in isogon(*arguments, status=2).stderr


def test_a_bad_input_exits_1_and_keeps_the_old_output():
    Path("g.edges").write_text("a b 1\nb c -1\n")
    Path("out.csv").write_text("old")
    assert "g.edges:2:" in isogon("layout", "g.edges", "--length", 3, "-o", "out.csv", status=1).stderr
    assert sorted(os.listdir()) == ["g.edges", "out.csv"] and Path("out.csv").read_text() == "old"


def test_an_unwritable_output_fails_before_the_graph_is_even_read():
    message = isogon("layout", "missing.edges", "-o", "a.csv", "-o", "nowhere/b.svg", status=1).stderr
    assert "nowhere/b.svg: cannot write" in message and os.listdir() == []


def test_a_full_standard_output_is_an_error():
    with open("/dev/full", "w") as full:
        done = subprocess.run([ISOGON, "layout", PETERSEN], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1 and "No space left" in done.stderr


def test_info_counts_what_was_merged_and_ignored():
    report = json.loads(isogon("info", "-", "--json", input="1 2\n2 1\n3 3\n1 4\n").stdout)
    wanted = {"vertices": 4, "edges": 2, "components": 2, "loops_ignored": 1, "repeats_merged": 1, "max_degree": 2}
    assert {key: report[key] for key in wanted} == wanted


def test_metrics_agree_with_networkx_shortest_paths():
    path = write_graph("g.edges", 60)
    isogon("layout", path, "-o", "p.csv")
    at = read_positions("p.csv")
    hops = dict(networkx.all_pairs_shortest_path_length(networkx.read_edgelist(path)))
    ratios = [math.dist(at[u], at[v]) / hops[u][v] for u in at for v in at if u != v]
    scale = sum(ratios) / sum(ratio**2 for ratio in ratios)
    stress = sum((scale * ratio - 1) ** 2 for ratio in ratios) / len(ratios)
    assert json.loads(isogon("metrics", path, "p.csv", "--json").stdout)["stress"] == pytest.approx(stress)


def test_mma_takes_one_step_and_nothing_else():
    Path("g.edges").write_text("a p\np b\n")
    Path("start.csv").write_text("id,x,y\na,-4,0\np,0,3\nb,4,0\n")
    isogon("mma", "g.edges", "--init", "start.csv", "--radius", 1, "-o", "out.csv")
    assert read_positions("out.csv") == {"a": (-4, 0), "p": pytest.approx((0, 2)), "b": (4, 0)}


def test_lengths_that_cannot_be_met_get_a_warning_with_the_worst_edge():
    done = isogon("layout", "-", "--length", 3, "--quiet", input="a b 1\nb c 1\na c 5\n")
    assert "warning" in done.stderr and "'a' to 'c'" in done.stderr


def test_a_minimum_length_shows_short_branches_and_the_pictures_say_so():
    Path("t.nwk").write_text("((a:0,b:0.01):0,(c:2,d:3):1,e:4);")
    done = isogon("layout", "t.nwk", "--min-length", 0.5, "-o", "t.json", "-o", "t.svg", "-o", "t.html")
    assert "3 of 7 edges" in done.stderr and "warning" not in done.stderr and "length_error 0.000" in done.stderr
    drawn = json.loads(Path("t.json").read_text())
    at = {node["id"]: (node["x"], node["y"]) for node in drawn["nodes"]}
    for link in drawn["links"]:
        assert math.dist(at[link["source"]], at[link["target"]]) == pytest.approx(max(link["length"], 0.5))
    assert all("shorter than 0.5" in Path(picture).read_text() for picture in ["t.svg", "t.html"])
    assert "shorter than" not in isogon("layout", "t.nwk", "--to", "svg").stdout
    assert "no lengths" in isogon("layout", PETERSEN, "--min-length", 1).stderr


def test_the_summary_names_the_model_and_metrics_give_the_purity():
    made = networkx.planted_partition_graph(6, 80, 0.12, 0.004, seed=1)
    made.graph.clear()
    networkx.write_graphml(made, "g.graphml")
    done = isogon("layout", "g.graphml", "--preset", "fast")
    assert done.stderr.endswith("model communities\n")
    assert metrics("g.graphml", done.stdout, "--classes", "block")["purity"] > 0.9
    assert "model springs" in isogon("layout", "g.graphml", "--preset", "fast", "--model", "springs").stderr
    assert "'block'" in isogon("metrics", "g.graphml", "-", "--classes", "x", input=done.stdout, status=1).stderr


def test_weights_are_offered_first_and_pull_harder():
    Path("g.csv").write_text("source,target,weight\na,b,8\nb,c,1\n")
    assert "ignored; --weight 3" in isogon("layout", "g.csv").stderr
    assert "ignored" not in isogon("layout", "g.csv", "--weight", "weight", "-o", "out.csv").stderr
    at = read_positions("out.csv")
    assert math.dist(at["b"], at["c"]) == pytest.approx(2 * math.dist(at["a"], at["b"]), rel=0.02)
    isogon("layout", "-", "--weight", 3, "-o", "out.csv", input="a b 1\nb c 1\nc a -2\n")
    at = read_positions("out.csv")
    assert math.dist(at["c"], at["a"]) > 1.3 * math.dist(at["a"], at["b"])


def test_a_pin_for_an_unknown_vertex_is_named():
    Path("pins.csv").write_text("id,x,y\n0,1,1\nnobody,2,2\n")
    assert (
        "pins.csv:3: the graph has no vertex 'nobody'"
        in isogon("layout", PETERSEN, "--pin", "pins.csv", status=1).stderr
    )


def test_cuda_without_a_device_is_an_error_and_auto_is_not():
    hidden = {"CUDA_VISIBLE_DEVICES": ""}
    assert "cannot use CUDA" in isogon("layout", PETERSEN, "--backend", "cuda", env=hidden, status=1).stderr
    assert "on cpu" in isogon("layout", PETERSEN, "--backend", "auto", env=hidden).stderr
    assert "cuda    none" in isogon("devices", env=hidden).stdout
    report = isogon("selftest", env=hidden).stdout
    assert "the two drawings are identical" in report and "\n| angles | " in report


def test_a_terminal_gets_a_progress_bar_and_ctrl_c_the_drawing_so_far():
    graph = write_graph("g.edges", 3000)
    terminal, end = pty.openpty()
    process = subprocess.Popen([ISOGON, "layout", graph, "--restarts", "100000", "-o", "out.csv"], stderr=end)
    os.close(end)
    try:
        assert b"%" in os.read(terminal, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    finally:
        process.kill()
    assert b"drawing so far" in os.read(terminal, 65536)
    assert len(set(read_positions("out.csv").values())) == 3000


def test_edges_along_one_line_count_as_crossing():
    Path("k5.edges").write_text("".join(f"{u} {v}\n" for u in range(5) for v in range(u)))
    spans = [range(v, u) for u in range(5) for v in range(u)]
    overlaps = sum(bool(set(a) & set(b)) for i, a in enumerate(spans) for b in spans[:i])
    for x, y in [(1, 0), (0, -2), (3, 4)]:
        line = "id,x,y\n" + "".join(f"{v},{x * v},{y * v}\n" for v in range(5))
        assert metrics("k5.edges", line)["crossings"] == overlaps == 30


def test_verbose_prints_the_plan_and_the_times_of_each_kind_of_component():
    petersen = (EXAMPLES / "petersen.edges").read_text()
    said = isogon("layout", "-", "--verbose", "--preset", "quality", input=f"{petersen}a b\nc d\n").stderr
    assert "1 component, 10 vertices: springs, angles, uncross trees; or springs, angles, anneal" in said
    assert " s  anneal\n" in said and " s  uncross trees\n" in said
    assert "2 components, 4 vertices: equal angle" in said

"""The command's ways to a GPU, with the PTX interpreter linked in place of the CUDA runtime."""

from pathlib import Path

import pytest
from conftest import BUILD, isogon, outputs_in, records, write_graph

BRIEF = ["--preset", "fast", "--iterations", 2]


def interpreted(*arguments, env=None, **options):
    env = {"ISOGON_PTX_GPUS": 2} | (env or {})
    return isogon(*arguments, program=BUILD / "tests/ptx/isogon_interpreted", env=env, **options)


@pytest.mark.parametrize("target", [75, 80, 120])
def test_layout_runs_on_the_device_that_is_named(target):
    graph = write_graph("g.edges", 12)
    assert interpreted("devices").stdout.count("PTX interpreter") == 2
    on_gpu = interpreted("layout", graph, "--backend", "cuda", "--device", 1, *BRIEF, env={"ISOGON_PTX_TARGET": target})
    assert "cuda (device 1)" in on_gpu.stderr and on_gpu.stdout == isogon("layout", graph, *BRIEF).stdout
    assert "no device 2" in interpreted("layout", graph, "--backend", "cuda", "--device", 2, status=1).stderr


def test_a_batch_on_two_gpus_gives_the_bytes_of_the_cpu():
    for i in range(6):
        write_graph(f"in/g{i}.edges", 9 + i, i)
    # It is the size of its file that gives a graph a device of its own.
    Path("in/large.edges").write_text("# padding\n" * 50_000 + Path("in/g0.edges").read_text())
    Path("in/bad.edges").write_text("1 2\n3\n")
    interpreted("batch", "in", "--out", "out", "--backend", "cuda", "--threads", 1, *BRIEF, status=1)
    isogon("batch", "in", "--out", "expected", "--backend", "cpu", *BRIEF, status=1)
    assert outputs_in("out") == outputs_in("expected")
    assert [record["backend"] for record in records() if record["status"] == "done"] == ["cuda"] * 7


def test_auto_keeps_small_graphs_on_the_cpu():
    write_graph("in/g.edges", 12)
    interpreted("batch", "in", "--out", "out", *BRIEF)
    assert [record["backend"] for record in records()] == ["cpu"]


def test_a_sticky_error_stops_a_batch_blames_no_graph_and_the_next_run_resumes():
    for i in range(3):
        write_graph(f"in/g{i}.edges", 9 + i, i)
    batch = ["batch", "in", "--out", "out", "--backend", "cuda", "--device", 0, *BRIEF]
    said = interpreted(*batch, env={"ISOGON_PTX_FAULT": 9}, status=75).stderr
    assert "illegal memory access" in said and "0 failed" in said and len(records()) < 3
    interpreted(*batch)
    assert [record["status"] for record in records()] == ["done"] * 3


def test_a_rank_opens_only_its_own_gpu():
    for i in range(2):
        write_graph(f"in/g{i}.edges", 9 + i, i)
    batch = ["batch", "in", "--out", "out", "--backend", "cuda", *BRIEF]

    def as_rank(rank):
        ranks = {"RANK": rank, "LOCAL_RANK": rank, "SIZE": 2}
        return {"ISOGON_PTX_HELD": 0} | {f"OMPI_COMM_WORLD_{name}": value for name, value in ranks.items()}

    assert "1 of 2 graphs: 1 done" in interpreted(*batch, env=as_rank(1)).stderr
    assert "busy or unavailable" in interpreted(*batch, env=as_rank(0), status=1).stderr


def test_a_batch_warns_of_a_driver_that_is_too_old():
    write_graph("in/g.edges", 12)
    said = interpreted("batch", "in", "--out", "out", "--quiet", *BRIEF, env={"ISOGON_PTX_DRIVER": 12020}).stderr
    assert "CUDA 12.2" in said and "CUDA 13.0" in said

"""The command's ways to a GPU, with the emulator linked in as the CUDA back end."""

from pathlib import Path

from conftest import BUILD, isogon, outputs_in, records, write_graph

BRIEF = ["--preset", "fast", "--iterations", 2]


def emulated(*arguments, env=None, **options):
    env = {"ISOGON_EMULATE_TWO_GPUS": 1} | (env or {})
    return isogon(*arguments, program=BUILD / "tests/isogon_emulated", env=env, **options)


def test_layout_runs_on_the_device_that_is_named():
    graph = write_graph("g.edges", 12)
    assert emulated("devices").stdout.count("lane emulator") == 2
    on_gpu = emulated("layout", graph, "--backend", "cuda", "--device", 1, *BRIEF)
    assert "cuda (device 1)" in on_gpu.stderr and on_gpu.stdout == isogon("layout", graph, *BRIEF).stdout
    assert "no device 2" in emulated("layout", graph, "--backend", "cuda", "--device", 2, status=1).stderr


def test_a_batch_on_two_gpus_gives_the_bytes_of_the_cpu():
    for i in range(6):
        write_graph(f"in/g{i}.edges", 9 + i, i)
    # It is the size of its file that gives a graph a device of its own.
    Path("in/large.edges").write_text("# padding\n" * 50_000 + Path("in/g0.edges").read_text())
    Path("in/bad.edges").write_text("1 2\n3\n")
    emulated("batch", "in", "--out", "out", "--backend", "cuda", "--threads", 1, *BRIEF, status=1)
    isogon("batch", "in", "--out", "expected", "--backend", "cpu", *BRIEF, status=1)
    assert outputs_in("out") == outputs_in("expected")
    assert [record["backend"] for record in records() if record["status"] == "done"] == ["cuda"] * 7


def test_auto_keeps_small_graphs_on_the_cpu():
    write_graph("in/g.edges", 12)
    emulated("batch", "in", "--out", "out", *BRIEF)
    assert [record["backend"] for record in records()] == ["cpu"]


def test_a_sticky_error_stops_a_batch_blames_no_graph_and_the_next_run_resumes():
    for i in range(3):
        write_graph(f"in/g{i}.edges", 9 + i, i)
    batch = ["batch", "in", "--out", "out", "--backend", "cuda", "--device", 0, *BRIEF]
    said = emulated(*batch, env={"ISOGON_EMULATE_FAULT": 9}, status=75).stderr
    assert "illegal memory access" in said and "0 failed" in said and len(records()) < 3
    emulated(*batch)
    assert [record["status"] for record in records()] == ["done"] * 3


def test_a_rank_opens_only_its_own_gpu():
    for i in range(2):
        write_graph(f"in/g{i}.edges", 9 + i, i)
    batch = ["batch", "in", "--out", "out", "--backend", "cuda", *BRIEF]

    def as_rank(rank):
        ranks = {"RANK": rank, "LOCAL_RANK": rank, "SIZE": 2}
        return {"ISOGON_EMULATE_HELD": 0} | {f"OMPI_COMM_WORLD_{name}": value for name, value in ranks.items()}

    assert "1 of 2 graphs: 1 done" in emulated(*batch, env=as_rank(1)).stderr
    assert "busy or unavailable" in emulated(*batch, env=as_rank(0), status=1).stderr


def test_a_batch_warns_of_a_driver_that_is_too_old():
    write_graph("in/g.edges", 12)
    said = emulated("batch", "in", "--out", "out", "--quiet", *BRIEF, env={"ISOGON_EMULATE_DRIVER": 12020}).stderr
    assert "CUDA 12.2" in said and "CUDA 13.0" in said

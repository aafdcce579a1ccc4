"""batch and status, on one machine. tests/system/test_slurm.py has the cluster."""

import json
import os
import shutil
import signal
from pathlib import Path

import pytest
from conftest import EXAMPLES, ROOT, isogon, outputs_in, preloaded, records, signalled, write_graph

FAST = ["--preset", "fast"]


@pytest.fixture
def graphs():
    return [write_graph(f"in/{'deep/' * (i % 2)}g{i}.edges", 20 + 15 * i, i) for i in range(8)]


def status(folder="out"):
    report = json.loads(isogon("status", folder, "--json").stdout)
    return report["done"], report["failed"], report["left"]


def test_each_output_has_the_bytes_that_layout_gives(graphs):
    graphs.append(write_graph("in/large.edges", 2500))
    isogon("batch", "in", "--out", "out", "--to", "csv,svg", "--seed", 5, "--threads", 2, *FAST)
    for graph in graphs:
        for extension in ["csv", "svg"]:
            output = Path("out", graph.relative_to("in")).with_suffix(f".{extension}")
            assert output.read_text() == isogon("layout", graph, "--to", extension, "--seed", 5, *FAST).stdout
    record = records()[0]
    assert (record["version"], record["seed"], record["backend"], record["options"]["preset"]) == (1, 5, "cpu", "fast")
    assert record["seconds"] > 0 and 0 < record["metrics"]["angle"] <= 1


def test_a_bad_graph_is_recorded_and_the_rest_go_on(graphs):
    Path("in/bad.edges").write_text("1 2\n3\n")
    isogon("batch", "in", "--out", "out", *FAST, status=1)
    assert status() == (8, 1, 0) and "in/bad.edges:2:" in isogon("status", "out").stdout
    Path("in/bad.edges").write_text("1 2\n3 1\n")
    assert "1 done, 8 skipped" in isogon("batch", "in", "--out", "out", *FAST).stderr
    assert status() == (9, 0, 0)


def test_a_second_run_redoes_only_what_changed(graphs):
    isogon("batch", "in", "--out", "out", *FAST)
    write_graph(graphs[0], 21)
    Path("out/g2.csv").unlink()
    Path("out/g4.csv").write_text("edited")
    os.utime(graphs[6])
    assert "3 done, 5 skipped" in isogon("batch", "in", "--out", "out", "--threads", 1, *FAST).stderr
    assert "8 done, 0 skipped" in isogon("batch", "in", "--out", "out", "--seed", 2, *FAST).stderr


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("list.csv", "Input;Seed;name;no_new_crossings\n../in/g0.edges;7;again/first;TRUE\n../in/g2.edges;;;\n"),
        (
            "list.jsonl",
            '{"input":"../in/g0.edges","name":"again/first","options":{"seed":7,"no-new-crossings":true}}\n{"input":"../in/g2.edges"}',
        ),
    ],
)
def test_a_manifest_gives_each_graph_its_own_options(graphs, name, text):
    Path("lists").mkdir()
    Path("lists", name).write_text(text)
    isogon("batch", f"lists/{name}", "--out", "out", "--seed", 3)
    assert outputs_in("out") == {
        "again/first.csv": isogon("layout", graphs[0], "--seed", 7, "--no-new-crossings").stdout.encode(),
        "g2.csv": isogon("layout", graphs[2], "--seed", 3).stdout.encode(),
    }


@pytest.mark.parametrize(
    ("manifest", "cause"),
    [
        ("input,name\nin/g0.edges,same\nin/g2.edges,same\n", "would collide"),
        ("input,name\nin/g0.edges,../escaped\n", "outside out"),
        ("input,name\nin/g0.edges,{here}/absolute\n", "outside out"),
        ("input,name\nin/g0.edges,link/g\n", "outside out"),
        ("input,seeds\nin/g0.edges,1\n", "list.csv:2: 'seeds' is not an option"),
        ("input,preset\n\nin/g0.edges,best\n", "list.csv:3: --preset"),
    ],
)
def test_a_bad_plan_is_caught_before_any_work(graphs, manifest, cause):
    Path("out").mkdir()
    Path("out/link").symlink_to("../in")
    Path("list.csv").write_text(manifest.format(here=Path.cwd()))
    assert cause in isogon("batch", "list.csv", "--out", "out", status=1).stderr
    assert os.listdir("out") == ["link"] and not list(Path().rglob("g*.csv"))


def array(index, first, last, step):
    values = {"ID": index, "MIN": first, "MAX": last, "STEP": step, "COUNT": (last - first) // step + 1}
    return {f"SLURM_ARRAY_TASK_{key}": value for key, value in values.items()}


@pytest.mark.parametrize(
    "environments",
    [
        [array(index, 1, 3, 1) for index in [1, 2, 3]],
        [array(index, 10, 16, 3) for index in [10, 13, 16]],
        [{"OMPI_COMM_WORLD_RANK": rank, "OMPI_COMM_WORLD_SIZE": 2} for rank in range(2)],
        [
            array(index, 0, 1, 1) | {"SLURM_PROCID": rank, "SLURM_STEP_NUM_TASKS": 2}
            for index in [0, 1]
            for rank in [0, 1]
        ],
        [{"SLURM_JOB_ID": 1, "SLURM_PROCID": 0, "SLURM_NTASKS": 4}],
    ],
)
def test_every_graph_belongs_to_exactly_one_shard_and_they_are_balanced(graphs, environments):
    names, loads = [], []
    for i, env in enumerate(environments):
        isogon("batch", "in", "--out", f"out{i}", *FAST, env=env)
        names += [record["name"] for record in records(f"out{i}")]
        loads.append(sum(record["vertices"] for record in records(f"out{i}")))
    assert len(names) == len(set(names)) == 8 and max(loads) < 1.4 * min(loads)


def test_an_uneven_array_or_a_shard_out_of_range_is_refused(graphs):
    uneven = array(5, 1, 9, 1) | {"SLURM_ARRAY_TASK_COUNT": 3}
    assert "--shard" in isogon("batch", "in", "--out", "out", env=uneven, status=2).stderr
    assert "K from 0" in isogon("batch", "in", "--out", "out", "--shard", "2/2", status=2).stderr


def test_another_number_of_shards_finishes_the_work(graphs):
    isogon("batch", "in", "--out", "out", "--shard", "1/2", *FAST)
    assert status() == (4, 0, 4)
    for shard in range(3):
        isogon("batch", "in", "--out", "out", "--shard", f"{shard}/3", *FAST)
    assert status() == (8, 0, 0) and len(records()) == 8


def test_a_signalled_batch_checkpoints_and_a_damaged_checkpoint_is_not_used():
    graph = write_graph("in/long.edges", 600)
    command = ["batch", "in", "--restarts", 2, "--checkpoint-interval", 0, "--out"]
    isogon(*command, "out", env=signalled(signal.SIGUSR1, ".checkpoint"), status=128 + signal.SIGUSR1)
    assert status() == (0, 0, 1)
    shutil.copytree("out", "damaged")
    next(Path("damaged").glob("*/*.checkpoint")).write_bytes(b"ISOGONCK" + bytes(200))
    isogon(*command, "out")
    assert "damaged" in isogon(*command, "damaged").stderr
    assert (records()[0]["resumed"], records("damaged")[0]["resumed"]) == (True, False)
    assert (
        outputs_in("out")
        == outputs_in("damaged")
        == {"long.csv": isogon("layout", graph, "--restarts", 2).stdout.encode()}
    )


def test_a_kill_at_any_of_50_moments_loses_nothing(graphs):
    command = ["batch", "in", "--to", "csv,svg", "--checkpoint-interval", 0, *FAST, "--out"]
    isogon(*command, "whole")
    whole = outputs_in("whole")
    moments = [(file, moment) for file in [".csv", ".svg"] for moment in range(16)]
    moments += [(".checkpoint", moment) for moment in range(16)] + [(".plan", 0), (".plan", 1)]
    for trial, (file, moment) in enumerate(moments):
        isogon(*command, f"out{trial}", env=signalled(signal.SIGKILL, file, moment), status=-signal.SIGKILL)
        assert outputs_in(f"out{trial}").items() <= whole.items()
        isogon(*command, f"out{trial}")
        assert outputs_in(f"out{trial}") == whole and status(f"out{trial}") == (8, 0, 0)
        assert not list(Path(f"out{trial}").glob("**/.g*"))


@pytest.mark.parametrize("capacity", [0, 1500, 9000, 30000, 70000])
def test_a_full_disk_loses_nothing(graphs, capacity):
    command = ["batch", "in", "--to", "csv,svg", *FAST, "--out"]
    isogon(*command, "whole")
    full = preloaded("full_disk", FULL_DISK_AFTER=capacity)
    assert "No space left" in isogon(*command, "out", env=full, status=1).stderr
    assert outputs_in("out").items() <= outputs_in("whole").items() and not list(Path("out").rglob(".*"))
    isogon(*command, "out")
    assert outputs_in("out") == outputs_in("whole") and status() == (8, 0, 0)


def test_records_of_format_1_are_read_and_honoured():
    shutil.copytree(ROOT / "tests/data/batch-v1", "out")
    assert status() == (1, 1, 0)
    assert "1 skipped" in isogon("batch", EXAMPLES / "petersen.edges", "--out", "out").stderr


def test_a_rank_that_cannot_know_the_count_of_ranks_asks_for_its_shard():
    write_graph("in/g.edges", 5)
    rank = {"PMI_ID": 1, "PMI_PORT": "localhost:1"}
    assert "--shard" in isogon("batch", "in", "--out", "out", env=rank, status=2).stderr
    isogon("batch", "in", "--out", "out", "--shard", "0/2", env=rank)

"""Stopping and resuming `isogon layout`, also from the files of other releases."""

import fcntl
import os
import shutil
import signal
import struct
import subprocess
import termios
from pathlib import Path

import pytest
import xxhash
from conftest import EXAMPLES, ISOGON, ROOT, isogon, metrics, needs, read_positions, signalled, wait_until, write_graph

DATA = ROOT / "tests/data"
SAVING = ["--checkpoint", "state", "--checkpoint-interval", 0]
# The jobs that the samples in tests/data were made from.
JOBS = {
    "town": [EXAMPLES / "town.edges"],
    "lanes": [DATA / "lanes.csv"],
    "pinned": [DATA / "lanes.csv", "--length", "none", "--pin", DATA / "lanes-pins.csv"],
    "bent": [DATA / "lanes.csv", "--bends", 1, "--preset", "fast"],
}


def stop_after(saves, *job):
    isogon("layout", *job, *SAVING, env=signalled(signal.SIGKILL, "state", 2 * saves - 1), status=-signal.SIGKILL)


def rewrite(change):
    body = change(Path("state").read_bytes()[:-32])
    Path("state").write_bytes(body + xxhash.xxh3_128_hexdigest(body).encode())


def stable_part():
    """By the table in docs/cluster.md."""
    stored = Path("state").read_bytes()
    reached, restarts, count = struct.unpack_from("<3Q", stored, 48)
    return reached, restarts, list(struct.iter_unpack("<2d", stored[72 : 72 + 16 * count]))


def stop_with_a_drawing(further_saves, *job):
    """Stops soon after the initial layout is whole, however many saves that takes."""
    while not Path("state").exists() or stable_part()[0] == 0:
        stop_after(12, *job)
    if further_saves:
        stop_after(further_saves, *job)


def as_another_algorithms():
    """With another id, and a private part that this one could make nothing of."""
    end = 72 + 16 * len(stable_part()[2])
    rewrite(lambda body: body[:end] + b"f" * 32 + b"unknown")


def resume_and_judge(name, message, quiet=True):
    graph, *flags = JOBS[name]
    done = isogon("layout", graph, *flags, "--checkpoint", "state", *["--quiet"] * quiet)
    fresh = isogon("layout", graph, *flags).stdout
    assert message in done.stderr and "newer" not in done.stderr
    assert (done.stdout == fresh) or message != "starting again"
    reading = flags[:2] if name == "pinned" else []
    got, wanted = metrics(graph, done.stdout, *reading), metrics(graph, fresh, *reading)
    assert got["crossings"] <= wanted["crossings"] + 3
    assert got["angle"] >= wanted["angle"] - 0.03
    assert got["length_error"] <= wanted["length_error"] + 0.03
    assert got["stress"] <= 2 * wanted["stress"]
    assert "could not be met" not in done.stderr
    if name == "pinned":
        Path("out.csv").write_text(done.stdout)
        assert read_positions(flags[-1]).items() <= read_positions("out.csv").items()


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGUSR1, signal.SIGKILL])
def test_a_stopped_layout_resumes_to_the_same_bytes(stop):
    command = ["layout", write_graph("g.edges", 600), "--restarts", 2]
    status = -stop if stop == signal.SIGKILL else 128 + stop
    isogon(*command, *SAVING, "-o", "out.csv", env=signalled(stop, "state", 5), status=status)
    assert not Path("out.csv").exists()
    assert "resuming" in isogon(*command, "--checkpoint", "state", "--threads", 1, "-o", "out.csv").stderr
    assert Path("out.csv").read_text() == isogon(*command).stdout
    assert not Path("state").exists()


@pytest.mark.parametrize("sample", sorted(DATA.glob("checkpoints-v*/*")), ids=lambda path: path.parent.name + path.stem)
def test_the_samples_of_every_release_resume_to_good_drawings(sample):
    shutil.copy(sample, "state")
    name, moment = sample.stem.split("-")
    # A sample of the present format resumes exactly for as long as the algorithm stays as it was.
    is_old = sample.parent.name == "checkpoints-v1"
    resuming = "resuming from its drawing" if is_old else "resuming from"
    resume_and_judge(name, "starting again" if moment == "early" else resuming, quiet=is_old)


def test_a_long_run_of_format_1_resumes():
    shutil.copy(DATA / "petersen-v1.checkpoint", "state")
    done = isogon("layout", EXAMPLES / "petersen.edges", "--iterations", 20000, "--checkpoint", "state")
    assert "resuming from its drawing" in done.stderr
    assert metrics(EXAMPLES / "petersen.edges", done.stdout)["min_angle"] > 20


def test_another_algorithms_checkpoint_without_a_drawing_starts_again():
    stop_after(1, *JOBS["town"])
    assert stable_part()[0] == 0
    as_another_algorithms()
    resume_and_judge("town", "starting again")


@pytest.mark.parametrize(("name", "further_saves"), [("town", 0), ("lanes", 0), ("lanes", 40), ("pinned", 0)])
def test_another_algorithms_checkpoint_goes_on_from_its_drawing(name, further_saves):
    stop_with_a_drawing(further_saves, *JOBS[name])
    as_another_algorithms()
    resume_and_judge(name, "resuming from its drawing")


def test_the_stable_drawing_is_in_the_inputs_order_and_units():
    stop_with_a_drawing(0, *JOBS["pinned"])
    isogon("layout", *JOBS["pinned"], "-o", "out.csv")
    stored = dict(zip(read_positions("out.csv"), stable_part()[2], strict=True))
    for vertex, pin in read_positions(DATA / "lanes-pins.csv").items():
        assert stored[vertex] == pytest.approx(pin)


def test_a_run_that_took_over_a_drawing_can_itself_be_resumed():
    shutil.copy(DATA / "checkpoints-v1/town-middle.checkpoint", "state")
    unbroken = isogon("layout", *JOBS["town"], "--checkpoint", "state").stdout
    shutil.copy(DATA / "checkpoints-v1/town-middle.checkpoint", "state")
    stop_after(3, *JOBS["town"])
    assert isogon("layout", *JOBS["town"], "--checkpoint", "state").stdout == unbroken


def structured_job(groups="aabb", radii="1111", arcs="0 1\n1 2\n2 3\n3 0\n0 2\n"):
    Path("g.edges").write_text(arcs)
    Path("n.csv").write_text("id,team,r\n" + "".join(f"{v},{groups[v]},{radii[v]}\n" for v in range(4)))
    return ["g.edges", "--nodes", "n.csv", "--groups", "team", "--size", "r", "--flow", "down"]


@pytest.mark.parametrize("release", ["this", "0.4"])
@pytest.mark.parametrize("change", [{"groups": "abab"}, {"radii": "1121"}])
def test_a_checkpoint_with_other_groups_or_sizes_is_another_inputs(release, change):
    if release == "this":
        stop_after(3, *structured_job())
    else:
        shutil.copy(DATA / "structured-v2.checkpoint", "state")
    refusal = isogon("layout", *structured_job(**change), "--checkpoint", "state", status=1).stderr
    assert "another input" in refusal and "release" not in refusal
    assert "resuming" in isogon("layout", *structured_job(), "--checkpoint", "state").stderr


def test_a_checkpoint_with_other_directions_or_no_clusters_is_another_inputs():
    needs("dot")
    text = "digraph {{ rankdir={}; subgraph {} {{ a -> b }} b -> c -> d; a -> d [{}] }}"
    Path("g.dot").write_text(text.format("TB", "cluster_a", ""))
    stop_after(3, "g.dot")
    for other in [("LR", "cluster_a", ""), ("TB", "plain", ""), ("TB", "cluster_a", "constraint=false")]:
        Path("g.dot").write_text(text.format(*other))
        assert "another input" in isogon("layout", "g.dot", "--checkpoint", "state", status=1).stderr


def test_a_damaged_foreign_or_newer_checkpoint_is_named_and_kept():
    stop_after(2, EXAMPLES / "petersen.edges")
    own, old = Path("state").read_bytes(), (DATA / "petersen-v1.checkpoint").read_bytes()
    rewrite(lambda body: body[:8] + struct.pack("<Q", 99) + body[16:])
    cases = [(Path("state").read_bytes(), "version 99, from a newer"), (b"", "damaged"), (own[:20], "damaged")]
    for whole in [own, old]:
        flipped = whole[:100] + bytes([whole[100] ^ 1]) + whole[101:]
        cases += [(flipped, "damaged"), (whole[:-9], "damaged"), (whole, "another input")]
    for content, cause in cases:
        Path("state").write_bytes(content)
        assert cause in isogon("layout", EXAMPLES / "heawood.edges", "--checkpoint", "state", status=1).stderr
        assert Path("state").read_bytes() == content


@pytest.mark.parametrize(
    "checkpoint", ["out.csv", "./out.csv", "link/out.csv", "g.edges", "start.csv", "pins.csv", "-"]
)
def test_a_checkpoint_cannot_be_an_input_or_an_output(checkpoint):
    files = {"g.edges": "a b\n", "start.csv": "id,x,y\na,0,0\n", "pins.csv": "id,x,y\nb,1,0\n"}
    for name, text in files.items():
        Path(name).write_text(text)
    os.symlink(".", "link")
    job = ["g.edges", "--init", "start.csv", "--pin", "pins.csv", "-o", "out.csv"]
    assert "checkpoint" in isogon("layout", *job, "--checkpoint", checkpoint, status=2).stderr
    assert {name: Path(name).read_text() for name in files} == files


def test_sigterm_ends_the_wait_on_a_pipe():
    process = subprocess.Popen([ISOGON, "layout", "-", "--checkpoint", "state"], stdin=subprocess.PIPE, bufsize=0)
    try:
        process.stdin.write(b"a b\n")
        # Once the pipe is drained, the command is reading.
        wait_until(lambda: fcntl.ioctl(process.stdin, termios.FIONREAD, bytes(4)) == bytes(4))
        process.terminate()
        assert process.wait(60) == 128 + signal.SIGTERM
    finally:
        process.kill()

"""What happens when neato fails, writes rubbish or never ends. It is a script here, which paints only."""

import json
import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import ISOGON, environment, isogon, needs, wait_until

NEATO = shutil.which("neato")


def with_painter(body):
    """The environment in which `body` stands in for painting, while the real neato still measures."""
    needs("dot")
    needs("png")
    Path("in").mkdir(exist_ok=True)
    Path("in/g.dot").write_text("digraph { a -> b -> c -> a }")
    Path("neato").write_text(f'#!/bin/sh\ncase "$2" in -Tpng|-Tpdf|-Tsvg) {body};; *) exec {NEATO} "$@";; esac\n')
    Path("neato").chmod(0o755)
    return {"PATH": f"{Path.cwd()}:{os.environ['PATH']}"}


@pytest.mark.parametrize("body", ["echo rubbish", f'{NEATO} "$@" | head -c 300'], ids=["rubbish", "cut"])
@pytest.mark.parametrize(("form", "end"), [("png", b"IEND"), ("pdf", b"%%EOF"), ("svg", b"</svg>")])
def test_what_is_no_whole_picture_is_not_kept(body, form, end):
    said = isogon("layout", "in/g.dot", "-o", f"g.{form}", env=with_painter(body)).stderr
    assert "could not paint" in said and end in Path(f"g.{form}").read_bytes()[-20:]


def test_a_batch_tells_of_a_failed_painting_and_does_it_again():
    batch = ["batch", "in", "--out", "out", "--to", "svg"]
    assert "1 graph with warnings: g" in isogon(*batch, env=with_painter("exit 1")).stderr
    assert "could not paint" in isogon("status", "out").stdout
    assert json.loads(isogon("status", "out", "--json").stdout)["with_warnings"] == 1
    assert "1 done" in isogon(*batch).stderr and "1 skipped" in isogon(*batch).stderr
    assert json.loads(isogon("status", "out", "--json").stdout)["warned"] == []


def is_running(process):
    stat = Path(f"/proc/{process}/stat")
    try:
        return stat.read_text().split()[2] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize(
    "command", [["layout", "in/g.dot", "-o", "g.png"], ["batch", "in", "--out", ".", "--to", "png"]]
)
def test_a_signal_ends_a_waiting_run_and_its_neato_and_the_next_run_tidies_up(command, number):
    env = environment(**with_painter("echo $$ >id.tmp; mv id.tmp id; exec sleep 50"))
    with subprocess.Popen(
        [ISOGON, *command], env=env, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as run:
        wait_until(Path("id").exists)
        run.send_signal(number)
        assert run.wait(20) in (-number, 128 + number)
    wait_until(lambda: not is_running(int(Path("id").read_text())), seconds=20)
    assert not Path("g.png").exists()
    isogon(*command)
    assert Path("g.png").exists() and not list(Path().glob(".*partial*"))

"""A real Slurm, which the test starts on loopback and stops. It needs root."""

import getpass
import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from conftest import BUILD, ISOGON, ROOT, environment, isogon, outputs_in, signalled, wait_until, write_graph

CREDENTIAL_SECONDS = 5
CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={controller_port}
SlurmdPort={node_port}
SlurmUser={user}
AuthInfo=socket={folder}/munge.socket,cred_expire={credential_seconds}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/controller.pid
SlurmdPidFile={folder}/node.pid
NodeName={host} NodeAddr=127.0.0.1 CPUs=4
PartitionName=main Nodes=ALL Default=YES State=UP
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture(scope="module")
def slurm():
    assert os.geteuid() == 0, "Slurm's daemons need root"
    folder = Path(tempfile.mkdtemp(prefix="slurm"))
    folder.chmod(0o755)
    for name in ["state", "spool"]:
        (folder / name).mkdir()
    (folder / "munge.key").write_bytes(os.urandom(128))
    (folder / "munge.key").chmod(0o600)
    # Left to detect the version, slurmd refuses to start where no control groups are mounted.
    (folder / "cgroup.conf").write_text("CgroupPlugin=cgroup/v1\n")
    host = socket.gethostname().split(".")[0]
    (folder / "slurm.conf").write_text(
        CONFIGURATION.format(
            host=host,
            user=getpass.getuser(),
            folder=folder,
            controller_port=free_port(),
            node_port=free_port(),
            credential_seconds=CREDENTIAL_SECONDS,
        )
    )
    env = environment(
        OMP_WAIT_POLICY="passive", SLURM_CONF=folder / "slurm.conf", PATH=f"{BUILD}:{os.environ['PATH']}:/usr/sbin"
    )

    def run(*command, check=True):
        done = subprocess.run(list(map(str, command)), env=env, capture_output=True, text=True, timeout=240)
        assert done.returncode == 0 or not check, done.stderr
        return done.stdout.strip()

    munge_files = [f"--{kind}-file={folder}/munge.{kind}" for kind in ["key", "pid", "seed"]]
    daemons = []
    with (folder / "daemons.log").open("w") as log:
        try:
            for command in [
                ["munged", "-F", "-f", f"--socket={folder}/munge.socket", *munge_files],
                ["slurmctld", "-D"],
                ["slurmd", "-D"],
            ]:
                daemons.append(subprocess.Popen(command, env=env, stdout=log, stderr=log))
                wait_until((folder / "munge.socket").exists)
            wait_until(lambda: run("sinfo", "-h", "-o", "%t", check=False) == "idle")
            yield run
        finally:
            run("scancel", "--partition=main", check=False)
            for daemon in reversed(daemons):
                daemon.terminate()
                daemon.wait(60)
            print((folder / "daemons.log").read_text()[-4000:])
            shutil.rmtree(folder)


def shards_that_wrote(folder):
    return sorted(path.name.rsplit("-", 1)[0] for path in Path(folder).glob("*/*.jsonl"))


@pytest.fixture
def expected():
    for i in range(9):
        write_graph(f"in/g{i}.edges", 40 + 10 * i, i)
    isogon("batch", "in", "--out", "alone")
    return outputs_in("alone")


def test_a_job_array_that_starts_at_1_and_steps_by_2(slurm, expected):
    slurm(
        "sbatch",
        "--wait",
        "--array=1-5:2",
        "--cpus-per-task=1",
        ROOT / "scripts/slurm/cpu.sbatch",
        "in",
        "--out",
        "out",
    )
    assert outputs_in("out") == expected
    assert shards_that_wrote("out") == [f"shard-{k}-of-3" for k in range(3)]
    assert all("on 1 thread" in log.read_text() for log in Path().glob("isogon-*.log"))


def test_srun_with_two_tasks(slurm, expected):
    slurm("srun", "-n2", ISOGON, "batch", "in", "--out", "out")
    assert outputs_in("out") == expected
    assert shards_that_wrote("out") == ["shard-0-of-2", "shard-1-of-2"]


def test_a_batch_script_with_two_tasks_but_no_srun_does_everything(slurm, expected):
    slurm("sbatch", "--wait", "-n2", "--wrap", "isogon batch in --out out")
    assert outputs_in("out") == expected


def in_a_terminal(slurm, script):
    """Types the script into the shell of `srun -n4 --pty bash`."""
    Path("typed.sh").write_text(script)
    shell = "srun -n4 --pty bash -c 'test -t 0 || exit 0; bash typed.sh'"
    slurm("script", "--quiet", "--return", "--command", shell, "/dev/null")


def test_an_interactive_shell_does_everything_and_a_step_started_from_it_shares(slurm, expected):
    in_a_terminal(slurm, "isogon batch in --out out && srun --overlap -n2 isogon batch in --out shared")
    assert outputs_in("out") == outputs_in("shared") == expected
    assert shards_that_wrote("out") == ["shard-0-of-1"]
    assert shards_that_wrote("shared") == ["shard-0-of-2", "shard-1-of-2"]


def test_an_array_that_is_submitted_from_that_shell_does_everything(slurm, expected):
    in_a_terminal(slurm, "sbatch --array=0-1 -n1 --wrap 'isogon batch in --out out'")
    wait_until(lambda: slurm("squeue", "-h") == "")
    assert outputs_in("out") == expected
    assert shards_that_wrote("out") == ["shard-0-of-2", "shard-1-of-2"]


def test_threads_follow_the_affinity_mask_under_mpirun(expected):
    cores = sorted(os.sched_getaffinity(0))[:2]

    def summaries(mask, *flags):
        mpirun = ["mpirun", "--allow-run-as-root", "--oversubscribe", *flags, ISOGON, "batch", "in", "--out", "out"]
        command = ["taskset", "-c", ",".join(map(str, mask)), *mpirun]
        return subprocess.run(command, env=environment(), capture_output=True, text=True, check=True).stderr

    assert summaries(cores, "-n", "2", "--bind-to", "none").count(" of 9 graphs") == 2
    assert outputs_in("out") == expected
    assert f"on {len(cores)} threads" in summaries(cores, "-n", "1", "--bind-to", "none")
    assert "on 1 threads" in summaries(cores[:1], "-n", "1", "--bind-to", "none")
    assert "on 1 threads" in summaries(cores, "-n", "1", "--bind-to", "hwthread")


@pytest.mark.parametrize("kind", ["cpu", "gpu"])
def test_a_job_that_saves_nothing_three_times_is_not_requeued_again(kind):
    """The command and scontrol are mocks here, so that each run is stopped at once."""
    Path("bin").mkdir()
    for name, body in [("isogon", 'test "$1" = layout || exit 138'), ("scontrol", "echo requeued")]:
        Path("bin", name).write_text(f"#!/bin/sh\n{body}\n")
        Path("bin", name).chmod(0o755)

    def is_requeued():
        env = environment(SLURM_JOB_ID=7, PATH=f"{Path('bin').resolve()}:{os.environ['PATH']}")
        command = ["bash", ROOT / f"scripts/slurm/{kind}.sbatch", "in", "--out", "out"]
        return "requeued" in subprocess.run(command, env=env, capture_output=True, text=True).stdout

    assert [is_requeued() for _ in range(3)] == [True] * 3
    checkpoint = Path("out/isogon-records/g.checkpoint")
    checkpoint.touch()
    os.utime("out/isogon-records/job-7.starts", (0, time.time() - 5))
    assert [is_requeued() for _ in range(4)] == [True, True, True, False]


def test_the_last_task_of_an_array_requeues_only_itself(slurm):
    """The command is a mock, which is stopped only in the last task."""
    Path("bin").mkdir()
    Path("bin/isogon").write_text('#!/bin/sh\ntest "$SLURM_ARRAY_TASK_ID" != 1 || { sleep 2; exit 138; }\n')
    Path("bin/isogon").chmod(0o755)
    export = f"--export=ALL,PATH={Path('bin').resolve()}:{os.environ['PATH']}"
    script = [ROOT / "scripts/slurm/cpu.sbatch", "in", "--out", "out"]
    job = slurm("sbatch", "--parsable", "--array=0-1", "--cpus-per-task=1", export, *script)
    wait_until(lambda: "Restarts=1" in slurm("scontrol", "show", "job", f"{job}_1"))
    wait_until(lambda: slurm("squeue", "-h", "-r", "-t", "R,CG") == "")
    assert slurm("squeue", "-h", "-r", "-o", "%i").split() == [f"{job}_1"]
    slurm("scancel", job)
    wait_until(lambda: slurm("squeue", "-h") == "")


def test_a_signalled_job_requeues_itself_and_resumes(slurm):
    graph = write_graph("in/long.edges", 2000)
    options = ["--restarts", 2]
    hold = signalled(signal.SIGUSR1, ".checkpoint") | {"SIGNAL_AWAITED": Path("waiting").resolve()}
    export = ",".join(["--export=ALL", *(f"{name}={value}" for name, value in hold.items())])
    script = [ROOT / "scripts/slurm/cpu.sbatch", "in", "--out", "out", "--checkpoint-interval", 0, *options]
    job = slurm("sbatch", "--parsable", "--array=0", "--cpus-per-task=2", export, *script)
    wait_until(Path("waiting").exists)
    slurm("scancel", "--batch", "--signal=USR1", job)
    wait_until(lambda: slurm("squeue", "-h", "-j", job, "-o", "%t") == "PD")
    assert not Path("out/long.csv").exists()
    # The node has revoked the job's credential, and kills a job that comes back before that has expired.
    time.sleep(CREDENTIAL_SECONDS + 1)

    def has_left_the_queue():
        # Slurm delays a requeued job, by a time that depends on its version.
        slurm("scontrol", "update", f"JobId={job}", "StartTime=now", check=False)
        return slurm("squeue", "-h", "-o", "%t") == ""

    wait_until(has_left_the_queue)
    assert Path("out/long.csv").read_text() == isogon("layout", graph, *options).stdout
    assert json.loads(next(Path("out").glob("*/*.jsonl")).read_text())["resumed"]

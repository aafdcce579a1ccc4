"""Graphs and timed processes, for the benchmark scripts."""

import argparse
import os
import signal
import subprocess
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
Command = Sequence[str | Path | int]


@dataclass(frozen=True, order=True)
class Usage:
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Bench:
    build: Path
    out: Path
    timeout: float
    repeats: int

    @property
    def isogon(self) -> Path:
        return self.build / "isogon"

    def once(self, command: Command) -> Usage | None:
        """The whole process, or None if it runs out of time."""
        # The peak of a child of Python would include Python's own.
        report = self.out / "peak.txt"
        timed = ["/usr/bin/time", "-f", "%M", "-o", *map(str, [report, *command])]
        began = time.perf_counter()
        with subprocess.Popen(timed, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
            try:
                errors = process.communicate(timeout=self.timeout)[1]
            except subprocess.TimeoutExpired:
                return None
            finally:
                if process.returncode is None:
                    os.killpg(process.pid, signal.SIGKILL)
        seconds = time.perf_counter() - began
        if process.returncode != 0:
            raise SystemExit(f"{' '.join(timed[5:])} failed:\n{errors}")
        return Usage(seconds, int(report.read_text()) * 1.024e-3)

    def measure(self, command: Command) -> Usage | None:
        """The median of the repeats. A run of over half a minute is steady enough to do once."""
        first = self.once(command)
        if first is None or first.seconds > 30:
            return first
        runs = sorted([first, *filter(None, (self.once(command) for _ in range(self.repeats - 1)))])
        return runs[len(runs) // 2]

    def generate(self, kind: str, vertices: int, seed: int = 1, folder: Path | None = None) -> Path:
        path = (folder or self.out) / f"{kind}-{vertices}-{seed}.edges"
        if not path.exists():
            subprocess.run([self.build / "bench/isogon_generate", kind, str(vertices), str(seed), path], check=True)
        return path


def write_dot(edges: Path, dot: Path) -> None:
    dot.write_text("graph { node [shape=point]\n" + edges.read_text().replace(" ", " -- ") + "}\n")


def sfdp_command(dot: Path | str, output: Path | str) -> Command:
    return ["sfdp", "-Goverlap=true", "-Gsplines=false", "-Tplain", dot, "-o", output]


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="isogon's build folder")
    parser.add_argument("--out", type=Path, default=ROOT / "build/bench-results", help="where files go")
    parser.add_argument("--timeout", type=float, default=600, help="seconds allowed for one run")
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
    return parser


def bench_for(arguments: argparse.Namespace) -> Bench:
    arguments.out.mkdir(parents=True, exist_ok=True)
    return Bench(arguments.build, arguments.out, arguments.timeout, arguments.repeats)


def print_row(cells: Iterable[object]) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*names: str) -> None:
    print()
    print_row(names)
    print_row("---" for _ in names)

"""Times groups and flow against the plain layout, and beside fdp, dot and neato -Gmode=hier."""

import csv
import json
import shlex
import subprocess
from collections import defaultdict
from pathlib import Path

from harness import Bench, Command, bench_for, parser_for, print_header, print_row

DISTRICTS_A_SIDE = 32
LARGEST_FOR_PEERS = 20_000
PEERS = {"groups": [["fdp"]], "flow": [["dot"], ["neato", "-Gmode=hier"]]}


def write_districts(positions: Path, groups: Path) -> None:
    """About a thousand groups of equal size, cut from the plain drawing."""
    with positions.open() as file:
        rows = sorted(csv.DictReader(file), key=lambda row: float(row["x"]))
    lines = ["id,group\n"]
    for column in range(DISTRICTS_A_SIDE):
        strip = rows[len(rows) * column // DISTRICTS_A_SIDE : len(rows) * (column + 1) // DISTRICTS_A_SIDE]
        strip.sort(key=lambda row: float(row["y"]))
        lines += [f"{row['id']},{column}-{i * DISTRICTS_A_SIDE // len(strip)}\n" for i, row in enumerate(strip)]
    groups.write_text("".join(lines))


def clusters_of(members: dict[tuple[str, ...], list[str]], path: tuple[str, ...] = ()) -> str:
    depth = len(path)
    inner = sorted({each[: depth + 1] for each in members if len(each) > depth and each[:depth] == path})
    nested = (
        f"subgraph {json.dumps('cluster ' + '/'.join(each))} {{ {clusters_of(members, each)} }}" for each in inner
    )
    return "\n".join([*map(json.dumps, members.get(path, [])), *nested])


def write_digraph(graph: Path, groups: Path | None, dot: Path) -> None:
    members = defaultdict(list)
    for vertex, path in list(csv.reader(groups.read_text().splitlines()))[1:] if groups else []:
        members[tuple(filter(None, path.split("/")))].append(vertex)
    arcs = "\n".join(" -> ".join(map(json.dumps, line.split()[:2])) for line in graph.read_text().splitlines())
    dot.write_text(f"digraph {{ node [shape=point]\n{clusters_of(members)}\n{arcs}\n}}\n")


def figures_of(bench: Bench, graph: Path, positions: Path, flags: Command) -> list[object]:
    command = [bench.isogon, "metrics", graph, positions, "--json", *flags]
    found = json.loads(subprocess.run(list(map(str, command)), capture_output=True, check=True).stdout)
    return [
        f"{found['angle']:.2f}",
        found["crossings"],
        found.get("overlapping_groups", found.get("arcs_against_flow")),
    ]


def run_peer(bench: Bench, peer: list[str], dot: Path, positions: Path) -> float | None:
    plain = positions.with_suffix(".plain")
    usage = bench.measure([*peer, "-Gsplines=false", "-Tplain", dot, "-o", plain])
    if usage is None:
        return None
    with positions.open("w") as file:
        nodes = (shlex.split(line)[1:4] for line in plain.read_text().splitlines() if line.startswith("node "))
        csv.writer(file).writerows([["id", "x", "y"], *nodes])
    return usage.seconds


def compare(bench: Bench, name: str) -> None:
    kind, _, size = name.partition(":")
    graph = bench.generate(kind, int(size)) if size.isdigit() else Path(name)
    positions = bench.out / f"{graph.stem}.positions.csv"
    layout: Command = [bench.isogon, "layout", graph, "-q", "-o", positions]
    plain = bench.measure(layout)
    groups = graph.with_suffix(".groups.csv")
    if size.isdigit():
        write_districts(positions, groups)
    # A file is compared by its groups if it has some, and otherwise by its flow.
    for feature in PEERS if size.isdigit() else ["groups" if groups.exists() else "flow"]:
        flags: Command = ["--nodes", groups, "--groups", "group"] if feature == "groups" else ["--flow", "down"]
        own = bench.measure([*layout, *flags])
        if own is None or plain is None:
            raise SystemExit(f"isogon took over {bench.timeout:g} s")
        times = [f"{own.seconds:.2f}", f"{own.seconds / plain.seconds:.2f}"]
        print_row([f"`{graph.stem}`", feature, "isogon", *times, *figures_of(bench, graph, positions, flags)])
        if graph.read_text().count("\n") > LARGEST_FOR_PEERS:
            continue
        dot = bench.out / f"{graph.stem}.dot"
        write_digraph(graph, groups if feature == "groups" else None, dot)
        for peer in PEERS[feature]:
            drawn = bench.out / f"{graph.stem}.{peer[0]}.csv"
            seconds = run_peer(bench, peer, dot, drawn)
            cells = [f"{seconds:.2f}", "", *figures_of(bench, graph, drawn, flags)] if seconds else ["out of time"]
            print_row(["", "", " ".join(peer), *cells])


def main() -> None:
    parser = parser_for(__doc__)
    graphs = ["road:700", "road:100000", "planted:100000", "road:1000000"]
    text = "KIND:VERTICES to generate, or an edge list, with any groups beside it as id,group in NAME.groups.csv"
    parser.add_argument("graphs", nargs="*", default=graphs, help=text)
    arguments = parser.parse_args()
    bench = bench_for(arguments)
    print_header("graph", "with", "engine", "seconds", "to the plain layout", "angle", "crossings", "violations")
    for name in arguments.graphs:
        compare(bench, name)


if __name__ == "__main__":
    main()

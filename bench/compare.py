"""Runs isogon and its peers on the same graphs, and prints time, peak memory and quality."""

import json
import os
import subprocess
from pathlib import Path

from harness import Bench, Command, Usage, bench_for, parser_for, print_header, print_row, sfdp_command, write_dot

MDUAL = "/usr/share/doc/libmetis-dev/examples/graphs/mdual.graph"
GRAPHS = ["road:100000", "mesh:60000", "tree:20000", "scale-free:20000", "planted:100000", MDUAL, "road:1000000"]
FIGURES = ["angle", "angle_p05", "min_angle", "length_error", "stress", "crossings", "neighbourhood"]
ISOGON_FLAGS = {
    "default": [],
    "fast": ["--preset", "fast"],
    "quality": ["--preset", "quality"],
    "paper": ["--preset", "paper"],
    "global": ["--iterations", "0"],
    "lengths": ["--length", "3"],
}
PYTHON_PEERS = {"s_gd2": "sgd2_peer.py", "tsne": "tsne_peer.py"}
KEEP_LENGTHS = ("lengths", "neato", "s_gd2")
COMPANIONS = (".init.csv", ".classes.csv")
Point = tuple[str, str, float, float]


def plain_edges(bench: Bench, graph: Path) -> Path:
    """The simple graph with its vertices numbered from 0, which every peer can read."""
    convert: Command = [bench.isogon, "layout", graph, "--to", "json", "--length", "none", "--time-limit", "0", "-q"]
    links = json.loads(subprocess.run(list(map(str, convert)), capture_output=True, check=True).stdout)["links"]
    pairs = dict.fromkeys(tuple(sorted([link["source"], link["target"]])) for link in links)
    names = sorted({name for u, v in pairs if u != v for name in (u, v)}, key=lambda name: (len(name), name))
    numbers = {name: number for number, name in enumerate(names)}
    path = bench.out / f"{graph.stem}.edges"
    path.write_text("".join(f"{numbers[u]} {numbers[v]}\n" for u, v in pairs if u != v))
    return path


def find_graphs(bench: Bench, names: list[str]) -> list[Path]:
    graphs = []
    for name in names:
        kind, _, size = name.partition(":")
        if size.isdigit():
            graphs.append(bench.generate(kind, int(size)))
        else:
            files = sorted(Path(name).iterdir()) if Path(name).is_dir() else [Path(name)]
            graphs += [plain_edges(bench, file) for file in files if not file.name.endswith(COMPANIONS)]
    return graphs


def run_graphviz(bench: Bench, engine: str, graph: Path, positions: Path) -> Usage | None:
    dot, plain = bench.out / "peer.dot", bench.out / "peer.plain"
    if engine == "sfdp":
        write_dot(graph, dot)
    else:
        edges = ([*line.split(), "1"] for line in graph.read_text().splitlines())
        dot.write_text("graph {\n" + "".join(f"{u} -- {v} [len={length}]\n" for u, v, length, *_ in edges) + "}\n")
    neato: Command = ["neato", "-Nshape=point", "-Tplain", "-o", plain, dot]
    usage = bench.measure(sfdp_command(dot, plain) if engine == "sfdp" else neato)
    if usage:
        nodes = (line.split()[1:4] for line in plain.read_text().splitlines() if line.startswith("node "))
        positions.write_text("id,x,y\n" + "".join(",".join(node) + "\n" for node in nodes))
    return usage


def run_engine(bench: Bench, engine: str, graph: Path, positions: Path) -> Usage | None:
    peers = bench.build / "peers/bin"
    if engine in ("sfdp", "neato"):
        return run_graphviz(bench, engine, graph, positions)
    if engine in ("fme", "fm3"):
        return bench.measure([peers / "ogdf_peer", engine, graph, positions, os.cpu_count() or 1])
    if engine in PYTHON_PEERS:
        return bench.measure([peers / "python", Path(__file__).with_name(PYTHON_PEERS[engine]), graph, positions])
    if engine.startswith("/"):
        return bench.measure([engine, "layout", graph, "-q", "-o", positions])
    if engine == "global+paper":
        start = bench.out / "start.csv"
        first = run_engine(bench, "global", graph, start)
        then = bench.measure(
            [bench.isogon, "layout", graph, "-q", "-o", positions, "--preset", "paper", "--init", start]
        )
        return first and then and Usage(first.seconds + then.seconds, max(first.megabytes, then.megabytes))
    return bench.measure([bench.isogon, "layout", graph, "-q", "-o", positions, *ISOGON_FLAGS[engine]])


def score(bench: Bench, graph: Path, positions: Path, flags: list[str]) -> dict[str, float]:
    """With the purity, if the generator has put a table of planted communities beside the graph."""
    if (classes := graph.with_suffix(".classes.csv")).exists():
        flags = [*flags, "--nodes", str(classes), "--classes", "class"]
    figures: dict[str, float] = json.loads(
        subprocess.check_output([bench.isogon, "metrics", graph, positions, "--json", *flags])
    )
    return figures


def plot(points: list[Point], path: Path) -> None:
    from matplotlib.figure import Figure

    graphs = list(dict.fromkeys(point[0] for point in points))
    columns = min(len(graphs), 3)
    rows = -(-len(graphs) // columns)
    figure = Figure(figsize=(4 * columns, 3 * rows), layout="constrained")
    for place, graph in enumerate(graphs, start=1):
        axes = figure.add_subplot(rows, columns, place, title=graph, xscale="log", xlabel="seconds", ylabel="angle")
        axes.margins(0.2)
        for _, engine, seconds, angle in (point for point in points if point[0] == graph):
            axes.scatter(seconds, angle, color="#e8590c" if engine in ISOGON_FLAGS else "#4a5a70")
            axes.annotate(engine, (seconds, angle), xytext=(0, 5), textcoords="offset points", ha="center")
    figure.savefig(path, dpi=80)
    print(f"\nThe plot is {path}")


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("graphs", nargs="*", default=GRAPHS, help="files, folders, or KIND:VERTICES to generate")
    choices = ", ".join(
        [*ISOGON_FLAGS, "global+paper", "sfdp", "neato", "fme", "fm3", *PYTHON_PEERS, "another isogon's full path"]
    )
    parser.add_argument("--engines", default="default,fast,fme,fm3,sfdp,s_gd2", help=f"any of {choices}")
    parser.add_argument("--no-plot", action="store_true")
    arguments = parser.parse_args()
    bench = bench_for(arguments)
    points: list[Point] = []
    print_header("graph", "engine", "seconds", "to the first", "MB", *FIGURES, "purity")
    for graph in find_graphs(bench, arguments.graphs):
        first = None
        with graph.open() as lines:
            has_lengths = len(lines.readline().split()) == 3
        for engine in arguments.engines.split(","):
            positions = bench.out / f"{graph.stem}.{Path(engine).name}.csv"
            usage = run_engine(bench, engine, graph, positions)
            if usage is None:
                print_row([graph.stem, engine, f"over {bench.timeout:g}"])
                continue
            first = first or usage
            figures = score(
                bench, graph, positions, ISOGON_FLAGS["lengths"] if has_lengths and engine in KEEP_LENGTHS else []
            )
            costs = [f"{usage.seconds:.3f}", f"{usage.seconds / first.seconds:.2f}", f"{usage.megabytes:.0f}"]
            rounded = (round(figures[name], 3) for name in FIGURES)
            print_row([graph.stem, engine, *costs, *rounded, f"{figures['purity']:.3f}" if "purity" in figures else ""])
            points.append((graph.stem, engine, usage.seconds, figures["angle"]))
    if not arguments.no_plot:
        plot(points, bench.out / "time-against-angle.png")


if __name__ == "__main__":
    main()

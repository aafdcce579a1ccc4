"""Compares isogon with PHYLIP's equal-daylight drawing, on trees given as edge lists with a length in column 3."""

import json
import math
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from harness import Bench, bench_for, parser_for, print_header, print_row

FIGURES = ["angle", "clearance", "clearance_p01", "stress", "crossings"]
FONT = "/usr/share/phylip/font1"
MAX_DEPTH = 100_000
Branch = tuple[str, str, float]


def as_newick(graph: Path) -> tuple[str, list[Branch]]:
    """The tree, rooted at a fork, and its branches in the order that drawtree draws them."""
    neighbours: dict[str, list[tuple[str, float]]] = defaultdict(list)
    for u, v, length in (line.split() for line in graph.read_text().splitlines() if not line.startswith("#")):
        neighbours[u].append((v, float(length)))
        neighbours[v].append((u, float(length)))
    branches: list[Branch] = []

    def subtree(vertex: str, parent: str | None) -> str:
        children = []
        for child, length in neighbours[vertex]:
            if child != parent:
                branches.append((vertex, child, length))
                children.append(f"{subtree(child, vertex)}:{length:.12f}")
        return f"({','.join(children)})" if children else "t"

    sys.setrecursionlimit(MAX_DEPTH)
    return subtree(max(neighbours, key=lambda vertex: len(neighbours[vertex])), None) + ";\n", branches


def equal_daylight(graph: Path, positions: Path) -> None:
    """drawtree rounds its coordinates, so only its directions are taken, and the lengths are the graph's."""
    newick, branches = as_newick(graph)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "intree").write_text(newick)
        subprocess.run(
            ["phylip", "drawtree"], input=f"{FONT}\nY\n".encode(), cwd=folder, capture_output=True, check=True
        )
        lines = [line.split() for line in Path(folder, "plotfile").read_text().splitlines() if line.endswith(" l")]
    places = {branches[0][0]: (0.0, 0.0)}
    for (parent, child, length), line in zip(branches, lines, strict=True):
        x0, y0, x1, y1 = map(float, line[:4])
        direction = math.atan2(y1 - y0, x1 - x0)
        x, y = places[parent]
        places[child] = (x + length * math.cos(direction), y + length * math.sin(direction))
    positions.write_text("id,x,y\n" + "".join(f"{vertex},{x},{y}\n" for vertex, (x, y) in places.items()))


def both_drawings(bench: Bench, graph: Path) -> list[Path]:
    peer, own = bench.out / f"{graph.stem}.daylight.csv", bench.out / f"{graph.stem}.default.csv"
    equal_daylight(graph, peer)
    subprocess.run([bench.isogon, "layout", graph, "--length", "3", "-q", "-o", own], check=True)
    return [peer, own]


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("graphs", nargs="*", type=Path, help="edge lists; with none, a generated tree")
    arguments = parser.parse_args()
    bench = bench_for(arguments)
    print_header("equal-daylight → isogon", *FIGURES)
    for graph in arguments.graphs or [bench.generate("phylogeny", 200)]:
        peer, own = (
            json.loads(subprocess.check_output([bench.isogon, "metrics", graph, positions, "--length", "3", "--json"]))
            for positions in both_drawings(bench, graph)
        )
        print_row([graph.stem, *(f"{peer[name]:.3g} → {own[name]:.3g}" for name in FIGURES)])


if __name__ == "__main__":
    main()

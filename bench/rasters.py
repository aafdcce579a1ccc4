"""Times the PNG of a large graph beside its layout, and beside datashader at the same positions and size."""

import sys
from pathlib import Path

from harness import ROOT, bench_for, parser_for, print_header, print_row
from PIL import Image


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("graphs", nargs="*", type=Path, help="edge lists of integers; a generated network by default")
    arguments = parser.parse_args()
    bench = bench_for(arguments)
    positions, picture, copy = (bench.out / name for name in ("raster.csv", "raster.png", "raster-copy.csv"))
    print_header("graph", "layout, s", "MB", "PNG, s", "MB", "PNG / layout", "datashader, s", "PNG / datashader")
    for graph in arguments.graphs or [bench.generate("planted", 100_000)]:
        layout = bench.measure([bench.isogon, "layout", graph, "-q", "-o", positions])
        # The time to read the graph and its positions is taken off.
        reading = bench.measure([bench.isogon, "draw", graph, positions, "-q", "-o", copy])
        drawing = bench.measure([bench.isogon, "draw", graph, positions, "-q", "-o", picture])
        if not (layout and reading and drawing):
            raise SystemExit(f"{graph} ran out of time")
        report = bench.out / "datashader.txt"
        bench.once(
            [sys.executable, ROOT / "bench/datashader_peer.py", graph, positions, *Image.open(picture).size, report]
        )
        own, peer = drawing.seconds - reading.seconds, float(report.read_text())
        figures = [f"{layout.seconds:.2f}", round(layout.megabytes), f"{own:.2f}", round(drawing.megabytes)]
        print_row(
            [graph.name.split(".")[0], *figures, f"{own / layout.seconds:.2f}", f"{peer:.2f}", f"{own / peer:.2f}"]
        )


if __name__ == "__main__":
    main()

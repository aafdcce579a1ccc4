"""datashader_peer.py EDGES POSITIONS WIDTH HEIGHT REPORT: writes the seconds of a PNG, once numba has compiled."""

import sys
import time
from pathlib import Path

import datashader
import pandas
from datashader import transfer_functions


def main() -> None:
    edges_path, positions_path, width, height, report = sys.argv[1:]
    edges = pandas.read_csv(edges_path, sep=" ", header=None)
    at = pandas.read_csv(positions_path, index_col="id")
    first, second = (at.loc[edges[end]].reset_index(drop=True) for end in (0, 1))
    segments = pandas.DataFrame({"x0": first.x, "y0": first.y, "x1": second.x, "y1": second.y})
    canvas = datashader.Canvas(int(width), int(height), (at.x.min(), at.x.max()), (at.y.min(), at.y.max()))

    def paint(count: int) -> float:
        began = time.perf_counter()
        lines = canvas.line(segments[:count], ["x0", "x1"], ["y0", "y1"], agg=datashader.count(), axis=1)
        layers = [
            transfer_functions.shade(lines, cmap=["lightgrey", "black"]),
            transfer_functions.shade(canvas.points(at, "x", "y")),
        ]
        transfer_functions.set_background(transfer_functions.stack(*layers), "white").to_pil().save(
            Path(report).with_suffix(".png")
        )
        return time.perf_counter() - began

    paint(10)
    Path(report).write_text(str(paint(len(segments))))


if __name__ == "__main__":
    main()

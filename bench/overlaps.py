"""Lays out labelled graphs with room for their nodes, beside sfdp with Graphviz's prism."""

import json
import random
import shlex
import subprocess
from pathlib import Path

from harness import Bench, Command, bench_for, parser_for, print_header, print_row

Box = tuple[float, float, float, float]  # Its centre, width and height.


def write_labelled(edges: Path, dot: Path) -> None:
    dice = random.Random(1)
    pairs = [line.split() for line in edges.read_text().splitlines()]
    syllables = [consonant + vowel for consonant in "bdfgklmnprstvw" for vowel in "aeiou"]
    names = {v: "".join(dice.choices(syllables, k=dice.randint(2, 7))).title() for pair in pairs for v in pair}
    nodes = "".join(f'{v} [label="{name}"]\n' for v, name in names.items())
    dot.write_text("graph { node [shape=box]\n" + nodes + "".join(f"{u} -- {v}\n" for u, v in pairs) + "}\n")


def boxes_by_neato(dot: Path) -> dict[str, Box]:
    plain = subprocess.check_output(["neato", "-n2", "-Goverlap=true", "-Gsplines=false", "-Tplain", dot], text=True)
    rows = (shlex.split(line) for line in plain.splitlines() if line.startswith("node "))
    return {row[1]: (float(row[2]), float(row[3]), float(row[4]), float(row[5])) for row in rows}


def count_overlaps(boxes: list[Box]) -> int:
    boxes = sorted(boxes, key=lambda box: box[0] - box[2] / 2)
    count = 0
    for i, (x, y, width, height) in enumerate(boxes):
        for other_x, other_y, other_width, other_height in boxes[i + 1 :]:
            if other_x - other_width / 2 >= x + width / 2:
                break
            count += abs(y - other_y) < (height + other_height) / 2
    return count


def area_of(boxes: list[Box]) -> float:
    def extent(axis: int) -> float:
        return max(box[axis] + box[axis + 2] / 2 for box in boxes) - min(box[axis] - box[axis + 2] / 2 for box in boxes)

    return extent(0) * extent(1)


def run(bench: Bench, graph: Path, drawn: Path, command: Command) -> tuple[int, float, float, float]:
    """The overlaps, the area, the angle and the seconds."""
    usage = bench.measure(command)
    if usage is None:
        raise SystemExit(f"{command[0]} took over {bench.timeout:g} s")
    boxes = boxes_by_neato(drawn)
    table = "id,x,y\n" + "".join(f"{v},{box[0]},{box[1]}\n" for v, box in boxes.items())
    figures = json.loads(
        subprocess.check_output([bench.isogon, "metrics", graph, "-", "--json"], input=table, text=True)
    )
    return count_overlaps(list(boxes.values())), area_of(list(boxes.values())), figures["angle"], usage.seconds


def main() -> None:
    parser = parser_for(__doc__)
    kinds = [f"{kind}:{size}" for kind in ("road", "scale-free", "tree") for size in (50, 500, 5000)]
    parser.add_argument("graphs", nargs="*", default=kinds, help="KIND:VERTICES to generate")
    arguments = parser.parse_args()
    bench = bench_for(arguments)
    print_header("graph", "overlaps, isogon / prism", "angle", "area, to prism's", "time, to prism's")
    for name in arguments.graphs:
        kind, size = name.split(":")
        graph, dot, drawn = bench.generate(kind, int(size)), bench.out / "labelled.dot", bench.out / "drawn.dot"
        write_labelled(graph, dot)
        own = run(bench, graph, drawn, [bench.isogon, "layout", dot, "--size", "input", "-q", "-o", drawn])
        peer = run(bench, graph, drawn, ["sfdp", "-Goverlap=prism", "-Gsplines=false", "-Tdot", dot, "-o", drawn])
        ratios = [f"{own[k] / peer[k]:.2f}" for k in (1, 3)]
        print_row([f"`{name}`", f"{own[0]} / {peer[0]}", f"{own[2]:.2f} / {peer[2]:.2f}", *ratios])


if __name__ == "__main__":
    main()

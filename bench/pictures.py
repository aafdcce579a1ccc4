"""Makes the pictures in docs/pictures, from the examples and from generated graphs."""

import re
import subprocess
from pathlib import Path

from harness import ROOT, Bench, Command, bench_for, parser_for
from phylogenies import both_drawings
from PIL import Image

SIDE = 640


def picture(bench: Bench, command: Command) -> Image.Image:
    path = bench.out / "picture.png"
    subprocess.run([bench.isogon, *map(str, command), "-q", "-o", path], check=True)
    image = Image.open(path).convert("RGB")
    image.thumbnail((SIDE, SIDE), Image.Resampling.LANCZOS)
    return image


def side_by_side(bench: Bench, name: str, commands: list[Command]) -> None:
    halves = [picture(bench, command) for command in commands]
    pair = Image.new("RGB", (2 * SIDE, max(half.height for half in halves)), "white")
    for place, half in enumerate(halves):
        pair.paste(half, (place * SIDE + (SIDE - half.width) // 2, pair.height - half.height))
    pair.quantize(96).save(ROOT / f"docs/pictures/{name}.png", optimize=True)


def before_and_after(graph: Path) -> list[Command]:
    return [["layout", graph, "--color-by", "angle", *flags] for flags in (["--iterations", "0"], [])]


def gallery(bench: Bench) -> None:
    """By the commands that the README gives."""
    for arguments, name in re.findall(
        r"^build/isogon (layout .*) -o (\w+)\.png$", (ROOT / "README.md").read_text(), re.M
    ):
        command = [ROOT / word if word.startswith("examples/") else word for word in arguments.split()]
        picture(bench, command).quantize(200, Image.Quantize.MAXCOVERAGE).save(
            ROOT / f"docs/pictures/gallery-{name}.png", optimize=True
        )


def main() -> None:
    bench = bench_for(parser_for(__doc__).parse_args())
    gallery(bench)
    side_by_side(bench, "tree", before_and_after(bench.generate("tree", 500)))
    tree = bench.generate("phylogeny", 200)
    side_by_side(bench, "lengths", [["draw", tree, drawn, "--length", "3"] for drawn in both_drawings(bench, tree)])
    network = bench.generate("planted", 10_000)
    side_by_side(bench, "communities", [["layout", network, "--model", model] for model in ("springs", "communities")])


if __name__ == "__main__":
    main()

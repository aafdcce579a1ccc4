"""Makes the before-and-after pictures in docs/pictures, from generated graphs."""

import subprocess
from pathlib import Path

from harness import ROOT, Bench, bench_for, parser_for
from PIL import Image

SIDE = 640


def picture(bench: Bench, graph: Path, *flags: str) -> Image.Image:
    path = bench.out / "picture.png"
    subprocess.run([bench.isogon, "layout", graph, "-q", "--color-by", "angle", "-o", path, *flags], check=True)
    image = Image.open(path).convert("RGB")
    image.thumbnail((SIDE, SIDE), Image.Resampling.LANCZOS)
    return image


def before_and_after(bench: Bench, name: str, graph: Path, *flags: str) -> None:
    halves = [picture(bench, graph, "--iterations", "0", *flags), picture(bench, graph, *flags)]
    pair = Image.new("RGB", (2 * SIDE, max(half.height for half in halves)), "white")
    for place, half in enumerate(halves):
        pair.paste(half, (place * SIDE + (SIDE - half.width) // 2, pair.height - half.height))
    pair.quantize(96).save(ROOT / f"docs/pictures/{name}.png", optimize=True)


def main() -> None:
    bench = bench_for(parser_for(__doc__).parse_args())
    before_and_after(bench, "tree", bench.generate("tree", 500))
    before_and_after(bench, "network", bench.generate("scale-free", 125))
    before_and_after(bench, "lengths", bench.generate("phylogeny", 200), "--length", "3")


if __name__ == "__main__":
    main()

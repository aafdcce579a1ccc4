"""How isogon's time and memory grow with the graph, and fall with threads, for one layout and for a batch."""

import shutil

from harness import Bench, Command, Usage, bench_for, parser_for, print_header, print_row, sfdp_command, write_dot


def finished(usage: Usage | None) -> Usage:
    if usage is None:
        raise SystemExit("a run took too long; raise --timeout")
    return usage


def layout(bench: Bench, vertices: int, *flags: str) -> Usage:
    graph = bench.generate("road", vertices)
    return finished(bench.measure([bench.isogon, "layout", graph, "-q", "-o", bench.out / "scaling.csv", *flags]))


def by_size(bench: Bench, sizes: list[int]) -> None:
    print_header("vertices", "seconds", "growth", "MB", "growth")
    before = None
    for size in sizes:
        usage = layout(bench, size)
        before = before or usage
        growth = [f"{usage.seconds / before.seconds:.1f}", f"{usage.megabytes / before.megabytes:.1f}"]
        print_row([size, f"{usage.seconds:.2f}", growth[0], f"{usage.megabytes:.0f}", growth[1]])
        before = usage


def by_threads(bench: Bench, sizes: list[int]) -> None:
    print_header("vertices", "1 thread, s", "2 threads, s", "speed-up", "serial share, by Amdahl's law")
    for size in sizes:
        one, two = (layout(bench, size, "--threads", threads).seconds for threads in "12")
        print_row([size, f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}", f"{2 * two / one - 1:.0%}"])


def batch(bench: Bench, count: int) -> None:
    graphs, dots, results = (bench.out / f"batch-{name}-{count}" for name in ["graphs", "dots", "results"])
    for folder in [graphs, dots]:
        folder.mkdir(exist_ok=True)
    for seed in range(count):
        graph = bench.generate(["road", "mesh", "tree", "scale-free"][seed % 4], 100, seed, graphs)
        write_dot(graph, dots / f"{seed}.dot")
    sfdp = " ".join(map(str, sfdp_command('"$dot"', '"$dot.plain"')))
    commands: dict[str, Command] = {
        "isogon batch, 2 threads": [bench.isogon, "batch", graphs, "-q", "--out", results, "--threads", 2],
        "isogon batch, 1 thread": [bench.isogon, "batch", graphs, "-q", "--out", results, "--threads", 1],
        "a shell loop over sfdp": ["sh", "-c", f'for dot in "$0"/*.dot; do {sfdp}; done', dots],
    }
    print_header(f"{count} graphs of 100 vertices", "seconds", "to the first")
    first = None
    for name, command in commands.items():
        shutil.rmtree(results, ignore_errors=True)
        usage = finished(bench.once(command))
        first = first or usage
        print_row([name, f"{usage.seconds:.1f}", f"{usage.seconds / first.seconds:.2f}"])


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--sizes", type=int, nargs="*", default=[100_000, 1_000_000, 10_000_000], help="road graphs")
    parser.add_argument("--batch", type=int, default=2000, help="graphs in the batch")
    arguments = parser.parse_args()
    bench = bench_for(arguments)
    by_size(bench, arguments.sizes)
    by_threads(bench, arguments.sizes[:2])
    batch(bench, arguments.batch)


if __name__ == "__main__":
    main()

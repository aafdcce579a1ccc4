"""Runs s-gd2 as a command, for compare.py:  sgd2_peer.py GRAPH.edges OUT.csv"""

import sys

import numpy
import s_gd2


def main(graph: str, output: str) -> None:
    columns = numpy.loadtxt(graph, unpack=True)
    sources, targets = (column.astype(numpy.int32) for column in columns[:2])
    lengths = columns[2].copy() if len(columns) > 2 else None
    # The full method needs memory for every pair of vertices.
    if max(sources.max(), targets.max()) < 5000:
        positions = s_gd2.layout(sources, targets, lengths, random_seed=1)
    else:
        positions = s_gd2.layout_sparse(sources, targets, 200, lengths, random_seed=1)
    with open(output, "w") as file:
        file.write("id,x,y\n")
        file.writelines(f"{vertex},{x},{y}\n" for vertex, (x, y) in enumerate(positions))


if __name__ == "__main__":
    main(*sys.argv[1:])

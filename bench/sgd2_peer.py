"""Runs s-gd2 as a command, for compare.py:  sgd2_peer.py GRAPH.edges OUT.csv"""

import sys

import numpy
import s_gd2


def main(graph: str, output: str) -> None:
    sources, targets = numpy.loadtxt(graph, dtype=numpy.int32, unpack=True)
    # The full method needs memory for every pair of vertices.
    if max(sources.max(), targets.max()) < 5000:
        positions = s_gd2.layout(sources, targets, random_seed=1)
    else:
        positions = s_gd2.layout_sparse(sources, targets, 200, random_seed=1)
    with open(output, "w") as file:
        file.write("id,x,y\n")
        file.writelines(f"{vertex},{x},{y}\n" for vertex, (x, y) in enumerate(positions))


if __name__ == "__main__":
    main(*sys.argv[1:])

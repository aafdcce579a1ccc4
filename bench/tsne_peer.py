"""Runs openTSNE on a graph's edges as a command, for compare.py:  tsne_peer.py GRAPH.edges OUT.csv"""

import sys

import numpy
import openTSNE
from scipy.sparse import coo_matrix
from sklearn.preprocessing import normalize


def main(graph: str, output: str) -> None:
    sources, targets = numpy.loadtxt(graph, dtype=numpy.int32, unpack=True)
    size = max(sources.max(), targets.max()) + 1
    edges = coo_matrix((numpy.ones(len(sources)), (sources, targets)), (size, size))
    # Graph t-SNE, after Böhm and others: each vertex shares one unit of affinity among its neighbours.
    shares = normalize(edges + edges.T, norm="l1")
    affinities = openTSNE.affinity.PrecomputedAffinities((shares + shares.T).tocsr(), normalize=True)
    positions = openTSNE.TSNE(n_jobs=-1, random_state=1, initialization="spectral").fit(affinities=affinities)
    with open(output, "w") as file:
        file.write("id,x,y\n")
        file.writelines(f"{vertex},{x},{y}\n" for vertex, (x, y) in enumerate(positions))


if __name__ == "__main__":
    main(*sys.argv[1:])

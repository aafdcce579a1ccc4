"""The graphs of other libraries, as arrays. None of those libraries is imported here."""

import csv
import io
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

MOST_VERTICES = 2_000_000_000
SAMPLED_ROWS = 1000

Column = Sequence[Any] | NDArray[Any]
Lookup = Callable[[str], Column | None]
# From a table's first rows as CSV, the places of the columns that hold the ends.
ChooseEnds = Callable[[str], tuple[int, int]]


@dataclass
class Arrays:
    """`keys` are the vertices as the user knows them, or None if they are only numbered."""

    size: int
    ends: NDArray[Any]
    keys: Sequence[Hashable] | None = None
    is_directed: bool = False
    edge_values: Lookup = field(default=lambda name: None)
    vertex_values: Lookup = field(default=lambda name: None)
    attribute_names: Callable[[], Iterable[Any]] = field(default=tuple)


@dataclass
class TableOptions:
    source: Any
    target: Any
    bipartite: bool
    choose_ends: ChooseEnds


def arrays_of(graph: Any, options: TableOptions) -> Arrays:
    libraries = {kind.__module__.split(".")[0] for kind in type(graph).__mro__}
    if hasattr(graph, "column_names") or hasattr(graph, "columns"):
        return _of_table(graph, options)
    if options.bipartite:
        raise TypeError("bipartite is only for a table of edges or a file")
    if "networkx" in libraries:
        if hasattr(graph, "nodes"):
            return _of_networkx(graph)
        return _of_named_pairs([edge[:2] for edge in graph])  # A view of edges.
    if "igraph" in libraries:
        return _of_igraph(graph)
    if "scipy" in libraries and hasattr(graph, "tocoo"):
        return _of_sparse(graph)
    if isinstance(graph, list | tuple) and any(_is_named_pair(pair) for pair in graph):
        return _of_named_pairs(graph)
    if isinstance(graph, np.ndarray | list | tuple):
        return _of_array(graph)
    raise TypeError(
        f"a graph cannot be a {type(graph).__name__}: give a networkx or igraph graph, an adjacency matrix, "
        "an array or a list of edges, a table of edges, or a path"
    )


def _lookup_in(rows: Sequence[dict[str, Any]]) -> Lookup:
    return lambda name: [row.get(name) for row in rows] if any(name in row for row in rows) else None


def _of_networkx(graph: Any) -> Arrays:
    numbers = {node: number for number, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = np.array([(numbers[u], numbers[v]) for u, v, _ in edges], dtype=np.uint32).reshape(-1, 2)
    of_edges, of_nodes = _lookup_in([data for _, _, data in edges]), _lookup_in(list(graph.nodes.values()))

    def names() -> Iterable[Any]:
        return (name for rows in (graph.nodes.values(), (data for _, _, data in edges)) for row in rows for name in row)

    return Arrays(len(numbers), ends, list(numbers), graph.is_directed(), of_edges, of_nodes, names)


def _of_igraph(graph: Any) -> Arrays:
    return Arrays(
        graph.vcount(),
        np.array(graph.get_edgelist(), dtype=np.uint32).reshape(-1, 2),
        None,
        graph.is_directed(),
        lambda name: graph.es[name] if name in graph.es.attributes() else None,
        lambda name: graph.vs[name] if name in graph.vs.attributes() else None,
        lambda: [*graph.vs.attributes(), *graph.es.attributes()],
    )


def _of_sparse(matrix: Any) -> Arrays:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, but this one has the shape {matrix.shape}")
    entries = matrix.tocoo()
    kept = entries.data != 0
    ends = np.column_stack([entries.row[kept], entries.col[kept]])
    return Arrays(matrix.shape[0], ends, edge_values=lambda name: entries.data[kept] if name == "data" else None)


def _is_named_pair(pair: Any) -> bool:
    return isinstance(pair, list | tuple) and any(isinstance(end, str | tuple) for end in pair)


def _of_named_pairs(pairs: Sequence[Any]) -> Arrays:
    if pairs and all(isinstance(row, list | tuple) and len(row) == 3 and isinstance(row[2], Real) for row in pairs):
        arrays = _of_named_pairs([row[:2] for row in pairs])
        arrays.edge_values = _lookup_in([{"weight": row[2]} for row in pairs])
        arrays.attribute_names = lambda: ["weight"]
        return arrays
    for row, pair in enumerate(pairs):
        if isinstance(pair, str) or len(pair) != 2:
            raise ValueError(f"edge {row} is {pair!r}, but an edge is a pair of vertices")
    return _of_keys([first for first, _ in pairs], [second for _, second in pairs])


def _of_keys(first: list[Hashable], second: list[Hashable]) -> Arrays:
    numbers: dict[Hashable, int] = {}
    rows = zip(first, second, strict=True)
    ends = np.array([numbers.setdefault(key, len(numbers)) for row in rows for key in row], dtype=np.uint32)
    if missing := [number for key, number in numbers.items() if is_missing(key)]:
        raise ValueError(f"row {np.flatnonzero(ends == missing[0])[0] // 2} of the table lacks an end")
    return Arrays(len(numbers), ends.reshape(-1, 2), list(numbers))


def _is_like_adjacency(values: NDArray[Any]) -> bool:
    """Three edges with a weight each are square too, so it takes more than that."""
    if values.ndim != 2 or values.shape[0] != values.shape[1] or len(values) < 3 or values.dtype.kind not in "biuf":
        return False
    return len(values) > 3 or bool((values == values.T).all() or np.isin(values, (0, 1)).all())


def _of_dense(values: NDArray[Any], keys: Sequence[Hashable] | None = None) -> Arrays:
    entries = np.nan_to_num(values.astype(np.float64), nan=0, posinf=0)
    is_directed = not np.array_equal(entries, entries.T)
    rows, columns = np.nonzero(entries if is_directed else np.triu(entries))
    data = entries[rows, columns]
    return Arrays(
        len(values), np.column_stack([rows, columns]), keys, is_directed, lambda name: data if name == "data" else None
    )


def _of_array(given: Any) -> Arrays:
    values = np.asarray(given)
    if _is_like_adjacency(values):
        return _of_dense(values)
    # PyTorch Geometric and DGL keep the two ends in rows. A list of tuples is always of edges.
    if values.ndim == 2 and len(values) == 2 and values.shape[1] != 2 and not isinstance(given[0], tuple):
        values = values.T
    return _of_named_pairs(values.tolist()) if values.dtype.kind == "U" and values.ndim == 2 else _of_pairs(values)


def _of_pairs(ends: NDArray[Any]) -> Arrays:
    if ends.size == 0:
        return Arrays(0, np.empty((0, 2), np.uint32))
    if ends.ndim != 2 or ends.shape[1] != 2:
        raise ValueError(
            f"an array of edges must have two columns or two rows, but this one has the shape {ends.shape}"
        )
    if ends.dtype.kind not in "iu":
        raise TypeError(f"an array of edges must hold integers, not {ends.dtype}; names need a table or a graph")
    size = int(ends.max()) + 1
    # Otherwise one stray id, such as a hash, would fill the memory with isolated vertices.
    if ends.min() < 0 or size > min(MOST_VERTICES, 1_000_000 + 10 * ends.size):
        raise ValueError(
            f"an array of edges numbers its vertices from 0, but these run from {ends.min()} to {size - 1}; "
            "other ids need a table"
        )
    return Arrays(size, ends)


def _end_columns(table: Any, names: list[Any], options: TableOptions) -> tuple[Any, Any]:
    if options.source is not None or options.target is not None:
        if options.source not in names or options.target not in names:
            raise ValueError(f"source and target must both be among the columns {names}")
        return options.source, options.target
    columns = [np.asarray(table[name][:SAMPLED_ROWS]).tolist() for name in names]
    text = io.StringIO()
    rows = [["NA" if is_missing(value) else value for value in row] for row in zip(*columns, strict=True)]
    csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(
        [names, *(rows or [[str(i) for i in range(len(names))]])]
    )
    first, second = options.choose_ends(text.getvalue())
    return names[first], names[second]


def is_missing(value: Any) -> bool:
    return value is None or type(value).__name__ == "NAType" or (not isinstance(value, np.ndarray) and value != value)


def _of_square_table(table: Any, names: list[Any]) -> Arrays | None:
    """A table whose rows are its columns: by its index, or for want of one by its symmetry."""
    if len(table) != len(names) or len(names) < 2:
        return None
    index = list(getattr(table, "index", range(len(names))))
    values = np.column_stack([np.asarray(table[name]) for name in names])
    if values.dtype.kind not in "biuf":
        return None
    if set(index) == set(names) and (index != list(range(len(names))) or _is_like_adjacency(values)):
        rows = {name: row for row, name in enumerate(index)}
        return _of_dense(values[[rows[name] for name in names]], names)
    return _of_dense(values, names) if len(names) > 3 and (values == values.T).all() else None


def _of_table(table: Any, options: TableOptions) -> Arrays:
    names = list(table.column_names if hasattr(table, "column_names") else table.columns)
    if options.source is None and not options.bipartite and (matrix := _of_square_table(table, names)):
        return matrix
    sides = _end_columns(table, names, options)
    first, second = (np.asarray(table[name]) for name in sides)
    if options.bipartite:
        arrays = _of_two_sides(first.tolist(), second.tolist(), sides)
    elif first.dtype.kind in "iu" and first.dtype.kind == second.dtype.kind:
        unique, ends = np.unique(np.column_stack([first, second]), return_inverse=True)
        arrays = Arrays(len(unique), ends.reshape(-1, 2), unique.tolist())
    else:
        arrays = _of_keys(first.tolist(), second.tolist())
    arrays.edge_values = lambda name: np.asarray(table[name]) if name in names else None
    arrays.attribute_names = lambda: [name for name in names if name not in sides]
    return arrays


def _of_two_sides(first: list[Hashable], second: list[Hashable], names: tuple[Any, Any]) -> Arrays:
    """As in the command, every id gets its column's name in front if the two columns share any."""
    arrays = _of_keys(first, second)
    if not set(first).isdisjoint(second):
        arrays = _of_keys([f"{names[0]}:{key}" for key in first], [f"{names[1]}:{key}" for key in second])
    sides = np.full(arrays.size, str(names[0]), dtype=object)
    sides[arrays.ends[:, 1]] = str(names[1])
    arrays.vertex_values = lambda name: sides if name == "side" else None
    return arrays

"""Sizes, names and what else a picture shows. Texts are measured with Pillow, and DOT is drawn by neato."""

import base64
import io
import json
import math
import random
import re
import shlex
import subprocess
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import numpy
import pytest
from conftest import EXAMPLES, isogon, needs, read_positions
from PIL import Image, ImageFont

SVG = "{http://www.w3.org/2000/svg}"


def picture(graph, *flags, **options):
    done = isogon("layout", graph, "--to", "svg", *flags, **options)
    return ElementTree.fromstring(done.stdout), done.stderr


def texts(root):
    return [text.text for text in root.iter(f"{SVG}text")]


def corners_of_texts(root):
    font = ImageFont.truetype("DejaVuSans.ttf", 100)
    for text in root.iter(f"{SVG}text"):
        x, y, degrees = map(float, re.findall(r"-?[\d.]+", text.get("transform")))
        size = float(text.get("font-size"))
        width = font.getlength(text.text) * size / 100
        first = -width * {"middle": 0.5, "end": 1}.get(text.get("text-anchor"), 0)
        turn = complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
        box = [(first, -0.38), (first + width, -0.38), (first + width, 0.38), (first, 0.38)]
        yield [complex(x, y) + complex(along, across * size) * turn for along, across in box]


def are_apart(a, b):
    sides = [(box[i + 1] - box[i]).conjugate() for box in (a, b) for i in (0, 1)]
    shadows = ([[(corner * side).real for corner in box] for box in (a, b)] for side in sides)
    return any(max(one) <= min(other) or max(other) <= min(one) for one, other in shadows)


def assert_no_text_overprints(root):
    assert all(are_apart(a, b) for a, b in combinations(corners_of_texts(root), 2))


def write_network(vertices):
    dice, ends = random.Random(1), [0, 1]
    for v in range(2, vertices):
        ends += [v, dice.choice(ends), v, dice.choice(ends)]
    Path("g.edges").write_text("".join(f"station_{u} station_{v}\n" for u, v in zip(ends[::2], ends[1::2])))
    return [f"station_{v}" for v in sorted(set(ends), key=ends.count, reverse=True)]


def test_hubs_are_named_first_and_the_hidden_are_counted():
    by_degree = write_network(400)
    root, said = picture("g.edges", "--preset", "fast")
    assert set(by_degree[:5]) <= set(texts(root))
    assert f"{400 - len(texts(root))} of 400 names are hidden" in said
    assert_no_text_overprints(root)


def test_size_labels_makes_room_for_every_name():
    names = write_network(120)
    root, said = picture("g.edges", "--size", "labels", "--preset", "fast")
    assert sorted(texts(root)) == sorted(names) and "hidden" not in said
    assert_no_text_overprints(root)


def test_every_taxon_is_named_in_full_even_at_one_point_or_inside():
    dice = random.Random(2)
    names = [f"Influenza_A_virus_from_a_long_way_off_segment_{k}" for k in range(150)]
    clades = [f"{name}:{dice.choice([0, 0.1, 1, 3])}" for name in names]
    while len(clades) > 2:
        clades.append(f"({clades.pop(dice.randrange(len(clades)))},{clades.pop()}):{dice.random():.2f}")
    Path("t.nwk").write_text(f"({clades[0]},{clades[1]},last:1)Ancestor;")
    root, said = picture("t.nwk")
    assert {*names, "Ancestor"} <= {text.rstrip(",") for text in texts(root)} and "hidden" not in said
    assert "Ancestor" in [title.text for title in root.iter(f"{SVG}title")]
    assert_no_text_overprints(root)


def test_names_are_cut_only_if_they_can_still_be_told_apart():
    alike = [f"{'a' * 30}{k}{'z' * 30}" for k in range(2)]
    shown = texts(picture("-", input=f"{alike[0]} {alike[1]}\n{alike[1]} {'b' * 80}\n")[0])
    assert set(alike) <= set(shown) and any("…" in text for text in shown)


def test_arrowheads_loops_parallel_edges_and_the_files_own_look():
    needs("dot")
    needs("png")
    dot = 'digraph { a [shape=box, fillcolor=gold]; a -> b; a -> b [color="#00aa00"]; b -> b; b -> c [dir=none] }'
    root, _ = picture("-", input=dot, env={"PATH": "/without/graphviz"})
    polygons = [polygon.get("class") for polygon in root.iter(f"{SVG}polygon")]
    assert (polygons.count("arrowhead"), polygons.count(None)) == (2, 1)
    assert (len(list(root.iter(f"{SVG}polyline"))), len(list(root.iter(f"{SVG}line")))) == (3, 1)
    groups = list(root.iter(f"{SVG}g"))
    assert "#ffd700" in [g.get("fill") for g in groups] and "#00aa00" in [g.get("stroke") for g in groups]


def test_dots_do_not_hide_one_another():
    Path("g.edges").write_text("a b\nb c\nc d\n")
    Path("p.csv").write_text("id,x,y\na,0,0\nb,100,0\nc,100.6,0\nd,100,100\n")
    root = ElementTree.fromstring(isogon("draw", "g.edges", "p.csv", "--to", "svg").stdout)
    dots = [[float(dot.get(key)) for key in ["cx", "cy", "r"]] for dot in root.iter(f"{SVG}circle")]
    assert len(dots) == 4 and all(math.dist(a[:2], b[:2]) > a[2] + b[2] for a, b in combinations(dots, 2))


def test_label_by_the_legends_order_and_the_page():
    needs("png")
    nodes = [{"id": k, "town": f"T{k}", "zone": f"zone {zone}"} for k, zone in enumerate([10, 10, 2, 1])]
    Path("g.json").write_text(json.dumps({"nodes": nodes, "links": [[0, 1], [1, 2], [2, 3]]}))
    shown = texts(picture("g.json", "--label-by", "town", "--color-by", "zone")[0])
    assert sorted(shown[:4]) == ["T0", "T1", "T2", "T3"] and shown[5:] == ["zone 1", "zone 2", "zone 10"]
    assert texts(picture("g.json", "--label-by", "none")[0]) == []
    for background, corner in [("#102030", (16, 32, 48, 255)), ("none", (0, 0, 0, 0))]:
        isogon("layout", "g.json", "--picture-size", 500, "--background", background, "-o", "g.png")
        assert Image.open("g.png").width == 500 and Image.open("g.png").convert("RGBA").getpixel((0, 0)) == corner
    for flag in ["--label-by", "--background", "--size"]:
        assert f"{flag} mood" in isogon("layout", "g.json", flag, "mood", status=1).stderr


def test_sizes_from_an_attribute_and_what_is_wrong_with_one():
    def star(hub):
        nodes = [{"id": v, "r": hub if v == 0 else 1} for v in range(31)]
        return json.dumps({"nodes": nodes, "links": [[0, v] for v in range(1, 31)]})

    isogon("layout", "-", "--size", "r", "-o", "p.csv", input=star(12))
    at = read_positions("p.csv")
    assert all(13 <= math.dist(at["0"], at[v]) < 20 for v in at if v != "0")
    assert "'big', which is not a number" in isogon("layout", "-", "--size", "r", input=star("big"), status=1).stderr
    assert "radius -1" in isogon("layout", "-", "--size", "r", input=star(-1), status=1).stderr
    assert "overlap" in isogon("layout", "-", "--size", 2, input="source,target,length\na,b,1\n").stderr


@pytest.mark.parametrize(
    "style",
    [
        "",
        "shape=box",
        "shape=diamond",
        "shape=doublecircle",
        "shape=triangle",
        "shape=octagon,fontsize=22",
        "shape=record",
    ],
)
def test_neato_draws_no_node_on_another(style):
    needs("dot")
    dice = random.Random(3)
    labels = ["W", "a somewhat longer name", "two\\nlines", "MAMMOTH|{a|b|c}", "Привет"]
    nodes = "".join(
        f'{v} [label="{dice.choice(labels)}"]; {v} -- {{{v // 3} {dice.randrange(40)}}}\n' for v in range(40)
    )
    dot = isogon("layout", "-", "--to", "dot", "--preset", "fast", input=f"graph {{ node [{style}]\n{nodes} }}").stdout
    plain = subprocess.run(["neato", "-n2", "-Tplain"], input=dot, capture_output=True, text=True, check=True).stdout
    boxes = [list(map(float, shlex.split(line)[2:6])) for line in plain.splitlines() if line.startswith("node")]
    assert len(boxes) == 40
    assert all(any(abs(a[k] - b[k]) >= (a[k + 2] + b[k + 2]) / 2 for k in (0, 1)) for a, b in combinations(boxes, 2))


def test_plane_names_the_obstruction():
    said = isogon("layout", EXAMPLES / "petersen.edges", "--plane", "--quiet").stderr
    assert "not planar" in said and "K3,3" in said and said.count("'") == 12


def test_dot_output_makes_room_without_moving_the_other_outputs():
    graph = EXAMPLES / "petersen.edges"
    isogon("layout", graph, "-o", "g.csv", "-o", "g.dot")
    assert Path("g.csv").read_text() == isogon("layout", graph).stdout
    isogon("batch", graph, "--out", "out", "--to", "csv,dot")
    assert [
        Path("out", f"petersen.{kind}").read_text() == Path(f"g.{kind}").read_text() for kind in ["csv", "dot"]
    ] == [True] * 2


def write_blobs(edge_count):
    """A drawing with a sparse blob on the left, one twenty times as dense on the right, and a leaf far below each."""
    dice = random.Random(1)
    count = 4000
    centres = [(0, 0) if v % 20 == 0 else (6, 0) for v in range(count)]
    points = [(dice.gauss(x, 0.6), dice.gauss(y, 0.6)) for x, y in centres] + [(0, -6), (6, -6)]
    ends = (dice.randrange(count) for _ in range(edge_count))
    edges = [(u, dice.randrange(count // 20) * 20 + (dice.randrange(1, 20) if u % 20 else 0)) for u in ends]
    Path("g.edges").write_text("".join(f"v{u} v{v}\n" for u, v in [*edges, (0, count), (1, count + 1)]))
    Path("p.csv").write_text("id,x,y\n" + "".join(f"v{v},{x},{y}\n" for v, (x, y) in enumerate(points)))


def test_a_dense_png_shows_its_core_in_tones_and_a_lone_edge_at_any_thread_count():
    needs("png")
    write_blobs(30_000)
    for threads in [1, 3]:
        isogon(
            "draw", "g.edges", "p.csv", "--label-by", "none", "-o", f"{threads}.png", env={"OMP_NUM_THREADS": threads}
        )
    assert Path("1.png").read_bytes() == Path("3.png").read_bytes()
    grey = Image.open("1.png").convert("L")
    band = numpy.asarray(grey.reduce(20))
    darkest = [band[:, half].min() for half in [slice(band.shape[1] // 2), slice(band.shape[1] // 2, None)]]
    assert darkest[0] > darkest[1] + 20 > 40
    assert len(numpy.unique(band[:, band.shape[1] // 2 :])) > 80
    across_leaves = numpy.asarray(grey)[grey.height * 4 // 5]
    assert all(half.min() < 235 for half in numpy.array_split(across_leaves, 2))


def test_a_crowded_picture_names_its_hubs_first():
    write_blobs(30_000)
    with Path("g.edges").open("a") as edges:
        edges.writelines(f"v7 v{v}\n" for v in range(300))
    shown = texts(
        ElementTree.fromstring(isogon("draw", "g.edges", "p.csv", "--to", "svg", "--color-by", "none").stdout)
    )
    assert shown[0] == "v7" and 5 < len(shown) <= 60


def test_a_sheet_of_very_many_edges_holds_them_as_an_image():
    write_blobs(230_000)
    root = ElementTree.fromstring(isogon("draw", "g.edges", "p.csv", "--to", "svg").stdout)
    links = [image.get("{http://www.w3.org/1999/xlink}href") for image in root.iter(f"{SVG}image")]
    tiles = [Image.open(io.BytesIO(base64.b64decode(link.split(",")[1], validate=True))) for link in links]
    assert max(tile.getchannel("A").getextrema()[1] for tile in tiles) > 200
    assert not list(root.iter(f"{SVG}path")) and texts(root)


def test_heavier_edges_are_darker_and_negative_ones_red():
    Path("g.edges").write_text("a b 1\nb c 10\nc d -10\n")
    root = picture("g.edges", "--weight", 3)[0]
    light, negative, heavy = (
        bytes.fromhex(g.get("stroke")[1:]) for g in root.iter(f"{SVG}g") if g.findall(f"{SVG}line")
    )
    assert sum(light) > sum(heavy) + 200 and negative[0] > 2 * negative[2] and "negative" in texts(root)


def test_skewed_amounts_and_many_clusters_show_and_so_does_each_class_on_black():
    Path("g.edges").write_text("".join(f"{v} {v + 1}\n" for v in range(99)))
    Path("n.csv").write_text("id,rank,cluster\n" + "".join(f"{v},{1.1**v},{v // 2}\n" for v in range(100)))

    def drawn(*flags):
        root, _ = picture("g.edges", "--nodes", "n.csv", "--label-by", "none", "--color-by", *flags)
        groups = [group for group in root.iter(f"{SVG}g") if group.find(f"{SVG}circle") is not None]
        return {group.get("fill"): len(group) for group in groups}, texts(root)

    assert max(drawn("rank")[0].values()) < 25
    dots, legend = drawn("cluster", "--background", "black")
    assert {"0", "1", "other"} <= set(legend) and min(sum(bytes.fromhex(fill[1:])) for fill in dots) > 150


def test_few_whole_numbers_are_classes():
    for values in [range(16), [-1.0, 1.0] * 8]:
        nodes = [{"id": f"v{v}", "kind": value} for v, value in enumerate(values)]
        root = picture("-", "--color-by", "kind", input=json.dumps({"nodes": nodes, "links": []}))[0]
        assert len({g.get("fill") for g in root.iter(f"{SVG}g") if g.findall(f"{SVG}circle")}) == len(set(values))


def test_an_arc_and_its_reverse_are_two_lines_only_if_they_differ():
    for effect, curves in [("up", 0), ("down", 2)]:
        root = picture("-", "--directed", input=f"from,to,effect\na,b,up\nb,a,{effect}\n")[0]
        assert len(list(root.iter(f"{SVG}polyline"))) == curves


def test_an_edge_of_no_length_leaves_the_dots_their_size():
    root = picture("-", input="from,to,length\na,b,0\nb,c,1\n")[0]
    assert min(float(dot.get("r")) for dot in root.iter(f"{SVG}circle")) > 3


def test_the_links_of_a_fork_leave_one_end_of_their_segment():
    for strand, ends in [("+", 4), ("-", 3)]:
        gfa = f"S\ta\t*\nS\tb\t*\nS\tc\t*\nL\ta\t+\tb\t+\t0M\nL\tb\t{strand}\tc\t+\t0M\n"
        lines = list(picture("-", input=gfa)[0].iter(f"{SVG}line"))
        assert len({(line.get(f"x{end}"), line.get(f"y{end}")) for line in lines for end in "12"}) == ends


def test_draw_takes_sizes_and_frames_slices_alike():
    Path("p.csv").write_text("id,x,y\na,0,0\nb,4,1\nc,9,9\nlong name,-5,3\n")
    pages = []
    for edges in ["a,b\n", "a,b\nb,c\nc,long name\n"]:
        svg = isogon("draw", "-", "p.csv", "--frame", "--size", 1, "--to", "svg", input="from,to\n" + edges).stdout
        root = ElementTree.fromstring(svg)
        dots = {dot[0].text: dot.attrib for dot in root.iter(f"{SVG}circle")}
        pages.append((root.attrib, dots["a"], dots["b"]))
    assert pages[0] == pages[1]
    assert float(dots["b"]["cx"]) - float(dots["a"]["cx"]) == pytest.approx(4 * float(dots["a"]["r"]), rel=0.01)

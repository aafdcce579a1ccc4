"""Workbooks as other programs write them."""

import json
import zipfile

import openpyxl
import pytest
from conftest import isogon, needs

EDGES = [["source", "target"], ["a", "b"], ["b", "c"]]
RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


@pytest.fixture(autouse=True)
def with_workbooks():
    needs("xlsx")


def save(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("g.xlsx")


def save_cells(*rows, settings=""):
    """With a chart first, and with no part under its usual name."""

    def relationships(*parts):
        entries = (f'<Relationship Id="{kind}" Type="{RELATIONSHIP}/{kind}" Target="{path}"/>' for kind, path in parts)
        return f"<Relationships>{''.join(entries)}</Relationships>"

    sheets = '<sheet name="Chart" r:id="chartsheet"/><sheet name="Data" r:id="worksheet"/>'
    with zipfile.ZipFile("g.xlsx", "w") as archive:
        archive.writestr("_rels/.rels", relationships(("officeDocument", "/book/main.xml")))
        archive.writestr("book/main.xml", f'<workbook xmlns:r="{RELATIONSHIP}">{sheets}{settings}</workbook>')
        parts = [("chartsheet", "c.xml"), ("worksheet", "../cells.xml"), ("sharedStrings", "words.xml")]
        archive.writestr("book/_rels/main.xml.rels", relationships(*parts))
        archive.writestr("book/words.xml", "<sst><si><t>first</t></si></sst>")
        archive.writestr("cells.xml", f"<worksheet>{''.join(f'<row>{row}</row>' for row in rows)}</worksheet>")


def text(value, guide=""):
    return f'<c t="inlineStr"><is><t>{value}</t>{guide}</is></c>'


def read(*flags):
    return json.loads(isogon("layout", "g.xlsx", "--to", "json", *flags).stdout)


def edges(*flags):
    return [f"{link['source']}-{link['target']}" for link in read(*flags)["links"]]


def test_a_table_may_start_anywhere():
    save(Sheet=[[], *([None, None, *row] for row in EDGES[1:])])
    assert edges() == ["a-b", "b-c"]


def test_the_sheet_is_the_one_called_edges_the_only_likely_one_or_the_one_asked_for():
    other = [["x", "y"], ["y", "z"]]
    save(Links=other, Edges=EDGES)
    assert edges() == ["a-b", "b-c"] and edges("--sheet", "links") == edges("--sheet", 1) == ["x-y", "y-z"]
    save(Notes=other, Data=EDGES, Empty=[])
    assert edges() == ["a-b", "b-c"]
    save(One=EDGES, Two=EDGES)
    for flags in [[], ["--sheet", "Three"]]:
        assert "'One', 'Two'" in isogon("layout", "g.xlsx", *flags, status=1).stderr


def test_nodexl_has_headings_above_both_tables():
    save(
        Edges=[[None, None, "Visual Properties"], ["Vertex 1", "Vertex 2", "Color", "Width"], *EDGES[1:]],
        Vertices=[
            [None, "Visual Properties", "Labels"],
            ["Vertex", "Color", "Label"],
            ["a", "red", "Ann"],
            ["b"],
            ["c"],
        ],
    )
    assert edges() == ["a-b", "b-c"] and read("--nodes", "g.xlsx")["nodes"][0]["label"] == "Ann"


def test_cells_are_read_as_excel_shows_them():
    guide = "<rPh><t>トウキョウ</t></rPh>"
    save_cells(
        '<c t="s"><v>0</v></c>' + text("東京", guide) + '<c t="s"/>',
        text("a_x005F_x0041_") + text("_x0042__xD83D__xDE00__x000D_"),
    )
    assert edges("--header", "no") == ["first-東京", "a_x0041_-B😀"]


def test_errors_and_formulas_without_results_are_refused():
    save_cells(text("a") + '<c t="e"><v>#REF!</v></c>')
    assert "#REF!" in isogon("layout", "g.xlsx", status=1).stderr
    zero = text("a") + "<c><f>A1</f><v>0</v></c>"
    save_cells(zero, settings='<calcPr fullCalcOnLoad="1"/>')
    assert "no saved result" in isogon("layout", "g.xlsx", status=1).stderr
    save_cells(zero)
    assert edges() == ["a-0"]

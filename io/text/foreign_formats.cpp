#include "io/text/foreign_formats.h"

#include <fmt/format.h>

#include <array>

namespace isogon::io {
namespace {

using namespace std::string_view_literals;

struct ForeignFormat {
  std::string_view mark;
  std::string_view name;
  std::string_view advice;
};

constexpr std::string_view kSaveAsCsv = "save its table of edges as CSV";
constexpr std::string_view kFromR = "in R, save it with write.csv() or igraph's write_graph()";
constexpr std::string_view kFromCytoscape = "open it in Cytoscape, and export the network as GraphML";
constexpr std::string_view kFromGephi = "open it in Gephi, and export it as GraphML";
constexpr std::string_view kFromIgraph = "convert it with igraph: Graph.Read(FILE).write_graphml(OUT)";
constexpr std::string_view kFromRdf = "load it with rdflib, and write its subjects and objects as CSV";
constexpr std::string_view kFromFastg = "give the assembler's GFA, or convert it with Bandage";
constexpr std::string_view kFromMesh = "read it with meshio or trimesh, and save its edges as CSV";
constexpr std::string_view kFromPedigree = "write a row for each parent and child, as CSV";
constexpr std::string_view kFromEpanet = "load it with WNTR, and save its graph as GraphML";
constexpr std::string_view kFromObo = "load it with obonet, and save it with networkx.write_edgelist()";
constexpr std::string_view kFromTntp = "keep the rows of its links, under the header source,target";
constexpr std::string_view kFromHarwellBoeing = "convert it with scipy.io's hb_read() and mmwrite()";
constexpr std::string_view kFromPickle = "load it in Python, and save it with networkx.write_graphml()";

/// By how they start.
constexpr auto kForeignBinaries = std::to_array<ForeignFormat>({
    {"\3757zXZ", "compressed with xz", "pipe it through xzcat"},
    {"BZh91AY", "compressed with bzip2", "pipe it through bzcat"},
    {"ARROW1\0"sv, "Arrow or Feather", "convert it with pandas: read_feather(FILE).to_csv(OUT, index=False)"},
    {"\x89HDF\r\n", "HDF5", kSaveAsCsv},
    {"\x89KAS\r\n", "a tskit tree sequence", "save one of its trees with as_newick()"},
    {"\x89PNG", "a PNG picture", "give the graph that it was drawn from"},
    {"%PDF-", "a PDF document", "give the graph that it was drawn from"},
    {"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls), or an encrypted one", "save it as plain .xlsx or CSV"},
    {"\x93NUMPY", "a NumPy array", "save it with numpy.savetxt()"},
    {"\x80\x03", "a Python pickle", kFromPickle},
    {"\x80\x04", "a Python pickle", kFromPickle},
    {"\x80\x05", "a Python pickle", kFromPickle},
    {"RDX2\nX\n", "R data", kFromR},
    {"RDX3\nX\n", "R data", kFromR},
    {"X\n\0\0\0"sv, "R data", kFromR},
    {"MATLAB 5.0 MAT", "MATLAB data", "convert its matrix with scipy.io's loadmat() and mmwrite()"},
    {"SQLite format 3\0"sv, "an SQLite database", kSaveAsCsv},
    {"\xe2\x9b\xbe gt", "graph-tool's binary format", "save it from graph-tool as GraphML"},
});

/// By how they start, in lower case.
constexpr auto kForeignTexts = std::to_array<ForeignFormat>({
    {"clustal ", "a Clustal alignment", kAdviceOnAlignments},
    {"# stockholm", "a Stockholm alignment", kAdviceOnAlignments},
    {"#fastg", "FASTG", kFromFastg},
    {"#mega", "a MEGA alignment", kAdviceOnAlignments},
    {"##fileformat=vcf", "VCF, a list of variants", kAdviceOnAlignments},
    {"leda.graph", "a LEDA graph", "convert it with networkx: write_graphml(read_leda(FILE), OUT)"},
    {"(tlp ", "a Tulip graph", kFromGephi},
    {"dl n=", "UCINET's DL", kFromGephi},
    {"dl n =", "UCINET's DL", kFromGephi},
    {"dl\nn=", "UCINET's DL", kFromGephi},
    {"nodedef>", "GDF", kFromGephi},
    {"*node data", "NetDraw's VNA", kFromGephi},
    {"@prefix ", "RDF", kFromRdf},
    {"off\n", "an OFF mesh", kFromMesh},
    {"ply\nformat ", "a PLY mesh", kFromMesh},
    {"$meshformat", "a Gmsh mesh", kFromMesh},
    {"# vtk datafile", "a VTK mesh", kFromMesh},
    {"[title]\n", "an EPANET model", kFromEpanet},
    {"[junctions]\n", "an EPANET model", kFromEpanet},
    {"format-version:", "an OBO ontology", kFromObo},
    {"<number of zones>", "a TNTP network", kFromTntp},
    {"flowchart ", "a Mermaid diagram", "write its links as an edge list"},
    {"graph td\n", "a Mermaid diagram", "write its links as an edge list"},
    {"graph lr\n", "a Mermaid diagram", "write its links as an edge list"},
});

constexpr auto kForeignExtensions = std::to_array<ForeignFormat>({
    {"lgl", "LGL", kFromIgraph},
    {"off", "an OFF mesh", kFromMesh},
    {"obj", "a Wavefront mesh", kFromMesh},
    {"stl", "an STL mesh", kFromMesh},
    {"fam", "a PLINK pedigree", kFromPedigree},
    {"ped", "a PLINK pedigree", kFromPedigree},
    {"obo", "an OBO ontology", kFromObo},
    {"tntp", "a TNTP network", kFromTntp},
    {"g6", "graph6", "convert it with networkx: write_graphml(read_graph6(FILE), OUT)"},
    {"nt", "RDF", kFromRdf},
    {"tgf", "TGF", "open it in yEd, and save it as GraphML"},
    {"fastg", "FASTG", kFromFastg},
    {"fastq", "FASTQ, a list of reads", "assemble them first, and give the assembly's GFA"},
});

/// By a word near their start, in lower case.
constexpr auto kForeignXml = std::to_array<ForeignFormat>({
    {"xgmml", "XGMML", kFromCytoscape},
    {"<sbml", "SBML", kFromCytoscape},
    {"kgml", "KGML", kFromCytoscape},
    {"nexml", "NeXML", "convert it with Biopython: Phylo.convert(FILE, 'nexml', OUT, 'newick')"},
    {"<osm", "OpenStreetMap XML", "convert it with OSMnx: save_graphml(graph_from_xml(FILE), OUT)"},
    {"<svg", "an SVG picture", "give the graph that it was drawn from"},
    {"<html", "a web page", "if it was to be a download, fetch the raw file"},
});

[[noreturn]] void refuse_as(const Source& source, std::string_view name, std::string_view advice) {
  source.fail(nullptr, fmt::format("the file is {}, which isogon does not read; {}", name, advice));
}

bool is_sequence(std::string_view text) {
  const auto is_residue = [](char c) { return is_letter(c) || c == '-' || c == '?' || c == '*' || c == '.'; };
  return !text.empty() && std::ranges::all_of(text, is_residue);
}

/// The numbers of sequences and of sites, and then a name and that many sites or at least a full line of them.
bool is_phylip_alignment(std::string_view first, std::string_view second) {
  constexpr std::size_t kShortestWrappedLine = 40;
  const bool has_count = parse_integer(take_word(first)).has_value();
  const Index promised = parse_integer(take_word(first)).value_or(0);
  std::string sites;
  for (take_word(second); !second.empty();) sites += take_word(second);
  return has_count && is_sequence(sites) && sites.size() > 3 &&
         (std::ssize(sites) == promised || sites.size() >= kShortestWrappedLine);
}

/// A line such as "p edge 5 7", after any comments.
bool is_dimacs(std::string_view text) {
  std::string_view line = take_line(text);
  while (line == "c" || line.starts_with("c ")) line = take_line(text);
  return take_word(line) == "p" && is_one_of(take_word(line), {"edge", "col", "sp", "max", "min", "tw"}) &&
         parse_integer(take_word(line)) && parse_integer(take_word(line));
}

/// Its third line has a type such as RUA and the matrix's sizes, and its fourth has Fortran formats.
bool is_harwell_boeing(std::string_view text) {
  take_line(text);
  take_line(text);
  std::string_view sizes = take_line(text);
  return take_word(sizes).size() == 3 && parse_integer(take_word(sizes)) && parse_integer(take_word(sizes)) &&
         trimmed(text).starts_with('(');
}

std::string lowercase_start(const Source& source) {
  constexpr std::size_t kLookedAt = 1 << 14;
  return lowercase(trimmed(std::string_view(source.text).substr(0, kLookedAt)));
}

}  // namespace

void refuse_foreign_binary(const Source& source) {
  for (const ForeignFormat& format : kForeignBinaries)
    if (source.text.starts_with(format.mark)) refuse_as(source, format.name, format.advice);
  // PAR1 is also a gene.
  if (source.text.starts_with("PAR1") && source.text.find_first_of("\0\x15"sv) != std::string::npos)
    refuse_as(source, "Parquet", "convert it with pandas: read_parquet(FILE).to_csv(OUT, index=False)");
}

void refuse_foreign_text(const Source& source) {
  const std::string start = lowercase_start(source);
  for (const ForeignFormat& format : kForeignTexts)
    if (start.starts_with(format.mark)) refuse_as(source, format.name, format.advice);
  for (const ForeignFormat& format : kForeignExtensions)
    if (source.extension == format.mark) refuse_as(source, format.name, format.advice);
  std::string_view rest = start;
  const std::string_view first = take_line(rest);
  const std::string_view second = trimmed(take_line(rest));
  if (first.starts_with('>') && first.ends_with(';') && first.find("_cov_") != std::string_view::npos)
    refuse_as(source, "FASTG", kFromFastg);
  if (first.starts_with('>') && is_sequence(second))
    refuse_as(source, "FASTA: sequences or an alignment", kAdviceOnAlignments);
  if (is_phylip_alignment(first, second)) refuse_as(source, "a PHYLIP alignment", kAdviceOnAlignments);
  if (is_harwell_boeing(start)) refuse_as(source, "a Harwell-Boeing matrix", kFromHarwellBoeing);
  if (is_dimacs(start)) refuse_as(source, "a DIMACS graph", "convert it with: awk '/^[ae] / { print $2, $3, $4 }'");
}

void refuse_foreign_xml(const Source& source) {
  const std::string start = lowercase_start(source);
  for (const ForeignFormat& format : kForeignXml)
    if (start.find(format.mark) != std::string::npos) refuse_as(source, format.name, format.advice);
  source.fail(nullptr, "this is XML or HTML, but neither GraphML, GEXF nor phyloXML");
}

}  // namespace isogon::io

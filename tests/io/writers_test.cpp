// tests/cli/test_formats.py reads the same formats back with other people's readers.
#include "io/read/positions.h"
#include "io/write/output_file.h"
#include "io/write/write_drawing.h"
#include "tests/support/files.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

class Writers : public testing::Test {
 protected:
  std::string written(const std::string& name, const io::WriteOptions& options = {}) const {
    io::write_drawing({document, graph, drawing, options}, folder / name);
    return folder / name;
  }

  ScratchFolder folder;
  Document document = parse(
      "g.json",
      R"({"directed":true,"nodes":[{"id":"</script>","label":"a\"b & é"},{"id":"=1+1","label":"@x"},{"id":"#, \"q\""},{"id":"c:\\"}],
    "links":[{"source":"</script>","target":"=1+1","kind":"one"},{"source":"</script>","target":"=1+1"},{"source":"c:\\","target":"c:\\"},
             {"source":"=1+1","target":"#, \"q\"","directed":false}]})");
  Graph graph = document.graph();
  Drawing drawing{{{0.1, -1e-7}, {1.0 / 3, 2}, {-5, 1e3 / 7}, {4, 4}}};
};

TEST_F(Writers, GraphFormatsKeepIdsAttributesDirectionsLoopsAndParallelEdges) {
  std::vector<std::string> names{"g.json", "g.graphml", "g.gexf"};
#ifdef ISOGON_HAS_CGRAPH
  names.emplace_back("g.dot");
#endif
  for (const std::string& name : names) {
    const Document back = io::read_graph(written(name));
    EXPECT_EQ(edges_of(back), edges_of(document)) << name;
    EXPECT_EQ(value_of(back.vertex_attributes, "label", 0), "a\"b & é") << name;
    EXPECT_EQ(value_of(back.edge_attributes, "kind", 0), "one") << name;
    EXPECT_EQ(back.positions, drawing.positions) << name;
  }
}

TEST_F(Writers, GmlNumbersItsNodesAndKeepsTheIdsAsNames) {
  const Document back = io::read_graph(written("g.gml"));
  EXPECT_EQ(edges_of(back), "0>1 0>1 3>3 1-2");
  EXPECT_EQ(value_of(back.vertex_attributes, "name", 2), "#, \"q\"");
  EXPECT_EQ(back.positions, drawing.positions);
}

TEST_F(Writers, TablesReadBackToTheLastBit) {
  for (const bool escaped : {false, true}) {
    for (const char* name : {"p.csv", "p.tsv"}) {
      const io::Source source = io::load_source(written(name, {"", escaped, ""}));
      EXPECT_EQ(io::read_positions(source, document, io::UnknownIds::refuse, document.notices).positions,
                drawing.positions);
      EXPECT_THAT(source.text, testing::HasSubstr(escaped ? "\n'=1+1" : "\n=1+1"));
      EXPECT_THAT(source.text, testing::HasSubstr("'@x\n"));
    }
  }
}

TEST_F(Writers, EveryFormatTakesAnEmptyGraphAndASingleVertex) {
  for (const char* text : {R"({"nodes":[]})", R"({"nodes":["a"]})"}) {
    document = parse("g.json", text);
    graph = document.graph();
    drawing = {Positions(graph.size(), {1, 1})};
    for (const std::string& format : io::output_formats()) {
      const std::string bytes = io::read_bytes(written("g." + format), 1 << 24);
      EXPECT_FALSE(bytes.empty());
      EXPECT_TRUE(format == "png" || format == "pdf" || bytes.find("nan") == std::string::npos) << format;
    }
  }
}

TEST_F(Writers, AFileThatIsNotCommittedLeavesNothingAndKeepsTheOldOne) {
  io::OutputFile(folder / "a.csv").write(std::string(200'000, 'x'));
  EXPECT_TRUE(folder.empty());
  const std::string before = io::read_bytes(written("a.csv"), 1 << 20);
  io::OutputFile(folder / "a.csv").write(std::string(200'000, 'x'));
  EXPECT_EQ(io::read_bytes(folder / "a.csv", 1 << 20), before);
}

}  // namespace
}  // namespace isogon::test

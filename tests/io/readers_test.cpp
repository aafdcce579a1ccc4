// Each format, read rightly and refused clearly.
#include "tests/support/files.h"

namespace isogon::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

constexpr const char* kMatrix =
    "%%MatrixMarket matrix coordinate real symmetric\n% a comment\n3 3 3\n1 1 -4\n2 1 .5\n3 2 2e0\n";
constexpr const char* kGraphml =
    R"(<graphml><key id="k" for="edge" attr.name="Length" attr.type="double"><default>7</default></key>
<key id="k" for="node" attr.name="label" attr.type="string"/><graph edgedefault="directed"><edge source="a" target="b"/>
<node id="a"><data key="k"><![CDATA[<A>]]></data><graph><node id="b"/></graph></node>
<edge source="b" target="a" directed="false"><data key="k"> 2 </data></edge></graph></graphml>)";
constexpr const char* kNetwork =
    "#NEXUS\nBEGIN Trees; TREE t = (x,y); END;\nBEGIN Network;\nDIMENSIONS ntax=1 nvertices=2 nedges=1;\n"
    "TRANSLATE\n2 'it''s',\n;\nVERTICES\n1 0 0 s=n,\n2 3 4 b=0 0 0,\n;\nEDGES\n1 1 2 s=4 w=5,\n;\nEND; [Network]\n";

TEST(Readers, ReadEachFormatByItsExtensionOrItsContent) {
  struct Sample {
    std::string name, text, edges;
  };
  const std::vector<Sample> samples{
      {"g.edges", "# c\n4000000000 7\n7 9000000000\n", "4000000000-7 7-9000000000"},
      {"g.edges", "007 7\n", "007-7"},
      {"g.edges", "a b {'length': 2, 'note': 'x, y'}\nb c {}\n", "a-b:2 b-c"},
      {"g.csv", "Id,Target,Source,Type,Distance\n1,b,a,Directed,3\n2,\"c,\"\"d\",b,Undirected,\n", "a>b:3 b-c,\"d"},
      {"g.csv", "source,target\n#tag,b\n# a, comment\n", "#tag-b"},
      {"g.csv", "from;to;length\na;b;1.234,5\nb;c;1,234.5\n", "a-b:1234.5 b-c:1234.5"},
      {"g.csv", "SUID,interaction,name\n1,pp,a b (pp) c\n", "a b-c"},
      {"g.tsv", "New York\tSan Jose\nSan Jose\tLima\n", "New York-San Jose San Jose-Lima"},
      {"g.mtx", kMatrix, "1-1 2-1 3-2"},
      {"g.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n2 3\n", "2-5"},
      {"g.mtx", "%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n4\n0\n", "2-1 3-2"},
      {"g.graph", "% c\n4 2 011 2\n1 1 2 5\n1 1 1 5 4 6\n1 1\n1 1 2 6\n", "1-2 2-4"},
      {"g.graph", "3 1\n\n3\n2\n", "2-3"},
      {"g.graphml", kGraphml, "a>b:7 b-a:2"},
      {"g.gexf",
       R"(<gexf><graph><attributes class="edge"><attribute id="0" title="length" type="float"/></attributes><nodes><node id="a"/><node id="b"/></nodes>)"
       R"(<edges><edge source="a" target="b" type="directed" weight="9"><attvalues><attvalue for="0" value="1.5"/></attvalues></edge></edges></graph></gexf>)",
       "a>b:1.5"},
      {"g.gml",
       "Creator \"x\"\ngraph [ node [ id 1 ] # c\n node [id 2] edge [ source 1 target 2 length 4 ] directed 1 ]",
       "1>2:4"},
      {"g.net", "*Vertices 3\n1 \"a b\" 0.1 0.2\n*arcs\n1 2 5 c Red\n*Edgeslist\n3 1 2\n*Matrix\n0 0 1\n0 0 0\n0 0 0\n",
       "1>2 3-1 3-2 1>3"},
      {"g.json", R"({"links":[{"source":1,"target":0,"distance":2}],"nodes":[{"name":"a"},{"name":"b"}]})", "b-a:2"},
      {"g.json", R"({"directed":true,"nodes":[{"id":5},{"id":0}],"edges":[{"source":0,"target":5}]})", "0>5"},
      {"g.json",
       R"({"options":{"type":"mixed"},"nodes":[{"key":"a"},{"key":"b"}],"edges":[{"source":"a","target":"b","undirected":true,"attributes":{"length":3}}]})",
       "a-b:3"},
      {"g.nwk", "(A:1,'B ''x'''[c]:0,(A:1E-3)95:2)root;", "root>A:1 root>B 'x':0 root>node3:2 node3>A_4:0.001"},
      {"g.nwk", "((a)#H1:1::0.6,(#H1:2::0.4,b)x)r;", "r>H1:1 H1>a r>x x>H1:2 x>b"},
      {"g.nex", "#nexus\nbegin trees; translate 1 ape, 2 'b c';\ntree one = [&R] (1:1,2:2)r;\nend;", "r>ape:1 r>b c:2"},
      {"g.nex", kNetwork, "1-2:5"},
      {"g.gfa", "H\tVN:Z:1.0\nL\t1\t+\t2\t-\t0M\nS\t1\tACGT\nS\t2\t*\tLN:i:7\nP\tp\t1+,2-\t*\n", "1>2"},
      {"g.graph", "2 1 010 0\n5 2\n5 1\n", "1-2"},
      {"g.mtx", "%%MatrixMarket matrix array complex hermitian\n2 2\n0 0\n0 2\n0 0\n", "2-1"},
      {"g.net", "A title\n*Vertices 3\n*Arcs\n1: 1 2 1\n*Edges :2 \"likes\"\n2 3\n", "1>2 2-3"},
      {"g.json", R"({"nodes":[{"id":"a"},{"id":"b"}],"adjacency":[[{"id":"b","length":2}],[{"id":"a","length":2}]]})",
       "a-b:2"},
      {"g.json", R"([{"data":{"id":"e","source":"a","target":"b"}},{"data":{"id":"a"}},{"data":{"id":"b"}}])", "a-b"},
      {"g.json",
       R"({"nodes":[{"id":"NaN","n":NaN},{"id":"\"","n":-Infinity}],"links":[{"source":"NaN","target":"\""}]})",
       "NaN-\""},
      {"g.nwk", "(a:-0.002,b:1)r;", "r>a:0 r>b:1"},
      {"g.nwk", "(x_1#1,x_2#1)r;", "r>x_1#1 r>x_2#1"},
      {"g.nwk", "((a,b) #1,(c #1,d:1 #1)#1)r;", "r>node1 node1>a node1>b r>node4 node4>c node4>d:1"},
      {"g.nwk", "((a)#1,(#1)x)r;", "r>1 1>a r>x x>1"},
      {"g.nex", "#nexus\nbegin taxa; taxlabels Ant Bee; end;\nbegin trees; tree t = (1:1,2:2)r; end;",
       "r>Ant:1 r>Bee:2"},
      {"g.nex", "#nexus\nbegin network; vertices 1,2,3; edges 1 1 2 s=1, 2 1 3 w=6; end;", "1-2:1 1-3:6"},
      {"g.nex", "#nexus\nbegin network; vertices id=1,id=2; edges id=1 sid=1 tid=2 weight='9.0'; end;", "1-2:9"},
      {"g.nex", "#nexus\nbegin network; dimensions plotDim=0,0,4,3; vertices 1 0 0,2 1 1; edges 1 0 1 5; end;",
       "1-2:5"},
      {"g.nex", "#nexus\nbegin notes; text 'open; end;\nbegin network; edges 1; end;\nbegin trees; tree t=(a)r; end;",
       "r>a"},
      {"g.xml",
       "<phyloxml><phylogeny><clade><name>r</name><clade "
       "branch_length='2'><taxonomy><code>APIS</code></taxonomy></clade></clade></phylogeny></phyloxml>",
       "r>APIS:2"},
#ifdef ISOGON_HAS_CGRAPH
      {"g.dot", "/* c */ digraph { edge [len=2]; subgraph cluster { a -> {b \"c d\"} } b:port -> a [len=.5] }",
       "a>b:2 a>c d:2 b>a:0.5"},
      {"g.dot", "graph { a -- b [len=4]; b -- c }", "a-b:4 b-c:1"},
#endif
  };
  for (const Sample& sample : samples) {
    EXPECT_EQ(edges_of(parse(sample.name, sample.text)), sample.edges) << sample.text;
    if (sample.name != "g.graph") {
      EXPECT_EQ(edges_of(parse("-", sample.text)), sample.edges) << "through a pipe: " << sample.text;
    }
  }
}

TEST(Readers, KeepLabelsAndPositions) {
  EXPECT_EQ(value_of(parse("g.graphml", kGraphml).vertex_attributes, "label", 0), "<A>");
  const host::Document network = parse("g.nex", kNetwork);
  EXPECT_EQ(value_of(network.vertex_attributes, "label", 1), "it's");
  EXPECT_EQ(network.positions.at(1), (host::Vec2d{3, 4}));
  EXPECT_TRUE(network.starts_from_positions);
  EXPECT_EQ(parse("g.json", R"({"nodes":[{"id":"a","pos":[1,2]}]})").positions.at(0), (host::Vec2d{1, 2}));
#ifdef ISOGON_HAS_CGRAPH
  EXPECT_THAT(parse("g.dot", R"(graph { a [pos="1,2"]; b [pos="3,4!"] })").pinned, testing::ElementsAre(1));
#endif
}

TEST(Readers, ReadListsOfNeighboursByTheirExtension) {
  EXPECT_EQ(edges_of(parse("g.sif", "a pp b c\nlone\nb pd c\n")), "a>b a>c b>c");
  EXPECT_EQ(edges_of(parse("g.sif", "gene a\tbinds to\tgene b\n")), "gene a>gene b");
  EXPECT_EQ(edges_of(parse("g.adjlist", "a b c\nb a\nd\n")), "a-b a-c");
  EXPECT_EQ(edges_of(parse("g.adjlist", "a: b, c\nb: c, d\n")), "a-b a-c b-c b-d");
}

TEST(Readers, ATreesAnnotationsBecomeAttributes) {
  const host::Document tree =
      parse("g.nwk", R"([&R] (a:1[&&NHX:S=mouse:B=90],(b[&rate=1.0E-2,range={1,2.5},host="x, y"]:[&c=3]1):1[95])r;)");
  const std::vector<std::tuple<std::string, host::Index, std::string>> expected{
      {"S", 1, "mouse"},       {"B", 1, "90"},      {"support", 2, "95"}, {"rate", 3, "1.0E-2"},
      {"range", 3, "[1,2.5]"}, {"host", 3, "x, y"}, {"c", 3, "3"}};
  for (const auto& [name, vertex, text] : expected) EXPECT_EQ(value_of(tree.vertex_attributes, name, vertex), text);
  EXPECT_EQ(tree.vertex_attributes.size(), expected.size() + 1);
}

TEST(Readers, TheDocsListEachFormatWithItsExtensions) {
  const std::string page = io::read_bytes(ISOGON_EXAMPLES "/../docs/formats.md", 1 << 20);
  for (const io::InputFormat& format : io::input_format_table()) {
    std::string row = "| `" + std::string(format.name) + "` |";
    for (std::string_view rest = format.extensions; !rest.empty();)
      row.append(" `.").append(io::take_word(rest)).append("`");
    EXPECT_THAT(page, HasSubstr(row + " |"));
  }
}

TEST(Readers, TakeAWeightForALengthOnlyWhenAsked) {
  EXPECT_THAT(parse("g.edges", "a b 4\nb a 4\n").notices, Contains(HasSubstr("--length 3")));
  EXPECT_EQ(edges_of(parse("g.edges", "a b 4 9\n", with_length("3"))), "a-b:4");
  EXPECT_EQ(edges_of(parse("g.edges", "a b 4 9\n", with_length("4"))), "a-b:9");
  EXPECT_EQ(edges_of(parse("g.csv", "from,to,Weight\na,b,4\n", with_length("weight", true))), "a-b:0.25");
  EXPECT_EQ(edges_of(parse("g.mtx", kMatrix, with_length("3"))), "1-1 2-1:0.5 3-2:2");
  EXPECT_EQ(edges_of(parse("g.nwk", "(a:-1)r;", with_length("none"))), "r>a");
  EXPECT_THAT(refusal("g.csv", "from,to,cost\na,b,4\n", with_length("price")), HasSubstr("'cost'"));
}

TEST(Readers, SayWhatTheyAssume) {
  EXPECT_THAT(parse("g.nwk", "(a,b);\n(c,d);").notices, Contains(HasSubstr("the first is used")));
  EXPECT_THAT(parse("g.nwk", "(a:1,b);").notices, Contains(HasSubstr("1 of 2 edges have a missing length")));
  EXPECT_THAT(parse("g.edges", "left right\n1 2\n").notices,
              Contains(HasSubstr("g.edges:1: this line is taken for a header")));
  EXPECT_THAT(parse("g.csv", "boss,clerk\nann,bob\nbob,cy\n").notices, Contains(HasSubstr("--header yes")));
}

TEST(Readers, NameTheFileTheLineAndTheCause) {
  const std::string banner = "%%MatrixMarket matrix coordinate pattern general\n";
  const std::vector<std::array<std::string, 3>> faults{
      {"g.edges", "1 2\n3\n", "g.edges:2: expected two vertex ids"},
      {"g.edges", " \n", "g.edges: the file is empty"},
      {"g.edges", std::string("1 2\n3\0 4\n", 9), "g.edges:2: a NUL byte"},
      {"g.csv", "source,target,length\na,b,1\nb,c,-2\n", "g.csv:3: the length '-2' is negative"},
      {"g.edges", "\xc3\xa9 a\n\xe9 b\n", "g.edges:2: the text is not UTF-8 here"},
      {"g.csv", "source,target,length\na,b,inf\n", "g.csv:2: the length 'inf' is infinite"},
      {"g.csv", "source,target,length\na,b,far\n", "g.csv:2: the length 'far' is not a number"},
      {"g.sif", "a pp b\nb pp\n", "g.sif:2: the interaction 'pp' has no target"},
      {"g.sif", "a pp b 0.5\n", "g.sif:1: '0.5' looks like a weight"},
      {"g.gfa", "S\t1\t*\nL\t1\t+\t2\t+\t*\n", "g.gfa:2: an edge names the vertex '2'"},
      {"g.gfa", "H\tVN:Z:2.0\nS\t1\t4\tACGT\n", "g.gfa:2: this is GFA 2"},
      {"g.csv", "PAR1\x15\x04", "g.csv: the file is Parquet"},
      {"g.json", R"({"version":"v2","meta":{},"tree":{"name":"r"}})", "g.json: the file is a Nextstrain dataset"},
      {"g.json", R"({"nodes":["a"],"ties":[{"source":"a","target":"a"}]})", "the list 'ties' looks like edges"},
      {"g.txt", ">ant one\nACGT\n>bee two\nACGA\n", "g.txt: the file is FASTA"},
      {"g.phy", "2 4\nant ACGT\nbee ACGA\n", "g.phy: the file is a PHYLIP alignment"},
      {"g.txt", "c roads\np edge 2 1\ne 1 2\n", "g.txt: the file is a DIMACS graph"},
      {"g.xml", "<?xml version='1.0'?><graph xmlns='urn:XGMML'/>", "g.xml: the file is XGMML"},
      {"g.csv", "source,target,length\na,b,\"1,234\"\n", "g.csv:2: '1,234' could have a decimal comma"},
      {"g.csv", "source,target,length\na,b,1,5\n", "g.csv:2: 4 fields"},
      {"g.csv", "source,target\na,\"b\n", "g.csv:2: a quotation mark"},
      {"g.mtx", banner + "3 3 2\n1 2\n", "g.mtx:3: the file ends after 1 of the 2 entries"},
      {"g.mtx", banner + "3 3 1\n1 4\n", "g.mtx:3: vertex 4 is out of range"},
      {"g.mtx", banner + "3 3 1\n1 2\n2 3\n", "g.mtx:4: there are more entries"},
      {"g.mtx", banner + "1000000000000 1000000000000 1\n", "g.mtx:2: 1000000000000 vertices is past the limit"},
      {"g.graph", "4 3\n2\n1 3\n", "g.graph:3: the file ends after 2 of the 4 vertices"},
      {"g.graph", "3 1\n2\n\n1\n", "g.graph:1: some edge is listed at only one of its ends"},
      {"g.net", "*Vertices 2\n*Edges\n1 3\n", "g.net:3: vertex 3 is out of range"},
      {"g.gml", "graph [\nnode [ id 1 ]\nedge [ source 1 target 9 ] ]", "g.gml:3: an edge names the vertex '9'"},
      {"g.gml", "graph [\nnode [ id 1", "g.gml:2: the file ends inside a list"},
      {"g.graphml", "<graphml><graph>\n<node id='a'/><node id='a'/>", "g.graphml:2: the vertex 'a' is declared twice"},
      {"g.graphml", "<graphml>\n<graph>", "g.graphml:2: the XML is not well formed"},
      {"g.graphml", "<!DOCTYPE g [\n<!ENTITY a 'aaaa'>]><graphml/>", "g.graphml:2: the file declares an XML entity"},
      {"g.gexf", "<!DOCTYPE g [<!ENTITY a SYSTEM 'other.txt'>]><gexf>&a;</gexf>",
       "g.gexf:1: the file declares an XML entity"},
      {"g.json", "{\"nodes\":[\n{\"id\":1},\n}", "g.json:3: the JSON is not valid"},
      {"g.json", "{\"links\":[\n{\"source\":1,\"target\":2,\"length\":-1}]}", "g.json:2: the length '-1' is negative"},
      {"g.json", std::string(100'000, '['), "g.json:1: values are nested past the limit"},
      {"g.nwk", "(a:1,\nb:x);", "g.nwk:2: the branch length 'x' is not a number"},
      {"g.nwk", "((a,b);", "g.nwk:1: the tree ends with a '(' still open"},
      {"g.nex", "#NEXUS\nbegin data; matrix a ACGT; end;", "holds only an alignment"},
      {"g.nex", "#NEXUS\nbegin network; dimensions nvertices=2; vertices 1 0 0; end;", "promises 2 vertices"},
#ifdef ISOGON_HAS_CGRAPH
      {"g.dot", "graph {\na -- ;\n}", "g.dot:2: syntax error"},
      {"g.dot", "graph {\na -- b [label=\"open", "g.dot:2: syntax error"},
      {"g.dot", "graph {\n\na -- b [len=\"-1\"] }", "g.dot:3: the length '-1' is negative"},
#endif
  };
  for (const auto& [name, text, message] : faults) EXPECT_THAT(refusal(name, text), HasSubstr(message));
}

#ifdef ISOGON_HAS_CGRAPH
TEST(Readers, OneDotFileDoesNotAffectTheNext) {
  for (const char* broken :
       {"graph { a -- b } /* open", "graph { a -- \"open", "graph { a [label=<<b", "graph { {{ -- }} c d e }"}) {
    refusal("g.dot", broken);
    EXPECT_EQ(edges_of(parse("g.dot", "graph { x -- y }")), "x-y") << broken;
  }
}
#endif

TEST(Readers, KeepToTheMemoryLimit) {
  io::ReadOptions options;
  options.source.max_memory = 10'000'000;
  EXPECT_THAT(refusal("g.net", "*Vertices 5000000\n", options), HasSubstr("--max-memory"));
}

TEST(Readers, CountTheEdgesBetweenDotSubgraphsBeforeMakingThem) {
  const auto ids = [](const std::string& prefix, const std::string& between) {
    std::string list = prefix;
    for (int k = 1; k < 300; ++k) list.append(between).append(prefix).append(std::to_string(k));
    return list;
  };
  io::ReadOptions small;
  small.source.max_memory = 10'000'000;
  const std::string left = "{" + ids("a", " ") + "}";
  const std::string right = "{" + ids("b", ";") + "}";
  const std::string named = "subgraph s " + left + " subgraph t " + right;
  const std::array joined{left + " -- " + right, "x -- " + left + " /* } */ -- {{y} " + right + "}",
                          ids("a", ",") + " -- " + ids("b", ","), named + " subgraph s {} -- subgraph t {}"};
  for (const std::string& body : joined)
    EXPECT_THAT(refusal("g.dot", "graph {\n" + body + "}", small), testing::ContainsRegex("g.dot:2: .*memory limit"));
  // Text that only looks like that, and subgraphs that are not joined.
  const std::array apart{named, "a [label=\"" + left + " -- " + right + "\"]", "// " + left + " -- " + right + "\n"};
  for (const std::string& body : apart)
    EXPECT_EQ(parse("g.dot", "graph {" + body + " p -- q }", small).edges.size(), 1U);
}

TEST(Readers, ANewickLadderAMillionLevelsDeepIsAnOrdinaryFile) {
  std::string ladder(1'000'000, '(');
  for (int level = 0; level < 1'000'000; ++level) ladder += ",)";
  EXPECT_EQ(parse("g.nwk", ladder + ";").edges.size(), 2'000'000U);
}

TEST(Readers, TheFastPathForIntegersAgreesWithTheGeneralOne) {
  for (const std::uint64_t spread : {3, 200'000}) {
    std::string text;
    for (std::uint64_t e = 0; e < 40'000; ++e)
      text += std::to_string(e * 7919 % 20'011 * spread) + " " + std::to_string(e % 17'000 * spread) + "\n";
    const host::Document fast = parse("g.edges", text);
    const host::Document general = parse("g.edges", text + "# so that the text is not plain\n");
    EXPECT_TRUE(edges_of(fast) == edges_of(general) && fast.graph().targets == general.graph().targets);
  }
}

TEST(Readers, TheFastPathKeepsValuesWithTheirEdges) {
  const std::string text = "from,to,length,year\n7,3,1.5,1990\n\n3,9\n9,7,+.5e1,\n2,3,,-4\n";
  for (const std::string& bytes : {text, text + "# so that the text is not plain\n"}) {
    const host::Document document = parse("g.csv", bytes);
    EXPECT_EQ(edges_of(document), "7-3:1.5 3-9 9-7:5 2-3");
    EXPECT_EQ(value_of(document.edge_attributes, "year", 3), "-4");
    EXPECT_EQ(document.ids[0], "2");
  }
  EXPECT_THAT(refusal("g.csv", text + "1,2,-3\n"), testing::HasSubstr("g.csv:7:"));
  EXPECT_THAT(refusal("g.csv", text + "1,2,3,4,5\n"), testing::HasSubstr("g.csv:7: 5 fields"));
}

}  // namespace
}  // namespace isogon::test

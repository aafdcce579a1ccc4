// Files that are easy to misread in silence.
#include <fstream>

#include "tests/support/files.h"

namespace isogon::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

io::ReadOptions as_format(std::string format) {
  io::ReadOptions options;
  options.format = std::move(format);
  return options;
}

TEST(Guesses, OnlyAUsualPairOfNamesIsTakenWithoutANotice) {
  for (const char* text : {"from,to,source\np,q,db\nq,r,db\n", "from,to,source,target\n2001,2002,p,q\n2003,2004,q,r\n",
                           "name,bus0,bus1,note\n1,p,q,old\n2,q,r,\n"}) {
    EXPECT_EQ(edges_of(parse("g.csv", text)), "p-q q-r") << text;
    EXPECT_THAT(parse("g.csv", text).notices, IsEmpty()) << text;
  }
  for (const char* text :
       {"tf,gene,rep1,rep2\np,q,0.5,0.6\nq,r,1.5,2\n",
        "a1,a2,from,to\np,q,2020-01-02,2021-03-04\nq,r,1/2/2020,1/2/2021\n",
        "worker,firm,from,to\np,q,1990,1995\nq,r,2001,2004\n", "score,from,target\n0.5,p,q\n0.7,q,r\n"}) {
    EXPECT_EQ(edges_of(parse("g.csv", text)), "p-q q-r") << text;
    EXPECT_THAT(parse("g.csv", text).notices, Contains(HasSubstr("--source"))) << text;
  }
  for (const char* text : {"tf,gene,rep1,rep2\np,q,5,6\np,r,15,2\n", "gene,rate\np,0.5\nq,0.25\n"})
    EXPECT_THAT(refusal("g.csv", text), HasSubstr("--source")) << text;
}

TEST(Guesses, TwoKindsOfVertexStayApartWhenAsked) {
  const std::string ratings = "user,film\n1,2\n2,2\n";
  EXPECT_THAT(parse("g.csv", ratings).notices, Contains(HasSubstr("--bipartite")));
  io::ReadOptions options;
  options.bipartite = options.directed = true;
  const host::Document document = parse("g.csv", ratings, options);
  EXPECT_EQ(edges_of(document), "user:1>film:2 user:2>film:2");
  EXPECT_EQ(value_of(document.vertex_attributes, "side", 1), "film");
  EXPECT_EQ(edges_of(parse("g.txt", "ann x\nbo x\n", options)), "ann>x bo>x");
  options.format = "matrix";
  EXPECT_EQ(edges_of(parse("g.txt", "0 1\n1 0\n", options)), "row:1>column:2 row:2>column:1");
}

TEST(Guesses, MatricesAsPandasAndRWriteThem) {
  EXPECT_EQ(edges_of(parse("g.csv", "0,1,2\n0,1,0\n1,0,1\n0,1,0\n")), "0-1 1-2");
  EXPECT_EQ(edges_of(parse("g.csv", "V1,V2,V3\n0,1,0\n1,0,1\n0,1,0\n")), "V1-V2 V2-V3");
  EXPECT_EQ(edges_of(parse("g.txt", "\"V1\" \"V2\" \"V3\"\n\"1\" 0 1 0\n\"2\" 1 0 1\n\"3\" 0 1 0\n")), "1-2 2-3");
  EXPECT_EQ(edges_of(parse("g.txt", "A B C\nA 0 1 0\nB 0 4\nC 0\n")), "A-B B-C");
  EXPECT_EQ(edges_of(parse("g.txt", "A B C D\nA 1 0 0\nB 2 0\nC 3\n", as_format("matrix"))), "A-B B-C C-D");
  EXPECT_EQ(edges_of(parse("g.txt", "5 0 0\n6 0\n7\n", as_format("matrix"))), "1-2 2-3 3-4");
  EXPECT_EQ(edges_of(parse("g.txt", "5\n0 6\n0 0 7\n", as_format("matrix"))), "2-1 3-2 4-3");
  const std::string visits = "plant,site1,site2,site3\n1,4,0,2\n2,0,3,0\n3,0,0,7\n";
  EXPECT_EQ(edges_of(parse("g.csv", "," + visits.substr(6), as_format("matrix"))), "1-site1 1-site3 2-site2 3-site3");
}

TEST(Guesses, RowsAndNamesThatLookLikeSomethingElse) {
  EXPECT_EQ(edges_of(parse("g.sif", "#a co #b\n# a remark\nc interaction #a\n")), "#a>#b c>#a");
  EXPECT_EQ(edges_of(parse("g.sif", "a interaction b\nb interaction Nan\n")), "a>b b>Nan");
  EXPECT_EQ(edges_of(parse("g.txt", "Nan Bo\nBo Cy\n")), "Nan-Bo Bo-Cy");
  EXPECT_EQ(edges_of(parse("g.csv", "from,to\n#1,b\n")), "#1-b");
  EXPECT_THAT(parse("g.txt", "from to\n#a b\nb c\n").notices, Contains(HasSubstr("g.txt:2: 1 lines")));
  EXPECT_THAT(parse("g.txt", "Ann bo\nann bo\n").notices, Contains(HasSubstr("'Ann' and 'ann'")));
}

TEST(Guesses, ATableOfVerticesKeepsItsCommasAndCountsAsTheGraphDoes) {
  const ScratchFolder folder;
  io::ReadOptions options;
  options.nodes = folder / "n.tsv";
  std::ofstream(options.nodes) << "id\ttags\tsize\n0\t1,2\t0,5\n1\tx\t2\n";
  const host::Document document = parse("g.txt", "0 1\n", options);
  EXPECT_EQ(value_of(document.vertex_attributes, "tags", 0), "1,2");
  EXPECT_EQ(value_of(document.vertex_attributes, "size", 0), "0.5");
  EXPECT_THAT(refusal("g.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", options),
              HasSubstr("counts the vertices from 0"));
}

TEST(Guesses, Phylogenies) {
  const host::Document network =
      parse("g.nex",
            "#NEXUS begin taxa; taxlabels A B C; end; begin splits; matrix 0.5 1, 0.25 1 2,; end;"
            "begin network; translate 1 A, 1 B, 1 A, 3 C; vertices 1, 2, 3; edges 1 1 2 s=1, 2 2 3 s=2; end;");
  EXPECT_EQ(edges_of(network), "1-2:0.5 2-3:0.25");
  EXPECT_EQ(value_of(network.vertex_attributes, "label", 0), "A, B");
  const host::Document tree =
      parse("g.xml", "<phyloxml><phylogeny><clade><name>9606</name><clade/></clade></phylogeny></phyloxml>");
  EXPECT_EQ(value_of(tree.vertex_attributes, "label", 0), "9606");
  for (const char* text :
       {"3\nChimpanzee0 1\n2\nH sapiens 1 0 3\nGorilla   2 3 0\n", "3\nChimpanzee\nH sapiens 1\nGorilla   2\n3\n",
        "3\nChimpanzee1 2\nH sapiens 3\nGorilla\n3\nx 1 2\ny 3\nz\n"})
    EXPECT_EQ(edges_of(parse("g.dist", text)), "Chimpanzee-H sapiens:1 Chimpanzee-Gorilla:2 H sapiens-Gorilla:3")
        << text;
}

TEST(Guesses, AssemblyGraphs) {
  EXPECT_EQ(edges_of(parse("g.gfa", "S\ta\t*\nS\tb\t*\nL\ta\t+\tb\t+\t0M\nL\tb\t-\ta\t-\t0M\nL\tb\t+\ta\t+\t0M\n")),
            "a>b b>a");
  EXPECT_THAT(refusal("g.txt", ">EDGE_1_length_5_cov_2.0:EDGE_2_length_4_cov_1.0';\nACGTA\n"), HasSubstr("FASTG"));
}

}  // namespace
}  // namespace isogon::test

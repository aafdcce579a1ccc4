// Tables: which columns are the ends, what is a header, what is a matrix, and tables of vertices.
#include <fstream>

#include "tests/support/files.h"

namespace isogon::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

io::ReadOptions with_ends(std::string source, std::string target) {
  io::ReadOptions options;
  options.source_column = std::move(source);
  options.target_column = std::move(target);
  return options;
}

TEST(Tables, TheEndsAreFoundFromTheEvidence) {
  const std::vector<std::pair<std::string, std::string>> samples{
      {"name,bus0,bus1,length\nL1,n,e,30\nL2,e,s,40\n", "n-e:30 e-s:40"},
      {"id,gene_b,gene_a\nx,p,q\ny,r,p\n", "q-p p-r"},
      {"geneA,geneB\np,q\nq,r\n", "p-q q-r"},
      {"start_time,end_time,start_stop,end_stop\n1,2,p,q\n2,3,q,r\n", "p-q q-r"},
      {"~relationship_id,~relationship_type,~start_node_id,~end_node_id\n70,K,1,2\n", "1-2"},
      {":TYPE,:START_ID(User),:END_ID(Film)\nSAW,p,q\nSAW,r,q\n", "p-q r-q"},
      {"#node1\tnode2\tscore\np\tq\t0.9\n", "p-q"},
      {"#BioGRID Interaction ID\tEntrez Gene Interactor A\tEntrez Gene Interactor B\tSymbol A\tSymbol "
       "B\n9\t1\t2\tp\tq\n",
       "1-2"},
      {"# from to w\n1 2 5\n", "1-2"},
      {",regulator,gene\n0,p,q\n1,q,r\n", "p-q q-r"},
      {",0,1\n0,5,6\n1,6,7\n2,7,8\n", "5-6 6-7 7-8"},
      {"\"boss\" \"clerk\"\n\"1\" \"p\" \"q\"\n\"2\" \"q\" \"r\"\n", "p-q q-r"},
      {"\"from\" \"to\"\n\"1\" \"p\" \"q\"\n\"2\" \"q\" \"r\"\n", "p-q q-r"},
      {"regulator,type,gene\np,up,q\nq,down,r\n", "p-q q-r"},
      {"line,station,next,minutes\nred,p,q,2\nred,q,r,3\n", "p-q q-r"},
      {"id,parent_id,size\n1,0,5\n2,1,5\n", "1-0 2-1"},
      {"id,left,right\n1,1,2\n2,2,3\n", "1-2 2-3"},
      {"node1,node2\nnode2,node3\n", "node1-node2 node2-node3"},
      {"gene1,gene2\ngene3,gene4\n", "gene1-gene2 gene3-gene4"},
      {"source,target\nsource,p\nsource,target\np,q\n", "source-p p-q"},
      {"p pp q\nr pd s\n", "p-q r-s"},
      {"p,likes,q\nq,knows,r\n", "p-q q-r"},
      {"a b 1\nb a 1\nb c 1\n", "a-b b-a b-c"},
      {"road,p,q\nroad,q,r\n", "p-q q-r"},
      {"TF,Target,Mode\np,q,up\nr,s,up\n", "p-q r-s"},
      {"_id,_labels,name,_start,_end,_type\n1,:P,Ann,,,\n0,:P,Bo,,,\n,,,0,1,KNOWS\n", "0-1"},
      {"id,gene_a,gene_b,tissue_a,tissue_b\n1,p,q,x,y\n2,q,r,x,y\n", "p-q q-r"},
      {"0,p,q\n1,q,r\n", "p-q q-r"},
      {"1 2 5\n2 3 1\n3 4 2\n", "1-2 2-3 3-4"},
      {"from,to,length\np,q,1\nq,r,NA\nr,s,n/a\ns,t,NaN\nann,NA,2\n", "p-q:1 q-r r-s s-t"},
      {"from,to\nZA,NA\nNA,AO\n", "ZA-NA NA-AO"},
      {"from,to\nann,\"NA\"\n", "ann-NA"},
  };
  for (const auto& [text, edges] : samples) EXPECT_EQ(edges_of(parse("g.txt", text)), edges) << text;
}

TEST(Tables, TheFlagsSettleIt) {
  const std::string lines = "name,bus0,bus1\nL1,n,e\nL2,e,s\n";
  EXPECT_EQ(edges_of(parse("g.csv", lines, with_ends("NAME", "3"))), "L1-e L2-s");
  EXPECT_EQ(edges_of(parse("g.csv", lines, with_ends("bus1", "bus0"))), "e-n s-e");
  EXPECT_EQ(edges_of(parse("g.csv", lines, with_ends("bus0", ""))), "n-e e-s");
  EXPECT_EQ(edges_of(parse("g.csv", "0,1,1\n1,0,1\n1,1,0\n", with_ends("1", "2"))), "0-1 1-0 1-1");
  EXPECT_EQ(edges_of(parse("g.tsv", "# p\tq\tcost\na\tb\t3\n", with_length("cost"))), "a-b:3");
  EXPECT_THAT(refusal("g.csv", lines, with_ends("name", "bus9")),
              HasSubstr("g.csv:1: --target bus9: there is no such"));
}

TEST(Tables, WhatIsInDoubtIsRefusedWithTheFlagThatSettlesIt) {
  const std::vector<std::pair<std::string, std::string>> doubts{
      {"source,length,kind\na,1,road\nb,2,rail\n", "not both a source and a target column; the columns are 'source'"},
      {"id,note,gene_a,gene_b,tissue_a,tissue_b\n1,m,p,q,x,y\n2,n,q,r,x,y\n", "--source and --target"},
      {"drug,target_gene,disease,year\np,q,r,1990\ns,t,u,1991\n", "--source and --target"},
      {"a b c d\nb e\nc e\n", "--from adjlist"},
      {"1 2 3 4\n2 5\n3 5\n", "--from adjlist"},
      {"a: b c\nb: c d\n", "--from adjlist"},
      {"1,10,11\n2,11,12\n3,12,10\n", "may only number the rows"},
      {"id,name,age\n1,Ann,30\n2,Bo,40\n", "--source and --target"},
      {"p pp q r\nq pp s\n", "--from sif"},
      {"0,1,1\n1,0,1\n1,1,0\n", "--from matrix"},
      {",bee,fly,ant\nrose,2,0,1\nlily,0,3,1\n", "--from matrix"},
      {",p,q\np,0,3\nq,3,0\nr,4,5\n", "--from matrix"},
      {",p,q,r\np,0,3,4\nq,far,0,5\nr,4,5,0\n", "g.txt:3: the matrix entry 'far' is not a number"},
  };
  for (const auto& [text, message] : doubts) EXPECT_THAT(refusal("g.txt", text), HasSubstr(message)) << text;
  EXPECT_THAT(parse("g.txt", "5 4\n1 2\n2 3\n3 4\n4 5\n").notices, Contains(HasSubstr("--header yes")));
}

TEST(Tables, MatricesAreReadWithOrWithoutLabels) {
  const std::vector<std::pair<std::string, std::string>> samples{
      {"0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", "1-2 2-3 3-4"},
      {";p;q;r\np;0;1,5;0\nq;1,5;0;1\nr;0;1;0\n", "p-q q-r"},
      {"Friends\nname,p,q,r\np,,1,\nq,,,1\nr,1,,\n", "p>q q>r r>p"},
      {"p,q,r\np,0,1,0\nq,1,0,1\nr,0,1,0\n", "p-q q-r"},
      {",r,q,p\np,0,1,0\nq,1,0,1\nr,0,1,0\n", "p-q q-r"},
      {",X1,X2,X3\n1,0,1,0\n2,1,0,NA\n3,0,NA,0\n", "1-2"},
      {",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0-1 1-2"},
      {"p,q,r\n0,1,0\n1,0,1\n0,1,0\n", "p-q q-r"},
      {"p,0,1,0\nq,1,0,1\nr,0,1,0\n", "p-q q-r"},
      {",p,q,r\np,0\nq,3,0\nr,4,5,0\n", "q-p r-p r-q"},
      {"3\np 0 3 4\nq 3 0 5\nr 4 5 0\n", "p-q:3 p-r:4 q-r:5"},
      {"   3\nH. sapiens\nclone 2    3\nr          4\n  5\n", "H. sapiens-clone 2:3 H. sapiens-r:4 clone 2-r:5"},
      {"3\np 0\nq 3 0\nr 4 5 0\n", "p-q:3 p-r:4 q-r:5"},
      {"3\np 3 4\nq 5\nr\n", "p-q:3 p-r:4 q-r:5"},
  };
  for (const auto& [text, edges] : samples) EXPECT_EQ(edges_of(parse("g.csv", text)), edges) << text;
  EXPECT_EQ(edges_of(parse("g.csv", ",p,q,r\np,0,3,4\nq,3,0,5\nr,4,5,0\n", with_length("3"))), "p-q:3 p-r:4 q-r:5");
  io::ReadOptions matrix;
  matrix.format = "matrix";
  EXPECT_EQ(edges_of(parse("g.csv", ",bee,fly,ant\nrose,2,0,1\nlily,0,3,0\n", matrix)), "rose-bee rose-ant lily-fly");
  EXPECT_THAT(refusal("g.dist", "5001\np 0\n"), HasSubstr("g.dist:1: 5001 taxa is past the limit"));
  EXPECT_THAT(refusal("g.dist", "3\np 0 3 4\nq 3\nr 4 5 0\n"), HasSubstr("g.dist:3: expected a name and 3 distances"));
}

TEST(Tables, AMissingValueLeavesNumbersNumbersAndWordsWords) {
  const host::Document document = parse("g.csv", "from,to,year,region\na,b,NA,EU\nb,c,1990,NA\n");
  EXPECT_EQ(find_attribute(document.edge_attributes, "year")->kind(), host::Kind::integer);
  EXPECT_EQ(value_of(document.edge_attributes, "year", 0), "(none)");
  EXPECT_EQ(value_of(document.edge_attributes, "region", 1), "NA");
}

class NodeTables : public testing::Test {
 protected:
  io::ReadOptions with_nodes(const std::string& text) const {
    io::ReadOptions options;
    std::ofstream(options.nodes = folder / "nodes.csv") << text;
    return options;
  }
  ScratchFolder folder;
};

TEST_F(NodeTables, GiveLabelsAttributesAndIsolatedVertices) {
  const host::Document document =
      parse("g.edges", "9 2\n# not plain\n", with_nodes("Label;Id;age\nAnn;2;1,5\nBo;9.0;NA\nCy;4;3\n"));
  EXPECT_EQ(edges_of(document), "9-2");
  EXPECT_EQ(document.ids[2], "4");
  EXPECT_EQ(value_of(document.vertex_attributes, "label", 1), "Bo");
  EXPECT_EQ(value_of(document.vertex_attributes, "age", 0), "1.5");
  EXPECT_THAT(document.notices, Contains(HasSubstr("nodes.csv:4: '4' matches no vertex of the graph; 1 such rows")));
}

TEST_F(NodeTables, AreKeyedByTheIdsEvenIfTheFirstRowsMatchNone) {
  std::string text = "id,class\n";
  for (int id = 2000; id >= 0; --id) text += std::to_string(id) + "," + std::to_string((id + 1) % 2) + "\n";
  EXPECT_EQ(value_of(parse("g.edges", "0 1\n", with_nodes(text)).vertex_attributes, "class", 0), "1");
}

TEST_F(NodeTables, JoinATreeByItsTaxa) {
  const host::Document tree =
      parse("g.nwk", "(Apis_m,Bombus)r;", with_nodes("host,strain\nx,Apis m\ny,Bombus\nz,Vespa\n"));
  EXPECT_EQ(tree.size(), 3U);
  EXPECT_EQ(value_of(tree.vertex_attributes, "host", 1), "x");
  EXPECT_THAT(tree.notices, Contains(HasSubstr("'Vespa' matches no vertex")));
}

TEST_F(NodeTables, AreRefusedWithTheLineAndTheCause) {
  EXPECT_THAT(refusal("g.edges", "a b\n", with_nodes("id,n\na,1\na,2\n")),
              HasSubstr("nodes.csv:3: 'a' already has a row"));
  EXPECT_THAT(refusal("g.edges", "a b\n", with_nodes("id,n\nx,1\n")), HasSubstr("nodes.csv: none of its rows"));
}

}  // namespace
}  // namespace isogon::test

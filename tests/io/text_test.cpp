// Files as people really save them.
#include <zlib.h>
#include <zstd.h>

#include <fstream>

#include "io/read/positions.h"
#include "tests/support/files.h"

namespace isogon::test {
namespace {

std::string gzipped(std::string text) {
  z_stream stream{};
  deflateInit2(&stream, 1, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string bytes(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_out = static_cast<uInt>(bytes.size());
  deflate(&stream, Z_FINISH);
  bytes.resize(stream.total_out);
  deflateEnd(&stream);
  return bytes;
}

std::string zstd_compressed(const std::string& text) {
  std::string bytes(ZSTD_compressBound(text.size()), '\0');
  bytes.resize(ZSTD_compress(bytes.data(), bytes.size(), text.data(), text.size(), 1));
  return bytes;
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text)
    for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8}) bytes.push_back(static_cast<char>(unit >> shift));
  return bytes;
}

TEST(SavedFiles, AllGiveTheSameGraph) {
  const std::string clean = "source,target,length\nZoë,b,1.5\nb,c,2\n";
  const std::vector<std::string> variants{
      clean,
      "\xef\xbb\xbf" + clean,
      utf16(u"\ufeffsource\ttarget\tlength\r\nZoë\tb\t1.5\r\nb\tc\t2\r\n", false),
      utf16(u"source,target,length\nZoë,b,1.5\nb,c,2", true),
      "source,target,length\rZo\xeb,b,1.5\rb,c,2\r",
      "Source;Target;LENGTH\nZoë;b;1,5\nb;c;2\n",
      "sep=;\nsource;target;length\nZoë;b;1,5\nb;c;2\n",
      "\"source\",\"target\",\"length\"\n\"Zoë\",\"b\",\"1,5\"\n\"b\",\"c\",\"2\"\n",
      " source , target , length \n Zoë , b ,  +1.50 \nb, c, 02\n",
      "Roads of the north,,\n,,\nsource,target,length,\n\nZoë,b,1.5,\n# checked\n,,\nb,c,2,\n\n\x1a",
      gzipped(clean),
      gzipped(clean.substr(0, 25)) + gzipped(clean.substr(25)),
      zstd_compressed(clean),
  };
  for (const std::string& bytes : variants) EXPECT_EQ(edges_of(parse("g.csv", bytes)), "Zoë-b:1.5 b-c:2") << bytes;
}

TEST(SavedFiles, ACodePageIsGuessedAloudOrNamed) {
  EXPECT_THAT(parse("g.edges", "a b\n\xc4\xe0 b\n").notices,
              testing::Contains(testing::HasSubstr("g.edges:2: the text is not UTF-8")));
  io::ReadOptions options;
  options.source.encoding = "CP1251";
  EXPECT_EQ(edges_of(parse("g.edges", "\xc4\xe0 b\n", options)), "Да-b");
  EXPECT_EQ(
      parse("g.graphml",
            "<?xml version='1.0' encoding='windows-1251'?><graphml><graph><node id='\xc4\xe0'/></graph></graphml>")
          .ids[0],
      "Да");
}

TEST(SavedFiles, OnlyADeclaredLatin1IsReadWithoutANotice) {
  const auto is_guessed = [](const std::string& charset) {
    return !io::make_source("g.dot", "graph { charset=" + charset + "; Zo\xeb }").notices.empty();
  };
  for (const char* charset : {"latin1", " \"ISO-8859-1\""}) EXPECT_FALSE(is_guessed(charset)) << charset;
  for (const char* charset : {"latin2", "latin10", "\"iso-8859-15\"", "utf8"})
    EXPECT_TRUE(is_guessed(charset)) << charset;
}

TEST(SavedFiles, TruncatedOrExplosiveCompressionIsRefused) {
  for (const std::string& whole : {gzipped("1 2\n2 3\n"), zstd_compressed("1 2\n2 3\n")})
    EXPECT_THAT(refusal("g.edges", whole.substr(0, whole.size() - 3)), testing::HasSubstr("truncated"));
  const std::string megabyte = zstd_compressed(std::string(1'000'000, '\n'));
  std::string bomb;
  for (int i = 0; i < 5000; ++i) bomb += megabyte;
  EXPECT_THAT(refusal("g.edges.zst", bomb), testing::HasSubstr("compression bomb"));
}

TEST(SavedFiles, TheSequencesOfAGfaNeedNoMemory) {
  std::string text;
  for (int segment = 0; segment < 30; ++segment)
    text += "S\t" + std::to_string(segment) + "\t" + std::string(99'990 + segment, 'A') + "\r\n";
  text += "L\t0\t+\t1\t+\t0M\nP\tp\t" + std::string(1'000'000, '0');
  io::ReadOptions options;
  options.source.max_memory = 1'000'000;
  const ScratchFolder folder;
  for (const auto& [name, bytes] : {std::pair{"g.gfa", text}, {"g.gfa.gz", gzipped(text)}}) {
    std::ofstream(folder / name) << bytes;
    const host::Document document = io::read_graph(folder / name, options);
    EXPECT_EQ(edges_of(document), "0>1");
    EXPECT_EQ(value_of(document.vertex_attributes, "length", 29), "100019");
  }
}

class PositionFiles : public testing::Test {
 protected:
  host::Positions read(const std::string& bytes, io::UnknownIds unknown = io::UnknownIds::skip) {
    return io::read_positions(io::make_source("p.csv", bytes), parse("g.edges", "a =b\n=b c\n"), unknown, notices)
        .positions;
  }
  std::vector<std::string> notices;
};

TEST_F(PositionFiles, AreKeyedByIdInAnySpelling) {
  for (const char* bytes : {"id,x,y\n=b,1.5,-2\n", "=b 1.5 -2", "Title\nY;Label;ID;X\r\n-2;z;'=b;1,5\r\n",
                            "id,x,y\nstranger,0,0\n=b,1.5,-2\nc,,\n"}) {
    const host::Positions positions = read(bytes);
    EXPECT_EQ(positions[1], (host::Vec2d{1.5, -2})) << bytes;
    EXPECT_FALSE(host::is_known(positions[0]) || host::is_known(positions[2]));
  }
  EXPECT_THAT(notices, testing::Contains(testing::HasSubstr("p.csv:2: the graph has no vertex 'stranger'")));
}

TEST_F(PositionFiles, AreRefusedWithTheLineAndTheCause) {
  for (const auto& fault : {std::pair{"id,x,y\na,1,nan\n", "p.csv:2: the coordinate 'nan'"},
                            {"id,x,y\na,1\n", "p.csv:2: the coordinate ''"},
                            {"a,1,2\na,1,3\n", "p.csv:2: a second"},
                            {"a,1,5,2,5\n", "p.csv:1: 5 fields"},
                            {"id,x,y\nz,1,1\n", "p.csv:2: the graph has no vertex 'z'"}}) {
    EXPECT_THAT([&] { read(fault.first, io::UnknownIds::refuse); },
                testing::ThrowsMessage<Error>(testing::HasSubstr(fault.second)));
  }
}

}  // namespace
}  // namespace isogon::test

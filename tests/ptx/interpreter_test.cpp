// The interpreter by itself. Expected values come from the PTX ISA's definitions, worked out with Python's integers and
// NumPy's floats.
#include <gmock/gmock.h>

#include <cstring>
#include <numeric>

#include "tests/ptx/memory.h"

namespace isogon::ptx {
namespace {

using testing::ElementsAreArray;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// Runs `body` in one block, and returns each thread's %x0.
std::vector<std::uint64_t> run(const std::string& body, unsigned threads = 1) {
  const Module module = parse(R"(.entry k(.param .u64 out) {
    .reg .b64 %x<9>;  .reg .b64 %place;  .reg .b64 %out;  .shared .align 4 .b8 common[256];
    ld.param.u64 %out, [out];  mad.lo.u64 %place, %tid.x, 8, %out;
    )" + body + R"(
    st.global.u64 [%place], %x0;
  })");
  Memory memory;
  std::vector<std::uint64_t> results(threads);
  const std::size_t bytes = threads * sizeof results[0];
  std::uint64_t out = memory.allocate(bytes);
  void* argument = &out;
  launch(module.at("k"), 1, threads, &argument, memory);
  std::memcpy(results.data(), memory.find(out, bytes), bytes);
  return results;
}

struct Case {
  std::string opcode;
  std::string operands;
  std::uint64_t expected;
};

TEST(Interpreter, ComputesResultsOf32Bits) {
  const std::vector<Case> cases{
      {"add.s32", "2147483647, 1", 0x80000000},
      {"mul.lo.s32", "-70000, 70001", 0xdbeedd90},
      {"mul.hi.u32", "4000000000, 3000000000", 0xa688906b},
      {"div.s32", "-7, 2", 0xfffffffd},
      {"rem.s32", "-7, 2", 0xffffffff},
      {"div.u32", "-7, 2", 0x7ffffffc},
      {"min.s32", "-1, 1", 0xffffffff},
      {"min.u32", "-1, 1", 0x1},
      {"abs.s32", "-9", 0x9},
      {"shr.s32", "-256, 40", 0xffffffff},
      {"shr.u32", "-256, 4", 0xffffff0},
      {"shl.b32", "1, 32", 0x0},
      {"popc.b32", "0xf0f1", 0x9},
      {"clz.b64", "255", 0x38},
      {"brev.b32", "6", 0x60000000},
      {"bfe.u32", "0xabcdef, 4, 12", 0xcde},
      {"selp.b32", "3, 4, 0", 0x4},
      {"cvt.s32.s8", "200", 0xffffffc8},
      {"mul.wide.u16", "65535, 65535", 0xfffe0001},
      {"add.rn.f32", "0f3DCCCCCD, 0f3E4CCCCD", 0x3e99999a},
      {"mul.rn.f32", "0f0DA24260, 0f2EDBE6FF", 0x116c2},
      {"div.rn.f32", "0f3F800000, 0f40400000", 0x3eaaaaab},
      {"rcp.rn.f32", "0f40E00000", 0x3e124925},
      {"sqrt.rn.f32", "0f40000000", 0x3fb504f3},
      {"sqrt.rn.f32", "0fBF800000", 0x7fffffff},
      {"min.f32", "0f7FC00000, 0f40000000", 0x40000000},
      {"max.f32", "0f40000000, 0f7FC00000", 0x40000000},
      {"min.f32", "0f00000000, 0f80000000", 0x80000000},
      {"max.f32", "0f80000000, 0f00000000", 0x0},
      {"setp.ne.f32", "0f7FC00000, 0f3F800000", 0x0},
      {"setp.geu.f32", "0f7FC00000, 0f3F800000", 0x1},
      {"setp.ltu.f32", "0f40000000, 0f3F800000", 0x0},
      {"setp.lt.s16", "65535, 0", 0x1},
      {"cvt.rzi.s32.f32", "0fC039999A", 0xfffffffe},
      {"cvt.rzi.s32.f32", "0f60AD78EC", 0x7fffffff},
      {"cvt.rzi.u32.f64", "0dC014000000000000", 0x0},
      {"cvt.rzi.s32.f32", "0f7FC00000", 0x0},
      {"cvt.rn.f32.s32", "16777219", 0x4b800002},
      {"cvt.rn.f32.f64", "0d3FB999999999999A", 0x3dcccccd},
  };
  for (const auto& [opcode, operands, expected] : cases)
    EXPECT_EQ(run((opcode + " %x0, ").append(operands) + ";")[0] & 0xffffffffU, expected) << opcode << " " << operands;
}

TEST(Interpreter, ComputesResultsOf64Bits) {
  const std::vector<Case> cases{
      {"mul.lo.s64", "0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9", 0xd67411c46c86742d},
      {"mul.hi.u64", "0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9", 0x7641f3080ff92329},
      {"mul.hi.s64", "0x9e3779b97f4a7c15, 1000", 0xfffffffffffffe82},
      {"rem.u64", "0x9e3779b97f4a7c15, 1000003", 0x54a12},
      {"mul.wide.s32", "-2, 2147483647", 0xffffffff00000002},
      {"mad.lo.s64", "-3, 5, 4", 0xfffffffffffffff5},
      {"shr.s64", "0x9e3779b97f4a7c15, 60", 0xfffffffffffffff9},
      {"bfi.b64", "0xabc, -1, 32, 8", 0xffffffbcffffffff},
      {"mov.b64", "{1, 2}", 0x200000001},
      {"cvt.u64.u32", "-1", 0xffffffff},
      {"sub.rn.f64", "0d3FD3333333333333, 0d3FB999999999999A", 0x3fc9999999999999},
      {"sqrt.rn.f64", "0d4008000000000000", 0x3ffbb67ae8584caa},
      {"abs.f64", "0dBFF8000000000000", 0x3ff8000000000000},
      {"cvt.f64.f32", "0f3DCCCCCD", 0x3fb99999a0000000},
      {"cvt.rni.f64.f64", "0d4004000000000000", 0x4000000000000000},
      {"cvt.rn.f64.u64", "-1", 0x43f0000000000000},
  };
  for (const auto& [opcode, operands, expected] : cases)
    EXPECT_EQ(run((opcode + " %x0, ").append(operands) + ";")[0], expected) << opcode << " " << operands;
}

TEST(Interpreter, FollowsGuardsBranchesAndInnerScopes) {
  EXPECT_EQ(run(R"(mov.u32 %x0, 0;  mov.u32 %x1, 1;
    again: add.u32 %x0, %x0, %x1;  add.u32 %x1, %x1, 1;  setp.gt.u32 %x2, %x1, 100;  @!%x2 bra again;
    { .reg .b32 %x0;  mov.u32 %x0, 7; })")[0],
            5050U);
}

TEST(Interpreter, ExtendsANarrowLoadByItsSign) {
  EXPECT_EQ(run("st.shared.u8 [common+3], 254;  ld.shared.s8 %x0, [common+3];")[0], -std::uint64_t{2});
  EXPECT_EQ(run("st.shared.v2.u16 [common], {1, 65534};  ld.shared.u32 %x0, [common];")[0], 0xfffe0001U);
}

TEST(Interpreter, ShufflesWithinSegmentsOfAWarp) {
  std::vector<std::uint64_t> up(32);
  std::vector<std::uint64_t> down(32);
  std::vector<std::uint64_t> butterfly(32);
  std::vector<std::uint64_t> third(32);
  for (unsigned lane = 0; lane < 32; ++lane) {
    up[lane] = lane % 8 < 2 ? lane : lane - 2;
    down[lane] = lane % 8 > 5 ? lane : lane + 2;
    butterfly[lane] = lane ^ 5U;
    third[lane] = lane / 8 * 8 + 3;
  }
  // These are the operands that nvcc gives to a width of 8.
  EXPECT_THAT(run("shfl.sync.up.b32 %x0, %laneid, 2, 0x1800, -1;", 32), ElementsAreArray(up));
  EXPECT_THAT(run("shfl.sync.down.b32 %x0, %laneid, 2, 0x181f, -1;", 32), ElementsAreArray(down));
  EXPECT_THAT(run("shfl.sync.bfly.b32 %x0, %laneid, 5, 0x181f, -1;", 32), ElementsAreArray(butterfly));
  EXPECT_THAT(run("shfl.sync.idx.b32 %x0, %laneid, 11, 0x181f, -1;", 32), ElementsAreArray(third));
}

TEST(Interpreter, VotesInAWarpAndInABlock) {
  const std::string low = "setp.lt.u32 %x1, %tid.x, 5;";
  EXPECT_EQ(run(low + "vote.sync.ballot.b32 %x0, %x1, -1;", 64)[31], 31U);
  EXPECT_EQ(run(low + "vote.sync.any.pred %x0, %x1, -1;", 64)[32], 0U);
  EXPECT_EQ(run(low + "vote.sync.all.pred %x0, %x1, -1;", 5)[0], 1U);
  EXPECT_EQ(run(low + "bar.red.or.pred %x0, 0, %x1;", 64)[63], 1U);
}

TEST(Interpreter, AddsAndKeepsTheGreaterAtomically) {
  const auto after = [](const std::string& update) {
    return run("st.shared.u64 [common], 5;  bar.sync 0;" + update + "bar.sync 0;  ld.shared.u64 %x0, [common];", 64)[0];
  };
  EXPECT_EQ(after("atom.shared.add.u32 %x1, [common], %tid.x;"), 5U + 63 * 64 / 2);
  EXPECT_EQ(after("atom.shared.cas.b32 %x1, [common], 5, 9;"), 9U);
  EXPECT_EQ(after("atom.shared.cas.b32 %x1, [common], 4, 9;"), 5U);
  EXPECT_EQ(after("atom.shared.max.u64 %x1, [common], %tid.x;"), 63U);
  EXPECT_EQ(after("atom.shared.max.u64 %x1, [common], -1;"), ~std::uint64_t{0});
  EXPECT_EQ(run("st.shared.u64 [common], 5;  atom.shared.max.u64 %x0, [common], 9;")[0], 5U);
}

TEST(Interpreter, AMissingBarrierShows) {
  const std::string write = "mad.lo.u32 %x1, %tid.x, 4, common;  st.shared.u32 [%x1], %tid.x;";
  const std::string read = "xor.b32 %x1, %x1, 4;  ld.shared.u32 %x0, [%x1];  xor.b32 %x0, %x0, 1;";
  std::vector<std::uint64_t> own(64);
  std::iota(own.begin(), own.end(), 0);
  EXPECT_EQ(run(write + "bar.sync 0;" + read, 64), own);
  EXPECT_EQ(run(write + "bar.warp.sync -1;" + read, 64), own);
  EXPECT_NE(run(write + read, 64), own);
}

TEST(Interpreter, WhatItDoesNotKnowIsAnError) {
  for (const char* body : {"sin.approx.f32 %x0, %x1;", "add.rn.ftz.f32 %x0, %x1, %x1;", "mov.u32 %x0, %clock;",
                           "add.s32 %x0, %x1;", "bra nowhere;"})
    EXPECT_THROW(run(body), Unsupported) << body;
  EXPECT_THAT([] { run("fma.rn.f32 %x0, %x1, %x1, %x1;"); },
              ThrowsMessage<Unsupported>(HasSubstr("line 4: unknown instruction fma.rn.f32")));
}

TEST(Interpreter, WhatAGpuWouldNotSurviveIsAFault) {
  for (const char* body : {"ld.global.u32 %x0, [%out+16];", "ld.global.u32 %x0, [%out+-4];",
                           "ld.global.u32 %x0, [%out+2];", "st.shared.u32 [common+256], 0;", "bar.warp.sync 1;",
                           "trap;", "setp.eq.u32 %x1, %tid.x, 0;  @%x1 bar.warp.sync 3;  bar.sync 0;"})
    EXPECT_THROW(run(body, 2), Fault) << body;
}

}  // namespace
}  // namespace isogon::ptx

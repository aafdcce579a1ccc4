// Instructions that compute a value, as the PTX ISA defines them.
#include <algorithm>
#include <limits>

#include "tests/ptx/operations.h"

namespace isogon::ptx {
namespace {

using std::int16_t, std::int32_t, std::int64_t, std::uint16_t, std::uint32_t, std::uint64_t;
__extension__ using Int128 = __int128;
__extension__ using Unsigned128 = unsigned __int128;

template <class T>
constexpr uint32_t kBits = 8 * sizeof(T);

template <class T>
std::string suffix() {
  return (std::is_floating_point_v<T> ? ".f" : (std::is_signed_v<T> ? ".s" : ".u")) + std::to_string(kBits<T>);
}

template <class T>
void add_comparisons(Operations& table) {
  const std::string type = suffix<T>();
  table["setp.eq" + type] = computing([](T a, T b) { return a == b; });
  table["setp.ne" + type] = computing([](T a, T b) { return a < b || a > b; });
  table["setp.lt" + type] = computing([](T a, T b) { return a < b; });
  table["setp.le" + type] = computing([](T a, T b) { return a <= b; });
  table["setp.gt" + type] = computing([](T a, T b) { return a > b; });
  table["setp.ge" + type] = computing([](T a, T b) { return a >= b; });
  if constexpr (std::is_floating_point_v<T>) {
    // These also hold if either is NaN.
    table["setp.equ" + type] = computing([](T a, T b) { return !(a < b || a > b); });
    table["setp.neu" + type] = computing([](T a, T b) { return a != b; });
    table["setp.ltu" + type] = computing([](T a, T b) { return !(a >= b); });
    table["setp.leu" + type] = computing([](T a, T b) { return !(a > b); });
    table["setp.gtu" + type] = computing([](T a, T b) { return !(a <= b); });
    table["setp.geu" + type] = computing([](T a, T b) { return !(a < b); });
  }
}

/// Sums and products are taken without a sign, where they wrap as on a GPU.
template <class T>
void add_integers(Operations& table) {
  using Wide = std::conditional_t<std::is_signed_v<T>, Int128, Unsigned128>;
  const std::string type = suffix<T>();
  table["add" + type] = computing([](uint64_t a, uint64_t b) { return static_cast<T>(a + b); });
  table["sub" + type] = computing([](uint64_t a, uint64_t b) { return static_cast<T>(a - b); });
  table["neg" + type] = computing([](uint64_t a) { return static_cast<T>(-a); });
  table["mul.lo" + type] = computing([](uint64_t a, uint64_t b) { return static_cast<T>(a * b); });
  table["mad.lo" + type] = computing([](uint64_t a, uint64_t b, uint64_t c) { return static_cast<T>(a * b + c); });
  table["mul.hi" + type] = computing([](T a, T b) { return static_cast<T>(Wide{a} * b >> kBits<T>); });
  table["mul.wide" + type] = computing([](T a, T b) { return static_cast<uint64_t>(Wide{a} * b); });
  table["div" + type] = computing([](T a, T b) { return static_cast<T>(b == 0 ? ~Wide{0} : Wide{a} / b); });
  table["rem" + type] = computing([](T a, T b) { return static_cast<T>(b == 0 ? ~Wide{0} : Wide{a} % b); });
  table["min" + type] = computing([](T a, T b) { return std::min(a, b); });
  table["max" + type] = computing([](T a, T b) { return std::max(a, b); });
  table["shr" + type] = computing([](T a, uint32_t by) { return static_cast<T>(Wide{a} >> std::min(by, kBits<T>)); });
  if constexpr (std::is_signed_v<T>)
    table["abs" + type] = computing([](T a) { return static_cast<T>(a < 0 ? -Wide{a} : Wide{a}); });
  add_comparisons<T>(table);
}

template <class T>
T low_bits(uint32_t count) {
  return count >= kBits<T> ? static_cast<T>(~T{0}) : static_cast<T>((uint64_t{1} << count) - 1);
}

template <class T>
T shifted_left(T value, uint32_t by) {
  return by >= kBits<T> ? 0 : static_cast<T>(uint64_t{value} << by);
}

template <class T>
void add_bits(Operations& table) {
  const std::string size = std::to_string(kBits<T>);
  const std::string type = ".b" + size;
  for (const std::string& kind : {type, ".u" + size, ".s" + size, ".f" + size}) {
    table["mov" + kind] = computing([](T a) { return a; });
    table["selp" + kind] = computing([](T a, T b, bool first) { return first ? a : b; });
  }
  table["and" + type] = computing([](T a, T b) { return static_cast<T>(a & b); });
  table["or" + type] = computing([](T a, T b) { return static_cast<T>(a | b); });
  table["xor" + type] = computing([](T a, T b) { return static_cast<T>(a ^ b); });
  table["not" + type] = computing([](T a) { return static_cast<T>(~a); });
  table["shl" + type] = computing([](T a, uint32_t by) { return shifted_left(a, by); });
  table["popc" + type] = computing([](T a) { return std::popcount(a); });
  table["clz" + type] = computing([](T a) { return std::countl_zero(a); });
  table["brev" + type] = computing([](T a) {
    uint64_t reversed = 0;
    for (uint32_t bit = 0; bit < kBits<T>; ++bit) reversed = 2 * reversed + (uint64_t{a} >> bit) % 2;
    return reversed;
  });
  table["bfe.u" + size] = computing([](T a, std::uint8_t first, std::uint8_t count) {
    return static_cast<T>(first >= kBits<T> ? 0 : (a >> first) & low_bits<T>(count));
  });
  table["bfi" + type] = computing([](T field, T into, std::uint8_t first, std::uint8_t count) {
    const T mask = shifted_left(low_bits<T>(count), first);
    return static_cast<T>((into & ~mask) | (shifted_left(field, first) & mask));
  });
  for (const std::string name : {"shr", "setp.eq", "setp.ne"}) table[name + type] = table.at(name + suffix<T>());
}

template <class T>
void add_floats(Operations& table) {
  const std::string type = suffix<T>();
  // Without .rn the driver would be free to fuse a product and a sum, so those forms are left unknown.
  table["add.rn" + type] = computing([](T a, T b) { return a + b; });
  table["sub.rn" + type] = computing([](T a, T b) { return a - b; });
  table["mul.rn" + type] = computing([](T a, T b) { return a * b; });
  table["div.rn" + type] = computing([](T a, T b) { return a / b; });
  table["rcp.rn" + type] = computing([](T a) { return 1 / a; });
  table["sqrt.rn" + type] = computing([](T a) { return std::sqrt(a); });
  table["abs" + type] = computing([](T a) { return std::abs(a); });
  table["neg" + type] = computing([](T a) { return -a; });
  // NaN is passed over, and -0 is less than +0.
  table["min" + type] =
      computing([](T a, T b) { return std::isnan(b) || a < b || (a == b && std::signbit(a)) ? a : b; });
  table["max" + type] =
      computing([](T a, T b) { return std::isnan(b) || a > b || (a == b && std::signbit(b)) ? a : b; });
  table["cvt.rni" + type + type] = computing([](T a) { return std::nearbyint(a); });
  add_comparisons<T>(table);
}

/// Toward zero, and to the nearest end of the range from beyond it.
template <class To, class From>
To truncated(From value) {
  using Limits = std::numeric_limits<To>;
  if (std::isnan(value)) return 0;
  if (value >= static_cast<From>(Limits::max())) return Limits::max();
  return value <= static_cast<From>(Limits::min()) ? Limits::min() : static_cast<To>(value);
}

template <class Integer, class... Others>
void add_conversions(Operations& table) {
  const std::string type = suffix<Integer>();
  ((table["cvt" + suffix<Others>() + type] = computing([](Integer a) { return static_cast<Others>(+a); })), ...);
  table["cvt.rn.f32" + type] = computing([](Integer a) { return static_cast<float>(a); });
  table["cvt.rn.f64" + type] = computing([](Integer a) { return static_cast<double>(a); });
  table["cvt.rzi" + type + ".f32"] = computing([](float a) { return truncated<Integer>(a); });
  table["cvt.rzi" + type + ".f64"] = computing([](double a) { return truncated<Integer>(a); });
}

template <class... Integers>
void add_conversions_among(Operations& table) {
  (add_conversions<Integers, Integers...>(table), ...);
}

}  // namespace

void add_arithmetic(Operations& operations) {
  add_integers<int16_t>(operations);
  add_integers<int32_t>(operations);
  add_integers<int64_t>(operations);
  add_integers<uint16_t>(operations);
  add_integers<uint32_t>(operations);
  add_integers<uint64_t>(operations);
  add_bits<uint16_t>(operations);
  add_bits<uint32_t>(operations);
  add_bits<uint64_t>(operations);
  add_floats<float>(operations);
  add_floats<double>(operations);
  add_conversions_among<std::int8_t, int16_t, int32_t, int64_t, std::uint8_t, uint16_t, uint32_t, uint64_t>(operations);
  operations["cvt.f64.f32"] = computing([](float a) { return double{a}; });
  operations["cvt.rn.f32.f64"] = computing([](double a) { return static_cast<float>(a); });
  operations["mov.pred"] = computing([](bool a) { return a; });
  operations["not.pred"] = computing([](bool a) { return !a; });
  operations["and.pred"] = computing([](bool a, bool b) { return a && b; });
  operations["or.pred"] = computing([](bool a, bool b) { return a || b; });
  operations["xor.pred"] = computing([](bool a, bool b) { return a != b; });
  // The parser's names for a mov.b64 from two halves, and to them.
  operations["join.b64"] = computing([](uint32_t low, uint32_t high) { return uint64_t{high} << 32U | low; });
  operations["split.b64"] = {[](Thread& thread, const Instruction& instruction) {
                               const uint64_t whole = thread.read(instruction.operands[2]);
                               thread.registers[instruction.operands[0].slot] = static_cast<uint32_t>(whole);
                               thread.registers[instruction.operands[1].slot] = whole >> 32U;
                             },
                             3};
}

}  // namespace isogon::ptx

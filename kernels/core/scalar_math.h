// The operations of a lane, for plain scalars. kernels/cpu/lanes.h has the same ones for vectors.
//
// Kernels use only correctly rounded operations and no fused multiply-add, so every back end gives the same bits.
#pragma once

#include <cmath>
#include <cstring>
#include <numbers>

#include "kernels/core/portability.h"

namespace isogon::kernels {

inline constexpr float kHuge = 1e30F;
inline constexpr float kTiny = 1e-30F;

template <class T>
ISOGON_HD T select(bool condition, T yes, T no) {
  return condition ? yes : no;
}
template <class T>
ISOGON_HD T min(T a, T b) {
  return a < b ? a : b;
}
template <class T>
ISOGON_HD T max(T a, T b) {
  return a > b ? a : b;
}

ISOGON_HD float abs(float x) { return ::fabsf(x); }
ISOGON_HD double abs(double x) { return ::fabs(x); }
ISOGON_HD float sqrt(float x) { return ::sqrtf(x); }
ISOGON_HD double sqrt(double x) { return ::sqrt(x); }

template <class T>
ISOGON_HD T square(const T& x) {
  return x * x;
}

/// Conversions by value, reading the bits as a signed integer.
ISOGON_HD float to_real(std::uint32_t bits) { return static_cast<float>(static_cast<std::int32_t>(bits)); }
ISOGON_HD std::uint32_t to_bits(float x) { return static_cast<std::uint32_t>(static_cast<std::int32_t>(x)); }

ISOGON_HD std::uint32_t as_bits(float x) {
  std::uint32_t bits = 0;
  memcpy(&bits, &x, sizeof bits);
  return bits;
}

ISOGON_HD float as_real(std::uint32_t bits) {
  float x = 0;
  memcpy(&x, &bits, sizeof x);
  return x;
}

ISOGON_HD int lowest_bit(std::uint64_t bits) {
#ifdef __CUDA_ARCH__
  return __ffsll(static_cast<long long>(bits)) - 1;
#else
  return __builtin_ctzll(bits);
#endif
}

ISOGON_HD int count_bits(std::uint32_t bits) {
#ifdef __CUDA_ARCH__
  return __popc(bits);
#else
  return __builtin_popcount(bits);
#endif
}

/// x^exponent within about 10%, continuous and monotone: a float's bits are a piecewise linear logarithm.
template <class Real>
ISOGON_HD Real rough_power(const Real& x, float exponent) {
  constexpr float kBitsOfOne = 1065353216.0F;
  return as_real(to_bits(to_real(as_bits(x)) * exponent + kBitsOfOne * (1 - exponent)));
}

/// The natural logarithm of a positive normal number, to single precision.
ISOGON_HD float logarithm(float x) {
  const std::uint32_t bits = as_bits(x);
  const float mantissa = as_real((bits & 0x007fffffU) | 0x3f800000U);
  const float z = (mantissa - 1) / (mantissa + 1);
  float series = 0;
  for (int odd = 13; odd > 0; odd -= 2) series = series * z * z + 1 / static_cast<float>(odd);
  return (to_real(bits >> 23U) - 127) * std::numbers::ln2_v<float> + 2 * z * series;
}

}  // namespace isogon::kernels

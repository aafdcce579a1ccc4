// Lanes as CPU vectors. This header is built once for each instruction set, in the namespace ISOGON_ISA, with
// ISOGON_VECTOR_WIDTH floats to a register. The number of lanes is the kernel's, so results are the same in each.
#pragma once

#include <type_traits>
#include <utility>

#ifdef __SSE2__
#include <immintrin.h>
#endif

#include "kernels/core/vec2.h"

namespace isogon::kernels::ISOGON_ISA {

inline constexpr int kWidth = ISOGON_VECTOR_WIDTH;

template <class T>
struct Register {
  using Type __attribute__((vector_size(kWidth * sizeof(T)))) = T;
};
using RealRegister = Register<float>::Type;
using SignedRegister = Register<std::int32_t>::Type;
using BitsRegister = Register<std::uint32_t>::Type;

// AVX-512 keeps the result of a comparison as a bit a lane, and the others as a whole lane of ones.
#if ISOGON_VECTOR_WIDTH == 16
using MaskRegister = __mmask16;
#define ISOGON_COMPARE(a, sign, b, real_code, bits_code) compare<real_code, bits_code>(a, b)
template <int RealCode, int BitsCode>
ISOGON_HD MaskRegister compare(RealRegister a, RealRegister b) {
  return _mm512_cmp_ps_mask(a, b, RealCode);
}
template <int RealCode, int BitsCode>
ISOGON_HD MaskRegister compare(BitsRegister a, BitsRegister b) {
  return _mm512_cmp_epu32_mask(reinterpret_cast<__m512i>(a), reinterpret_cast<__m512i>(b), BitsCode);
}
template <class Part>
ISOGON_HD Part blend(MaskRegister mask, Part yes, Part no) {
  return reinterpret_cast<Part>(_mm512_mask_mov_ps(reinterpret_cast<__m512>(no), mask, reinterpret_cast<__m512>(yes)));
}
#else
using MaskRegister = SignedRegister;
#define ISOGON_COMPARE(a, sign, b, real_code, bits_code) ((a)sign(b))
template <class Part>
ISOGON_HD Part blend(MaskRegister mask, Part yes, Part no) {
  return mask < 0 ? yes : no;
}
#endif

// Each operation is the same line applied to every register of a pack.
#define ISOGON_EACH(Result, ...)                                                     \
  Result result;                                                                     \
  ISOGON_UNROLL for (int i = 0; i < N / kWidth; ++i) result.part[i] = (__VA_ARGS__); \
  return result

template <int N>
struct Masks {
  MaskRegister part[N / kWidth];

  friend ISOGON_HD Masks operator&(const Masks& a, const Masks& b) { ISOGON_EACH(Masks, a.part[i] & b.part[i]); }
  friend ISOGON_HD Masks operator|(const Masks& a, const Masks& b) { ISOGON_EACH(Masks, a.part[i] | b.part[i]); }
  friend ISOGON_HD Masks operator^(const Masks& a, const Masks& b) { ISOGON_EACH(Masks, a.part[i] ^ b.part[i]); }
  friend ISOGON_HD Masks operator!(const Masks& a) { ISOGON_EACH(Masks, ~a.part[i]); }
};

template <class T, int N>
struct Pack {
  using Mask = Masks<N>;
  using Part = typename Register<T>::Type;
  Part part[N / kWidth];

  Pack() = default;
  ISOGON_HD Pack(T value) {  // NOLINT(misc-explicit-constructor): a scalar stands for itself in every lane.
    ISOGON_UNROLL for (Part& each : part) each = value - Part{};
  }
  ISOGON_HD T operator[](int lane) const { return part[lane / kWidth][lane % kWidth]; }

  friend ISOGON_HD Pack operator+(const Pack& a, const Pack& b) { ISOGON_EACH(Pack, a.part[i] + b.part[i]); }
  friend ISOGON_HD Pack operator-(const Pack& a, const Pack& b) { ISOGON_EACH(Pack, a.part[i] - b.part[i]); }
  friend ISOGON_HD Pack operator*(const Pack& a, const Pack& b) { ISOGON_EACH(Pack, a.part[i] * b.part[i]); }
  friend ISOGON_HD Pack operator/(const Pack& a, const Pack& b) { ISOGON_EACH(Pack, a.part[i] / b.part[i]); }
  friend ISOGON_HD Pack operator&(const Pack& a, const Pack& b) { ISOGON_EACH(Pack, a.part[i] & b.part[i]); }
  friend ISOGON_HD Pack operator|(const Pack& a, const Pack& b) { ISOGON_EACH(Pack, a.part[i] | b.part[i]); }
  friend ISOGON_HD Pack operator^(const Pack& a, const Pack& b) { ISOGON_EACH(Pack, a.part[i] ^ b.part[i]); }
  friend ISOGON_HD Pack operator<<(const Pack& a, unsigned by) { ISOGON_EACH(Pack, a.part[i] << by); }
  friend ISOGON_HD Pack operator>>(const Pack& a, unsigned by) { ISOGON_EACH(Pack, a.part[i] >> by); }
  friend ISOGON_HD Pack operator-(const Pack& a) { ISOGON_EACH(Pack, -a.part[i]); }
  friend ISOGON_HD Mask operator<(const Pack& a, const Pack& b) {
    ISOGON_EACH(Mask, ISOGON_COMPARE(a.part[i], <, b.part[i], _CMP_LT_OQ, _MM_CMPINT_LT));
  }
  friend ISOGON_HD Mask operator<=(const Pack& a, const Pack& b) {
    ISOGON_EACH(Mask, ISOGON_COMPARE(a.part[i], <=, b.part[i], _CMP_LE_OQ, _MM_CMPINT_LE));
  }
  friend ISOGON_HD Mask operator==(const Pack& a, const Pack& b) {
    ISOGON_EACH(Mask, ISOGON_COMPARE(a.part[i], ==, b.part[i], _CMP_EQ_OQ, _MM_CMPINT_EQ));
  }
  friend ISOGON_HD Mask operator>(const Pack& a, const Pack& b) { return b < a; }
  friend ISOGON_HD Mask operator>=(const Pack& a, const Pack& b) { return b <= a; }
  friend ISOGON_HD Pack min(const Pack& a, const Pack& b) { ISOGON_EACH(Pack, lesser(a.part[i], b.part[i])); }
  friend ISOGON_HD Pack max(const Pack& a, const Pack& b) { ISOGON_EACH(Pack, greater(a.part[i], b.part[i])); }
  friend ISOGON_HD Pack select(const Mask& mask, const Pack& yes, const Pack& no) {
    ISOGON_EACH(Pack, blend(mask.part[i], yes.part[i], no.part[i]));
  }

  // GCC turns the plain form into a compare and a blend, which takes twice as long.
  static ISOGON_HD Part lesser(Part a, Part b) {
#if ISOGON_VECTOR_WIDTH == 16
    if constexpr (std::is_same_v<T, float>) return _mm512_maskz_min_ps(0xffff, a, b);
#elif ISOGON_VECTOR_WIDTH == 8
    if constexpr (std::is_same_v<T, float>) return _mm256_min_ps(a, b);
#endif
    return a < b ? a : b;
  }
  static ISOGON_HD Part greater(Part a, Part b) {
#if ISOGON_VECTOR_WIDTH == 16
    if constexpr (std::is_same_v<T, float>) return _mm512_maskz_max_ps(0xffff, a, b);
#elif ISOGON_VECTOR_WIDTH == 8
    if constexpr (std::is_same_v<T, float>) return _mm256_max_ps(a, b);
#endif
    return a > b ? a : b;
  }
};

template <int N>
using Reals = Pack<float, N>;
template <int N>
using BitsPack = Pack<std::uint32_t, N>;

ISOGON_HD RealRegister register_sqrt(RealRegister x) {
#if ISOGON_VECTOR_WIDTH == 16
  return _mm512_maskz_sqrt_ps(0xffff, x);
#elif ISOGON_VECTOR_WIDTH == 8
  return _mm256_sqrt_ps(x);
#elif ISOGON_VECTOR_WIDTH == 4 && defined(__SSE2__)
  return _mm_sqrt_ps(x);
#else
  for (int i = 0; i < kWidth; ++i) x[i] = __builtin_sqrtf(x[i]);
  return x;
#endif
}

ISOGON_HD std::uint32_t register_ballot(MaskRegister mask) {
#if ISOGON_VECTOR_WIDTH == 16
  return mask;
#elif ISOGON_VECTOR_WIDTH == 8
  return static_cast<std::uint32_t>(_mm256_movemask_ps(reinterpret_cast<__m256>(mask)));
#elif ISOGON_VECTOR_WIDTH == 4 && defined(__SSE2__)
  return static_cast<std::uint32_t>(_mm_movemask_ps(reinterpret_cast<__m128>(mask)));
#else
  std::uint32_t bits = 0;
  for (int i = 0; i < kWidth; ++i) bits |= static_cast<std::uint32_t>(mask[i] & 1) << i;
  return bits;
#endif
}

ISOGON_HD float register_lowest(RealRegister x) {
#if ISOGON_VECTOR_WIDTH >= 8
#if ISOGON_VECTOR_WIDTH == 16
  const __m256 eight =
      _mm256_min_ps(_mm512_maskz_extractf32x8_ps(0xff, x, 0), _mm512_maskz_extractf32x8_ps(0xff, x, 1));
#else
  const __m256 eight = x;
#endif
  __m128 low = _mm_min_ps(_mm256_castps256_ps128(eight), _mm256_extractf128_ps(eight, 1));
  low = _mm_min_ps(low, _mm_movehl_ps(low, low));
  return _mm_cvtss_f32(_mm_min_ss(low, _mm_movehdup_ps(low)));
#else
  for (int half = kWidth / 2; half > 0; half /= 2)
    for (int i = 0; i < half; ++i) x[i] = x[i] < x[i + half] ? x[i] : x[i + half];
  return x[0];
#endif
}

/// Loads whole points and then parts x from y. The processors' own gather instructions are slower.
template <class Address>
ISOGON_HD void gather_register(const Address& address, RealRegister& x, RealRegister& y) {
#if ISOGON_VECTOR_WIDTH >= 4 && defined(__SSE2__)
  const auto two = [&](int a) {
    return _mm_loadh_pi(_mm_castsi128_ps(_mm_loadu_si64(address(a))), reinterpret_cast<const __m64*>(address(a + 1)));
  };
#endif
#if ISOGON_VECTOR_WIDTH >= 8
  const auto four = [&](int a) { return _mm256_set_m128(two(a + 4), two(a)); };
#endif
#if ISOGON_VECTOR_WIDTH == 16
  const auto eight = [&](int a) { return _mm512_insertf32x8(_mm512_castps256_ps512(four(a)), four(a + 8), 1); };
  const __m512 low = eight(0);
  const __m512 high = eight(2);
  x = _mm512_shuffle_ps(low, high, 0x88);
  y = _mm512_shuffle_ps(low, high, 0xdd);
#elif ISOGON_VECTOR_WIDTH == 8
  x = _mm256_shuffle_ps(four(0), four(2), 0x88);
  y = _mm256_shuffle_ps(four(0), four(2), 0xdd);
#elif ISOGON_VECTOR_WIDTH == 4 && defined(__SSE2__)
  x = _mm_shuffle_ps(two(0), two(2), 0x88);
  y = _mm_shuffle_ps(two(0), two(2), 0xdd);
#else
  for (int i = 0; i < kWidth; ++i) {
    x[i] = address(i)->x;
    y[i] = address(i)->y;
  }
#endif
}

template <int N>
ISOGON_HD Reals<N> sqrt(const Reals<N>& x) {
  ISOGON_EACH(Reals<N>, register_sqrt(x.part[i]));
}
template <int N>
ISOGON_HD BitsPack<N> as_bits(const Reals<N>& x) {
  ISOGON_EACH(BitsPack<N>, reinterpret_cast<BitsRegister>(x.part[i]));
}
template <int N>
ISOGON_HD Reals<N> as_real(const BitsPack<N>& x) {
  ISOGON_EACH(Reals<N>, reinterpret_cast<RealRegister>(x.part[i]));
}
template <int N>
ISOGON_HD Reals<N> abs(const Reals<N>& x) {
  return as_real(as_bits(x) & 0x7fffffffU);
}
template <int N>
ISOGON_HD Reals<N> to_real(const BitsPack<N>& x) {
  ISOGON_EACH(Reals<N>, __builtin_convertvector(reinterpret_cast<SignedRegister>(x.part[i]), RealRegister));
}
template <int N>
ISOGON_HD BitsPack<N> to_bits(const Reals<N>& x) {
  ISOGON_EACH(BitsPack<N>, reinterpret_cast<BitsRegister>(__builtin_convertvector(x.part[i], SignedRegister)));
}

/// What the lanes of a team do together. kernels/cuda/teams.cuh is its counterpart.
template <int N>
struct Lanes {
  using Real = Reals<N>;
  using Bits = BitsPack<N>;

  /// True in one lane, which writes the team's result.
  ISOGON_HD bool leader() const { return true; }
  /// A barrier, which also orders the lanes' reads and writes of memory.
  ISOGON_HD void wait() const {}

  ISOGON_HD Real load(const float* values) const {
    ISOGON_EACH(Real, load_register(values + std::ptrdiff_t{i} * kWidth));
  }

  ISOGON_HD void store(const Real& pack, float* values) const {
    ISOGON_UNROLL for (int i = 0; i < N / kWidth; ++i) {
      const RealRegister part = pack.part[i];
      __builtin_memcpy(values + std::ptrdiff_t{i} * kWidth, &part, sizeof part);
    }
  }

  template <class OfLane>
  ISOGON_HD Real reals(OfLane&& value) const {
    return generate<Real>(value);
  }
  template <class OfLane>
  ISOGON_HD Bits bits(OfLane&& value) const {
    return generate<Bits>(value);
  }

  /// The point that each lane's index names.
  ISOGON_HD Vec2<Real> points(const Vec2f* all, const std::uint32_t* indices) const {
    return points([&](int lane) -> const Vec2f& { return all[indices[lane]]; });
  }
  /// The same, from a function that returns a reference.
  template <class OfLane>
  ISOGON_HD Vec2<Real> points(OfLane&& point) const {
    Vec2<Real> result;
    ISOGON_UNROLL for (int i = 0; i < N / kWidth; ++i)
        gather_register([&](int lane) { return &point(i * kWidth + lane); }, result.x.part[i], result.y.part[i]);
    return result;
  }

  /// A value for each lane that is not worked on as a vector, such as an index. A lane reads only its own.
  template <class T>
  struct Own {
    T values[N];
    ISOGON_HD const T& operator[](int lane) const { return values[lane]; }
  };
  template <class OfLane>
  ISOGON_HD auto own(OfLane&& value) const {
    Own<decltype(value(0))> result;
    ISOGON_UNROLL for (int lane = 0; lane < N; ++lane) result.values[lane] = value(lane);
    return result;
  }

  template <class Use>
  ISOGON_HD void for_each(const Real& a, const Real& b, const Real& c, Use&& use) const {
    // Indexing the packs themselves would keep them in memory all through the loops that made them.
    float values[3][N];
    store(a, values[0]);
    store(b, values[1]);
    store(c, values[2]);
    for (int lane = 0; lane < N; ++lane) use(lane, values[0][lane], values[1][lane], values[2][lane]);
  }

  template <class Use>
  ISOGON_HD void for_each(const Bits& bits, Use&& use) const {
    for (int lane = 0; lane < N; ++lane) use(lane, bits[lane]);
  }

  ISOGON_HD std::uint32_t ballot(const typename Real::Mask& mask) const {
    std::uint32_t votes = 0;
    ISOGON_UNROLL for (int i = 0; i < N / kWidth; ++i) votes |= register_ballot(mask.part[i]) << (i * kWidth);
    return votes;
  }

  ISOGON_HD float pick(const Real& values, int lane) const { return values[lane]; }

  ISOGON_HD float lowest(const Real& values) const {
    RealRegister low = values.part[0];
    ISOGON_UNROLL for (int i = 1; i < N / kWidth; ++i) low = Real::lesser(low, values.part[i]);
    return register_lowest(low);
  }

 private:
  static ISOGON_HD RealRegister load_register(const float* values) {
    RealRegister loaded;
    __builtin_memcpy(&loaded, values, sizeof loaded);
    return loaded;
  }

  template <class Result, class OfLane>
  static ISOGON_HD Result generate(OfLane& value) {
    ISOGON_EACH(Result,
                generate_register<typename Result::Part>(value, i * kWidth, std::make_index_sequence<kWidth>()));
  }
  template <class Part, class OfLane, std::size_t... Offsets>
  static ISOGON_HD Part generate_register(OfLane& value, int first, std::index_sequence<Offsets...> /*offsets*/) {
    return Part{value(first + static_cast<int>(Offsets))...};
  }
};

#undef ISOGON_COMPARE
#undef ISOGON_EACH

}  // namespace isogon::kernels::ISOGON_ISA

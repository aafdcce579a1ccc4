// The portable build links the C++ library of Debian 12 statically, and that refers to two symbols which are newer than
// the glibc of Debian 11.
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

extern "C" {

/// 0 says that the process may have several threads, which is always safe to assume.
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
__attribute__((visibility("hidden"))) char __libc_single_threaded = 0;

std::uint32_t arc4random() noexcept {
  std::uint32_t bits = 0;
  if (getentropy(&bits, sizeof bits) != 0) std::abort();
  return bits;
}
}

// Preloaded into the command, it fills the disk after FULL_DISK_AFTER bytes have gone to files.
#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdlib>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" ssize_t write(int descriptor, const void* bytes, std::size_t size) {
  static const auto real_write = reinterpret_cast<decltype(&write)>(dlsym(RTLD_NEXT, "write"));
  static const char* const capacity = std::getenv("FULL_DISK_AFTER");
  static std::atomic<long> room = capacity != nullptr ? std::strtol(capacity, nullptr, 10) : 0;
  if (descriptor <= STDERR_FILENO || lseek(descriptor, 0, SEEK_CUR) < 0) return real_write(descriptor, bytes, size);
  const long left = room.fetch_sub(static_cast<long>(size));
  if (left > 0) return real_write(descriptor, bytes, std::min<std::size_t>(size, left));
  errno = ENOSPC;
  return -1;
}

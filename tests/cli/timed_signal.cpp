// Preloaded into the command, it sends a signal at an exact point of a run, so that no test races one against a clock.
// The point is just before or after a file whose name contains SIGNAL_AT_FILE is renamed into place: SIGNAL_AT_MOMENT
// counts both, from 0. With SIGNAL_AWAITED, a file name, the first process waits there for the signal to come instead.
#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

std::atomic<bool> has_come = false;

int setting(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? static_cast<int>(std::strtol(text, nullptr, 10)) : 0;
}

/// The marker appears only once the signal can be noted, and only for the first process.
bool await(int number, const char* marker) {
  struct sigaction noting {};
  struct sigaction own {};
  noting.sa_handler = [](int /*number*/) { has_come = true; };
  sigaction(number, &noting, &own);
  const bool is_first = open(marker, O_CREAT | O_EXCL | O_WRONLY, 0600) >= 0;
  while (is_first && !has_come) usleep(1000);
  sigaction(number, &own, nullptr);
  return is_first;
}

void pass_moment(const char* path) {
  static std::atomic<int> moments = 0;
  const char* wanted = std::getenv("SIGNAL_AT_FILE");
  if (wanted == nullptr || std::strstr(path, wanted) == nullptr || moments++ != setting("SIGNAL_AT_MOMENT")) return;
  const int number = setting("SIGNAL_NUMBER");
  const char* marker = std::getenv("SIGNAL_AWAITED");
  if (marker == nullptr || await(number, marker)) static_cast<void>(std::raise(number));
}

}  // namespace

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int rename(const char* from, const char* to) noexcept {
  static const auto real_rename = reinterpret_cast<decltype(&rename)>(dlsym(RTLD_NEXT, "rename"));
  pass_moment(to);
  const int result = real_rename(from, to);
  pass_moment(to);
  return result;
}

#include "host/cli/console.h"

#include <unistd.h>

#include "io/write/output_file.h"

namespace isogon::cli {

void say(std::string_view kind, std::string_view message) {
  io::write_all(STDERR_FILENO,
                "isogon: " + std::string(kind) + (kind.empty() ? "" : ": ") + std::string(message) + "\n");
}

void say(const host::Message& message, bool quiet) {
  if (message.is_warning || !quiet) say(message.is_warning ? "warning" : "notice", message.text);
}

void say_notices(const host::Document& document, bool quiet) {
  if (quiet && !document.was_guessed_at) return;
  for (const std::string& notice : document.notices) say("notice", notice);
}

void print_result(std::string_view text) {
  io::OutputFile out("-");
  out.write(text);
  out.commit();
}

ProgressBar::ProgressBar(bool wanted) : enabled_(wanted && isatty(STDERR_FILENO) != 0) {}

void ProgressBar::show(std::string_view stage, double fraction) {
  if (!enabled_ || clock_.seconds() < next_update_) return;
  next_update_ = clock_.seconds() + 0.1;
  constexpr int kWidth = 30;
  const std::string filled(static_cast<std::size_t>(fraction * kWidth), '#');
  visible_ = io::write_all(STDERR_FILENO, fmt::format("\r[{:-<{}}] {:3.0f}% {}, {:.1f} s\x1b[K", filled, kWidth,
                                                      100 * fraction, stage, clock_.seconds()));
}

void ProgressBar::clear() {
  if (visible_) io::write_all(STDERR_FILENO, "\r\x1b[K");
  visible_ = false;
}

}  // namespace isogon::cli

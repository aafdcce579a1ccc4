// All that the command says. Results go to standard output, and everything else to standard error.
#pragma once

#include <chrono>
#include <stdexcept>
#include <string>

#include "host/graph/document.h"

namespace isogon::cli {

/// The command was called wrongly: exit status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Ends the command with a status, when all has been said.
struct Exit {
  int status;
};

/// "isogon: kind: message", or without the kind if it is empty.
void say(std::string_view kind, std::string_view message);
/// Even a quiet run says them if one is of a guess.
void say_notices(const host::Document& document, bool quiet = false);

/// Throws if standard output cannot be written.
void print_result(std::string_view text);

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count(); }

 private:
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

/// Shows only on a terminal, and clears itself.
class ProgressBar {
 public:
  explicit ProgressBar(bool wanted);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  void show(std::string_view stage, double fraction);
  void clear();

 private:
  bool enabled_;
  bool visible_ = false;
  Stopwatch clock_;
  double next_update_ = 0.1;
};

}  // namespace isogon::cli

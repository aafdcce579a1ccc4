// All that the command says. Results go to standard output, and everything else to standard error.
#pragma once

#include <string>

#include "host/job/files.h"
#include "host/job/fingerprint.h"
#include "host/job/job.h"
#include "host/stage/stopwatch.h"

namespace isogon::cli {

using host::Hasher;
using host::Input;
using host::Job;
using host::Stopwatch;
using host::UsageError;

/// Ends the command with a status, when all has been said.
struct Exit {
  int status;
};

/// "isogon: kind: message", or without the kind if it is empty.
void say(std::string_view kind, std::string_view message);
/// A quiet run says only warnings.
void say(const host::Message& message, bool quiet);
/// Even a quiet run says them if one is of a guess.
void say_notices(const host::Document& document, bool quiet = false);

/// Throws if standard output cannot be written.
void print_result(std::string_view text);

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

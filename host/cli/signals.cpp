#include "host/cli/signals.h"

#include <atomic>
#include <csignal>
#include <cstdlib>
#include "io/graphviz/neato.h"

namespace isogon::cli {
namespace {

std::atomic<int> first_signal = 0;
static_assert(std::atomic<int>::is_always_lock_free);

void note_signal(int number) {
  int none = 0;
  first_signal.compare_exchange_strong(none, number);
  io::interrupt_neato();
}

extern "C" void exit_at_once(int number) { std::_Exit(128 + number); }

}  // namespace

void catch_signals(std::initializer_list<int> signals) {
  for (const int number : signals) {
    struct sigaction action {};
    action.sa_handler = note_signal;
    action.sa_flags = static_cast<int>(SA_RESTART | (number == SIGINT ? SA_RESETHAND : 0));
    sigaction(number, &action, nullptr);
  }
}

void exit_on_signals(std::initializer_list<int> signals) {
  for (const int number : signals) static_cast<void>(std::signal(number, exit_at_once));
}

int caught_signal() { return first_signal; }

}  // namespace isogon::cli

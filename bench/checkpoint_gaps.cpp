// How much of a layout can be lost: the longest time between two moments at which a checkpoint can be saved.
#include <fmt/format.h>

#include <utility>

#include "host/job/option_table.h"
#include "host/job/sizes.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon::bench {
namespace {

void measure_gaps(const host::Job& job) {
  const host::Input input = load_input(job);
  host::Graph graph = input.graph;
  graph.shapes = host::sizes_for(subject_of(job, input)).shapes;
  const host::Stopwatch whole;
  host::Stopwatch since_moment;
  std::string_view stage = "planning";
  std::pair<double, std::string_view> longest;
  const auto note_moment = [&] { longest = std::max(longest, {std::exchange(since_moment, {}).seconds(), stage}); };
  const auto note_stage = [&](std::string_view name, double /*fraction*/) {
    stage = name;
    return true;
  };
  lay_out(*kernels::make_cpu_backend(), graph, input.constraints, job.options,
          {note_stage, [&](const host::Run& /*run*/) { note_moment(); }});
  note_moment();
  fmt::print("{:.1f} s in all; the longest gap is {:.1f} s, or {:.0f}%, in {}\n", whole.seconds(), longest.first,
             100 * longest.first / whole.seconds(), longest.second);
}

}  // namespace
}  // namespace isogon::bench

int main(int argc, char** argv) try {
  constexpr const char* kUsage = "usage: checkpoint_gaps GRAPH [OPTION VALUE]..., such as: roads.edges size 0.5";
  if (argc % 2 != 0) throw std::invalid_argument(kUsage);
  isogon::host::Job job;
  job.input = argv[1];
  for (int i = 2; i < argc; i += 2) {
    const isogon::host::Option* option = isogon::host::find_option(argv[i]);
    if (option == nullptr || !option->set(job, argv[i + 1])) throw std::invalid_argument(kUsage);
  }
  validate(job);
  isogon::bench::measure_gaps(job);
  return 0;
} catch (const std::exception& error) {
  return std::fprintf(stderr, "%s\n", error.what()) > 0 ? 1 : 2;
}

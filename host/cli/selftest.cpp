#include <fmt/format.h>

#include <map>

#include "host/cli/commands.h"
#include "host/graph/parallel.h"
#include "host/pipeline/choose_backend.h"
#include "host/selftest/comparison.h"
#include "host/selftest/generators.h"
#include "isogon/error.h"
#include "kernels/cpu/cpu_backend.h"
#include "kernels/cuda/cuda_backend.h"

namespace isogon::cli {
namespace {

/// As a table in Markdown, which can be pasted into a report.
void print_times(const std::string& first_name, const host::LayoutResult& first, const std::string& second_name,
                 const host::LayoutResult& second) {
  std::map<host::Stage, std::array<double, 2>> stages;
  for (std::size_t column = 0; const host::LayoutResult* result : {&first, &second}) {
    for (const host::PartReport& part : result->parts)
      for (const auto& [stage, seconds] : part.seconds) stages[stage][column] += seconds;
    ++column;
  }
  print_result(fmt::format("| stage | {} | {} |\n| --- | --- | --- |\n", first_name, second_name));
  for (const auto& [stage, seconds] : stages)
    print_result(fmt::format("| {} | {:.3f} | {:.3f} |\n", host::name_of(stage), seconds[0], seconds[1]));
}

void run_selftest(Options options) {
  const host::ThreadLimit limit(options.threads);
  const kernels::CudaInventory inventory = kernels::find_cuda_devices();
  if (options.backend == Backend::automatic) {
    options.backend = inventory.devices.empty() ? Backend::cpu : Backend::cuda;
    if (inventory.devices.empty()) print_result(fmt::format("cuda is skipped: {}\n", inventory.problem));
  }
  const bool on_gpu = options.backend == Backend::cuda;
  const host::Graph roads = host::road_like(on_gpu ? 500'000 : 10'000, 1).graph();
  const host::ChosenBackend candidate = host::choose_backend(roads, options);
  const std::string reference_level =
      on_gpu ? kernels::default_vector_level() : std::string(kernels::vector_levels().front());
  const std::unique_ptr<kernels::Backend> reference = kernels::make_cpu_backend(reference_level);
  print_result(
      fmt::format("comparing {} ({}) with cpu ({}), bit for bit\n", candidate.name, candidate.detail, reference_level));

  bool agreed = true;
  std::set<std::string> reached;
  for (const host::Workload& workload : host::comparison_workloads()) {
    for (const host::Launches launches : {host::Launches::single, host::Launches::shared}) {
      if (launches == host::Launches::shared && !on_gpu) continue;
      host::Comparison comparison = host::compare_backends(workload, *reference, *candidate.backend, launches);
      const std::string name = workload.name + (launches == host::Launches::shared ? ", in shared launches" : "");
      agreed = agreed && comparison.difference.empty();
      print_result(comparison.difference.empty()
                       ? fmt::format("ok      {}: {} operations\n", name, comparison.operations)
                       : fmt::format("FAILED  {}: {}\n", name, comparison.difference));
      reached.merge(comparison.kernels);
    }
  }
  print_result(fmt::format("{} of {} kernels were reached, with the sort, the count and the sum\n", reached.size(),
                           kernels::AllKernels::kCount + 3));
  const host::LayoutResult expected = host::lay_out(*reference, roads, {}, options);
  const host::LayoutResult found = host::lay_out(*candidate.backend, roads, {}, options);
  const bool identical = found.drawing.positions == expected.drawing.positions;
  print_result(identical ? "ok      the two drawings are identical\n" : "FAILED  the two drawings differ\n");
  print_result(fmt::format("\nisogon {}, seconds for {} vertices of roads\n\n", ISOGON_VERSION, roads.size()));
  print_times(
      fmt::format("cpu ({})", reference_level), expected,
      fmt::format("{} ({})", candidate.name, on_gpu ? inventory.devices.at(options.device).name : candidate.detail),
      found);
  if (!agreed || !identical) throw Error("the self-test failed");
}

}  // namespace

void add_selftest(CLI::App& app) {
  const auto job = std::make_shared<Job>();
  CLI::App& command =
      *app.add_subcommand("selftest", "Check a GPU, or the CPU's vector code, against a reference, and time both");
  add_flags(command, *job, {OptionGroup::machine});
  command.footer("Example:\n  isogon selftest --backend cuda");
  command.callback([job] { run_selftest(job->options); });
}

}  // namespace isogon::cli

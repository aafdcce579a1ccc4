#include <fmt/format.h>
#include <fmt/ranges.h>

#include <csignal>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "host/cli/commands.h"
#include "host/cli/signals.h"
#include "io/graphviz/neato.h"
#include "kernels/cpu/cpu_backend.h"
#include "kernels/cuda/cuda_backend.h"

namespace isogon::cli {
namespace {

/// Has the allocator hand large arrays back to the system when they are freed, which keeps the peak low.
void return_freed_memory_promptly() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 1 << 19);
  mallopt(M_TRIM_THRESHOLD, 4 << 20);
#endif
}

std::string version_text() {
  std::vector<std::string_view> optional;
#ifdef ISOGON_HAS_CGRAPH
  optional.emplace_back("dot input");
#endif
#ifdef ISOGON_HAS_XLSX
  optional.emplace_back("xlsx input");
#endif
#ifdef ISOGON_HAS_CAIRO
  optional.insert(optional.end(), {"png", "pdf"});
#endif
  if (optional.empty()) optional.emplace_back("none");
  return fmt::format("isogon {}\nback ends: cpu{}\nvector level: {}\noptional formats: {}", ISOGON_VERSION,
                     kernels::is_cuda_built() ? ", cuda" : "", kernels::default_vector_level(),
                     fmt::join(optional, ", "));
}

void parse_and_run(int argc, char** argv) {
  CLI::App app("isogon draws large graphs with wide angles, faithful lengths and few crossings.", "isogon");
  app.get_formatter()->column_width(34);
  app.set_version_flag("--version", version_text, "Print the version, back ends, vector level and optional formats");
  for (const auto add :
       {add_layout, add_draw, add_metrics, add_info, add_mma, add_batch, add_status, add_devices, add_selftest})
    add(app);
  app.require_subcommand(0, 1);
  app.footer(
      "Examples:\n"
      "  isogon layout roads.mtx -o roads.csv -o roads.svg\n"
      "  isogon batch graphs/ --out drawings --to csv,png\n"
      "  isogon layout --help\n\n"
      "Exit status: 0 on success, 1 for a bad input or a failed run, 2 for a wrong call.");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  if (app.get_subcommands().empty())
    throw UsageError("a subcommand is required, such as `isogon layout GRAPH -o OUT.svg`");
}

}  // namespace
}  // namespace isogon::cli

int main(int argc, char** argv) {
  using namespace isogon::cli;
  return_freed_memory_promptly();
  // A limit on file size is then an error with a message, like a full disk.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  try {
    parse_and_run(argc, argv);
    return 0;
  } catch (const Exit& exit) {
    return exit.status;
  } catch (const isogon::io::Interrupted&) {
    return 128 + caught_signal();
  } catch (const UsageError& error) {
    say("error", std::string(error.what()) + "\nRun with --help for the usage.");
    return 2;
  } catch (const std::bad_alloc&) {
    say("error", "out of memory");
  } catch (const std::exception& error) {
    say("error", error.what());
  }
  return 1;
}

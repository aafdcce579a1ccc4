#include <fmt/format.h>

#include "host/cli/batch/allocation.h"
#include "host/cli/commands.h"
#include "kernels/cpu/cpu_backend.h"
#include "kernels/cuda/cuda_backend.h"

namespace isogon::cli {

void add_devices(CLI::App& app) {
  app.add_subcommand("devices", "List the CPU and the GPUs that isogon can use")->callback([] {
    std::string text = fmt::format("cpu     {} threads, {}\n", allotted_threads(0), kernels::default_vector_level());
    const kernels::CudaInventory inventory = kernels::find_cuda_devices();
    for (std::size_t i = 0; i < inventory.devices.size(); ++i) {
      const kernels::CudaDevice& device = inventory.devices[i];
      text += fmt::format("cuda {}  {}, sm_{}, {}\n", i, device.name, device.capability,
                          io::byte_size(static_cast<double>(device.memory)));
    }
    if (inventory.devices.empty()) text += fmt::format("cuda    none: {}\n", inventory.problem);
    print_result(text);
  });
}

}  // namespace isogon::cli

#pragma once

#include <new>

#include "kernels/core/portability.h"
#include "kernels/kernel_list.h"

namespace isogon::kernels {

/// A copy of any listed kernel. Unlike a std::variant, it does not need their definitions.
class AnyKernel {
 public:
  template <class Kernel, std::size_t Kind = AllKernels::place_of<Kernel>()>
  requires(Kind < AllKernels::kCount)
      AnyKernel(const Kernel& kernel)  // NOLINT(misc-explicit-constructor): every launch converts one.
      : kind_(Kind), name_(Kernel::kName), cost_(Kernel::kCost) {
    static_assert(std::is_trivially_copyable_v<Kernel> && sizeof kernel <= sizeof bytes_);
    new (bytes_) Kernel(kernel);
  }

  /// Its place in AllKernels.
  std::size_t kind() const { return kind_; }
  const char* name() const { return name_; }
  Index cost() const { return cost_; }

  template <class Kernel>
  const Kernel& as() const {
    return *std::launder(reinterpret_cast<const Kernel*>(bytes_));
  }

  /// Calls `use` with the kernel, if it is one of these. Their definitions must be in sight.
  template <class... Kernels, class Use>
  void visit(List<Kernels...> /*kernels*/, const Use& use) const {
    ((kind_ == std::integral_constant<std::size_t, AllKernels::place_of<Kernels>()>() ? use(as<Kernels>()) : void()),
     ...);
  }

 private:
  static constexpr std::size_t kLargestKernel = 512;

  std::size_t kind_;
  const char* name_;
  Index cost_;
  alignas(16) std::byte bytes_[kLargestKernel];
};

}  // namespace isogon::kernels

#pragma once

#include <map>
#include <memory>

#include "kernels/backend.h"

namespace isogon::kernels {

/// Spares a GPU most of a small graph's calls, which cost more than their work. Small arrays are cut from one
/// allocation and filled by one copy, short sorts become kernels, and short counts and sums are taken on the host.
class BundlingBackend final : public Backend {
 public:
  explicit BundlingBackend(Backend& inner) : inner_(inner) {}
  explicit BundlingBackend(std::unique_ptr<Backend> inner) : owned_(std::move(inner)), inner_(*owned_) {}

  void* allocate(std::size_t bytes) override;
  void release(void* memory) noexcept override;
  void upload(void* to, const void* from, std::size_t bytes) override;
  void download(void* to, const void* from, std::size_t bytes) override;
  bool shares_host_memory() const override { return false; }
  void launch(Index items, const AnyKernel& kernel) override;
  void sort_by_key(std::uint64_t* keys, std::uint32_t* values, Index count, int key_bits) override;
  Index count_set(const std::uint8_t* flags, Index count) override;
  Index exclusive_sum(Index* values, Index count) override;

 private:
  using Slab = Buffer<char>;

  /// Sends the uploads that were held back.
  void flush();

  std::unique_ptr<Backend> owned_;
  Backend& inner_;
  std::shared_ptr<Slab> slab_;  ///< The one that is being cut. No part is used twice, so each is zero.
  std::map<void*, std::shared_ptr<Slab>> parts_;  ///< A slab goes with its last part.
  std::size_t top_ = 0;
  std::size_t untouched_from_ = 0;  ///< Nothing on the device has seen the slab from here on.
  std::vector<char> held_back_;     ///< What the slab is to hold from there.
};

}  // namespace isogon::kernels

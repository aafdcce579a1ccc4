#include "kernels/cuda/bundling_backend.h"
#include "kernels/core/short_sort.h"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace isogon::kernels {
namespace {

constexpr std::size_t kSlabBytes = 1U << 16U;
constexpr std::size_t kLargestPart = kSlabBytes / 4;
constexpr std::size_t kPartAlignment = 64;
constexpr Index kMostFew = 1024;

}  // namespace

void* BundlingBackend::allocate(std::size_t bytes) {
  if (bytes > kLargestPart) return inner_.allocate(bytes);
  if (!slab_ || top_ + bytes > kSlabBytes) {
    flush();
    slab_ = std::make_shared<Slab>(inner_, kSlabBytes);
    top_ = untouched_from_ = 0;
  }
  char* part = slab_->data() + top_;
  parts_[part] = slab_;
  top_ += (bytes + kPartAlignment - 1) / kPartAlignment * kPartAlignment;
  return part;
}

void BundlingBackend::release(void* memory) noexcept {
  if (parts_.erase(memory) == 0) inner_.release(memory);
}

void BundlingBackend::upload(void* to, const void* from, std::size_t bytes) {
  const auto address = [](const void* pointer) { return reinterpret_cast<std::uintptr_t>(pointer); };
  const std::size_t offset = slab_ ? address(to) - address(slab_->data()) : top_;
  if (offset < untouched_from_ || offset >= top_) return inner_.upload(to, from, bytes);
  held_back_.resize(std::max(held_back_.size(), offset - untouched_from_ + bytes));
  std::memcpy(&held_back_[offset - untouched_from_], from, bytes);
}

void BundlingBackend::flush() {
  if (!held_back_.empty()) inner_.upload(slab_->data() + untouched_from_, held_back_.data(), held_back_.size());
  held_back_.clear();
  untouched_from_ = top_;
}

void BundlingBackend::download(void* to, const void* from, std::size_t bytes) {
  flush();
  inner_.download(to, from, bytes);
}

void BundlingBackend::launch(Index items, const AnyKernel& kernel) {
  flush();
  inner_.launch(items, kernel);
}

void BundlingBackend::sort_by_key(std::uint64_t* keys, std::uint32_t* values, Index count, int key_bits) {
  flush();
  if (count > kMostFew) return inner_.sort_by_key(keys, values, count, key_bits);
  const Buffer<SortEntry> sorted(*this, count);
  launch(count, RankEntries{keys, values, count, sorted.data()});
  launch(count, SplitEntries{sorted.data(), keys, values});
}

Index BundlingBackend::count_set(const std::uint8_t* flags, Index count) {
  flush();
  if (count == 0 || count > kMostFew) return inner_.count_set(flags, count);
  std::vector<std::uint8_t> own(count);
  inner_.download(own.data(), flags, own.size());
  return count - std::ranges::count(own, 0);
}

Index BundlingBackend::exclusive_sum(Index* values, Index count) {
  flush();
  if (count > kMostFew) return inner_.exclusive_sum(values, count);
  std::vector<Index> own(count + 1);
  inner_.download(own.data(), values, count * sizeof *values);
  std::exclusive_scan(own.begin(), own.end(), own.begin(), Index{0});
  inner_.upload(values, own.data(), count * sizeof *values);
  return own.back();
}

}  // namespace isogon::kernels

// The few primitives that the pipeline is written over.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "kernels/any_kernel.h"

namespace isogon::kernels {

struct Launch {
  Index items;
  AnyKernel kernel;
};

/// Work is done in the order given. Only a call that gives the host a result waits for it. For one thread at a time.
class Backend {
 public:
  Backend() = default;
  Backend(const Backend&) = delete;
  Backend& operator=(const Backend&) = delete;
  virtual ~Backend() = default;

  /// Zeroed memory, which only kernels may read and write.
  virtual void* allocate(std::size_t bytes) = 0;
  virtual void release(void* memory) noexcept = 0;
  virtual void upload(void* to, const void* from, std::size_t bytes) = 0;
  virtual void download(void* to, const void* from, std::size_t bytes) = 0;
  /// Whether kernels can read the host's own arrays, which saves a copy of each.
  virtual bool shares_host_memory() const = 0;

  virtual void launch(Index items, const AnyKernel& kernel) = 0;
  /// Launches of one kind of kernel, each with some items, that have no memory in common.
  virtual void launch_together(std::span<const Launch> launches) {
    for (const Launch& each : launches) launch(each.items, each.kernel);
  }
  /// A stable sort of `values` by `keys`, of which only the low `key_bits` are set.
  virtual void sort_by_key(std::uint64_t* keys, std::uint32_t* values, Index count, int key_bits) = 0;
  virtual Index count_set(const std::uint8_t* flags, Index count) = 0;
  /// Replaces each value by the sum of those before it, and returns the sum of all. There must be some.
  virtual Index exclusive_sum(Index* values, Index count) = 0;
};

/// An array in a back end's memory.
template <class T>
class Buffer {
 public:
  Buffer(Backend& backend, std::size_t size)
      : backend_(&backend),
        size_(size),
        data_(size == 0 ? nullptr : static_cast<T*>(backend.allocate(size * sizeof(T)))) {}
  Buffer(Backend& backend, std::span<const T> values) : Buffer(backend, values.size()) { upload(values); }
  Buffer(Buffer&& other) noexcept : Buffer(*other.backend_, 0) { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    Buffer(std::move(other)).swap(*this);
    return *this;
  }
  ~Buffer() {
    if (data_ != nullptr) backend_->release(data_);
  }

  /// Null when empty.
  T* data() const { return data_; }
  Index size() const { return static_cast<Index>(size_); }
  void swap(Buffer& other) noexcept {
    std::swap(backend_, other.backend_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

  void upload(std::span<const T> values) {
    if (size_ > 0) backend_->upload(data_, values.data(), size_ * sizeof(T));
  }
  void download(std::span<T> values) const {
    if (size_ > 0) backend_->download(values.data(), data_, size_ * sizeof(T));
  }
  std::vector<T> to_vector() const {
    std::vector<T> values(size_);
    download(values);
    return values;
  }

 private:
  Backend* backend_;
  std::size_t size_;
  T* data_;
};

/// A host array made readable by kernels. The array must outlive it unchanged.
template <class T>
class Mirror {
 public:
  Mirror(Backend& backend, std::span<const T> values)
      : copy_(backend, backend.shares_host_memory() ? std::span<const T>() : values),
        data_(backend.shares_host_memory() && !values.empty() ? values.data() : copy_.data()) {}

  /// Null when empty.
  const T* data() const { return data_; }

 private:
  Buffer<T> copy_;
  const T* data_;
};

/// A host array that kernels may change. It must outlive the loan, and shows their changes after each `fetch`.
template <class T>
class Loan {
 public:
  Loan(Backend& backend, std::span<T> values)
      : values_(values), copy_(backend, backend.shares_host_memory() ? std::span<T>() : values) {}

  T* data() const { return copy_.size() > 0 ? copy_.data() : values_.data(); }
  void fetch() const { copy_.download(values_); }

 private:
  std::span<T> values_;
  Buffer<T> copy_;
};

}  // namespace isogon::kernels

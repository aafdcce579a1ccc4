#pragma once

#include <stdexcept>
#include <string>

#include "kernels/backend.h"

namespace isogon::host {

/// Saves variables as bytes, or restores them. One list of the variables serves both directions. It takes plain values,
/// vectors, a back end's buffers, and classes that list their own in `archive_state`.
class StateArchive {
 public:
  enum class Direction { save, restore };

  StateArchive(Direction direction, std::string& bytes, kernels::Backend& backend)
      : direction_(direction), bytes_(bytes), backend_(backend) {}

  template <class... Values>
  void operator()(Values&... values) {
    (transfer(values), ...);
  }

 private:
  template <class T>
  void transfer(T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      transfer_bytes(&value, sizeof value);
    } else {
      value.archive_state(*this);
    }
  }

  template <class T>
  void transfer(std::vector<T>& values) {
    std::uint64_t size = values.size();
    transfer(size);
    values.resize(size);
    if constexpr (std::is_trivially_copyable_v<T>) {
      transfer_bytes(values.data(), size * sizeof(T));
    } else {
      for (T& value : values) transfer(value);
    }
  }

  template <class T>
  void transfer(kernels::Buffer<T>& buffer) {
    std::vector<T> values = direction_ == Direction::save ? buffer.to_vector() : std::vector<T>();
    transfer(values);
    if (direction_ == Direction::save) return;
    // A buffer of the right size keeps its address, which kernels' arguments may hold.
    if (buffer.size() != std::ssize(values)) buffer = kernels::Buffer<T>(backend_, values.size());
    buffer.upload(values);
  }

  void transfer_bytes(void* memory, std::size_t size) {
    if (size == 0) return;
    if (direction_ == Direction::save) {
      bytes_.append(static_cast<const char*>(memory), size);
    } else if (bytes_.copy(static_cast<char*>(memory), size, restored_) == size) {
      restored_ += size;
    } else {
      throw std::runtime_error("the checkpoint holds less than this stage needs");
    }
  }

  Direction direction_;
  std::string& bytes_;
  kernels::Backend& backend_;
  std::size_t restored_ = 0;
};

}  // namespace isogon::host

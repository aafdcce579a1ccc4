#pragma once

#include "tests/ptx/program.h"

namespace isogon::ptx {

/// Global memory. An address is a block's number and an offset, so that the host cannot read through it, and every
/// access is checked against its own block. Numbers are not used again, which shows a use after freeing.
class Memory {
 public:
  /// New memory holds a pattern, and not zeros.
  static constexpr char kUnwritten = 0x5a;

  std::uint64_t allocate(std::size_t bytes) {
    blocks_.emplace_back(bytes, kUnwritten);
    used_ += bytes;
    return (kFirstNumber + blocks_.size() - 1) << kOffsetBits;
  }

  void free(std::uint64_t address) {
    used_ -= blocks_.at(number_of(address)).size();
    blocks_[number_of(address)] = std::vector<char>();
  }

  /// Null unless all the bytes lie in one block.
  char* find(std::uint64_t address, std::size_t bytes) {
    if (number_of(address) >= blocks_.size()) return nullptr;
    std::vector<char>& block = blocks_[number_of(address)];
    const std::size_t offset = static_cast<std::uint32_t>(address);
    return offset + bytes <= block.size() ? block.data() + offset : nullptr;
  }

  std::size_t used() const { return used_; }

 private:
  static constexpr unsigned kOffsetBits = 32;
  static constexpr std::uint64_t kFirstNumber = 1U << 30U;  // Beyond the addresses of a process.

  static std::uint64_t number_of(std::uint64_t address) { return (address >> kOffsetBits) - kFirstNumber; }

  std::vector<std::vector<char>> blocks_;
  std::size_t used_ = 0;
};

}  // namespace isogon::ptx

#pragma once

#include <fmt/format.h>

#include <bit>

#include "host/graph/graph.h"
#include "isogon/error.h"

namespace isogon::host {

static_assert(std::endian::native == std::endian::little, "checkpoints are little-endian");

inline constexpr std::size_t kHashSize = 32;

/// Takes the fields off the front of a checkpoint's bytes.
class CheckpointFields {
 public:
  CheckpointFields(std::string_view path, std::string_view bytes) : path_(path), rest_(bytes) {}

  [[noreturn]] void refuse(std::string_view cause) const { throw Error(fmt::format("{}: {}", path_, cause)); }
  void require(bool holds, std::string_view fault) const {
    if (!holds) refuse(fmt::format("the checkpoint is damaged: {}", fault));
  }

  std::string_view text(std::size_t size) {
    require(size <= rest_.size(), "it is cut short");
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }
  template <class Number = std::uint64_t>
  Number number() {
    Number value{};
    text(sizeof value).copy(reinterpret_cast<char*>(&value), sizeof value);
    return value;
  }
  Positions points(std::uint64_t count) {
    require(count <= rest_.size() / sizeof(Vec2d), "it is cut short");
    Positions taken(count);
    text(count * sizeof(Vec2d)).copy(reinterpret_cast<char*>(taken.data()), count * sizeof(Vec2d));
    return taken;
  }
  void expect_fingerprint(std::string_view expected, std::string_view or_else = {}) {
    if (const std::string_view found = text(kHashSize); found != expected && found != or_else) refuse_as_foreign();
  }
  [[noreturn]] void refuse_as_foreign() const {
    refuse("the checkpoint belongs to another input, or to other options, sizes, groups or directions");
  }

 private:
  std::string_view path_;
  std::string_view rest_;
};

}  // namespace isogon::host

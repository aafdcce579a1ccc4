#pragma once

#include <stdexcept>

namespace isogon {

/// A bad input, a bad option or a failed run. The message is for the user, and names the file and line if there is one.
class __attribute__((visibility("default"))) Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace isogon

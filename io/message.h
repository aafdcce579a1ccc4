#pragma once

#include <string>

namespace isogon::io {

struct Message {
  bool is_warning;  ///< Otherwise a notice.
  std::string text;
  bool concerns_programs = is_warning;  ///< Whether the libraries pass it on, as well as the command.
};

}  // namespace isogon::io

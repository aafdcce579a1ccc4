#pragma once

#include <memory>

#include "host/job/files.h"
#include "host/job/job.h"

struct XXH3_state_s;

namespace isogon::host {

/// XXH3, 128 bits, in hexadecimal. It guards against accidents, not against forgery.
class Hasher {
 public:
  Hasher();

  Hasher& add(std::string_view bytes);
  template <class T>
  Hasher& add_array(const std::vector<T>& values) {
    return add({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
  }
  std::string hex() const;

 private:
  std::shared_ptr<XXH3_state_s> state_;
};

/// The hash of a file's bytes, or nothing if it cannot be read.
std::optional<std::string> hash_of_file(const std::string& path);

/// The options that shape the drawing, as a JSON object. Threads and back end do not.
std::string layout_options_json(const Options& options);

/// As the fingerprints of releases 0.1 and 0.3 had them.
inline Options without_sizes(Options options) {
  options.size.clear();
  return options;
}

/// Those, and the ones that say how files are read and written. An option at its default is left out, so that adding
/// one in a later release changes no fingerprint.
std::string job_options_json(const Job& job);

/// Identifies a layout by what the user gave: the edges in the input's order, their lengths, the start, the pins and
/// the options. It reads none of the engine's own arrays, and so is the same in every release.
std::string fingerprint_of(const Subject& subject);

/// The same with the sizes, groups and directions that the layout uses, also as the user gave them.
std::string fingerprint_with_structure(const Subject& subject);

}  // namespace isogon::host

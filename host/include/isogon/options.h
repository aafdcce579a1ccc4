#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace isogon {

enum class Preset { fast, standard, quality, paper };
enum class Model { automatic, springs, communities };
enum class Flow { automatic, none, down, up, left, right };

enum class Backend { automatic, cpu, cuda };

/// How to lay out. Each field is a flag of `isogon layout`, described in docs/cli.md. New fields go at the end.
struct Options {
  Preset preset = Preset::standard;
  std::uint64_t seed = 1;
  int threads = 0;  ///< 0 for all that the process may use.
  Backend backend = Backend::automatic;
  int device = 0;
  std::optional<int> iterations = std::nullopt;
  std::optional<double> radius = std::nullopt;  ///< In edge lengths.
  int grid = 3;
  double length_tolerance = 0.01;
  bool no_new_crossings = false;
  int bends = 0;
  int restarts = 1;
  std::optional<double> time_limit = std::nullopt;  ///< In seconds.
  double min_length = 0;                            ///< In the units of the given lengths.
  Model model = Model::automatic;
  bool plane = false;
  std::string size = {};
  std::vector<double> radii = {};  ///< In place of `size`: one for each vertex.
  std::string groups = {};         ///< An attribute of the vertices, or "none". By default, the file's own groups.
  Flow flow = Flow::automatic;
};

}  // namespace isogon

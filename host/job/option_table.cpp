#include "host/job/option_table.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <charconv>

#include "isogon/error.h"

namespace isogon::host {
namespace {

#define ISOGON_FIELD(member) [](Job& job) -> OptionField { return &job.member; }
constexpr Option kOptionTable[]{
    {"from", OptionGroup::input, Effect::files, ISOGON_FIELD(read.format), "FORMAT",
     "The input format, where it is not the one that is detected"},
    {"source", OptionGroup::input, Effect::files, ISOGON_FIELD(read.source_column), "COLUMN",
     "The column of a table in which the edges start"},
    {"target", OptionGroup::input, Effect::files, ISOGON_FIELD(read.target_column), "COLUMN",
     "The column of a table in which the edges end"},
    {"directed", OptionGroup::input, Effect::files, ISOGON_FIELD(read.directed), "",
     "The edges of a table run from their first end to their second"},
    {"bipartite", OptionGroup::input, Effect::files, ISOGON_FIELD(read.bipartite), "",
     "A table's two columns, or a matrix's rows and columns, are different vertices"},
    {"sheet", OptionGroup::input, Effect::files, ISOGON_FIELD(read.source.sheet), "NAME|N",
     "The sheet of a workbook that holds the edges"},
    {"nodes", OptionGroup::input, Effect::files, ISOGON_FIELD(read.nodes), "FILE",
     "Join this table of vertices: their labels, their attributes and isolated ones"},
    {"keep", OptionGroup::input, Effect::files, ISOGON_FIELD(read.keep), "all|connected|largest",
     "Leave out the isolated vertices, or all but the largest component"},
    {"around", OptionGroup::input, Effect::files, ISOGON_FIELD(read.around), "ID",
     "Keep only the neighbourhood of this vertex"},
    {"hops", OptionGroup::input, Effect::files, ISOGON_FIELD(read.hops), "K",
     "How far that neighbourhood reaches (default: 1)", 1, 2e9},
    {"length", OptionGroup::input, Effect::files, ISOGON_FIELD(read.length), "NAME|COLUMN",
     "The attribute or column number that holds the edge lengths, or none"},
    {"invert-length", OptionGroup::input, Effect::files, ISOGON_FIELD(read.invert_length), "",
     "Use 1 / value of the --length column as the edge length"},
    {"weight", OptionGroup::input, Effect::files, ISOGON_FIELD(read.weight), "NAME|COLUMN",
     "The attribute or column number by which edges pull harder, or if it is negative push"},
    {"lonlat", OptionGroup::input, Effect::files, ISOGON_FIELD(read.lonlat), "",
     "Positions are longitude and latitude, and are projected"},
    {"header", OptionGroup::input, Effect::files, ISOGON_FIELD(read.header), "auto|yes|no",
     "Whether an edge list starts with a header"},
    {"encoding", OptionGroup::input, Effect::files, ISOGON_FIELD(read.source.encoding), "NAME",
     "The encoding of text that is not marked and is not UTF-8"},
    {"max-memory", OptionGroup::input, Effect::none, ISOGON_FIELD(read.source.max_memory), "SIZE",
     "Refuse input that needs more, such as 8GB (default: all there is)"},
    {"model", OptionGroup::layout, Effect::drawing, ISOGON_FIELD(options.model), "auto|springs|communities",
     "Even edges, or communities set apart; auto chooses for each component"},
    {"groups", OptionGroup::layout, Effect::drawing, ISOGON_FIELD(options.groups), "NAME|none",
     "Keep together the vertices that share this attribute; a/b lies inside a (default: the file's clusters)"},
    {"flow", OptionGroup::layout, Effect::drawing, ISOGON_FIELD(options.flow), "auto|none|down|up|left|right",
     "The way that arcs point; auto follows the rankdir of a DOT file"},
    {"init", OptionGroup::layout, Effect::files, ISOGON_FIELD(init), "FILE|input|none",
     "The initial layout: a table of id,x,y, the graph's own positions, or none"},
    {"pin", OptionGroup::layout, Effect::files, ISOGON_FIELD(pin), "FILE",
     "Keep these vertices exactly here: a table of id,x,y"},
    {"size", OptionGroup::layout, Effect::drawing, ISOGON_FIELD(options.size), "SIZE",
     "Remove overlaps at this vertex size: a radius, an attribute, degree, input or labels"},
    {"plane", OptionGroup::layout, Effect::drawing, ISOGON_FIELD(options.plane), "",
     "Draw every planar component without a crossing"},
    {"no-new-crossings", OptionGroup::layout, Effect::drawing, ISOGON_FIELD(options.no_new_crossings), "",
     "Add no crossing to the initial layout"},
    {"bends", OptionGroup::layout, Effect::drawing, ISOGON_FIELD(options.bends), "N",
     "The number of bends on each edge", 0, 100},
    {"length-tolerance", OptionGroup::layout, Effect::drawing, ISOGON_FIELD(options.length_tolerance), "SHARE",
     "The relative error that is allowed in given lengths", 0, 10},
    {"min-length", OptionGroup::layout, Effect::drawing, ISOGON_FIELD(options.min_length), "L",
     "Draw shorter edges this long, so that their order can be seen", 1e-100, 1e100},
    {"preset", OptionGroup::effort, Effect::drawing, ISOGON_FIELD(options.preset), "fast|default|quality|paper",
     "How hard to try, or Bereg and Rozario's own embedder"},
    {"seed", OptionGroup::effort, Effect::drawing, ISOGON_FIELD(options.seed), "N",
     "The same seed gives the same bytes"},
    {"restarts", OptionGroup::effort, Effect::drawing, ISOGON_FIELD(options.restarts), "N",
     "Keep the best of N layouts", 1, 1e6},
    {"iterations", OptionGroup::effort, Effect::drawing, ISOGON_FIELD(options.iterations), "N",
     "Sweeps of the angle phase; 0 returns the initial layout (default: by size)", 0, 1e8},
    {"radius", OptionGroup::effort, Effect::drawing, ISOGON_FIELD(options.radius), "R",
     "The longest move, in edge lengths (default: by preset)", 1e-100, 1e6},
    {"grid", OptionGroup::effort, Effect::drawing, ISOGON_FIELD(options.grid), "N",
     "From degree 4, search a grid of step radius/N", 1, 1000},
    {"time-limit", OptionGroup::effort, Effect::files, ISOGON_FIELD(options.time_limit), "SECONDS",
     "Stop after this long, with the best drawing so far", 0, HUGE_VAL},
    {"color-by", OptionGroup::style, Effect::files, ISOGON_FIELD(write.color_by), "NAME|none",
     "Colour pictures by an attribute, by community or by angle (default: a network by community)"},
    {"communities", OptionGroup::style, Effect::files, ISOGON_FIELD(write.communities), "",
     "Add the attribute community, numbered by size, and empty for a vertex in none"},
    {"label-by", OptionGroup::style, Effect::files, ISOGON_FIELD(write.label_by), "NAME|none",
     "Name the vertices by this attribute, by their id, or not at all"},
    {"picture-size", OptionGroup::style, Effect::files, ISOGON_FIELD(write.picture_size), "N",
     "The longer side of a picture, in pixels or points (default: by size)", 16, 14'400},
    {"background", OptionGroup::style, Effect::files, ISOGON_FIELD(write.background), "COLOUR",
     "The colour behind a picture: #rrggbb, a name, or none"},
    {"images", OptionGroup::style, Effect::files, ISOGON_FIELD(write.images), "",
     "Let Graphviz read the images and other files that a DOT input names"},
    {"escape-formulas", OptionGroup::style, Effect::files, ISOGON_FIELD(write.escape_formulas), "",
     "In CSV and TSV, put ' before ids that a spreadsheet would evaluate"},
    {"threads", OptionGroup::machine, Effect::none, ISOGON_FIELD(options.threads), "N",
     "CPU threads (default: all that are allotted)", 1, 4096},
    {"backend", OptionGroup::machine, Effect::none, ISOGON_FIELD(options.backend), "auto|cpu|cuda",
     "Where to run; auto takes a GPU for large graphs"},
    {"device", OptionGroup::machine, Effect::none, ISOGON_FIELD(options.device), "N",
     "Which GPU, as `isogon devices` numbers them", 0, 1e9},
};
#undef ISOGON_FIELD

template <class T>
struct Unwrapped {
  using Type = T;
};
template <class T>
struct Unwrapped<std::optional<T>> {
  using Type = T;
};
/// The type of a field's value, whether or not it is optional.
template <class Pointer>
using ValueOf = typename Unwrapped<std::remove_pointer_t<Pointer>>::Type;

std::vector<std::string_view> choices_of(const Option& option) {
  std::vector<std::string_view> names;
  for (std::string_view rest = option.value_name; !rest.empty();
       rest.remove_prefix(std::min(names.back().size() + 1, rest.size())))
    names.push_back(rest.substr(0, rest.find('|')));
  return names;
}

template <class T>
std::optional<T> parse_value(const Option& option, std::string_view text) {
  if constexpr (std::is_same_v<T, std::string>) {
    return std::string(text);
  } else if constexpr (std::is_same_v<T, double>) {
    return io::parse_real(text);
  } else if constexpr (std::is_same_v<T, bool>) {
    return io::is_one_of(text, {"true", "false"}) ? std::optional(text == "true") : std::nullopt;
  } else if constexpr (std::is_enum_v<T>) {
    const std::vector<std::string_view> names = choices_of(option);
    const auto found = std::ranges::find(names, text);
    return found != names.end() ? std::optional(static_cast<T>(found - names.begin())) : std::nullopt;
  } else {
    T number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
  }
}

}  // namespace

OptionValue Option::value_in(const Job& job) const {
  const auto convert = [&](auto* pointer) -> OptionValue {
    using T = ValueOf<decltype(pointer)>;
    const std::optional<T> value = *pointer;
    if (!value) return {};
    if constexpr (std::is_enum_v<T>) {
      return std::string(choices_of(*this).at(static_cast<std::size_t>(*value)));
    } else {
      return std::conditional_t<std::is_same_v<T, int>, std::int64_t, T>{*value};
    }
  };
  return std::visit(convert, field(const_cast<Job&>(job)));  // It is only read.
}

bool Option::set(Job& job, std::string_view text) const {
  const auto store = [&](auto* pointer) {
    const auto value = parse_value<ValueOf<decltype(pointer)>>(*this, text);
    if (value) *pointer = *value;  // NOLINT(bugprone-optional-value-conversion): only some fields are optional.
    return value.has_value();
  };
  return std::visit(store, field(job));
}

bool Option::is_choice() const {
  Job job;
  return std::visit([](auto* pointer) { return std::is_enum_v<ValueOf<decltype(pointer)>>; }, field(job));
}

bool Option::is_in_range(const Job& job) const {
  const OptionValue value = value_in(job);
  if (const auto* whole = std::get_if<std::int64_t>(&value))
    return least <= static_cast<double>(*whole) && static_cast<double>(*whole) <= most;
  const auto* real = std::get_if<double>(&value);
  return real == nullptr || (least <= *real && *real <= most) || value == default_value();
}

std::string Option::what_it_takes() const {
  if (is_choice()) return fmt::format("one of {}", fmt::join(choices_of(*this), ", "));
  Job job;
  if (std::holds_alternative<std::uint64_t*>(field(job)))
    return fmt::format("a whole number from 0 to {}", ~std::uint64_t{0});
  const bool is_whole =
      std::visit([](auto* pointer) { return std::is_integral_v<ValueOf<decltype(pointer)>>; }, field(job));
  return is_whole ? fmt::format("a whole number from {:.0f} to {:.0f}", least, most)
                  : fmt::format("a number from {:g} to {:g}", least, most);
}

std::span<const Option> option_table() { return kOptionTable; }

const Option* find_option(std::string_view name) {
  const Option* found = std::ranges::find(kOptionTable, name, &Option::name);
  return found != std::end(kOptionTable) ? found : nullptr;
}

void validate(const Job& job) {
  for (const Option& option : kOptionTable)
    if (!option.is_in_range(job) && option.value_in(job) != option.default_value())
      throw Error(fmt::format("{} must be {}", option.name, option.what_it_takes()));
  if (job.options.preset == Preset::paper && (job.options.plane || job.options.no_new_crossings))
    throw Error(fmt::format("{} cannot be had with the paper preset, which does not look at crossings",
                            job.options.no_new_crossings ? "no-new-crossings" : "plane"));
}

void validate(const Options& options) {
  Job job;
  job.options = options;
  validate(job);
}

}  // namespace isogon::host

#include "io/read/end_columns.h"

#include <fmt/format.h>

#include <array>
#include <set>

namespace isogon::io {
namespace {

/// Such as 2024-03-01, 1/3/2024 or 12:30:00, with anything after it.
bool is_date_or_time(std::string_view field) {
  std::string pattern(field.substr(0, 10));
  std::ranges::replace_if(pattern, is_digit, '0');
  return std::ranges::any_of(std::array{"0000-00-00", "0000/00/00", "00/00/0000", "0/00/0000", "00/0/0000", "0/0/0000",
                                        "00.00.0000", "00-00-0000", "00:00:00"},
                             [&](const char* form) { return pattern.starts_with(form); }) &&
         (field.size() <= 10 || field[10] == ' ' || field[10] == 'T');
}

/// What the first rows show of one column.
struct ColumnSample {
  std::set<std::string_view> values;
  bool is_numeric = true;
  bool has_fractions = false;
  bool counts_rows = true;
  bool is_dates = true;
  bool is_years = true;

  bool is_measure() const { return !values.empty() && (is_dates || (is_numeric && has_fractions)); }

  bool shares_with(const ColumnSample& other) const {
    return std::ranges::any_of(values, [&](std::string_view value) { return other.values.contains(value); });
  }
};

ColumnSample sample_column(std::span<const Row> rows, std::size_t column) {
  constexpr Index kFirstYear = 1800;
  constexpr Index kLastYear = 2100;
  ColumnSample sample;
  const Index first = parse_integer(rows[0][column]).value_or(-1);
  sample.counts_rows = rows.size() > 1 && (first == 0 || first == 1);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::string_view field = rows[i][column];
    sample.counts_rows = sample.counts_rows && parse_integer(field) == first + static_cast<Index>(i);
    if (field.empty() || rows[i].is_missing(column)) continue;
    sample.values.insert(field);
    sample.is_numeric = sample.is_numeric && looks_numeric(field);
    // A data frame may have made 3.0 of a whole number.
    const std::optional<Index> whole = parse_integer(field.substr(0, field.size() - (field.ends_with(".0") ? 2 : 0)));
    sample.has_fractions = sample.has_fractions || (looks_numeric(field) && !whole);
    sample.is_dates = sample.is_dates && is_date_or_time(field);
    sample.is_years = sample.is_years && whole >= kFirstYear && whole <= kLastYear;
  }
  return sample;
}

class EndChooser {
 public:
  EndChooser(Builder& builder, const Row* header, std::span<const Row> rows)
      : builder_(builder), header_(header), rows_(rows), first_(header != nullptr ? *header : rows[0]) {
    constexpr std::size_t kMostSampled = 50;
    for (const Row& row : rows) width_ = std::max(width_, row.fields.size());
    if (header != nullptr) width_ = header->fields.size();
    for (std::size_t column = 0; column < std::clamp<std::size_t>(width_, 3, kMostSampled); ++column)
      samples_.push_back(sample_column(rows, column));
    builder.at(first_.where);
  }

  EndColumns choose() {
    if (header_ == nullptr) return builder_.options().names_ends() ? as_asked() : by_values();
    const EndColumns ends = builder_.options().names_ends() ? as_asked() : by_names();
    if (!builder_.options().bipartite) doubt_declared_types(ends);
    doubt_one_kind(ends);
    return ends;
  }

 private:
  std::string describe(std::size_t column) const {
    return header_ != nullptr && !first_[column].empty() ? excerpt(first_[column]) : fmt::to_string(column + 1);
  }

  std::string columns_found() const {
    constexpr std::size_t kMostShown = 24;
    std::string list = header_ != nullptr ? "the columns are " : "the first row has ";
    for (std::size_t column = 0; column < std::min(first_.fields.size(), kMostShown); ++column)
      list += (column > 0 ? ", " : "") + excerpt(first_[column]);
    return list + (first_.fields.size() > kMostShown ? " and more" : "");
  }

  [[noreturn]] void refuse(std::string_view doubt) const {
    const bool doubts_header = header_ != nullptr && builder_.document().was_guessed_at;
    builder_.fail(fmt::format("{}; {}; --source and --target name the two that hold the ends of the edges{}", doubt,
                              columns_found(), doubts_header ? ", and --header no reads this line as an edge" : ""));
  }

  /// Even a quiet run tells of a choice that `is_doubtful`.
  EndColumns guessed(const EndColumns& ends, bool is_doubtful = true) {
    const std::string notice =
        fmt::format("the columns {} and {} are taken for the ends of the edges; --source and --target name others",
                    describe(ends.source), describe(ends.target));
    is_doubtful ? builder_.guess(notice) : builder_.notice(notice);
    return ends;
  }

  const ColumnSample& sample(std::size_t column) const {
    static const ColumnSample kNothing;
    return column < samples_.size() ? samples_[column] : kNothing;
  }

  /// User 2 and film 2 are not one vertex.
  void doubt_one_kind(const EndColumns& ends) {
    const auto is_chosen = [&](const EndColumns& pair) {
      return std::minmax(pair.source, pair.target) == std::minmax(ends.source, ends.target);
    };
    if (builder_.options().bipartite || !sample(ends.source).is_numeric || !sample(ends.target).is_numeric ||
        !sample(ends.source).shares_with(sample(ends.target)) || names_an_end(first_[ends.source]) ||
        names_an_end(first_[ends.target]) || std::ranges::any_of(twin_columns(first_), is_chosen))
      return;
    builder_.guess(fmt::format("a number that is in both {} and {} is one vertex; --bipartite keeps the two apart",
                               describe(ends.source), describe(ends.target)));
  }

  /// Nor are shop 2 and depot 2, where a pair of columns gives the type of each end.
  void doubt_declared_types(const EndColumns& ends) {
    std::vector<std::size_t> types;
    for (std::size_t column = 0; column < width_; ++column)
      if (plain_name(first_[column]).ends_with("type") && plain_name(first_[column]) != "type") types.push_back(column);
    if (types.size() != 2) return;
    const auto [first, second] = std::minmax(ends.source, ends.target);
    std::map<std::string_view, std::string_view> known;
    for (const Row& row : rows_) {
      for (const auto& [id, type] : {std::pair(row[first], row[types[0]]), {row[second], row[types[1]]}}) {
        if (const std::string_view other = known.emplace(id, type).first->second;
            other != type && !other.empty() && !type.empty())
          return builder_.guess(
              fmt::format("{} is both a {} and a {}, but is one vertex; --bipartite keeps the two columns apart",
                          excerpt(id), excerpt(other), excerpt(type)));
      }
    }
  }

  std::optional<std::size_t> column_asked(std::string_view flag, const std::string& asked) const {
    if (asked.empty()) return std::nullopt;
    std::optional<std::size_t> column;
    if (const std::optional<Index> number = parse_integer(asked)) {
      if (*number >= 1 && *number <= static_cast<Index>(width_)) column = *number - 1;
    } else if (header_ != nullptr) {
      const auto exact = std::ranges::find(header_->fields, asked);
      column = exact != header_->fields.end() ? std::optional<std::size_t>(exact - header_->fields.begin())
                                              : find_column(*header_, {plain_name(asked)});
    }
    if (!column) builder_.fail(fmt::format("{} {}: there is no such column; {}", flag, asked, columns_found()));
    return column;
  }

  EndColumns as_asked() const {
    std::optional<std::size_t> source = column_asked("--source", builder_.options().source_column);
    std::optional<std::size_t> target = column_asked("--target", builder_.options().target_column);
    const std::optional<EndColumns> usual =
        width_ == 2 ? EndColumns{} : (header_ != nullptr ? usual_end_columns(*header_) : std::nullopt);
    if (usual && !source) source = usual->source == target ? usual->target : usual->source;
    if (usual && !target) target = usual->target == source ? usual->source : usual->target;
    for (const EndColumns& twins : header_ != nullptr ? twin_columns(*header_) : std::vector<EndColumns>()) {
      if (!source && twins.target == target) source = twins.source;
      if (!target && twins.source == source) target = twins.target;
    }
    if (!source || !target) refuse("only one end is named");
    if (source == target) refuse("both ends are the same column");
    return {source.value_or(0), target.value_or(1)};
  }

  /// The columns that could hold vertices.
  std::vector<std::size_t> candidates() const {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < std::min(width_, samples_.size()); ++column)
      if (!names_no_vertex(first_[column]) && !samples_[column].is_measure()) columns.push_back(column);
    // A column of numbers that only counts the rows, unless the next one refers to it, as a list of parents does.
    if (columns.size() < 3 || columns[0] != 0 || !samples_[0].counts_rows) return columns;
    const ColumnSample& next = samples_[columns[1]];
    const bool names_parents = plain_name(first_[columns[1]]).find("parent") != std::string::npos;
    const bool is_row_number =
        !samples_[0].shares_with(next) || (next.shares_with(samples_[columns[2]]) && !names_parents);
    if (is_row_number) columns.erase(columns.begin());
    return columns;
  }

  /// Leaves out the pairs that hold measures or dates. Years are left out only if two other columns could be the ends.
  std::vector<EndColumns> without_measures(std::vector<EndColumns> pairs) const {
    const bool has_others =
        std::ranges::count_if(candidates(), [&](std::size_t c) { return !sample(c).is_years; }) >= 2;
    std::erase_if(pairs, [&](const EndColumns& pair) {
      const ColumnSample& source = sample(pair.source);
      const ColumnSample& target = sample(pair.target);
      return source.is_measure() || target.is_measure() ||
             (has_others && std::min(pair.source, pair.target) >= 2 && !source.values.empty() && source.is_years &&
              target.is_years);
    });
    return pairs;
  }

  EndColumns by_twins(std::vector<EndColumns> twins, std::span<const std::size_t> columns) {
    const auto is_leading = [&](const EndColumns& pair) {
      return columns.size() < 2 || std::min(pair.source, pair.target) <= columns[1];
    };
    if (twins.size() > 1 && (columns.empty() || twins[0].source != columns[0]))
      std::erase_if(twins, [&](const EndColumns& pair) { return !shared_stem(*header_, pair).ends_with("id"); });
    if (twins.empty() || (twins.size() > 1 && twins[0].source != (columns.empty() ? 0 : columns[0])))
      refuse("several pairs of columns could be the ends");
    // A column that names the edges has no repeats, and shares nothing with the next.
    if (!is_leading(twins[0]) &&
        (samples_[columns[0]].shares_with(samples_[columns[1]]) ||
         (samples_[columns[0]].values.size() < rows_.size() && sample(twins[0].source).is_numeric)))
      refuse("several pairs of columns could be the ends");
    return width_ == 2 ? twins[0] : guessed(twins[0], !is_leading(twins[0]));
  }

  /// The first two columns that could hold vertices, or else the only two that have ids in common.
  EndColumns by_place(std::span<const std::size_t> columns) {
    const EndColumns leading{columns[0], columns[1]};
    const bool starts_table = leading.target == (first_[0].empty() ? 2 : 1);
    if (starts_table && (columns.size() == 2 || samples_[leading.source].shares_with(samples_[leading.target])))
      return width_ == 2 ? leading : guessed(leading, false);
    std::vector<EndColumns> overlapping;
    for (const std::size_t source : columns)
      for (const std::size_t target : columns)
        if (source < target && samples_[source].shares_with(samples_[target])) overlapping.push_back({source, target});
    if (overlapping.size() == 1 && !(starts_table && samples_[overlapping[0].target].is_numeric))
      return guessed(overlapping[0]);
    const auto is_numeric = [&](std::size_t column) { return samples_[column].is_numeric; };
    const bool is_plausible = starts_table || is_numeric(leading.source) == is_numeric(leading.target);
    const bool is_named =
        starts_table && (names_an_end(first_[leading.source]) || names_an_end(first_[leading.target]));
    if (is_named || (is_plausible && std::all_of(columns.begin() + 2, columns.end(), is_numeric)))
      return guessed(leading);
    refuse("it is not clear which columns are the ends");
  }

  /// Only a usual pair of names is taken without a notice.
  EndColumns by_names() {
    const std::vector<EndColumns> usual = usual_pairs(*header_);
    // Ids such as 1.2 look like measures, but nothing else is called source and target.
    if (!usual.empty() && plain_name(first_[usual[0].source]) == "source") return usual[0];
    if (const std::vector<EndColumns> pairs = without_measures(usual); !pairs.empty()) return pairs[0];
    std::vector<std::size_t> columns = candidates();
    if (const std::vector<EndColumns> twins = without_measures(twin_columns(*header_)); !twins.empty())
      return by_twins(twins, columns);
    if (!usual.empty()) {
      std::erase_if(columns, [&](std::size_t c) { return c == usual[0].source || c == usual[0].target; });
      if (columns.size() < 2 || usual[0].source < columns[0]) return usual[0];
    } else if (const std::optional<EndColumns> mixed = unpaired_end_columns(*header_)) {
      return guessed(*mixed, width_ > 2 && std::max(mixed->source, mixed->target) > 1);
    }
    if (columns.size() >= 2) return by_place(columns);
    if (width_ <= 2 && columns.empty() && !samples_[0].is_measure() && !samples_[1].is_measure()) return {};
    refuse(columns.size() == 1 && names_an_end(first_[columns[0]]) ? "there is not both a source and a target column"
                                                                   : "no two columns look like vertices");
  }

  /// Rows of different lengths, each for a vertex of its own, whose further fields are ids too.
  bool looks_like_adjacency_list() const {
    std::set<std::size_t> widths;
    for (const Row& row : rows_) widths.insert(row.fields.size());
    const ColumnSample& third = samples_[2];
    const auto is_dictionary = [](const Row& row) { return row[2].starts_with('{'); };
    if (widths.size() < 2 || samples_[0].values.size() < rows_.size() || std::ranges::any_of(rows_, is_dictionary))
      return false;
    if (third.is_numeric) return samples_[1].is_numeric && !third.has_fractions && width_ > 3;
    return third.shares_with(samples_[0]) || third.shares_with(samples_[1]);
  }

  /// As an edge's number is beside its two ends, and unlike a child beside its parent and a weight.
  bool first_column_numbers_edges() const {
    constexpr std::size_t kFewestToTell = 20;
    const ColumnSample& second = samples_[1];
    const ColumnSample& third = samples_[2];
    if (!samples_[0].counts_rows || rows_[0][2].starts_with('{') || second.is_numeric != third.is_numeric) return false;
    if (!second.is_numeric) return true;
    const auto shared =
        std::ranges::count_if(third.values, [&](std::string_view value) { return second.values.contains(value); });
    const bool are_alike =
        shared > 1 && 2 * shared >= std::ssize(third.values) && 2 * third.values.size() >= second.values.size();
    return are_alike &&
           (!samples_[0].shares_with(second) || (rows_.size() >= kFewestToTell && second.values.size() < rows_.size()));
  }

  EndColumns by_values() {
    if (std::ranges::all_of(samples_[0].values,
                            [](std::string_view id) { return id.size() > 1 && id.ends_with(':'); }) &&
        !samples_[0].values.empty())
      refuse("each row starts with a name and a colon; if it lists that vertex's neighbours, say --from adjlist");
    if (samples_[0].is_measure() != samples_[1].is_measure() && !samples_[1].values.empty() &&
        !samples_[0].shares_with(samples_[1])) {
      if (width_ >= 3) refuse("one of the first two columns holds measures or dates");
      return guessed({});
    }
    if (width_ < 3) return {};
    const ColumnSample& first = samples_[0];
    const ColumnSample& second = samples_[1];
    const ColumnSample& third = samples_[2];
    const auto is_relation = [](std::string_view word) {
      return is_one_of(word, {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "->", "--", "-", "<->", "=>"});
    };
    const bool is_apart = !second.is_numeric && !second.shares_with(first) && !second.shares_with(third);
    const bool is_sif = is_apart && std::ranges::all_of(second.values, is_relation);
    if (is_sif || (is_apart && !third.is_numeric && third.shares_with(first))) {
      if (width_ > 3) refuse("the second column looks like a type; if the file is SIF, say --from sif");
      return guessed({0, 2});
    }
    if (is_apart && first.is_numeric && third.shares_with(first) && second.values.size() < third.values.size())
      refuse("the second column may be a type; if the file is SIF, say --from sif");
    if (!second.is_numeric && second.shares_with(third) && !first.shares_with(second) && !first.shares_with(third) &&
        !looks_like_adjacency_list())
      return guessed({1, 2});
    if (first_column_numbers_edges()) refuse("the first column may only number the rows");
    if (looks_like_adjacency_list())
      refuse("the rows differ in length; if each lists a vertex's neighbours, say --from adjlist");
    constexpr std::size_t kMostUsualColumns = 4;  // Two ends, a weight and a time.
    return width_ > kMostUsualColumns && !rows_[0][2].starts_with('{') ? guessed({}) : EndColumns{};
  }

  Builder& builder_;
  const Row* header_;
  std::span<const Row> rows_;
  const Row& first_;
  std::size_t width_ = 0;
  std::vector<ColumnSample> samples_;
};

}  // namespace

EndColumns choose_end_columns(Builder& builder, const Row* header, std::span<const Row> rows) {
  return EndChooser(builder, header, rows).choose();
}

}  // namespace isogon::io

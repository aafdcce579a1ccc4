#include "io/read/end_columns.h"

#include <fmt/format.h>

#include <set>

namespace isogon::io {
namespace {

/// What the first rows show of one column.
struct ColumnSample {
  std::set<std::string_view> values;
  bool is_numeric = true;
  bool has_fractions = false;
  bool counts_rows = true;

  bool shares_with(const ColumnSample& other) const {
    return std::ranges::any_of(values, [&](std::string_view value) { return other.values.contains(value); });
  }
};

ColumnSample sample_column(std::span<const Row> rows, std::size_t column) {
  ColumnSample sample;
  const Index first = parse_integer(rows[0][column]).value_or(-1);
  sample.counts_rows = rows.size() > 1 && (first == 0 || first == 1);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::string_view field = rows[i][column];
    sample.counts_rows = sample.counts_rows && parse_integer(field) == first + static_cast<Index>(i);
    if (field.empty() || rows[i].is_missing(column)) continue;
    sample.values.insert(field);
    sample.is_numeric = sample.is_numeric && looks_numeric(field);
    sample.has_fractions = sample.has_fractions || (looks_numeric(field) && !parse_integer(field));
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
    if (builder_.options().names_ends()) return as_asked();
    return header_ != nullptr ? by_names() : by_values();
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

  EndColumns guessed(const EndColumns& ends) {
    builder_.guess(
        fmt::format("the columns {} and {} are taken for the ends of the edges; --source and --target name others",
                    describe(ends.source), describe(ends.target)));
    return ends;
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
      if (!names_no_vertex(first_[column]) &&
          (column < 2 || !(samples_[column].is_numeric && samples_[column].has_fractions)))
        columns.push_back(column);
    // A column of numbers that only counts the rows, unless the next one refers to it, as a list of parents does.
    if (columns.size() < 3 || columns[0] != 0 || !samples_[0].counts_rows) return columns;
    const ColumnSample& next = samples_[columns[1]];
    const bool names_parents = plain_name(first_[columns[1]]).find("parent") != std::string::npos;
    const bool is_row_number =
        !samples_[0].shares_with(next) || (next.shares_with(samples_[columns[2]]) && !names_parents);
    if (is_row_number) columns.erase(columns.begin());
    return columns;
  }

  std::optional<EndColumns> by_twins() const {
    std::vector<EndColumns> twins = twin_columns(*header_);
    if (twins.empty()) return std::nullopt;
    const std::size_t first = first_[0].empty() ? 1 : 0;
    if (twins.size() == 1 || (twins[0].source == first && twins[0].target == first + 1)) return twins[0];
    std::erase_if(twins, [&](const EndColumns& pair) { return !shared_stem(*header_, pair).ends_with("id"); });
    if (twins.size() != 1) refuse("several pairs of columns could be the ends");
    return twins[0];
  }

  EndColumns by_names() {
    if (const std::optional<EndColumns> usual = usual_end_columns(*header_)) return *usual;
    if (const std::optional<EndColumns> twins = by_twins()) {
      // Twins that come after two other columns with ids in common may be times or places, such as start and end.
      const bool is_rivalled = std::min(twins->source, twins->target) >= 2 && !names_no_vertex(first_[0]) &&
                               !names_no_vertex(first_[1]) && !samples_[0].counts_rows &&
                               samples_[0].shares_with(samples_[1]);
      if (is_rivalled) refuse("several pairs of columns could be the ends");
      return *twins;
    }
    const std::vector<std::size_t> columns = candidates();
    if (width_ <= 2 && columns.empty()) return {};
    if (columns.size() < 2)
      refuse(columns.size() == 1 && names_an_end(first_[columns[0]]) ? "there is not both a source and a target column"
                                                                     : "no two columns look like vertices");
    const EndColumns leading{columns[0], columns[1]};
    const bool starts_table = leading.target == (first_[0].empty() ? 2 : 1);
    if (starts_table && (columns.size() == 2 || samples_[leading.source].shares_with(samples_[leading.target])))
      return leading;
    std::vector<EndColumns> overlapping;
    for (const std::size_t source : columns)
      for (const std::size_t target : columns)
        if (source < target && samples_[source].shares_with(samples_[target])) overlapping.push_back({source, target});
    if (overlapping.size() == 1 && !(starts_table && samples_[overlapping[0].target].is_numeric))
      return guessed(overlapping[0]);
    const auto is_measure = [&](std::size_t column) { return samples_[column].is_numeric; };
    const bool is_plausible = starts_table || is_measure(leading.source) == is_measure(leading.target);
    const bool is_named =
        starts_table && (names_an_end(first_[leading.source]) || names_an_end(first_[leading.target]));
    if (is_named || (is_plausible && std::all_of(columns.begin() + 2, columns.end(), is_measure)))
      return guessed(leading);
    refuse("it is not clear which columns are the ends");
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
    return {};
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

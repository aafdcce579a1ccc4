#include "io/read/column_names.h"

#include <array>
#include <map>

namespace isogon::io {
namespace {

using NamePair = std::pair<std::string_view, std::string_view>;

/// In the order in which they are preferred. The later ones are those of STRING, BioGRID, PSI-MITAB, Neo4j, MATPOWER
/// and PyPSA.
constexpr auto kUsualPairs = std::to_array<NamePair>({{"source", "target"},
                                                      {"from", "to"},
                                                      {"src", "dst"},
                                                      {"src", "dest"},
                                                      {"source", "dest"},
                                                      {"source", "destination"},
                                                      {"sourceid", "targetid"},
                                                      {"sourcenode", "targetnode"},
                                                      {"fromnodeid", "tonodeid"},
                                                      {"fromid", "toid"},
                                                      {"fromnode", "tonode"},
                                                      {"node1", "node2"},
                                                      {"vertex1", "vertex2"},
                                                      {"id1", "id2"},
                                                      {"nodea", "nodeb"},
                                                      {"origin", "destination"},
                                                      {"origin", "dest"},
                                                      {"parent", "child"},
                                                      {"tail", "head"},
                                                      {"protein1", "protein2"},
                                                      {"entrezgeneinteractora", "entrezgeneinteractorb"},
                                                      {"biogrididinteractora", "biogrididinteractorb"},
                                                      {"idsinteractora", "idsinteractorb"},
                                                      {"idinteractora", "idinteractorb"},
                                                      {"startnodeid", "endnodeid"},
                                                      {"startid", "endid"},
                                                      {"fbus", "tbus"},
                                                      {"bus0", "bus1"}});

constexpr auto kTwinWords = std::to_array<NamePair>({{"source", "target"},
                                                     {"from", "to"},
                                                     {"src", "dst"},
                                                     {"src", "dest"},
                                                     {"src", "tgt"},
                                                     {"start", "end"},
                                                     {"origin", "destination"},
                                                     {"origin", "dest"},
                                                     {"parent", "child"},
                                                     {"sender", "receiver"},
                                                     {"sender", "recipient"},
                                                     {"subject", "object"},
                                                     {"citing", "cited"},
                                                     {"pre", "post"},
                                                     {"bait", "prey"},
                                                     {"a", "b"},
                                                     {"0", "1"},
                                                     {"1", "2"},
                                                     {"u", "v"},
                                                     {"i", "j"}});

using Words = std::vector<std::string>;

/// "startNode_2" gives start, node and 2. What is in brackets, such as a unit or Neo4j's id space, is left out.
Words words_of_name(std::string_view name) {
  name = name.substr(0, name.ends_with(')') ? name.rfind('(') : name.size());
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  const auto is_part = [](char c) { return is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80; };
  Words words;
  char last = ' ';
  for (const char c : name) {
    if (is_part(c) && (!is_part(last) || is_digit(c) != is_digit(last) || (is_capital(c) && !is_capital(last))))
      words.emplace_back();
    if (is_part(c)) words.back() += lowercase({&c, 1});
    last = c;
  }
  return words;
}

bool is_word_for_a_value(std::string_view word) {
  return is_one_of(
      word, {"type", "kind",      "weight",   "length",    "distance", "score",    "cost",   "count",    "value",
             "time", "date",      "datetime", "timestamp", "year",     "at",       "lat",    "latitude", "lon",
             "lng",  "longitude", "position", "pos",       "taxid",    "organism", "labels", "orient",   "strand"});
}

bool are_twins(const Words& source, const Words& target) {
  if (source.size() != target.size()) return false;
  const auto [own, other] = std::mismatch(source.begin(), source.end(), target.begin());
  return own != source.end() && std::equal(own + 1, source.end(), other + 1) &&
         std::ranges::count(kTwinWords, NamePair{*own, *other}) > 0;
}

}  // namespace

std::vector<EndColumns> usual_pairs(const Row& header) {
  std::map<std::string, std::size_t, std::less<>> columns;
  for (std::size_t column = 0; column < header.fields.size(); ++column)
    columns.emplace(plain_name(header[column]), column);
  std::vector<EndColumns> pairs;
  for (const auto& [first, second] : kUsualPairs)
    if (columns.contains(first) && columns.contains(second))
      pairs.push_back({columns.find(first)->second, columns.find(second)->second});
  // Neo4j's exports. Without the underscores these would be times or places.
  const auto start = std::ranges::find(header.fields, "_start");
  const auto end = std::ranges::find(header.fields, "_end");
  if (start != header.fields.end() && end != header.fields.end())
    pairs.push_back({static_cast<std::size_t>(start - header.fields.begin()),
                     static_cast<std::size_t>(end - header.fields.begin())});
  // OSMnx's names are also ordinary ids.
  if (header[0] == "u" && header[1] == "v" && find_column(header, {"length", "weight", "key"})) pairs.emplace_back();
  return pairs;
}

std::optional<EndColumns> usual_end_columns(const Row& header) {
  const std::vector<EndColumns> pairs = usual_pairs(header);
  return pairs.empty() ? std::nullopt : std::optional(pairs[0]);
}

std::optional<EndColumns> unpaired_end_columns(const Row& header) {
  const auto first_called = [&](std::string_view NamePair::*end) -> std::optional<std::size_t> {
    for (std::size_t column = 0; column < header.fields.size(); ++column)
      if (std::ranges::count(kUsualPairs, plain_name(header[column]), end) > 0) return column;
    return std::nullopt;
  };
  const auto source = first_called(&NamePair::first);
  const auto target = first_called(&NamePair::second);
  return source && target ? std::optional(EndColumns{*source, *target}) : std::nullopt;
}

std::vector<EndColumns> twin_columns(const Row& header) {
  constexpr std::size_t kMostCompared = 200;
  std::vector<Words> names(std::min(header.fields.size(), kMostCompared));
  for (std::size_t column = 0; column < names.size(); ++column) {
    Words words = words_of_name(header[column]);
    const bool is_coordinate =
        words.size() == 2 && (is_one_of(words[0], {"x", "y", "z"}) || is_one_of(words[1], {"x", "y", "z"}));
    if (!is_coordinate && std::ranges::none_of(words, is_word_for_a_value)) names[column] = std::move(words);
  }
  std::vector<EndColumns> twins;
  for (std::size_t source = 0; source < names.size(); ++source)
    for (std::size_t target = 0; target < names.size(); ++target)
      if (are_twins(names[source], names[target])) twins.push_back({source, target});
  return twins;
}

std::string shared_stem(const Row& header, const EndColumns& twins) {
  const Words source = words_of_name(header[twins.source]);
  const Words target = words_of_name(header[twins.target]);
  std::string stem;
  for (std::size_t i = 0; i < std::min(source.size(), target.size()); ++i)
    if (source[i] == target[i]) stem += source[i];
  return stem;
}

bool names_an_end(std::string_view name) {
  const std::string plain = plain_name(name);
  return std::ranges::any_of(kUsualPairs,
                             [&](const NamePair& pair) { return pair.first == plain || pair.second == plain; });
}

bool names_no_vertex(std::string_view name) {
  const Words words = words_of_name(name);
  return words.empty() || is_word_for_a_value(words.back()) ||
         is_one_of(
             plain_name(name),
             {"index",         "idx",      "row",          "rowid",     "rownumber",   "no",       "unnamed0",
              "fid",           "objectid", "suid",         "edge",      "edgeid",      "linkid",   "relationshipid",
              "interactionid", "relation", "relationship", "predicate", "interaction", "directed", "sign"});
}

}  // namespace isogon::io

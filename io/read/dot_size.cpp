#include "io/read/dot_size.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <utility>

namespace isogon::io {
namespace {

/// Enough of DOT's lexical rules to tell ids from punctuation. Comments and lists of attributes are passed over.
class DotTokens {
 public:
  explicit DotTokens(std::string_view text) : rest_(text) {}

  /// Empty at the end.
  std::string_view next() {
    for (bool in_attributes = false;;) {
      const std::string_view token = take();
      in_attributes = in_attributes || token == "[";
      const bool is_comment = token.starts_with('#') || token.starts_with("//") || token.starts_with("/*");
      if (token.empty() || (!in_attributes && !is_comment)) return token;
      in_attributes = in_attributes && token != "]";
    }
  }

  static bool is_in_id(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.' || (c & 0x80) != 0;
  }

 private:
  std::string_view take() {
    while (!rest_.empty() && is_space(rest_[0])) rest_.remove_prefix(1);
    const std::string_view token = rest_.substr(0, rest_.empty() ? 0 : token_size());
    rest_.remove_prefix(token.size());
    return token;
  }

  std::size_t token_size() const {
    if (rest_.starts_with('#') || rest_.starts_with("//")) return rest_.find('\n');
    if (rest_.starts_with("/*")) return std::min(rest_.find("*/", 2), rest_.size()) + 2;
    if (rest_.starts_with("--") || rest_.starts_with("->")) return 2;
    std::size_t size = 1;
    if (rest_[0] == '"') {
      while (size < rest_.size() && rest_[size] != '"') size += rest_[size] == '\\' ? 2 : 1;
      return size + 1;
    }
    for (int depth = rest_[0] == '<' ? 1 : 0; depth > 0 && size < rest_.size(); ++size)
      depth += static_cast<int>(rest_[size] == '<') - static_cast<int>(rest_[size] == '>');
    while ((is_in_id(rest_[0]) || rest_[0] == '-') && size < rest_.size() && is_in_id(rest_[size])) ++size;
    return size;
  }

  std::string_view rest_;
};

class DotEdgeCounter {
 public:
  explicit DotEdgeCounter(Builder& builder) : builder_(builder), tokens_(builder.source().text) {}

  void count() {
    std::string_view subgraph_name;
    std::string_view before;
    for (std::string_view token = tokens_.next(); !token.empty(); before = token, token = tokens_.next()) {
      if (token == "{") {
        scopes_.push_back({ids_.size(), std::exchange(subgraph_name, {})});
      } else if (token == "}" && scopes_.size() > 1) {
        close_scope();
      } else if (token == "--" || token == "->") {
        builder_.at(token.data());
        scopes_.back().tails = size_of(scopes_.back().operand);
      } else if (equals_ignoring_case(before, "subgraph")) {
        subgraph_name = token;
      } else if (is_id(token) && before != ":" && before != "+" && !equals_ignoring_case(token, "subgraph")) {
        ids_.push_back(token);
        before == "," ? extend_operand() : begin_operand({ids_.size() - 1, ids_.size(), 0});
      }
    }
  }

 private:
  /// One side of an edge: a run of `ids_`, and the ids that the subgraph had when it was last closed.
  struct Operand {
    std::size_t first = 0;
    std::size_t last = 0;
    double earlier = 0;
  };
  struct Scope {
    std::size_t first_id = 0;
    std::string_view name = {};
    Operand operand = {};
    double tails = 0;          ///< The vertices before an edge operator whose other side is still to come.
    double tails_of_list = 0;  ///< The same, for the rest of a list with commas.
  };

  static bool is_id(std::string_view token) { return token.size() > 1 || DotTokens::is_in_id(token[0]); }

  double size_of(const Operand& operand) const {
    if (operand.last - operand.first == 1) return 1 + operand.earlier;
    std::vector<std::string_view> distinct(ids_.data() + operand.first, ids_.data() + operand.last);
    std::ranges::sort(distinct);
    return static_cast<double>(std::unique(distinct.begin(), distinct.end()) - distinct.begin()) + operand.earlier;
  }

  void close_scope() {
    const Scope closed = scopes_.back();
    scopes_.pop_back();
    Operand operand{closed.first_id, ids_.size(), 0};
    if (!closed.name.empty()) {
      double& so_far = named_sizes_[closed.name];
      operand.earlier = std::exchange(so_far, so_far + size_of(operand));
    }
    begin_operand(operand);
  }

  void begin_operand(const Operand& operand) {
    Scope& scope = scopes_.back();
    scope.operand = operand;
    scope.tails_of_list = std::exchange(scope.tails, 0);
    if (scope.tails_of_list > 0) add_edges(scope.tails_of_list * size_of(operand));
  }

  void extend_operand() {
    scopes_.back().operand.last = ids_.size();
    add_edges(scopes_.back().tails_of_list);
  }

  void add_edges(double count) {
    constexpr double kParserBytesAnEdge = 270;  // With a few attributes.
    edges_ += count;
    builder_.check_size(0, static_cast<Index>(edges_), kParserBytesAnEdge * edges_);
  }

  Builder& builder_;
  DotTokens tokens_;
  std::vector<std::string_view> ids_;
  std::vector<Scope> scopes_{1};
  std::map<std::string_view, double> named_sizes_;
  double edges_ = 0;
};

}  // namespace

void check_dot_size(Builder& builder) {
  DotEdgeCounter(builder).count();
  builder.at(nullptr);
}

}  // namespace isogon::io

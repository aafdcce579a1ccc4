#include <algorithm>
#include <cctype>
#include <optional>

#include "tests/ptx/program.h"

namespace isogon::ptx {
namespace {

/// Words, which include dots, and single signs.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : text_(text) { advance(); }

  bool at_end() const { return token_.empty(); }
  std::string_view peek() const { return token_; }
  std::string_view take() {
    if (at_end()) throw Unsupported("the text ends early");
    const std::string_view taken = token_;
    taken_at_ = end_;
    advance();
    return taken;
  }
  bool accept(std::string_view token) { return token_ == token && !take().empty(); }
  void expect(std::string_view token) {
    if (take() != token) throw Unsupported("expected " + std::string(token));
  }
  void skip_past(std::string_view token) {
    while (take() != token) {
    }
  }

  /// A float is written as its bits, after 0f or 0d.
  std::uint64_t number() {
    const bool is_negative = accept("-");
    const std::string word(take());
    const bool is_hexadecimal = word.size() > 2 && word[0] == '0' && std::string_view("fdx").find(word[1]) < 3;
    char* end = nullptr;
    const std::uint64_t value = std::strtoull(word.c_str() + (is_hexadecimal ? 2 : 0), &end, is_hexadecimal ? 16 : 10);
    if (*end != 0 && std::string_view(end) != "U") throw Unsupported("unknown name " + word);
    return is_negative ? -value : value;
  }

  std::size_t line() const { return 1 + std::count(text_.begin(), text_.begin() + taken_at_, '\n'); }

 private:
  static bool is_in_word(char c) { return std::isalnum(c) != 0 || c == '_' || c == '$' || c == '%' || c == '.'; }

  void advance() {
    std::size_t start = std::min(text_.find_first_not_of(" \t\r\n", end_), text_.size());
    while (text_.substr(start).starts_with("//"))
      start = std::min(text_.find_first_not_of(" \t\r\n", text_.find('\n', start)), text_.size());
    end_ = start;
    while (end_ < text_.size() && is_in_word(text_[end_])) ++end_;
    if (end_ == start && end_ < text_.size()) ++end_;
    token_ = text_.substr(start, end_ - start);
  }

  std::string_view text_;
  std::string_view token_;
  std::size_t end_ = 0;
  std::size_t taken_at_ = 0;
};

struct Variable {
  std::string_view name;
  std::size_t size = 0;
  std::size_t alignment = 0;
};

/// What follows .param, .shared or .local.
Variable read_variable(Tokens& tokens) {
  Variable variable;
  if (tokens.accept(".align")) variable.alignment = tokens.number();
  variable.size = std::stoul(std::string(tokens.take().substr(2))) / 8;
  if (tokens.accept(".ptr") && tokens.accept(".align")) tokens.number();
  variable.alignment = std::max(variable.alignment, variable.size);
  variable.name = tokens.take();
  if (tokens.accept("[")) {
    variable.size *= tokens.number();
    tokens.expect("]");
  }
  return variable;
}

class KernelReader {
 public:
  KernelReader(Tokens& tokens, const std::vector<Variable>& shared_by_module) : tokens_(tokens) {
    for (const Variable& variable : shared_by_module) place(variable, Space::shared);
  }

  Kernel read() {
    read_heading();
    scopes_.emplace_back();
    while (scopes_.size() > 1) read_statement();
    kernel_.code.push_back({operation_of("ret"), kZero, true, kDiscard, {}});
    for (const auto& [index, label] : branches_) {
      if (!labels_.contains(label)) throw Unsupported("unknown label " + std::string(label));
      kernel_.code[index].operands[0].constant = labels_[label] - index;
    }
    return std::move(kernel_);
  }

 private:
  void read_heading() {
    kernel_.name = tokens_.take();
    tokens_.expect("(");
    while (tokens_.accept(".param")) {
      const Variable parameter = read_variable(tokens_);
      kernel_.parameters.push_back({place(parameter, Space::parameter), parameter.size});
      tokens_.accept(",");
    }
    tokens_.expect(")");
    if (tokens_.accept(".maxntid")) kernel_.most_threads = static_cast<unsigned>(tokens_.number());
    tokens_.skip_past("{");
  }

  std::size_t place(const Variable& variable, Space space) {
    std::size_t& used = kernel_.bytes[static_cast<int>(space)];
    const std::size_t offset = (used + variable.alignment - 1) / variable.alignment * variable.alignment;
    used = offset + variable.size;
    scopes_.back()[variable.name] = {kZero, offset};
    return offset;
  }

  void read_statement() {
    const std::string_view word = tokens_.take();
    if (word == "{") {
      scopes_.emplace_back();
    } else if (word == "}") {
      scopes_.pop_back();
    } else if (word == ".shared" || word == ".local") {
      place(read_variable(tokens_), word == ".shared" ? Space::shared : Space::local);
      tokens_.expect(";");
    } else if (word == ".reg") {
      read_register();
    } else if (word == ".pragma") {
      tokens_.skip_past(";");
    } else if (tokens_.accept(":")) {
      labels_[word] = kernel_.code.size();
    } else {
      read_instruction(word);
    }
  }

  void read_register() {
    tokens_.take();
    const std::string_view name = tokens_.take();
    if (tokens_.accept("<")) {
      numbered_.push_back(name);
      tokens_.skip_past(">");
    } else {
      scopes_.back()[name] = {kernel_.registers++, 0};
    }
    tokens_.expect(";");
  }

  void read_instruction(std::string_view opcode) {
    Instruction instruction;
    if (opcode == "@") {
      instruction.is_skipped_if = tokens_.accept("!");
      instruction.guard = read_term().slot;
      opcode = tokens_.take();
    }
    unsigned count = 0;
    if (opcode.starts_with("bra")) {
      branches_.emplace_back(kernel_.code.size(), tokens_.take());
      ++count;
    }
    while (!tokens_.accept(";")) {
      if (tokens_.accept("{") && opcode == "mov.b64") opcode = count == 0 ? "split.b64" : "join.b64";
      if (count == instruction.operands.size()) throw Unsupported("too many operands for " + std::string(opcode));
      instruction.operands[count++] = read_operand();
      if (tokens_.accept("|")) {
        if (!opcode.starts_with("shfl")) throw Unsupported("two results of " + std::string(opcode));
        instruction.in_range = read_term().slot;
      }
      tokens_.accept("}");
      tokens_.accept(",");
    }
    instruction.operation = operation_of(opcode);
    if (count != instruction.operation.operands) throw Unsupported("wrong operands for " + std::string(opcode));
    kernel_.code.push_back(instruction);
  }

  Operand read_operand() {
    if (!tokens_.accept("[")) return read_term();
    Operand address = read_term();
    if (tokens_.accept("+")) address.constant += tokens_.number();
    tokens_.expect("]");
    return address;
  }

  Operand read_term() {
    const std::optional<Operand> named = look_up(tokens_.peek());
    if (!named) return {kZero, tokens_.number()};
    tokens_.take();
    return *named;
  }

  /// A register of a numbered family gets its slot when it is first used, since many never are.
  std::optional<Operand> look_up(std::string_view name) {
    for (std::size_t depth = scopes_.size(); depth-- > 0;)
      if (const auto found = scopes_[depth].find(name); found != scopes_[depth].end()) return found->second;
    if (std::ranges::count(numbered_, name.substr(0, name.find_last_not_of("0123456789") + 1)) == 0)
      return std::nullopt;
    return scopes_.front()[name] = {kernel_.registers++, 0};
  }

  Tokens& tokens_;
  Kernel kernel_;
  std::vector<std::map<std::string_view, Operand>> scopes_{{{"_", {kDiscard}},
                                                            {"%tid.x", {kThreadIndex}},
                                                            {"%ntid.x", {kBlockSize}},
                                                            {"%ctaid.x", {kBlockIndex}},
                                                            {"%nctaid.x", {kGridSize}},
                                                            {"%laneid", {kLane}},
                                                            {"%lanemask_le", {kLanesUpTo}},
                                                            {"%lanemask_ge", {kLanesFrom}}}};
  std::vector<std::string_view> numbered_;
  std::map<std::string_view, std::size_t> labels_;
  std::vector<std::pair<std::size_t, std::string_view>> branches_;
};

}  // namespace

Module parse(std::string_view text) {
  Tokens tokens(text);
  Module module;
  std::vector<Variable> shared;
  try {
    while (!tokens.at_end()) {
      const std::string_view word = tokens.take();
      if (word == ".version" || word == ".target" || word == ".address_size") {
        tokens.take();
      } else if (word == ".entry") {
        Kernel kernel = KernelReader(tokens, shared).read();
        module[kernel.name] = std::move(kernel);
      } else if (word == ".shared") {
        shared.push_back(read_variable(tokens));
        tokens.expect(";");
      } else if (word == ".global") {
        // Thrust declares empty objects. A kernel that used one would fail on its unknown name.
        tokens.skip_past(";");
      } else if (word != ".visible") {
        throw Unsupported("unknown directive " + std::string(word));
      }
    }
  } catch (const Unsupported& error) {
    throw Unsupported("PTX line " + std::to_string(tokens.line()) + ": " + error.what());
  }
  return module;
}

}  // namespace isogon::ptx

// PTX as the interpreter holds it. docs/gpu.md says what the interpreter is for, and what it cannot show.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace isogon::ptx {

/// Text that the interpreter does not understand.
struct Unsupported : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// What would stop a kernel on a GPU, or leave its result undefined.
struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline constexpr unsigned kWarpSize = 32;

/// The first registers of every thread. A kernel's own follow them.
enum Register : std::uint32_t {
  kZero,
  kDiscard,
  kThreadIndex,
  kBlockSize,
  kBlockIndex,
  kGridSize,
  kLane,
  kLanesUpTo,
  kLanesFrom,
  kFirstDeclared,
};

/// A register plus a constant. That covers registers, literals and addresses alike.
struct Operand {
  std::uint32_t slot = kZero;
  std::uint64_t constant = 0;
};

enum class Space { global, shared, local, parameter };

/// Whom a thread waits for before it runs an instruction.
enum class Waits { none, warp, block, forever };

class Memory;
struct Instruction;

/// What each thread brought to an instruction that they run together.
struct Meeting {
  std::uint32_t members = 0;
  std::array<std::uint32_t, kWarpSize> values{};
  bool any_in_block = false;
};

struct Thread {
  std::uint64_t* registers = nullptr;
  const Instruction* next = nullptr;
  Memory* global = nullptr;
  std::array<std::span<char>, 4> spaces;  ///< By `Space`, apart from the global one.
  const Meeting* meeting = nullptr;

  std::uint64_t read(const Operand& operand) const { return registers[operand.slot] + operand.constant; }
};

/// What an opcode means.
struct Operation {
  void (*execute)(Thread&, const Instruction&) = nullptr;
  unsigned operands = 0;
  Waits waits = Waits::none;
  unsigned brings = 0;  ///< The operand that the other threads of a meeting see. A warp's mask is always the last.
  Space space = Space::global;
  unsigned elements = 1;  ///< Of a vector that is loaded or stored.
  bool polls = false;     ///< It is how a block waits for an earlier one.
};

struct Instruction {
  Operation operation;
  std::uint32_t guard = kZero;
  bool is_skipped_if = true;
  std::uint32_t in_range = kDiscard;  ///< The predicate that a shuffle may also set.
  std::array<Operand, 5> operands;
};

struct Kernel {
  struct Parameter {
    std::size_t offset;
    std::size_t size;
  };
  std::string name;
  std::vector<Parameter> parameters;
  std::vector<Instruction> code;
  std::uint32_t registers = kFirstDeclared;
  std::array<std::size_t, 4> bytes{};  ///< By `Space`.
  unsigned most_threads = 1024;
};

using Module = std::map<std::string, Kernel, std::less<>>;

/// Throws Unsupported, with the line.
Module parse(std::string_view text);

/// Throws Unsupported for an opcode that is unknown, or has an unknown modifier.
const Operation& operation_of(std::string_view opcode);

/// Runs the blocks, and the threads of each, in a shuffled order. Throws Fault.
void launch(const Kernel& kernel, unsigned blocks, unsigned threads, void* const* arguments, Memory& memory);

}  // namespace isogon::ptx

// Instructions that touch memory, branch, or involve other threads.
#include "tests/ptx/operations.h"

#include <cstring>

#include "tests/ptx/memory.h"

namespace isogon::ptx {
namespace {

char* locate(const Thread& thread, Space space, std::uint64_t address, std::size_t bytes) {
  if ((address & (bytes - 1)) != 0) throw Fault("a misaligned address");
  if (space == Space::global) {
    if (char* found = thread.global->find(address, bytes)) return found;
    throw Fault("an access outside every allocation");
  }
  const std::span<char> window = thread.spaces[static_cast<int>(space)];
  const std::size_t offset = static_cast<std::uint32_t>(address);
  if (offset + bytes > window.size()) throw Fault("an access beyond shared, local or parameter memory");
  return window.data() + offset;
}

template <class T>
void load(Thread& thread, const Instruction& instruction) {
  const unsigned count = instruction.operation.elements;
  const char* from =
      locate(thread, instruction.operation.space, thread.read(instruction.operands[count]), count * sizeof(T));
  for (unsigned i = 0; i < count; ++i) {
    T value;
    std::memcpy(&value, from + i * sizeof(T), sizeof(T));
    thread.registers[instruction.operands[i].slot] = to_register(value);
  }
}

template <class T>
void store(Thread& thread, const Instruction& instruction) {
  const unsigned count = instruction.operation.elements;
  char* to = locate(thread, instruction.operation.space, thread.read(instruction.operands[0]), count * sizeof(T));
  for (unsigned i = 0; i < count; ++i) {
    const T value = from_register<T>(thread.read(instruction.operands[i + 1]));
    std::memcpy(to + i * sizeof(T), &value, sizeof(T));
  }
}

enum class Update { add, keep_greater };

template <class T, Update update>
void update_atomically(Thread& thread, const Instruction& instruction) {
  char* place = locate(thread, instruction.operation.space, thread.read(instruction.operands[1]), sizeof(T));
  T before;
  std::memcpy(&before, place, sizeof(T));
  const auto given = thread.read(instruction.operands[2]);
  const T after =
      update == Update::add ? from_register<T>(to_register(before) + given) : std::max(before, from_register<T>(given));
  std::memcpy(place, &after, sizeof(T));
  thread.registers[instruction.operands[0].slot] = to_register(before);
}

void compare_and_swap(Thread& thread, const Instruction& instruction) {
  std::uint32_t before = 0;
  char* place = locate(thread, instruction.operation.space, thread.read(instruction.operands[1]), sizeof before);
  std::memcpy(&before, place, sizeof before);
  const auto wanted = from_register<std::uint32_t>(thread.read(instruction.operands[3]));
  if (before == from_register<std::uint32_t>(thread.read(instruction.operands[2])))
    std::memcpy(place, &wanted, sizeof wanted);
  thread.registers[instruction.operands[0].slot] = to_register(before);
}

/// A generic address is always a global one, since the conversions from other spaces are left unknown.
template <class T>
void add_accesses(Operations& table, std::initializer_list<std::string> types) {
  const std::initializer_list<std::pair<std::string, Space>> spaces{{"", Space::global},
                                                                    {".global", Space::global},
                                                                    {".global.nc", Space::global},
                                                                    {".relaxed.gpu", Space::global},
                                                                    {".volatile.global", Space::global},
                                                                    {".shared", Space::shared},
                                                                    {".volatile.shared", Space::shared},
                                                                    {".local", Space::local},
                                                                    {".param", Space::parameter}};
  for (const auto& [where, space] : spaces) {
    for (const std::string name : {"atom", "atom.relaxed"})
      table[name + where + ".cas.b32"] = {compare_and_swap, 4, Waits::none, 0, space};
    for (const std::string& type : types) {
      const bool polls = where == ".relaxed.gpu" || where == ".volatile.global";
      for (const auto& [vector, count] : {std::pair{"", 1U}, {".v2", 2U}, {".v4", 4U}}) {
        const std::string rest = (where + vector).append(type);
        table["ld" + rest] = {load<T>, count + 1, Waits::none, 0, space, count, polls};
        table["st" + rest] = {store<T>, count + 1, Waits::none, 0, space, count};
      }
      if (!type.starts_with(".u")) continue;
      table[("atom" + where + ".add").append(type)] = {update_atomically<T, Update::add>, 3, Waits::none, 0, space};
      table[("atom" + where + ".max").append(type)] = {update_atomically<T, Update::keep_greater>, 3, Waits::none, 0,
                                                       space};
    }
  }
}

enum class Shuffle { up, down, butterfly, index };

template <Shuffle mode>
void shuffle(Thread& thread, const Instruction& instruction) {
  constexpr int kLaneBits = kWarpSize - 1;
  constexpr std::uint32_t kUndefined = 0xdeadbeef;  // What a lane that takes no part gives.
  const auto lane = static_cast<int>(thread.registers[kLane]);
  const int by = from_register<int>(thread.read(instruction.operands[2])) & kLaneBits;
  const int shape = from_register<int>(thread.read(instruction.operands[3]));
  const int segment = (shape >> 8) & kLaneBits;
  const int limit = (lane & segment) | (shape & kLaneBits & ~segment);
  const std::array sources{lane - by, lane + by, lane ^ by, (lane & segment) | (by & ~segment)};
  const int wanted = sources[static_cast<int>(mode)];
  const bool is_in_range = mode == Shuffle::up ? wanted >= limit : wanted <= limit;
  const int source = is_in_range ? wanted : lane;
  const bool takes_part = (thread.meeting->members >> source) % 2 == 1;
  thread.registers[instruction.operands[0].slot] = takes_part ? thread.meeting->values[source] : kUndefined;
  thread.registers[instruction.in_range] = to_register(is_in_range);
}

enum class Vote { ballot, all, any };

template <Vote mode>
void vote(Thread& thread, const Instruction& instruction) {
  std::uint32_t ballot = 0;
  for (unsigned lane = 0; lane < kWarpSize; ++lane) ballot |= thread.meeting->values[lane] << lane;
  const bool verdict = mode == Vote::all ? ballot == thread.meeting->members : ballot != 0;
  thread.registers[instruction.operands[0].slot] = mode == Vote::ballot ? ballot : to_register(verdict);
}

void do_nothing(Thread& /*thread*/, const Instruction& /*instruction*/) {}

}  // namespace

void add_memory_access(Operations& operations) {
  add_accesses<std::uint8_t>(operations, {".u8", ".b8"});
  add_accesses<std::int8_t>(operations, {".s8"});
  add_accesses<std::uint16_t>(operations, {".u16", ".b16"});
  add_accesses<std::int16_t>(operations, {".s16"});
  add_accesses<std::uint32_t>(operations, {".u32", ".b32", ".f32"});
  add_accesses<std::int32_t>(operations, {".s32"});
  add_accesses<std::uint64_t>(operations, {".u64", ".s64", ".b64", ".f64"});
  operations["cvta.to.global.u64"] = computing([](std::uint64_t address) { return address; });
  operations["membar.cta"] = operations["membar.gl"] = {do_nothing};
}

void add_control(Operations& operations) {
  operations["bra"] = operations["bra.uni"] = {
      [](Thread& thread, const Instruction& instruction) {
        thread.next = &instruction + static_cast<std::int64_t>(instruction.operands[0].constant);
      },
      1};
  operations["ret"] = operations["exit"] = {do_nothing, 0, Waits::forever};
  operations["trap"] = {[](Thread& /*thread*/, const Instruction& /*instruction*/) { throw Fault("a trap"); }};
  operations["nanosleep.u32"] = {do_nothing, 1};
  operations["bar.sync"] = {do_nothing, 1, Waits::block};
  operations["bar.red.or.pred"] = {[](Thread& thread, const Instruction& instruction) {
                                     thread.registers[instruction.operands[0].slot] =
                                         to_register(thread.meeting->any_in_block);
                                   },
                                   3, Waits::block, 2};
  operations["bar.warp.sync"] = {do_nothing, 1, Waits::warp};
  operations["shfl.sync.up.b32"] = {shuffle<Shuffle::up>, 5, Waits::warp, 1};
  operations["shfl.sync.down.b32"] = {shuffle<Shuffle::down>, 5, Waits::warp, 1};
  operations["shfl.sync.bfly.b32"] = {shuffle<Shuffle::butterfly>, 5, Waits::warp, 1};
  operations["shfl.sync.idx.b32"] = {shuffle<Shuffle::index>, 5, Waits::warp, 1};
  operations["vote.sync.ballot.b32"] = operations["vote.ballot.sync.b32"] = {vote<Vote::ballot>, 3, Waits::warp, 1};
  operations["vote.sync.all.pred"] = {vote<Vote::all>, 3, Waits::warp, 1};
  operations["vote.sync.any.pred"] = {vote<Vote::any>, 3, Waits::warp, 1};
}

const Operation& operation_of(std::string_view opcode) {
  static const Operations known = [] {
    Operations operations;
    add_arithmetic(operations);
    add_memory_access(operations);
    add_control(operations);
    return operations;
  }();
  const auto found = known.find(opcode);
  if (found == known.end()) throw Unsupported("unknown instruction " + std::string(opcode));
  return found->second;
}

}  // namespace isogon::ptx

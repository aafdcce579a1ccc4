// The table of opcodes. Each is entered whole, so an unknown modifier such as .ftz or .approx is never passed over.
#pragma once

#include <bit>
#include <cmath>

#include "tests/ptx/program.h"

namespace isogon::ptx {

using Operations = std::map<std::string, Operation, std::less<>>;

void add_arithmetic(Operations& operations);
void add_memory_access(Operations& operations);
void add_control(Operations& operations);

template <class T>
T from_register(std::uint64_t bits) {
  if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<double>(bits);
  } else if constexpr (std::is_same_v<T, bool>) {
    return (bits & 1U) != 0;
  } else {
    return static_cast<T>(bits);
  }
}

/// A signed value is extended by its sign. A GPU's arithmetic has only one NaN of 32 bits.
template <class T>
std::uint64_t to_register(T value) {
  if constexpr (std::is_same_v<T, float>) {
    return std::isnan(value) ? 0x7fffffffU : std::bit_cast<std::uint32_t>(value);
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<std::uint64_t>(value);
  } else {
    return static_cast<std::uint64_t>(+value);
  }
}

/// The operation that sets its first operand to a function of the others. Their types are the function's.
template <class Function, class Result, class... Arguments>
Operation computing(Result (Function::* /*call*/)(Arguments...) const) {
  return {[](Thread& thread, const Instruction& instruction) {
            [&]<std::size_t... i>(std::index_sequence<i...>) {
              thread.registers[instruction.operands[0].slot] =
                  to_register(Function()(from_register<Arguments>(thread.read(instruction.operands[i + 1]))...));
            }
            (std::index_sequence_for<Arguments...>());
          },
          1 + sizeof...(Arguments)};
}

template <class Function>
Operation computing(Function /*function*/) {
  return computing(&Function::operator());
}

}  // namespace isogon::ptx

// Large arrays are read all over, and with small pages most of those reads first miss the table of addresses.
#pragma once

#include <cstddef>
#include <vector>

namespace isogon::kernels {

/// For memory that has not been touched yet. It is only advice, so a refusal is no error.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// The same, and has all threads map the pages, which takes longer than to fill them.
void map_pages(void* memory, std::size_t bytes);

/// For an empty vector or string that is about to be filled.
template <class Values>
void reserve_large(Values& values, std::size_t size) {
  values.reserve(size);
  map_pages(values.data(), size * sizeof(typename Values::value_type));
}

template <class T>
std::vector<T> large_vector(std::size_t size, const T& value = {}) {
  std::vector<T> values;
  reserve_large(values, size);
  values.resize(size, value);
  return values;
}

}  // namespace isogon::kernels

// Python's objects as C++ sees them, through the stable ABI alone. nanobind and pybind11 do not offer that for 3.11.
#pragma once

#include <Python.h>

#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace isogon::python {

/// A Python exception has been set, and is on its way out.
struct PythonError {};

/// Owns a reference.
class Object {
 public:
  /// From what a function of Python's returned, which is null if it failed.
  explicit Object(PyObject* owned) : pointer_(owned) {
    if (owned == nullptr) throw PythonError{};
  }
  Object(Object&& other) noexcept : pointer_(other.release()) {}
  ~Object() { Py_XDECREF(pointer_); }

  static Object none() { return Object(Py_NewRef(Py_None)); }

  PyObject* get() const { return pointer_; }
  PyObject* release() noexcept { return std::exchange(pointer_, nullptr); }

 private:
  PyObject* pointer_;
};

/// Lets Python's other threads run while it lives.
class Unlocked {
 public:
  Unlocked() = default;
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked() { PyEval_RestoreThread(state_); }

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

/// `format` and `targets` are those of PyArg_ParseTuple.
template <class... Targets>
void unpack(PyObject* arguments, const char* format, Targets&... targets) {
  if (PyArg_ParseTuple(arguments, format, &targets...) == 0) throw PythonError{};
}

/// A copy of a contiguous array, whose type the caller has made `T`. Empty for None.
template <class T>
std::vector<T> values_of(PyObject* array) {
  if (array == Py_None) return {};
  Py_buffer view{};
  if (PyObject_GetBuffer(array, &view, PyBUF_SIMPLE) != 0) throw PythonError{};
  const std::unique_ptr<Py_buffer, decltype(&PyBuffer_Release)> held(&view, PyBuffer_Release);
  const T* first = static_cast<const T*>(view.buf);
  const std::size_t count = view.len / sizeof(T);
  return {first, std::next(first, static_cast<std::ptrdiff_t>(count))};
}

/// From a str, or from the bytes of a path.
inline std::string text_of(PyObject* text) {
  Py_ssize_t size = PyBytes_Check(text) ? PyBytes_Size(text) : 0;
  const char* characters = PyBytes_Check(text) ? PyBytes_AsString(text) : PyUnicode_AsUTF8AndSize(text, &size);
  if (characters == nullptr) throw PythonError{};
  return {characters, static_cast<std::size_t>(size)};
}

/// A message may quote a file's name, which need not be UTF-8.
inline Object str_of(std::string_view text) {
  return Object(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

template <class Use>
void for_each_item(PyObject* list, const Use& use) {
  const Py_ssize_t size = PyList_Size(list);
  if (size < 0) throw PythonError{};
  for (Py_ssize_t i = 0; i < size; ++i) use(PyList_GetItem(list, i));
}

template <class Values, class Convert>
Object list_of(Values&& values, const Convert& convert) {
  Object list(PyList_New(0));
  for (auto&& value : values)
    if (PyList_Append(list.get(), convert(value).get()) != 0) throw PythonError{};
  return list;
}

}  // namespace isogon::python

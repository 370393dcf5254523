// Moves flat arrays between Python buffers and C++ without NumPy, whose import is slow.
#pragma once

#include <nanobind/nanobind.h>

#include <span>
#include <stdexcept>
#include <vector>

// A read-only view of an array.array or bytes, valid while this object lives.
template <class Item>
class Buffer {
 public:
  explicit Buffer(nanobind::handle owner) {
    if (PyObject_GetBuffer(owner.ptr(), &view_, PyBUF_CONTIG_RO) != 0) {
      throw nanobind::python_error();
    }
    if (view_.itemsize != sizeof(Item)) {
      PyBuffer_Release(&view_);
      throw std::invalid_argument("the array has the wrong item size");
    }
  }
  Buffer(const Buffer&) = delete;
  ~Buffer() { PyBuffer_Release(&view_); }

  std::span<const Item> items() const {
    if (view_.len == 0) return {};  // an empty array's pointer is not aligned
    return {static_cast<const Item*>(view_.buf), static_cast<size_t>(view_.len) / sizeof(Item)};
  }

 private:
  Py_buffer view_;
};

template <class Item>
std::vector<Item> to_vector(nanobind::handle owner) {
  Buffer<Item> buffer(owner);
  return {buffer.items().begin(), buffer.items().end()};
}

template <class Item>
nanobind::bytes to_bytes(const std::vector<Item>& items) {
  return nanobind::bytes(items.data(), items.size() * sizeof(Item));
}

// Copies 32-bit items to array('i') and 64-bit items to array('q').
template <class Item>
nanobind::object to_array(const std::vector<Item>& items) {
  static_assert(sizeof(Item) == 4 || sizeof(Item) == 8);
  auto array = nanobind::module_::import_("array").attr("array")(sizeof(Item) == 4 ? "i" : "q");
  if (!items.empty()) {
    char* first = const_cast<char*>(reinterpret_cast<const char*>(items.data()));
    auto size = static_cast<Py_ssize_t>(items.size() * sizeof(Item));
    array.attr("frombytes")(nanobind::steal(PyMemoryView_FromMemory(first, size, PyBUF_READ)));
  }
  return array;
}

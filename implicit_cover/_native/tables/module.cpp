#include <nanobind/nanobind.h>
#include <nanobind/stl/string.h>

#include "arrays.hpp"
#include "check.hpp"
#include "dimacs.hpp"

namespace nb = nanobind;

NB_MODULE(tables, module) {
  module.def("unsatisfied_rows", [](nb::handle starts, nb::handle literals, nb::handle cover) {
    return to_array(unsatisfied_rows(Buffer<int64_t>(starts).items(),
                                     Buffer<int32_t>(literals).items(),
                                     Buffer<uint8_t>(cover).items()));
  });

  module.def("scan_dimacs", [](nb::bytes text, size_t first_byte, bool weighted, uint64_t top) {
    try {
      Dimacs file = scan_dimacs({text.c_str(), text.size()}, first_byte, weighted, top);
      return nb::make_tuple(to_array(file.starts), to_array(file.literals), to_array(file.weights),
                            to_array(file.variables), file.clause_count);
    } catch (const DimacsError& error) {
      nb::object arguments = nb::make_tuple(error.position, error.cause);
      PyErr_SetObject(PyExc_ValueError, arguments.ptr());
      throw nb::python_error();
    }
  });
}

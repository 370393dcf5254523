// Hands the scanners of LP and MPS files, and the normal form of their rows, to Python.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "arrays.hpp"
#include "linear_rows.hpp"
#include "program_scan.hpp"

// One tuple for each row. Equal items share one object, which saves most of the time and memory.
template <class Item>
nanobind::list to_tuples(const std::vector<int64_t>& starts, const std::vector<Item>& items,
                         int64_t largest_shared) {
  std::vector<nanobind::object> shared(2 * largest_shared + 1);
  nanobind::list tuples;
  for (size_t row = 0; row + 1 < starts.size(); ++row) {
    nanobind::object tuple = nanobind::steal(PyTuple_New(starts[row + 1] - starts[row]));
    if (!tuple) throw nanobind::python_error();
    for (int64_t at = starts[row]; at < starts[row + 1]; ++at) {
      nanobind::object own;
      auto& item = std::abs(items[at]) <= largest_shared ? shared[items[at] + largest_shared] : own;
      if (!item) item = nanobind::steal(PyLong_FromLongLong(items[at]));
      if (!item) throw nanobind::python_error();
      PyTuple_SET_ITEM(tuple.ptr(), at - starts[row], item.inc_ref().ptr());
    }
    PyObject_GC_UnTrack(tuple.ptr());  // numbers make no cycles
    tuples.append(tuple);
  }
  return tuples;
}

inline void bind_programs(nanobind::module_& module) {
  namespace nb = nanobind;
  nb::class_<WordTable>(module, "WordTable")
      .def_ro("words", &WordTable::words)
      .def_ro("places", &WordTable::places);
  nb::class_<ScannedMatrix>(module, "ScannedMatrix")
      .def_ro("end", &ScannedMatrix::end)
      .def_ro("names", &ScannedMatrix::names)
      .def_ro("numbers", &ScannedMatrix::numbers)
      .def("arrays", [](const ScannedMatrix& matrix) {
        return nb::make_tuple(to_array(matrix.starts), to_array(matrix.columns),
                              to_array(matrix.weights));
      });
  nb::class_<LpRows, ScannedMatrix>(module, "LpRows")
      .def_ro("labels", &LpRows::labels)
      .def_ro("places", &LpRows::places)
      .def_ro("lows", &LpRows::lows)
      .def_ro("highs", &LpRows::highs);
  nb::class_<MpsColumns, ScannedMatrix>(module, "MpsColumns")
      .def_ro("end_line", &MpsColumns::end_line)
      .def_ro("is_whole", &MpsColumns::is_whole)
      .def_ro("is_integer", &MpsColumns::is_integer)
      .def_ro("costs", &MpsColumns::costs)
      .def_ro("priced_columns", &MpsColumns::priced_columns)
      .def_ro("prices", &MpsColumns::prices);
  // What is scanned points into the text, and into the names that were known.
  module.def("scan_lp_rows", &scan_lp_rows, nb::keep_alive<0, 1>(), nb::keep_alive<0, 4>());
  module.def("scan_mps_columns", &scan_mps_columns, nb::keep_alive<0, 1>());

  module.def("normalize_rows",
             [](nb::handle starts, nb::handle columns, nb::handle weights, nb::handle lows,
                nb::handle highs, nb::handle numbers, nb::handle literal_of, int64_t scale) {
               NormalRows normal =
                   normalize({Buffer<int64_t>(starts).items(), Buffer<int32_t>(columns).items(),
                              Buffer<int32_t>(weights).items(), Buffer<int64_t>(lows).items(),
                              Buffer<int64_t>(highs).items(), Buffer<int64_t>(numbers).items(),
                              Buffer<int32_t>(literal_of).items(), scale});
               const Inequalities& more = normal.inequalities;
               int64_t shared = nb::len(literal_of);
               return nb::make_tuple(to_array(normal.clause_ends), to_array(normal.clause_literals),
                                     to_array(normal.clause_origins),
                                     to_tuples(more.starts, more.weights, shared),
                                     to_tuples(more.starts, more.literals, shared),
                                     to_array(more.bounds), to_array(more.origins));
             });
}

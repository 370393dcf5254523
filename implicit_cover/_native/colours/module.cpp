#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "tabu.hpp"

namespace nb = nanobind;

NB_MODULE(colours, module) {
  using without_gil = nb::call_guard<nb::gil_scoped_release>;
  module.def("colour_by_saturation", &colour_by_saturation, without_gil());
  nb::class_<Tabu>(module, "Tabu")
      .def(nb::init<Graph, const Colouring&, int, uint32_t>())
      .def("run", &Tabu::run, without_gil());
}

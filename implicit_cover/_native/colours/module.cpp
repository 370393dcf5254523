#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "clique_groups.hpp"
#include "tabu.hpp"

namespace nb = nanobind;

NB_MODULE(colours, module) {
  using without_gil = nb::call_guard<nb::gil_scoped_release>;
  module.def("colour_by_saturation", &colour_by_saturation, without_gil());
  module.def("greedy_clique", &greedy_clique, without_gil());
  nb::class_<CliqueGroups>(module, "CliqueGroups")
      .def(nb::init<const Neighbours&, std::vector<int64_t>>())
      .def("later", &CliqueGroups::later)
      .def("search", &CliqueGroups::search, without_gil());
  nb::class_<Tabu>(module, "Tabu")
      .def(nb::init<Neighbours, const Colouring&, int, uint32_t>())
      .def("run", &Tabu::run, without_gil());
}

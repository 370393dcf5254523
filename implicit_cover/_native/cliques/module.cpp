#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "greedy.hpp"
#include "groups.hpp"

namespace nb = nanobind;

NB_MODULE(cliques, module) {
  using without_gil = nb::call_guard<nb::gil_scoped_release>;
  module.def("large_clique", [](const std::vector<nb::bytes>& masks, int64_t steps) {
    BitMatrix matrix = matrix_of(masks, masks.size());
    nb::gil_scoped_release released;
    return large_clique(matrix, steps);
  });
  module.def("order_by_cliques", &order_by_cliques, without_gil());
  module.def("greedy_clique", &greedy_clique, without_gil());
  nb::class_<CliqueGroups>(module, "CliqueGroups")
      .def(nb::init<const Graph&, std::vector<int64_t>>())
      .def("later", &CliqueGroups::later)
      .def("search", &CliqueGroups::search, without_gil());
}

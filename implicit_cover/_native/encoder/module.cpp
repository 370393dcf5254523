#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "annealer.hpp"

namespace nb = nanobind;

NB_MODULE(encoder, module) {
  nb::class_<Annealer>(module, "Annealer")
      .def(nb::init<int, int, std::vector<Transition>, const Codes&, const std::vector<TermView>&,
                    std::vector<int>, uint64_t>())
      .def("run", &Annealer::run, nb::call_guard<nb::gil_scoped_release>())
      .def_prop_ro("best_size", &Annealer::best_size)
      .def("best", &Annealer::best);
}

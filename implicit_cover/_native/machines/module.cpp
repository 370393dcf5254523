#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include <cstring>

#include "arrays.hpp"
#include "clique.hpp"
#include "incompatibility.hpp"
#include "local_search.hpp"

namespace nb = nanobind;

static BitMatrix square_matrix(const std::vector<nb::bytes>& masks) {
  BitMatrix matrix(masks.size(), masks.size());
  for (size_t row = 0; row < masks.size(); ++row) {
    size_t size = std::min(masks[row].size(), matrix[row].size_bytes());
    std::memcpy(matrix[row].data(), masks[row].data(), size);
  }
  return matrix;
}

NB_MODULE(machines, module) {
  module.def("incompatibility", [](int count, nb::handle states, nb::handle targets,
                                   nb::bytes inputs, nb::bytes outputs) {
    Buffer<int> from(states), to(targets);
    size_t rows = from.items().size();
    return to_bytes(incompatibility(count, from.items(), to.items(),
                                    Cubes({inputs.c_str(), inputs.size()}, rows),
                                    Cubes({outputs.c_str(), outputs.size()}, rows))
                        .words());
  });

  module.def("large_clique", [](const std::vector<nb::bytes>& masks, int64_t steps) {
    BitMatrix matrix = square_matrix(masks);
    nb::gil_scoped_release released;
    return large_clique(matrix, steps);
  });

  nb::class_<Behaviour>(module, "Behaviour")
      .def("__init__",
           [](Behaviour* self, const std::vector<nb::bytes>& masks, Classes successors) {
             new (self) Behaviour{square_matrix(masks), std::move(successors)};
           });

  nb::class_<Merging>(module, "Merging")
      .def(nb::init<const Behaviour&>(), nb::keep_alive<1, 2>())
      .def("start", [](Merging& self, const Classes& classes) { self.start(classes); })
      .def("resume",
           [](Merging& self, int most, int64_t steps) -> std::optional<Classes> {
             nb::gil_scoped_release released;
             Merging::End end = self.resume(most, self.steps() + steps);
             if (end == Merging::End::kExhausted) return std::nullopt;
             return end == Merging::End::kFound ? self.cover() : Classes{};
           })
      .def_prop_ro("steps", &Merging::steps);

  nb::class_<LocalSearch>(module, "LocalSearch")
      .def(nb::init<const Behaviour&, uint32_t>(), nb::keep_alive<1, 2>())
      .def("walk", &LocalSearch::walk, nb::call_guard<nb::gil_scoped_release>());
}

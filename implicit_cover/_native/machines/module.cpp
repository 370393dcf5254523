#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "arrays.hpp"
#include "choices.hpp"
#include "evidence.hpp"
#include "folding.hpp"
#include "incompatibility.hpp"
#include "local_search.hpp"

namespace nb = nanobind;

using Masks = std::vector<nb::bytes>;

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

  nb::class_<Behaviour>(module, "Behaviour")
      .def("__init__", [](Behaviour* self, const Masks& masks, Classes successors,
                          const std::vector<Masks>& conflicts) {
        new (self) Behaviour{matrix_of(masks, masks.size()), std::move(successors), {}};
        for (const Masks& sets : conflicts)
          self->conflicts.push_back(matrix_of(sets, masks.size()));
      });

  nb::class_<Choices>(module, "Choices")
      .def("__init__",
           [](Choices* self, int states, int inputs, const Masks& guards, nb::handle edges) {
             new (self)
                 Choices(states, inputs, matrix_of(guards, inputs), Buffer<int>(edges).items());
           })
      .def("incompatibility",
           [](Choices& self, nb::callable meet) {
             auto meets = [&](int one, int other) { return nb::cast<int>(meet(one, other)) != 0; };
             return to_bytes(self.incompatibility(meets).words());
           })
      .def("successors", &Choices::successors);

  nb::class_<Merging>(module, "Merging")
      .def(nb::init<const Behaviour&>(), nb::keep_alive<1, 2>())
      .def("start", [](Merging& self, const Classes& classes) { self.start(classes); })
      .def("resume", &Merging::resume, nb::call_guard<nb::gil_scoped_release>())
      .def("follow", &Merging::follow)
      .def("give_away", &Merging::give_away)
      .def_prop_ro("steps", &Merging::steps);

  nb::class_<LocalSearch>(module, "LocalSearch")
      .def(nb::init<const Behaviour&, uint32_t>(), nb::keep_alive<1, 2>())
      .def("walk", &LocalSearch::walk, nb::call_guard<nb::gil_scoped_release>());

  nb::class_<PrefixTree>(module, "PrefixTree")
      .def("__init__", [](PrefixTree* self, nb::handle cells, int columns) {
        new (self) PrefixTree(to_vector<int>(cells), columns);
      });

  nb::class_<Folding>(module, "Folding")
      .def(nb::init<const PrefixTree&, const std::vector<int>&, double>(), nb::keep_alive<1, 2>())
      .def("resume", &Folding::resume, nb::call_guard<nb::gil_scoped_release>())
      .def_prop_ro("steps", &Folding::steps);

  nb::class_<Beam>(module, "Beam")
      .def(nb::init<const PrefixTree&, size_t>(), nb::keep_alive<1, 2>())
      .def("advance", &Beam::advance, nb::call_guard<nb::gil_scoped_release>())
      .def_prop_ro("is_over", &Beam::is_over)
      .def_prop_ro("steps", &Beam::steps);
}

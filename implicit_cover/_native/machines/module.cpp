#include <nanobind/nanobind.h>

#include "arrays.hpp"
#include "incompatibility.hpp"

namespace nb = nanobind;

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
}

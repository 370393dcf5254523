#include <nanobind/nanobind.h>
#include <nanobind/stl/vector.h>

#include "arrays.hpp"
#include "walk.hpp"

namespace nb = nanobind;

NB_MODULE(sampling, module) {
  nb::class_<Walk>(module, "Walk")
      .def("__init__",
           [](Walk* self, std::vector<std::vector<int>> clauses, nb::handle cubes, int width,
              nb::list cover, uint64_t seed) {
             std::vector<Model> known;
             for (nb::handle model : cover) known.push_back(to_vector<uint8_t>(model));
             Repair repair(std::move(clauses), known.at(0).size() - 1);
             (new (self) Walk(std::move(repair), to_vector<int>(cubes), width, seed))->start(known);
           })
      .def("run", &Walk::run)
      .def("__len__", [](const Walk& self) { return self.best.size(); })
      .def("__getitem__", [](const Walk& self, size_t at) { return to_bytes(self.best.at(at)); })
      .def("troubles", [](const Walk& self) { return to_array(self.troubles()); });
}

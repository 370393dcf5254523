#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "arrays.hpp"
#include "deep_stack.hpp"
#include "functions.hpp"
#include "listing.hpp"
#include "transposing.hpp"

namespace nb = nanobind;

namespace {

using Cubes = std::vector<std::string_view>;

struct Diagrams {
  // A usual stack holds a recursion over this many variables.
  static constexpr Level kShallow = 2000;
  static constexpr size_t kStackPerVariable = 4096;

  static constexpr double kSecondsPerStep = 1e-7;

  Spelling spelling;
  Store store;
  std::function<void(double)> spend;

  explicit Diagrams(std::vector<uint32_t> order) : spelling(std::move(order)) {
    if (spelling.width() > kShallow) return;  // another thread may not look at Python's signals
    store.poll = [this] {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      if (spend) spend(kSecondsPerStep * Store::kStepsPerPause);
    };
  }

  template <class Job>
  Node run(Job job) {
    if (spelling.width() <= kShallow) return job();
    return on_stack_of(kStackPerVariable * std::bit_ceil(spelling.width()), job);
  }
};

template <auto operation, class... Nodes>
Node method(Diagrams& self, Nodes... nodes) {
  return self.run([&] { return operation(self.store, nodes...); });
}

nb::object count(const Diagrams& self, Node family) {
  const std::vector<Node> nodes = self.store.descendants(family);
  std::vector<nb::object> counts;
  auto count_of = [&](Node node) -> nb::object {
    if (node <= kOne) return nb::int_(node);
    return counts[std::ranges::lower_bound(nodes, node) - nodes.begin()];
  };
  for (Node node : nodes) {
    const auto [without, with] = self.store.branches(node);
    counts.push_back(count_of(without) + count_of(with));
  }
  return count_of(family);
}

}  // namespace

NB_MODULE(cubes, module) {
  nb::exception<OutOfSteps>(module, "OutOfSteps");

  nb::class_<CubeIterator>(module, "CubeIterator")
      .def("__iter__", [](nb::handle self) { return self; })
      .def("__next__", [](CubeIterator& self) {
        if (auto cube = self.next()) return *cube;
        throw nb::stop_iteration();
      });

  nb::class_<Diagrams>(module, "Diagrams")
      .def(nb::init<std::vector<uint32_t>>())
      .def("limit_steps", [](Diagrams& self, uint64_t steps) { self.store.step_limit = steps; })
      .def(
          "report_to",
          [](Diagrams& self, std::function<void(double)> spend) { self.spend = std::move(spend); },
          nb::arg().none())
      .def("variable",
           [](Diagrams& self, uint32_t variable) {
             return self.store.function(self.spelling.level_of(variable), kZero, kOne);
           })
      .def("both", method<both, Node, Node>)
      .def("either", method<either, Node, Node>)
      .def("only_first", method<only_first, Node, Node>)
      .def("upward", method<upward, Node, Node>)
      .def("sum_of", method<sum_of, Node>)
      .def("primes", method<primes, Node>)
      .def("irredundant", method<irredundant, Node, Node>)
      .def("minterms",
           [](Diagrams& self, Node f) {
             return self.run([&] { return minterms(self.store, f, 0, self.spelling.width()); });
           })
      .def("family",
           [](Diagrams& self, const Cubes& cubes) {
             return self.run([&] { return family_of(self.store, self.spelling, cubes); });
           })
      .def("unite", method<unite, Node, Node>)
      .def("subtract", method<subtract, Node, Node>)
      .def("outside", method<not_supersets, Node, Node>)
      .def("around", method<subsets, Node, Node>)
      .def("largest", method<minimal, Node>)
      .def("transpose_rows", method<transpose_rows, Node, Node>)
      .def("transpose_columns", method<transpose_columns, Node, Node>)
      .def("by_literals",
           [](Diagrams& self, Node family, uint32_t variables) {
             std::vector<bool> counted(2 * self.spelling.width());
             for (Level literal = 0; literal < counted.size(); ++literal) {
               counted[literal] = self.spelling.variable_of(literal) < variables;
             }
             return by_size(self.store, family, counted);
           })
      .def("nodes",
           [](const Diagrams& self, Node root) { return self.store.descendants(root).size(); })
      .def("count", count)
      .def(
          "cubes",
          [](const Diagrams& self, Node family) {
            return CubeIterator(self.store, self.spelling, family);
          },
          nb::keep_alive<0, 1>())
      .def("cube_around", [](const Diagrams& self, Node family, std::string_view inner) {
        return cube_around(self.store, self.spelling, family, inner);
      });

  module.def("incidence", [](const Cubes& rows, const Cubes& columns) {
    const Incidence table = incidence(rows, columns, rows.empty() ? 0 : rows[0].size());
    return nb::make_tuple(to_array(table.starts), to_array(table.columns));
  });
}

#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "arrays.hpp"
#include "knapsack.hpp"
#include "pricing.hpp"

namespace nb = nanobind;

namespace {

// From the arrays of Python's Diagram, whose depth `d` is our variable `variable_at[d]`.
Diagram to_diagram(nb::handle given, const std::vector<int>& variable_at, int variables) {
  Buffer<int> inner(given.attr("inner")), depth(given.attr("depth"));
  Buffer<int> low(given.attr("low")), high(given.attr("high"));
  Diagram diagram(variables);
  std::vector<int> image(depth.items().size());
  image[kTrue] = kTrue;
  for (auto at = inner.items().rbegin(); at != inner.items().rend(); ++at) {
    image[*at] = diagram.add(variable_at.at(depth.items()[*at]), image[low.items()[*at]],
                             image[high.items()[*at]]);
  }
  diagram.root = image[nb::cast<int>(given.attr("root"))];
  return diagram;
}

Pricing pricing_of(const Family& family, const Rows& rows, const Buffer<Worth>& prices) {
  if (std::ssize(prices.items()) != rows.size())
    throw std::invalid_argument("each row needs a price");
  return {family, rows, prices.items()};
}

// The best column found, its worth, the most that any column is worth, and the steps taken.
auto best(const Family& family, const Rows& rows, nb::handle given, Worth least, int64_t steps) {
  Buffer<Worth> prices(given);
  nb::gil_scoped_release released;
  std::optional<Column> winner;
  int64_t left = steps;
  Worth ceiling =
      pricing_of(family, rows, prices).visit(least, left, [&](const Column& column, Worth worth) {
        winner = column;
        least = worth + 1;
        return true;
      });
  return std::tuple(winner, least - 1, std::max(ceiling, least - 1), steps - left);
}

// All columns worth `least` or more, unless they are over `most` or the steps run out.
std::optional<std::vector<Column>> listed(const Family& family, const Rows& rows, nb::handle given,
                                          Worth least, size_t most, int64_t steps) {
  Buffer<Worth> prices(given);
  nb::gil_scoped_release released;
  std::vector<Column> columns;
  Worth ceiling =
      pricing_of(family, rows, prices).visit(least, steps, [&](const Column& column, Worth) {
        columns.push_back(column);
        return columns.size() <= most;
      });
  if (ceiling >= least || columns.size() > most) return std::nullopt;
  return columns;
}

}  // namespace

NB_MODULE(pricing, module) {
  nb::class_<Rows>(module, "Rows")
      .def(nb::init<int>())
      .def("__len__", &Rows::size)
      .def("add",
           [](Rows& self, nb::handle bdd, const std::vector<int>& variable_at) {
             return self.add(to_diagram(bdd, variable_at, self.variables()));
           })
      .def("add_sum", &Rows::add_sum)
      .def("met_by", &Rows::met_by)
      .def("set_tolls",
           [](Rows& self, nb::handle tolls) {
             self.tolls = to_vector<Worth>(tolls);
             self.tolls.resize(self.variables());
           })
      .def("set_aside", [](Rows& self, const std::vector<Column>& columns) {
        self.set_aside = {columns.begin(), columns.end()};
      });

  nb::class_<Family>(module, "Family")
      .def_static("of_bdd",
                  [](nb::handle bdd, const std::vector<int>& variable_at) {
                    return family_of(to_diagram(bdd, variable_at, variable_at.size()));
                  })
      .def_static("of_nodes",
                  [](int variables, nb::handle triples, int root) {
                    Buffer<int> given(triples);
                    Family family(variables);
                    for (auto left = given.items(); !left.empty(); left = left.subspan(3))
                      family.add(left[0], left[1], left[2]);
                    family.root = root;
                    return family;
                  })
      .def_static("of_knapsack",
                  [](std::vector<Knapsack::Digit> digits, int64_t capacity, size_t most_nodes) {
                    return Knapsack(std::move(digits), most_nodes).build(capacity);
                  })
      .def_prop_ro("nodes", [](const Family& self) { return self.nodes.size(); })
      .def("best", &best)
      .def("listed", &listed);
}

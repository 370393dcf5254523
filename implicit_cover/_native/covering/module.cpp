#include "engines.hpp"
#include "partition.hpp"
#include "python.hpp"
#include "reduction.hpp"

namespace {

// The arguments of a Python Table, then the original rows and columns.
nb::tuple from_extract(const Extract& part) {
  const Lists& rows = part.matrix.rows;
  std::vector<int32_t> literals(rows.items.size());
  std::ranges::transform(rows.items, literals.begin(), to_signed);
  return nb::make_tuple(to_array(std::vector<int64_t>(rows.starts.begin(), rows.starts.end())),
                        to_array(literals), to_array(part.rows), to_array(part.columns));
}

void bind_reduction(nb::module_& module) {
  nb::class_<Reduction>(module, "Reduction")
      .def_ro("infeasible", &Reduction::infeasible)
      .def_prop_ro("offset", [](const Reduction& self) { return from_cost(self.offset); })
      .def("take_core", [](Reduction& self) {
        nb::tuple core = from_extract(self.core);
        self.core.matrix = {};
        return core;
      })
      .def("removals", [](const Reduction& self) {
        std::vector<int32_t> flat;
        for (auto [rule, literal, row, witness] : self.removals) {
          flat.insert(flat.end(), {static_cast<int32_t>(rule), literal < 0 ? 0 : to_signed(literal), row, witness});
        }
        return to_array(flat);
      })
      .def("lift", [](const Reduction& self, nb::handle cover) {
        Buffer<uint8_t> core_cover(cover);
        if (core_cover.items().size() != self.core.columns.size()) {
          throw std::invalid_argument("the cover does not fit the core");
        }
        return to_bytes(self.lift(core_cover.items()));
      });

  module.def("reduce", [](nb::handle table, nb::handle options, nb::handle upper, nb::callable spend) {
    Meter meter([&](double work) { spend(work); });
    return reduce(to_matrix(table), to_options(options), to_cost(upper), meter);
  });

  module.def("blocks", [](nb::handle table) {
    Meter meter([](double) {});
    SparseTable sparse(to_matrix(table), meter);
    nb::list blocks;
    for (const std::vector<int>& rows : find_blocks(sparse)) blocks.append(from_extract(sparse.extract(rows)));
    return blocks;
  });
}

}  // namespace

NB_MODULE(covering, module) {
  bind_reduction(module);

  module.def("branch_and_bound", [](nb::handle table, nb::handle options, nb::handle search) {
    Matrix matrix = to_matrix(table);
    SearchGoal goal(search, matrix.columns());
    return branch_and_bound(std::move(matrix), to_options(options), goal, goal.meter);
  });

  module.def("local_search", [](nb::handle table, nb::handle start, uint64_t seed, nb::handle search) {
    Matrix matrix = to_matrix(table);
    SearchGoal goal(search, matrix.columns());
    local_search(matrix, Buffer<uint8_t>(start).items(), seed, goal, goal.meter);
  });
}

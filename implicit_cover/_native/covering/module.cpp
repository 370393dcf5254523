#include "branch/soft_conflicts.hpp"
#include "branch/symmetry.hpp"
#include "engines.hpp"
#include "partition.hpp"
#include "python.hpp"
#include "reduction.hpp"

namespace {

// The arguments of a Python Table, then the original rows and columns.
nb::tuple from_extract(const Extract& part) {
  const Lists& rows = part.matrix.rows;
  return nb::make_tuple(to_array(std::vector<int64_t>(rows.starts.begin(), rows.starts.end())),
                        to_signed_array(rows.items), to_array(part.rows), to_array(part.columns));
}

nb::list from_lists(const Lists& lists) {
  nb::list result;
  for (int at = 0; at < lists.size(); ++at)
    result.append(to_array(std::vector(lists[at].begin(), lists[at].end())));
  return result;
}

void bind_reduction(nb::module_& module) {
  nb::class_<Reduction>(module, "Reduction")
      .def_ro("infeasible", &Reduction::infeasible)
      .def_prop_ro("offset", [](const Reduction& self) { return from_cost(self.offset); })
      .def("take_core",
           [](Reduction& self) {
             nb::tuple core = from_extract(self.core);
             self.core.matrix = {};
             return core;
           })
      .def("removals",
           [](const Reduction& self) {
             std::vector<int32_t> flat;
             for (auto [rule, literal, row, witness] : self.removals) {
               flat.insert(flat.end(), {static_cast<int32_t>(rule),
                                        literal < 0 ? 0 : to_signed(literal), row, witness});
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

  module.def("reduce", [](nb::handle table, nb::handle options, nb::callable spend) {
    Meter meter = meter_for(spend);
    Matrix matrix = to_matrix(table);
    Options settings = to_options(options);
    return without_gil([&] { return reduce(std::move(matrix), settings, meter); });
  });

  module.def("blocks", [](nb::handle table, size_t few_columns) {
    Meter meter;
    SparseTable sparse(to_matrix(table), meter);
    nb::list blocks;
    std::vector<int> small;
    for (const std::vector<int>& rows : find_blocks(sparse)) {
      if (Extract block = sparse.extract(rows); block.columns.size() > few_columns) {
        blocks.append(from_extract(block));
      } else {
        small.insert(small.end(), rows.begin(), rows.end());
      }
    }
    if (!small.empty()) blocks.insert(0, from_extract(sparse.extract(small)));
    return blocks;
  });
}

}  // namespace

void bind_learner(nb::module_& module);
void bind_branch(nb::module_& module);

NB_MODULE(covering, module) {
  bind_learner(module);
  bind_branch(module);
  bind_reduction(module);

  module.def("shape", [](nb::handle table) {
    Matrix matrix = to_matrix(table);
    std::vector<uint8_t> has_zero(matrix.columns());
    for (Literal entry : matrix.rows.items) has_zero[column_of(entry)] |= is_zero(entry);
    return nb::make_tuple(std::ranges::count(has_zero, 1), is_mostly_soft(matrix),
                          is_small_graph(matrix));
  });

  module.def("symmetries", [](nb::handle table, double work, nb::callable spend) {
    Meter meter = meter_for(spend);
    Matrix matrix = to_matrix(table);
    auto [orbits, moves] =
        without_gil([&] { return find_symmetries(std::move(matrix), 1e9 * work, meter); });
    return nb::make_tuple(from_lists(orbits), from_lists(moves));
  });

  module.def("eliminate_columns", [](nb::handle table, int64_t most_cells, nb::handle search) {
    Matrix matrix = to_matrix(table);
    SearchGoal goal(search, matrix.columns());
    return without_gil([&] { return eliminate_columns(matrix, most_cells, goal, goal.meter); });
  });

  module.def("local_search",
             [](nb::handle table, nb::handle start, uint64_t seed, nb::handle search) {
               Program program = to_program(table);
               SearchGoal goal(search, program.matrix.columns());
               Buffer<uint8_t> first(start);
               without_gil([&] {
                 if (program.inequalities.empty()) {
                   local_search(program.matrix, first.items(), seed, goal, goal.meter);
                 } else {
                   walk(program, first.items(), seed, goal, goal.meter);
                 }
               });
             });
}

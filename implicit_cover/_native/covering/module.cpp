#include "branch/soft_conflicts.hpp"
#include "cdcl/search.hpp"
#include "engines.hpp"
#include "exclusive_groups.hpp"
#include "locality.hpp"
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

// Calls engines/cdcl/lp_bound.py with one byte for each column: 0 or 1 if it is assigned, else 2.
class PythonRelaxation : public Relaxation {
 public:
  PythonRelaxation(nb::handle solve, int columns) : solve_(solve), columns_(columns) {}

  void solve(const Solver& solver, Knapsack& knapsack, std::vector<double>& values) override {
    std::vector<uint8_t> states(columns_, 2);
    for (Literal literal : solver.trail()) states[column_of(literal)] = !is_zero(literal);
    nb::gil_scoped_acquire held;
    nb::object answer = solve_(to_bytes(states), solver.level() == 0);
    Buffer<int64_t> weights(answer[0]);
    Buffer<double> solution(answer[2]);
    knapsack.weights.assign(weights.items().begin(), weights.items().end());
    knapsack.capacity = to_cost(answer[1]);
    values.assign(solution.items().begin(), solution.items().end());
  }

 private:
  nb::handle solve_;
  int columns_;
};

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

  module.def(
      "reduce", [](nb::handle table, nb::handle options, nb::handle upper, nb::callable spend) {
        Meter meter = meter_for(spend);
        Matrix matrix = to_matrix(table);
        Options settings = to_options(options);
        Cost limit = to_cost(upper);
        return without_gil([&] { return reduce(std::move(matrix), settings, limit, meter); });
      });

  module.def("blocks", [](nb::handle table, size_t few_columns) {
    Meter meter([](double) {});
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

NB_MODULE(covering, module) {
  bind_reduction(module);

  module.def("shape", [](nb::handle table) {
    Matrix matrix = to_matrix(table);
    std::vector<uint8_t> has_zero(matrix.columns());
    for (Literal entry : matrix.rows.items) has_zero[column_of(entry)] |= is_zero(entry);
    return nb::make_tuple(std::ranges::count(has_zero, 1), is_mostly_soft(matrix),
                          sweep_width(matrix));
  });

  module.def("depth_first_order", [](nb::handle table, uint64_t seed) {
    Matrix matrix = to_matrix(table);
    return to_array(depth_first_order(matrix, tie_breakers(matrix, seed)));
  });

  module.def("exclusive_groups", [](nb::handle table, uint64_t seed, nb::callable spend) {
    Meter meter = meter_for(spend);
    Matrix matrix = to_matrix(table);
    Colours ties = tie_breakers(matrix, seed);
    std::vector<int> order = depth_first_order(matrix, ties);
    SparseTable sparse(std::move(matrix), meter);
    nb::list groups;
    for (const std::vector<int>& group : exclusive_groups(sparse, order, ties))
      groups.append(to_array(group));
    return groups;
  });

  module.def("branch_and_bound", [](nb::handle table, nb::handle options, nb::handle search) {
    Matrix matrix = to_matrix(table);
    SearchGoal goal(search, matrix.columns());
    Options settings = to_options(options);
    return without_gil(
        [&] { return branch_and_bound(std::move(matrix), settings, goal, goal.meter); });
  });

  nb::class_<Team>(module, "Team")
      .def("__init__", [](Team* self, nb::handle upper) { new (self) Team(to_cost(upper)); })
      .def("branch", [](Team& self, nb::handle table, nb::handle options, nb::handle search) {
        Matrix matrix = to_matrix(table);
        SearchGoal goal(search, matrix.columns());
        Options settings = to_options(options);
        without_gil([&] { branch_in_team(std::move(matrix), settings, self, goal, goal.meter); });
      });

  module.def(
      "learn_and_bound",
      [](nb::handle table, nb::handle options, nb::handle solve_lp, nb::handle known_optimum,
         nb::handle search) {
        Matrix matrix = to_matrix(table);
        SearchGoal goal(search, matrix.columns());
        PythonRelaxation relaxation(solve_lp, matrix.columns());
        Options settings = to_options(options);
        Relaxation* lp = solve_lp.is_none() ? nullptr : &relaxation;
        Buffer<uint8_t> optimum(known_optimum);
        auto [conflicts, deletions] = without_gil([&] {
          return learn_and_bound(matrix, settings, lp, optimum.items(), goal, goal.meter);
        });
        return nb::make_tuple(conflicts, deletions);
      },
      nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg());

  module.def("dive", [](nb::handle table, uint64_t seed, nb::handle search) {
    Matrix matrix = to_matrix(table);
    SearchGoal goal(search, matrix.columns());
    without_gil([&] { dive(std::move(matrix), seed, goal, goal.meter); });
  });

  module.def("local_search",
             [](nb::handle table, nb::handle start, uint64_t seed, nb::handle search) {
               Matrix matrix = to_matrix(table);
               SearchGoal goal(search, matrix.columns());
               Buffer<uint8_t> first(start);
               without_gil([&] { local_search(matrix, first.items(), seed, goal, goal.meter); });
             });
}

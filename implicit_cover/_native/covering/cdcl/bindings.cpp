// The search as a Python object, whose methods take turns and keep what the others have learned.
#include <memory>
#include <optional>

#include "../locality.hpp"
#include "../python.hpp"
#include "bounds/independent_sets.hpp"
#include "bounds/lagrangian.hpp"
#include "bounds/local_cores.hpp"
#include "bounds/small_lp.hpp"
#include "core_guided.hpp"
#include "exclusive_groups.hpp"
#include "guided.hpp"

namespace {

// Calls `solve` of engines/cdcl/relaxation.py.
class PythonRelaxation : public Relaxation {
 public:
  explicit PythonRelaxation(nb::handle solve) : solve_(solve) {}

  Solution solve(const std::vector<int>& columns, const std::vector<uint8_t>& states,
                 bool at_root) override {
    nb::gil_scoped_acquire held;
    nb::object answer = solve_(to_array(columns), to_bytes(states), at_root);
    Buffer<int64_t> ids(answer[1]);
    Buffer<double> multipliers(answer[2]);
    Solution solution{nb::cast<bool>(answer[0]), {}, to_vector<double>(answer[3])};
    for (size_t at = 0; at < ids.items().size(); ++at)
      solution.multipliers.emplace_back(ids.items()[at], multipliers.items()[at]);
    return solution;
  }

 private:
  nb::handle solve_;
};

struct Learner {
  Learner(nb::handle table, nb::handle given_options)
      : program(to_program(table)),
        options(to_options(given_options)),
        goal(program.matrix.columns()),
        search(program, options, goal, goal.meter),
        guided(search) {}

  void run(nb::handle python_search, auto method) {
    goal.report_to(python_search);
    without_gil([&] {
      search.set_style({});
      method();
    });
  }

  void branch(nb::handle python_search, auto make_bound) {
    run(python_search, [&] {
      auto bound = make_bound();
      search.branch_and_bound(&bound);
    });
  }

  void branch_by(Relaxation& relaxation, nb::handle python_search) {
    branch(python_search, [&] {
      return LpBound(relaxation, program.matrix, search.costs(), options, search.solver,
                     goal.meter);
    });
  }

  CoreGuided& cores() {
    if (!core_guided) core_guided = std::make_unique<CoreGuided>(search);
    return *core_guided;
  }

  // Columns are numbered as the solver has them, and so include those of the totalizers.
  void add_row(nb::handle row) {
    std::vector<Literal> literals;
    for (nb::handle literal : row)
      literals.push_back(from_signed(nb::cast<int32_t>(literal), search.solver.columns()));
    search.return_to_root();
    search.solver.add_clause(literals);
  }

  void save() {
    search.return_to_root();
    saved.emplace(search.solver, cores());
  }

  // Both hold references, so they are built anew in place.
  void restore() {
    search.return_to_root();
    auto& [solver, cores] = saved.value();
    std::destroy_at(&search.solver), std::construct_at(&search.solver, std::move(solver));
    core_guided = std::make_unique<CoreGuided>(std::move(cores));
    saved.reset();
  }

  Program program;
  Options options;
  SearchGoal goal;
  Search search;
  GuidedSearch guided;
  std::unique_ptr<CoreGuided> core_guided;
  std::optional<std::pair<Solver, CoreGuided>> saved;
};

}  // namespace

void bind_learner(nb::module_& module) {
  using nb::handle;
  nb::class_<Learner>(module, "Learner")
      .def(nb::init<handle, handle>())
      .def_prop_ro("conflicts", [](Learner& self) { return self.search.conflicts; })
      .def_prop_ro("clause_deletions", [](Learner& self) { return self.search.clause_deletions; })
      .def_prop_ro(
          "core_bound",
          [](Learner& self) { return from_cost(self.core_guided ? self.core_guided->lower() : 0); })
      .def("expect_optimum",
           [](Learner& self, handle cover) {
             self.search.known_optimum = to_vector<uint8_t>(cover);
           })
      .def("settled",
           [](Learner& self) {
             const Solver& solver = self.search.solver;
             std::vector<uint8_t> states(self.program.matrix.columns(), Relaxation::kFree);
             for (Literal literal : solver.trail()) {
               if (solver.level_of(literal) > 0) break;
               if (column_of(literal) < std::ssize(states))
                 states[column_of(literal)] = !is_zero(literal);
             }
             return to_bytes(states);
           })
      .def("add_column",
           [](Learner& self) {
             self.search.return_to_root();
             return self.search.solver.add_column() + 1;
           })
      .def("add_row", &Learner::add_row)
      .def("save", &Learner::save)
      .def("restore", &Learner::restore)
      .def("learn_inequality",
           [](Learner& self, handle inequality) {
             return self.search.solver.learn_inequality(
                 to_inequality(inequality, self.program.matrix.columns()));
           })
      .def("drop_inequality",
           [](Learner& self, ConstraintId id) { self.search.solver.drop_inequality(id); })
      .def("by_cores",
           [](Learner& self, handle search) { self.run(search, [&] { self.cores().run(); }); })
      .def("near_the_best",
           [](Learner& self, handle search) { self.run(search, [&] { self.guided.run(); }); })
      .def("by_costs",
           [](Learner& self, handle search) {
             self.run(search, [&] { self.search.branch_and_bound(nullptr); });
           })
      .def("by_independent_sets",
           [](Learner& self, bool is_static, handle search) {
             self.branch(search, [&] {
               return IndependentSets(self.program.matrix, self.search.costs(), self.options,
                                      is_static, self.search.solver, self.goal.meter);
             });
           })
      .def("by_lagrangian",
           [](Learner& self, handle search) {
             self.branch(search, [&] {
               return LagrangianBound(self.program.matrix, self.search.costs(), self.search.solver,
                                      self.goal.meter);
             });
           })
      .def("by_local_cores",
           [](Learner& self, handle search) {
             self.branch(search, [&] {
               self.cores().pay_for_groups();
               return LocalCores(self.cores().objective(), self.search.solver, self.goal.meter);
             });
           })
      .def("by_small_lp",
           [](Learner& self, handle ids, handle search) {
             Buffer<int64_t> given(ids);
             SmallLp relaxation(self.program.matrix, given.items(), self.search.solver, self.goal,
                                self.goal.meter);
             self.branch_by(relaxation, search);
           })
      .def("by_lp", [](Learner& self, handle solve, handle search) {
        PythonRelaxation relaxation(solve);
        self.branch_by(relaxation, search);
      });

  module.def("exclusive_groups", [](handle table, uint64_t seed, nb::callable spend) {
    Meter meter = meter_for(spend);
    Program program = to_program(table);
    Solver solver(program, meter);
    Colours ties = tie_breakers(program.matrix, seed);
    std::vector<int> order = depth_first_order(program.matrix, ties);
    nb::list groups;
    for (const auto& group : exclusive_groups(program, solver, order, ties, true, meter))
      groups.append(to_array(group));
    return groups;
  });
}

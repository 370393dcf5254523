// The search as a Python object, whose methods take turns and keep what the others have learned.
#include <memory>
#include <optional>

#include "../locality.hpp"
#include "../python.hpp"
#include "bounds/independent_sets.hpp"
#include "bounds/lagrangian.hpp"
#include "bounds/local_cores.hpp"
#include "core_guided.hpp"
#include "exclusive_groups.hpp"
#include "guided.hpp"
#include "network_search.hpp"

namespace {

constexpr uint8_t kFree = 2;

struct Learner {
  Learner(nb::handle table, nb::handle given_options)
      : program(to_program(table)),
        options(to_options(given_options)),
        goal(program.matrix.columns()),
        search(program, options, goal, goal.meter) {}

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

  // The LP lasts, with its basis and its cuts.
  void by_lp(nb::handle python_search) {
    run(python_search, [&] {
      if (!lp) lp.emplace(search);
      lp->run(!has_grown);
    });
  }

  bool is_network() {
    if (std::optional<Network> own; !network && (own = as_network(program.matrix)))
      network.emplace(search, *std::move(own));
    return network.has_value();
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
    has_grown = true;
    // The LP sees only constraints that have a number, and only the table's own columns.
    auto is_own = [&](Literal at) { return column_of(at) < program.matrix.columns(); };
    if (lp && std::ranges::all_of(literals, is_own))
      search.solver.learn_inequality(as_inequality(literals));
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
    saved.reset(), lp.reset();
  }

  Program program;
  Options options;
  SearchGoal goal;
  Search search;
  std::unique_ptr<CoreGuided> core_guided;
  std::optional<BranchAndCut> lp;
  std::optional<NetworkSearch> network;
  bool has_grown = false;  // The solver has rows that the program lacks.
  std::optional<std::pair<Solver, CoreGuided>> saved;
};

}  // namespace

void bind_learner(nb::module_& module) {
  using nb::handle;
  nb::class_<Learner>(module, "Learner")
      .def(nb::init<handle, handle>())
      .def_prop_ro("conflicts", [](Learner& self) { return self.search.conflicts; })
      .def_prop_ro("clause_deletions", [](Learner& self) { return self.search.clause_deletions; })
      .def("expect_optimum",
           [](Learner& self, handle cover) {
             self.search.known_optimum = to_vector<uint8_t>(cover);
           })
      .def("settled",
           [](Learner& self) {
             const Solver& solver = self.search.solver;
             std::vector<uint8_t> states(self.program.matrix.columns(), kFree);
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
             self.has_grown = true;
             self.search.solver.learn_inequality(
                 to_inequality(inequality, self.program.matrix.columns()));
           })
      .def("by_cores",
           [](Learner& self, handle search) { self.run(search, [&] { self.cores().run(); }); })
      .def("near_the_best",
           [](Learner& self, handle search) {
             self.run(search, [&] { GuidedSearch(self.search).run(); });
           })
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
      .def("is_network", &Learner::is_network)
      .def("by_network",
           [](Learner& self, handle search) {
             bool is_proved = false;
             self.run(search, [&] { is_proved = self.network.value().run(); });
             return is_proved;
           })
      .def("by_lp", &Learner::by_lp);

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

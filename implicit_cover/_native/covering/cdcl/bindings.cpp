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

// With a proof, covers are logged, and only the bounds that the proof has count.
struct LoggingGoal : SearchGoal {
  using SearchGoal::SearchGoal;

  void offer(Cost cost, std::span<const int> chosen) override {
    if (proof) proof->cover(chosen, unit);
    SearchGoal::offer(cost, chosen);
  }
  void prove(Cost lower) override {
    if (!proof) SearchGoal::prove(lower);
  }

  std::optional<Proof> proof;
  Cost unit = 0;
};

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

  void start_proof(nb::handle given, nb::handle cover, nb::callable write) {
    auto text = [](nb::handle own) { return std::string(nb::cast<nb::str>(own).c_str()); };
    Proof::Start start{{},
                       text(given.attr("prefix")),
                       text(given.attr("settled_values")),
                       nb::cast<ProofId>(given.attr("settled_costs")),
                       to_vector<ProofId>(given.attr("constraints")),
                       nb::cast<ProofId>(given.attr("last"))};
    for (nb::handle name : given.attr("names")) start.names.push_back(text(name));
    Proof& proof = goal.proof.emplace(
        std::move(start), [write](const std::string& steps, ProofId id, Cost lower) {
          nb::gil_scoped_acquire held;
          write(nb::bytes(steps.data(), steps.size()), id,
                lower < kInfinite ? from_cost(lower) : nb::float_(HUGE_VAL));
        });
    search.solver.proof = &proof, goal.unit = search.unit;
    Proof::Sum any_costs;
    for (auto [weight, literal] : search.costs().terms)
      any_costs.add(proof.name(opposite(literal)), weight);
    proof.improving = proof.derive(any_costs);
    if (!cover.is_none()) proof.cover(to_vector<int>(cover), goal.unit);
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
  LoggingGoal goal;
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
      .def("start_proof", &Learner::start_proof, nb::arg(), nb::arg().none(), nb::arg())
      .def("end_proof", [](Learner& self) { self.goal.proof.value().refute(); })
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
      .def("narrow_strata", [](Learner& self, double share) { self.cores().stratum_share = share; })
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

// The search as a Python object, whose methods take turns and keep what the others have learned.
#include <nanobind/stl/string_view.h>

#include <memory>
#include <optional>

#include "../python.hpp"
#include "bounds/independent_sets.hpp"
#include "bounds/lagrangian.hpp"
#include "bounds/local_cores.hpp"
#include "core_guided.hpp"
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

  // Returns true once no cover is cheaper than the best. Only a network may give up before that.
  bool search_by(std::string_view method, nb::handle python_search) {
    goal.report_to(python_search);
    nb::gil_scoped_release released;
    search.set_style({});
    auto branch = [&](auto bound) { return search.branch_and_bound(&bound); };
    if (method == "none") return search.branch_and_bound(nullptr);
    if (method == "network") return network.value().run();
    if (method == "independent" || method == "static") {
      return branch(IndependentSets(program.matrix, search.costs(), options, method == "static",
                                    search.solver, goal.meter));
    }
    if (method == "lagrangian")
      return branch(LagrangianBound(program.matrix, search.costs(), search.solver, goal.meter));
    if (method == "local") {
      cores().pay_for_groups();
      return branch(LocalCores(cores().objective(), search.solver, goal.meter));
    }
    if (method == "cores") {
      cores().run();
    } else if (method == "lp") {
      if (!lp) lp.emplace(search);  // It lasts, with its basis and its cuts.
      lp->run(!has_grown);
    } else {
      assert(method == "nearby");
      GuidedSearch(search).run();
    }
    return true;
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
                       to_vector<ProofId>(given.attr("constraints"))};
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
      .def("narrow_strata", [](Learner& self, double share) { self.cores().stratum_share = share; })
      .def("is_network", &Learner::is_network)
      .def("search_by", &Learner::search_by);
}

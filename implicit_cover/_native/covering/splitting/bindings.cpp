// The two ways in which a table falls into subproblems, each a list of assumed literals.
#include "../engines.hpp"
#include "../python.hpp"
#include "look_ahead.hpp"

namespace {

struct DeferringGoal : SearchGoal {
  using SearchGoal::SearchGoal;

  // The engine's bounds are about what it has kept.
  void prove(Cost lower) override {
    if (deferred.empty()) SearchGoal::prove(lower);
  }

  bool defer(std::span<const Literal> literals, Cost lower) override {
    deferred.push_back({{literals.begin(), literals.end()}, lower});
    return true;
  }

  std::vector<std::pair<std::vector<Literal>, Cost>> deferred;
};

}  // namespace

void bind_splitting(nb::module_& module) {
  // The branches that are open after about this much work, with their bounds, the deepest first.
  module.def("branch_for",
             [](nb::handle table, nb::handle options, double work, int pieces, nb::handle search) {
               Matrix matrix = to_matrix(table);
               DeferringGoal goal(search, matrix.columns());
               Options settings = to_options(options);
               Allowance allowance{static_cast<int64_t>(1e9 * std::min(work, 1e9)), pieces};
               without_gil([&] {
                 branch_and_bound(std::move(matrix), settings, goal, goal.meter, allowance);
               });
               nb::list branches;
               for (const auto& [literals, lower] : goal.deferred)
                 branches.append(nb::make_tuple(to_signed_array(literals), from_cost(lower)));
               return branches;
             });

  module.def("look_ahead", [](nb::handle table, size_t pieces, nb::callable spend) {
    Meter meter = meter_for(spend);
    Program program = to_program(table);
    nb::list cubes;
    for (const auto& cube : without_gil([&] { return LookAhead(program, meter).split(pieces); }))
      cubes.append(to_signed_array(cube));
    return cubes;
  });
}

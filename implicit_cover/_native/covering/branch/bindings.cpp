// Branch and bound as Python calls it: to the end, or until it hands back its open branches.
#include "../engines.hpp"
#include "../python.hpp"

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

void bind_branch(nb::module_& module) {
  module.def("branch_and_bound", [](nb::handle table, nb::handle options, nb::handle search) {
    Matrix matrix = to_matrix(table);
    SearchGoal goal(search, matrix.columns());
    Options settings = to_options(options);
    return without_gil(
        [&] { return branch_and_bound(std::move(matrix), settings, goal, goal.meter); });
  });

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
}

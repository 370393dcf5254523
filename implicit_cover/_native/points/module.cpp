#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "splitting.hpp"
#include "truth_tables.hpp"

namespace nb = nanobind;

namespace {

using Lines = std::vector<Line>;
using Verdict = std::optional<std::tuple<size_t, std::string, bool>>;

template <class Method>
Verdict check_each(Method method, const Lines& function, std::string_view type,
                   const std::vector<bool>& is_complement, const Lines& cover) {
  const auto [ones, zeros] = areas_of(function, type);
  for (size_t output = 0; output < is_complement.size(); ++output) {
    const auto fault = is_complement[output] ? method.fault(zeros, ones, {cover, "1"}, output)
                                             : method.fault(ones, zeros, {cover, "1"}, output);
    if (fault) return std::tuple(output, fault->point, fault->is_missing);
  }
  return std::nullopt;
}

Verdict first_fault(size_t binary, const std::vector<size_t>& sizes, const Lines& function,
                    std::string_view type, const std::vector<bool>& is_complement,
                    const Lines& cover, bool by_table, std::function<void()> poll) {
  const Inputs inputs(binary, sizes);
  for (const Lines* lines : {&function, &cover}) {
    for (const auto& [cube, outputs] : *lines) {
      if (cube.size() != inputs.columns() || outputs.size() != is_complement.size()) {
        throw std::invalid_argument("a term has the wrong length");
      }
    }
  }
  if (by_table && (binary > 32 || !sizes.empty())) throw std::invalid_argument("no table fits");
  StepCounter counter{std::move(poll)};
  nb::gil_scoped_release released;
  return by_table ? check_each(TruthTables(binary, function, cover, counter), function, type,
                               is_complement, cover)
                  : check_each(Splitting(inputs, counter), function, type, is_complement, cover);
}

}  // namespace

NB_MODULE(points, module) { module.def("first_fault", first_fault); }

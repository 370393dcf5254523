#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "annealer.hpp"

namespace nb = nanobind;

namespace {

constexpr int kMostWords = 16;

Annealer* annealer_for(int states, int inputs, int outputs, int bits,
                       std::vector<Transition> transitions, const std::vector<int>& pinned,
                       uint64_t seed) {
  const Machine machine{states, inputs, outputs, bits, std::move(transitions)};
  const int words = (std::max(2 * (inputs + bits), bits + outputs) + 63) / 64;
  if (words > kMostWords) return nullptr;
  if (words > 2) return new SizedAnnealer<BitSet<kMostWords>>(machine, pinned, seed);
  if (words > 1) return new SizedAnnealer<BitSet<2>>(machine, pinned, seed);
  return new SizedAnnealer<BitSet<1>>(machine, pinned, seed);
}

}  // namespace

NB_MODULE(encoder, module) {
  nb::class_<Annealer>(module, "Annealer")
      .def("adopt",
           [](Annealer& self, std::vector<std::string> codes, std::vector<Line> terms) {
             self.adopt({std::move(codes), std::move(terms)});
           })
      .def("run", &Annealer::run, nb::call_guard<nb::gil_scoped_release>())
      .def_prop_ro("best_size", &Annealer::best_size)
      .def("best", [](const Annealer& self) {
        Encoding found = self.best();
        return std::pair{std::move(found.codes), std::move(found.terms)};
      });
  module.def("annealer_for", annealer_for, nb::rv_policy::take_ownership);
}

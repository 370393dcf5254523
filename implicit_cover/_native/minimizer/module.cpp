#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "minimizer.hpp"

namespace nb = nanobind;

namespace {

using Terms = std::vector<TermView>;
using Spend = std::function<void(double)>;

// Runs without the GIL, and calls `spend` from time to time. The minimizer does not keep `spend`,
// which usually refers back to it.
template <auto method, class... Arguments>
auto reporting(Minimizer& self, Spend spend, Arguments... arguments) {
  struct Listening {
    Meter& meter;
    ~Listening() { meter.report = nullptr; }
  } listening{self.meter()};
  self.meter().report = std::move(spend);
  nb::gil_scoped_release released;
  return (self.*method)(arguments...);
}

}  // namespace

NB_MODULE(minimizer, module) {
  nb::class_<Minimizer>(module, "Minimizer")
      .def("__init__",
           [](Minimizer* self, int binary, std::vector<int> sizes, const Terms& terms,
              decltype(Pla::outputs) outputs, uint64_t seed) {
             if (binary < 0 || sizes.empty() || std::ranges::min(sizes) < 0) {
               throw std::invalid_argument("a size is missing or negative");
             }
             new (self) Minimizer({binary, std::move(sizes), terms, std::move(outputs)}, seed);
           })
      .def_prop_ro("has_cover", &Minimizer::has_cover)
      .def_prop_ro("size", &Minimizer::size)
      .def_prop_ro("work", [](Minimizer& self) { return self.meter().work(); })
      .def("terms", &Minimizer::terms)
      .def("adopt", [](Minimizer& self, const Terms& terms) { self.adopt(terms); })
      .def("primes_around",
           [](Minimizer& self, const Terms& terms) { return self.primes_around(terms); })
      .def("descend", reporting<&Minimizer::descend, int>, nb::arg().none(), nb::arg())
      .def("walk", reporting<&Minimizer::walk, int64_t>, nb::arg().none(), nb::arg())
      .def("bound", reporting<&Minimizer::bound, int64_t>, nb::arg().none(), nb::arg())
      .def("tidy", reporting<&Minimizer::tidy>, nb::arg().none());
}

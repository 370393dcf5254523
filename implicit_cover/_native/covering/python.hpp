// Python's Table, Options and Search, as the engines see them.
#pragma once

#include <nanobind/nanobind.h>

#include <string_view>

#include "arrays.hpp"
#include "generated/options.hpp"
#include "goal.hpp"
#include "program.hpp"

namespace nb = nanobind;

// Python's infinities are floats. Anything too large to matter counts as infinite.
inline Cost to_cost(nb::handle number) {
  if (nb::isinstance<nb::float_>(number))
    return nb::cast<double>(number) > 0 ? kInfinite : -kInfinite;
  if (int64_t small = 0; nb::try_cast(number, small)) return small;
  if (nb::cast<int>(number.attr("bit_length")()) > 124)
    return number > nb::int_(0) ? kInfinite : -kInfinite;
  Cost high = nb::cast<int64_t>(number >> nb::int_(64));
  return high * (Cost{1} << 64) + PyLong_AsUnsignedLongLongMask(number.ptr());
}

inline nb::object from_cost(Cost cost) {
  if (cost == static_cast<int64_t>(cost)) return nb::int_(static_cast<int64_t>(cost));
  return (nb::int_(static_cast<int64_t>(cost >> 64)) << nb::int_(64)) +
         nb::int_(static_cast<uint64_t>(cost));
}

inline Literal from_signed(int32_t literal, int columns) {
  if (literal == 0 || literal > columns || literal < -columns)
    throw std::invalid_argument("a row has an entry outside the table's columns");
  return literal > 0 ? one(literal - 1) : zero(-literal - 1);
}

inline int32_t to_signed(Literal literal) {
  return is_zero(literal) ? -column_of(literal) - 1 : column_of(literal) + 1;
}

inline nb::object to_signed_array(std::span<const Literal> literals) {
  std::vector<int32_t> numbers(literals.size());
  std::ranges::transform(literals, numbers.begin(), to_signed);
  return to_array(numbers);
}

inline Matrix to_matrix(nb::handle table) {
  Matrix matrix;
  for (nb::handle cost : table.attr("costs")) matrix.costs.push_back(to_cost(cost));
  Buffer<int64_t> starts(table.attr("starts"));
  Buffer<int32_t> literals(table.attr("literals"));
  Lists& rows = matrix.rows;
  rows.starts.assign(starts.items().begin(), starts.items().end());
  rows.items.reserve(literals.items().size());
  for (int32_t literal : literals.items())
    rows.items.push_back(from_signed(literal, matrix.columns()));
  for (int row = 0; row < rows.size(); ++row) {
    std::sort(rows.items.begin() + rows.starts[row], rows.items.begin() + rows.starts[row + 1]);
  }
  return matrix;
}

// Reads the fields of Python's Options.
struct OptionSource {
  nb::handle options;

  template <class Number>
  Number number(const char* name) const {
    return nb::cast<Number>(options.attr(name));
  }
  int choice(const char* name, std::initializer_list<std::string_view> words) const {
    nb::str word = options.attr(name);
    auto found = std::ranges::find(words, word.c_str());
    if (found == words.end()) throw std::invalid_argument(name);
    return found - words.begin();
  }
};

inline Options to_options(nb::handle options) { return read_options(OptionSource{options}); }

// Lets other Python threads run meanwhile. The work's calls back into Python take the GIL again.
auto without_gil(auto work) {
  nb::gil_scoped_release released;
  return work();
}

// Reports to a search's `spend`, which is also where a request to stop reaches compiled code.
inline Meter meter_for(nb::handle spend) {
  return Meter([spend](double work) {
    nb::gil_scoped_acquire held;
    spend(work);
  });
}

class SearchGoal : public Goal {
 public:
  explicit SearchGoal(int columns)
      : meter([this](double work) {
          nb::gil_scoped_acquire held;
          search_.attr("spend")(work);
          refresh();
        }),
        columns_(columns) {}
  SearchGoal(nb::handle search, int columns) : SearchGoal(columns) { report_to(search); }

  // The search must outlive the work that reports to it.
  void report_to(nb::handle search) {
    search_ = search;
    lower_ = 0;
    refresh();
  }

  std::vector<uint8_t> best() const override {
    nb::gil_scoped_acquire held;
    nb::object cover = search_.attr("best");
    if (cover.is_none()) return {};
    return to_vector<uint8_t>(cover);
  }

  Cost upper() const override { return upper_; }

  void offer(Cost cost, std::span<const int> chosen) override {
    std::vector<uint8_t> cover(columns_);
    for (int column : chosen) cover[column] = 1;
    nb::gil_scoped_acquire held;
    search_.attr("offer")(from_cost(cost), to_bytes(cover));
    refresh();
  }

  void prove(Cost lower) override {
    if (lower <= lower_ || lower >= kInfinite) return;
    lower_ = lower;
    nb::gil_scoped_acquire held;
    search_.attr("prove")(from_cost(lower));
  }

  Meter meter;

 private:
  void refresh() { upper_ = to_cost(search_.attr("upper")); }

  nb::handle search_;
  int columns_;
  Cost upper_ = kInfinite, lower_ = 0;
};

inline Inequality to_inequality(nb::handle given, int columns) {
  Inequality inequality{{}, nb::cast<int64_t>(given.attr("bound"))};
  for (nb::handle weight : given.attr("weights"))
    inequality.terms.push_back({nb::cast<int64_t>(weight), 0});
  for (size_t at = 0; nb::handle literal : given.attr("literals"))
    inequality.terms.at(at++).literal = from_signed(nb::cast<int32_t>(literal), columns);
  return inequality;
}

inline Program to_program(nb::handle table) {
  Program program{to_matrix(table), {}};
  for (nb::handle inequality : table.attr("inequalities"))
    program.inequalities.push_back(to_inequality(inequality, program.matrix.columns()));
  return program;
}

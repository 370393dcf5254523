#include <nanobind/nanobind.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "search.hpp"

namespace {

using Text = std::string_view;
using Question = std::tuple<size_t, Text, Text, Text>;

std::optional<std::pair<size_t, std::string>> first_point(size_t binary,
                                                          const std::vector<size_t>& sizes,
                                                          std::vector<std::pair<Text, Text>> terms,
                                                          const std::vector<Question>& questions,
                                                          std::function<void()> poll) {
  const Inputs inputs(binary, sizes);
  PointSearch search(inputs, std::move(poll));
  nanobind::gil_scoped_release released;
  // Splitting one term takes about as long as a pass over 1,024 points of a truth table.
  const bool by_table = sizes.empty() && binary <= 26 && size_t{1} << binary <= 1024 * terms.size();
  std::ranges::sort(terms);
  // Terms with the same inputs share a cube, so a cube that is also outside needs no search.
  std::vector<Cube> cubes;
  std::vector<size_t> cube_of;
  for (size_t at = 0; at < terms.size(); ++at) {
    if (!at || terms[at].first != terms[at - 1].first) {
      cubes.push_back(inputs.parsed(terms[at].first));
    }
    cube_of.push_back(cubes.size() - 1);
  }
  for (size_t number = 0; const auto& [output, first, second, outside] : questions) {
    int lists_of[256] = {};  // by character, with a bit for each of the three
    for (int list = 1; Text characters : {first, second, outside}) {
      for (unsigned char character : characters) lists_of[character] |= list;
      list *= 2;
    }
    std::vector<int> lists(cubes.size());
    for (size_t at = 0; at < terms.size(); ++at) {
      lists[cube_of[at]] |= lists_of[static_cast<unsigned char>(terms[at].second.at(output))];
    }
    Cubes firsts, seconds, outsides;
    for (size_t at = 0; at < cubes.size(); ++at) {
      if (lists[at] & 4) outsides.push_back(&cubes[at]);
      if (lists[at] == 1 || lists[at] == 3) firsts.push_back(&cubes[at]);
      if (lists[at] == 2 || lists[at] == 3) seconds.push_back(&cubes[at]);
    }
    search.count(terms.size());
    const auto found = by_table ? search.find_in_tables(firsts, seconds, outsides)
                                : search.find(firsts, seconds, outsides);
    if (found) return std::pair(number, inputs.point_in(*found));
    ++number;
  }
  return std::nullopt;
}

std::optional<std::string> point_outside(Text whole, const std::vector<Text>& others) {
  std::vector<std::pair<Text, Text>> terms{{whole, "1"}};
  for (Text cube : others) terms.emplace_back(cube, "0");
  const auto found = first_point(whole.size(), {}, terms, {{0, "1", "1", "0"}}, [] {
    nanobind::gil_scoped_acquire held;
    if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
  });
  return found ? std::optional(found->second) : std::nullopt;
}

}  // namespace

NB_MODULE(points, module) {
  module.def("first_point", first_point);
  module.def("point_outside", point_outside);
}

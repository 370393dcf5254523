// What the scanners of LP and MPS files share. They only find the words. Python says what each name
// and number means, and is asked once for each distinct word, which is what makes them fast.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/string_view.h>

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

namespace nb = nanobind;

inline bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

// Remembers the number that `ask(word, place)` gives for each word, unless it is negative.
class Meanings {
 public:
  explicit Meanings(nb::object ask) : ask_(std::move(ask)) {}

  int32_t operator()(std::string_view word, size_t place) {
    size_t slot = slot_of(word);
    if (slots_[slot] >= 0) return known_[slots_[slot]].second;
    int32_t meaning = nb::cast<int32_t>(ask_(word, place));
    if (meaning < 0) return meaning;
    slots_[slot] = known_.size();
    known_.emplace_back(word, meaning);
    if (2 * known_.size() > slots_.size()) {
      slots_.assign(4 * slots_.size(), -1);
      for (size_t at = 0; at < known_.size(); ++at) slots_[slot_of(known_[at].first)] = at;
    }
    return meaning;
  }

 private:
  size_t slot_of(std::string_view word) const {
    size_t mask = slots_.size() - 1, slot = std::hash<std::string_view>()(word) & mask;
    while (slots_[slot] >= 0 && known_[slots_[slot]].first != word) slot = (slot + 1) & mask;
    return slot;
  }

  nb::object ask_;
  std::vector<std::pair<std::string_view, int32_t>> known_;
  std::vector<int32_t> slots_ = std::vector<int32_t>(64, -1);
};

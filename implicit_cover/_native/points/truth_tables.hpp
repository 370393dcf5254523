// Checks an output on its whole truth table, with one bit for each point. Where a function has
// many terms for its width, that is ten times as fast as splitting cubes.
#pragma once

#include <optional>

#include "terms.hpp"

class TruthTables {
 public:
  TruthTables(size_t width, std::span<const Line> function, std::span<const Line> cover,
              StepCounter& counter)
      : width_(width),
        function_(patterns_of(function)),
        cover_(patterns_of(cover)),
        counter_(counter) {}

  std::optional<Fault> fault(const Area& ones, const Area& zeros, const Selection& cover,
                             size_t output) {
    const Bits given = sum(cover, cover_, output);
    for (const bool is_missing : {true, false}) {
      const Area& area = is_missing ? ones : zeros;
      const Bits inside = sum(area.inside, function_, output);
      const Bits outside = sum(area.outside, function_, output);
      for (size_t word = 0; word < given.size(); ++word) {
        const uint64_t demanded = (area.is_everything ? all() : inside[word]) & ~outside[word];
        if (const uint64_t wrong = demanded & (is_missing ? ~given[word] : given[word])) {
          return Fault{spelled(64 * word + std::countr_zero(wrong)), is_missing};
        }
      }
    }
    return std::nullopt;
  }

 private:
  static constexpr size_t kInWord = 6;  // the last inputs choose a bit, and the others a word

  // A cube has `bits` in each word whose number differs from `first` only in `free`.
  struct Pattern {
    uint64_t bits;
    size_t first = 0, free = 0;
  };

  uint64_t all() const {
    return width_ < kInWord ? (uint64_t{1} << (1 << width_)) - 1 : ~uint64_t{0};
  }

  std::vector<Pattern> patterns_of(std::span<const Line> lines) const {
    std::vector<Pattern> patterns;
    for (const auto& [cube, outputs] : lines) {
      Pattern& pattern = patterns.emplace_back(Pattern{1});
      for (size_t place = 0; place < width_; ++place) {
        const char value = cube[width_ - 1 - place];
        if (place < kInWord) {
          pattern.bits =
              (value != '1' ? pattern.bits : 0) | (value != '0' ? pattern.bits << (1 << place) : 0);
        } else {
          pattern.first |= size_t{value == '1'} << (place - kInWord);
          pattern.free |= size_t{value == '-'} << (place - kInWord);
        }
      }
    }
    return patterns;
  }

  Bits sum(const Selection& selection, std::span<const Pattern> patterns, size_t output) {
    Bits table(size_t{1} << (std::max(width_, kInWord) - kInWord));
    for (size_t line = 0; line < patterns.size(); ++line) {
      if (!selection.has(line, output)) continue;
      const auto [bits, first, free] = patterns[line];
      size_t choice = 0;
      do table[first | choice] |= bits;
      while ((choice = (choice - free) & free));
      counter_.add(size_t{1} << std::popcount(free));
    }
    counter_.add(table.size() + patterns.size());
    return table;
  }

  std::string spelled(size_t point) const {
    std::string text;
    for (size_t place = width_; place-- > 0;) text += "01"[point >> place & 1];
    return text;
  }

  size_t width_;
  std::vector<Pattern> function_, cover_;
  StepCounter& counter_;
};

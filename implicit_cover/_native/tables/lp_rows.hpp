// The plain rows of an LP file, whose text is ASCII. The scanner judges nothing: it stops at
// whatever is unusual, and Python reads on from there.
#pragma once

#include <algorithm>
#include <array>

#include "arrays.hpp"
#include "words.hpp"

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
inline bool is_relation(char letter) { return letter >= '<' && letter <= '>'; }

constexpr auto kInName = [] {
  std::array<bool, 256> allowed{};
  for (int letter = '!'; letter <= '~'; ++letter) allowed[letter] = true;
  for (char letter : std::string_view("+-*^<>=:[]")) allowed[letter] = false;
  return allowed;
}();

class LpScanner {
 public:
  struct Term {
    bool negative = false;
    std::string_view number, name;
  };
  struct Row {
    std::string_view label;
    size_t place = 0;
    std::vector<Term> terms;
    char relation = '=';
    Term limit;
  };

  LpScanner(std::string_view text, size_t start) : text_(text), at_(start) {}
  size_t position() const { return at_; }

  // Reads `label: 2 x - y >= 1` and its line end, or returns false.
  bool read(Row& row) {
    skip_space();
    row.place = at_;
    row.label = name();
    while (is_blank(peek())) ++at_;
    if (row.label.empty() || !skip(':')) {
      row.label = {};
      at_ = row.place;
    }
    row.terms.clear();
    for (skip_space(); !is_relation(peek()); skip_space()) {
      if (!row.terms.empty() && peek() != '+' && peek() != '-') return false;
      Term term = signed_number();
      skip_space();
      if ((term.name = name()).empty()) return false;
      row.terms.push_back(term);
    }
    row.relation = text_[at_++];
    if (row.relation != '=') skip('=');
    skip_space();
    row.limit = signed_number();
    while (is_blank(peek())) ++at_;
    return peek() == '\n' && !row.limit.number.empty() && !may_be_infinite(row.limit.number);
  }

 private:
  static bool may_be_infinite(std::string_view number) {
    return number.find_first_of("eE") != number.npos ||
           std::min(number.find('.'), number.size()) > 18;
  }

  char peek(size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : 0; }
  bool skip(char letter) { return peek() == letter && ++at_; }
  void skip_space() {
    while (is_blank(peek()) || peek() == '\n') ++at_;
  }
  void skip_digits() {
    while (is_digit(peek())) ++at_;
  }

  Term signed_number() {
    Term term;
    term.negative = skip('-');
    if (!term.negative) skip('+');
    skip_space();
    size_t start = at_;
    if (!is_digit(peek(peek() == '.'))) return term;
    skip_digits();
    if (skip('.')) skip_digits();
    size_t exponent = peek(1) == '+' || peek(1) == '-' ? 2 : 1;
    if ((peek() == 'e' || peek() == 'E') && is_digit(peek(exponent))) {
      at_ += exponent;
      skip_digits();
    }
    term.number = text_.substr(start, at_ - start);
    return term;
  }

  std::string_view name() {
    size_t start = at_;
    if (is_digit(peek()) || peek() == '.' || peek() == '[') return {};
    for (;;) {
      while (kInName[static_cast<unsigned char>(peek())]) ++at_;
      if (!skip('[')) return text_.substr(start, at_ - start);
      while (peek() > ' ' && peek() != '[' && peek() != ']' && !is_relation(peek())) ++at_;
      if (!skip(']')) return {};
    }
  }

  std::string_view text_;
  size_t at_;
};

// Gives the place at which it stopped, and the fields of a `RowBlock`. `numbers` is a
// `NumberReader`.
inline nb::tuple scan_lp_rows(std::string_view text, size_t start, size_t end, nb::object column,
                              nb::handle numbers) {
  Meanings column_of(std::move(column)), position_of(numbers.attr("position"));
  auto code_of = [&](const LpScanner::Term& term) {
    if (term.number.empty()) return int32_t{term.negative};
    return position_of(term.number, term.number.data() - text.data()) + term.negative;
  };
  std::vector<int64_t> starts{0}, places;
  std::vector<int32_t> columns, weights;
  nb::list names, lows, highs, values = nb::cast<nb::list>(numbers.attr("scanned"));
  // The line feed that ends the last row is the first letter of the next heading.
  LpScanner scanner(text.substr(0, end + 1), start);
  for (LpScanner::Row row; scanner.read(row); start = scanner.position()) {
    for (const LpScanner::Term& term : row.terms) {
      columns.push_back(column_of(term.name, term.name.data() - text.data()));
      weights.push_back(code_of(term));
    }
    starts.push_back(columns.size());
    names.append(row.label.empty() ? nb::none() : nb::cast(row.label));
    places.push_back(row.place);
    nb::object limit = values[code_of(row.limit)];
    lows.append(row.relation == '<' ? nb::none() : limit);
    highs.append(row.relation == '>' ? nb::none() : limit);
  }
  return nb::make_tuple(start, to_array(starts), to_array(columns), to_array(weights), values,
                        names, to_array(places), lows, highs);
}

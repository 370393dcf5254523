#include "program_scan.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <functional>
#include <numeric>

size_t WordTable::slot_of(std::string_view word) const {
  size_t mask = slots_.size() - 1, slot = std::hash<std::string_view>()(word) & mask;
  while (slots_[slot] >= 0 && words[slots_[slot]] != word) slot = (slot + 1) & mask;
  return slot;
}

int32_t WordTable::add(std::string_view word, int64_t place) {
  size_t slot = slot_of(word);
  if (slots_[slot] >= 0) return slots_[slot];
  int32_t number = slots_[slot] = words.size();
  words.push_back(word);
  places.push_back(place);
  if (2 * words.size() > slots_.size()) {
    slots_.assign(4 * slots_.size(), -1);
    for (int32_t known = 0; known <= number; ++known) slots_[slot_of(words[known])] = known;
  }
  return number;
}

namespace {

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool is_relation(char letter) { return letter >= '<' && letter <= '>'; }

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

// Returns how many words the line has, or more than fit if it holds anything odd.
size_t split(std::string_view line, std::array<std::string_view, 5>& words) {
  size_t count = 0;
  for (size_t at = 0; at < line.size();) {
    size_t start = at;
    while (at < line.size() && line[at] > ' ') ++at;
    if (at == start && is_blank(line[at++])) continue;
    if (line[start] <= ' ' || count == words.size()) return words.size() + 1;
    words[count++] = line.substr(start, at - start);
  }
  return count;
}

struct Entry {
  int32_t row, column, weight;
};

void sort_by_row(const std::vector<Entry>& entries, size_t row_count, ScannedMatrix& matrix) {
  matrix.starts.assign(row_count + 1, 0);
  for (const Entry& entry : entries) ++matrix.starts[entry.row + 1];
  std::partial_sum(matrix.starts.begin(), matrix.starts.end(), matrix.starts.begin());
  std::vector<int64_t> next = matrix.starts;
  matrix.columns.resize(entries.size());
  matrix.weights.resize(entries.size());
  for (const Entry& entry : entries) {
    matrix.columns[next[entry.row]] = entry.column;
    matrix.weights[next[entry.row]++] = entry.weight;
  }
}

}  // namespace

LpRows scan_lp_rows(std::string_view text, size_t start, size_t end,
                    const std::vector<std::string_view>& known_names) {
  assert(start <= end && end <= text.size());
  LpRows rows;
  for (std::string_view name : known_names) rows.names.add(name, 0);
  rows.numbers.add("1", start);
  auto code_of = [&](const LpScanner::Term& term) {
    if (term.number.empty()) return int32_t{term.negative};
    return 2 * rows.numbers.add(term.number, term.number.data() - text.data()) + term.negative;
  };
  // The line feed that ends the last row is the first letter of the next heading.
  LpScanner scanner(text.substr(0, end + 1), rows.end = start);
  for (LpScanner::Row row; scanner.read(row); rows.end = scanner.position()) {
    for (const LpScanner::Term& term : row.terms) {
      rows.columns.push_back(rows.names.add(term.name, term.name.data() - text.data()) + 1);
      rows.weights.push_back(code_of(term));
    }
    rows.starts.push_back(rows.columns.size());
    rows.labels.push_back(row.label);
    rows.places.push_back(row.place);
    rows.lows.push_back(row.relation == '<' ? -1 : code_of(row.limit));
    rows.highs.push_back(row.relation == '>' ? -1 : code_of(row.limit));
  }
  return rows;
}

MpsColumns scan_mps_columns(std::string_view text, size_t start, int64_t line,
                            const std::vector<std::string_view>& rows, std::string_view objective) {
  MpsColumns file;
  WordTable row_names;
  for (std::string_view name : rows) row_names.add(name, 0);
  assert(row_names.words.size() == rows.size());
  std::vector<Entry> entries;
  std::array<std::string_view, 5> words;
  bool in_integers = false;
  for (size_t next; start < text.size(); start = next + 1, ++line) {
    next = std::min(text.find('\n', start), text.size());
    size_t count = split(text.substr(start, next - start), words);
    if (count == 0 || (count <= words.size() && words[0][0] == '*')) continue;
    if (count == 1 && !in_integers && words[0][0] != '$') break;
    if (count == 3 && words[1] == "'MARKER'" &&
        (words[2] == "'INTORG'" || words[2] == "'INTEND'")) {
      in_integers = words[2] == "'INTORG'";
      continue;
    }
    if (count != 3 && count != 5) return file;
    int32_t column = file.names.add(words[0], line);
    file.is_integer.resize(file.names.words.size());
    file.is_integer[column] |= in_integers;
    for (size_t field = 1; field < count; field += 2) {
      if (words[field + 1][0] == '$') return file;
      if (int32_t row = row_names.find(words[field]); row >= 0) {
        entries.push_back({row, column + 1, 2 * file.numbers.add(words[field + 1], line)});
      } else if (words[field] == objective) {
        file.priced_columns.push_back(column);
        file.prices.push_back(file.costs.add(words[field + 1], line));
      } else {
        return file;
      }
    }
  }
  file.end = start;
  file.end_line = line;
  file.is_whole = true;
  sort_by_row(entries, rows.size(), file);
  return file;
}

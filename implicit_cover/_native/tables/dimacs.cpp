#include "dimacs.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <limits>

namespace {

class Words {
 public:
  Words(std::string_view text, size_t first_byte) : text_(text), at_(first_byte) {}

  // The next word outside comments; empty at the end of the clauses.
  std::string_view next() {
    for (;;) {
      while (at_ < text_.size() && is_space(text_[at_])) ++at_;
      start_ = at_;
      if (at_ == text_.size()) return {};
      if (text_[at_] == '%') return end_marker();
      if (text_[at_] != 'c' && text_[at_] != 'C') break;
      at_ = std::min(text_.find('\n', at_), text_.size());
    }
    while (at_ < text_.size() && !is_space(text_[at_])) ++at_;
    return text_.substr(start_, at_ - start_);
  }

  size_t position() const { return start_; }
  [[noreturn]] void refuse(const char* cause) const { throw DimacsError{start_, cause}; }

 private:
  static bool is_space(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }

  // SATLIB files end with "%" and a lone 0. Clauses after it would be lost in silence.
  std::string_view end_marker() {
    if (text_.find_first_not_of("%0 \t\n\x1a", at_) != text_.npos) {
      refuse("'%' ends the file, but more text follows it; comments start with 'c'");
    }
    at_ = text_.size();
    return {};
  }

  std::string_view text_;
  size_t at_;
  size_t start_ = 0;
};

template <class Number>
std::errc parse(std::string_view word, Number& number) {
  if (word.size() > 1 && word[0] == '+' && word[1] != '-') word.remove_prefix(1);
  auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  return end == word.data() + word.size() ? error : std::errc::invalid_argument;
}

int32_t parse_literal(const Words& words, std::string_view word) {
  int32_t literal = 0;
  std::errc error = parse(word, literal);
  if (error == std::errc::invalid_argument) words.refuse("{} is not a literal");
  if (error != std::errc() || literal == std::numeric_limits<int32_t>::min()) {
    words.refuse("variable {} is beyond the limit of 2147483647");
  }
  return literal;
}

int64_t parse_weight(const Words& words, std::string_view word, uint64_t top) {
  if (word == "h" || word == "H") return Dimacs::kHard;
  uint64_t weight = 0;
  std::errc error = parse(word, weight);
  if (error == std::errc::invalid_argument) {
    if (word.find_first_not_of("+-.0123456789eE") != word.npos) {
      words.refuse("{} is not a weight: expected 'h' or a number");
    }
    return Dimacs::kWordAt - static_cast<int64_t>(words.position());
  }
  if (error == std::errc() && top != 0 && weight >= top) return Dimacs::kHard;
  if (error != std::errc() || weight > std::numeric_limits<int64_t>::max()) {
    words.refuse("weight {} is beyond the limit of 2^63 - 1");
  }
  return static_cast<int64_t>(weight);
}

// Numbers the variables densely, in memory that follows the content and not the largest number.
void renumber(Dimacs& file) {
  size_t largest = 0;
  for (int32_t literal : file.literals) largest = std::max<size_t>(largest, std::abs(literal));
  auto& variables = file.variables;
  auto rewrite = [&](auto position_of) {
    for (int32_t& literal : file.literals) {
      literal = literal > 0 ? position_of(literal) : -position_of(-literal);
    }
  };
  if (largest <= 2 * file.literals.size()) {
    std::vector<int32_t> position(largest + 1);
    for (int32_t literal : file.literals) position[std::abs(literal)] = 1;
    for (size_t variable = 1; variable <= largest; ++variable) {
      if (!position[variable]) continue;
      variables.push_back(variable);
      position[variable] = variables.size();
    }
    rewrite([&](int32_t variable) { return position[variable]; });
    return;
  }
  for (int32_t literal : file.literals) variables.push_back(std::abs(literal));
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  rewrite([&](int32_t variable) -> int32_t {
    return std::ranges::upper_bound(variables, variable) - variables.begin();
  });
}

void drop_repeats_and_tautologies(Dimacs& file) {
  std::vector<int32_t> seen(file.variables.size() + 1);
  int64_t from = 0, size = 0, kept = 0;
  for (int64_t clause = 0; clause < file.clause_count; ++clause) {
    int64_t first = size;
    bool tautology = false;
    for (int64_t end = file.starts[clause + 1]; from < end; ++from) {
      int32_t literal = file.literals[from];
      int32_t& earlier = seen[std::abs(literal)];
      tautology |= earlier == -literal;
      if (!earlier) file.literals[size++] = earlier = literal;
    }
    for (int64_t at = first; at < size; ++at) seen[std::abs(file.literals[at])] = 0;
    if (tautology) {
      size = first;
      continue;
    }
    if (!file.weights.empty()) file.weights[kept] = file.weights[clause];
    file.starts[++kept] = size;
  }
  file.literals.resize(size);
  file.starts.resize(kept + 1);
  if (!file.weights.empty()) file.weights.resize(kept);
}

}  // namespace

Dimacs scan_dimacs(std::string_view text, size_t first_byte, bool weighted, uint64_t top) {
  Dimacs file;
  Words words(text, first_byte);
  for (std::string_view word = words.next(); !word.empty(); word = words.next()) {
    size_t clause_start = words.position();
    if (word == "p" || word == "P") words.refuse("a 'p' line may stand once, before the clauses");
    if (weighted) {
      file.weights.push_back(parse_weight(words, word, top));
      word = words.next();
    }
    for (;; word = words.next()) {
      if (word.empty()) {
        throw DimacsError{clause_start,
                          "the last clause does not end with 0; is the file cut off?"};
      }
      int32_t literal = parse_literal(words, word);
      if (literal == 0) break;
      file.literals.push_back(literal);
    }
    file.starts.push_back(file.literals.size());
    ++file.clause_count;
  }
  renumber(file);
  drop_repeats_and_tautologies(file);
  return file;
}

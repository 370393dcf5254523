#include "proof.hpp"

#include <stdexcept>

namespace {

constexpr size_t kChunk = 1 << 20;

std::string decimal(Cost number) {
  constexpr int64_t kPart = 1'000'000'000'000'000'000;
  assert(number >= 0);
  if (number < kPart) return std::to_string(static_cast<int64_t>(number));
  // The leading 1 keeps the zeros of the lower digits.
  return decimal(number / kPart) +
         std::to_string(static_cast<int64_t>(kPart + number % kPart)).substr(1);
}

Proof::Terms counted(std::span<const Literal> literals, bool are_negated = false) {
  Proof::Terms terms;
  for (Literal literal : literals) terms.emplace_back(1, literal ^ are_negated);
  return terms;
}

}  // namespace

Proof::Sum& Proof::Sum::add(const std::string& constraint, Cost times) {
  if (times <= 0) return *this;
  bool is_first = text_.empty();
  text_.append(" ").append(constraint);
  multiply(times);
  if (!is_first) text_ += " +";
  return *this;
}

Proof::Sum& Proof::Sum::apply(Cost number, const char* operation) {
  if (number > 1 && !text_.empty()) text_.append(" ").append(decimal(number)).append(operation);
  return *this;
}

std::string Proof::name(Literal literal) const {
  if (literal < std::ssize(start_.names)) return start_.names[literal];
  return (is_zero(literal) ? "~" : "") + start_.prefix + std::to_string(column_of(literal));
}

void Proof::put(const Terms& terms, Cost degree) {
  for (auto [weight, literal] : terms) text_.append(" ").append(decimal(weight)), put(literal);
  text_.append(" >= ").append(decimal(degree));
}

ProofId Proof::end_step(bool is_numbered) {
  if (last_ == INT32_MAX) throw std::length_error("the proof has too many steps");
  text_ += " ;\n";
  if (text_.size() > kChunk) flush(0, 0);
  return last_ += is_numbered;
}

void Proof::flush(ProofId bound, Cost lower) {
  write_(text_, bound, lower);
  text_.clear();
}

ProofId Proof::clause(std::span<const Literal> literals) { return at_least(counted(literals), 1); }

ProofId Proof::at_least(const Terms& terms, Cost degree) {
  text_ += "rup", put(terms, degree);
  return end_step();
}

ProofId Proof::derive(const Sum& sum) {
  if (sum.text_.empty()) return at_least({}, 0);
  text_.append("pol") += sum.text_;
  return end_step();
}

void Proof::forget(ProofId id) {
  if (id != 0) text_.append("del id ") += std::to_string(id), end_step(false);
}

ProofId Proof::define(Literal output, std::span<const Literal> inputs, int count) {
  for (bool value : {false, true}) {
    int degree = value ? inputs.size() - count + 1 : count;
    Terms terms = counted(inputs, value);
    terms.emplace_back(degree, output ^ !value);
    text_ += "red", put(terms, degree), text_ += " :", put(one(column_of(output)));
    text_ += value != is_zero(output) ? " -> 1" : " -> 0", end_step();
  }
  definitions_.push_back({output, count}), inputs_.add(inputs);
  return last_ - 1;
}

void Proof::cover(std::span<const int> chosen, Cost unit) {
  std::vector<uint8_t> values(start_.names.size() / 2);
  for (int column : chosen) values[column] = true;
  text_.append("soli") += start_.settled_values;
  for (int column = 0; column < std::ssize(values); ++column) put(zero(column) ^ values[column]);
  // The search lets a counting column be true without need, so its own value will not do.
  auto is_true = [&](Literal at) { return values[column_of(at)] != is_zero(at); };
  for (int at = 0; auto [output, count] : definitions_) {
    Literal holds = output ^ (std::ranges::count_if(inputs_[at++], is_true) < count);
    values.resize(std::max<size_t>(values.size(), column_of(holds) + 1));
    values[column_of(holds)] = !is_zero(holds), put(holds);
  }
  improving = derive(Sum().add(end_step()).add(start_.settled_costs).divide(unit).multiply(unit));
}

void Proof::lower_bound(ProofId id, Cost new_lower) {
  bound_ = id, lower = new_lower;
  flush(derive(Sum().add(id).add(start_.settled_costs)), lower);
}

void Proof::refute() {
  derive(Sum().add(bound_).add(improving));
  flush(clause({}), kInfinite);
}

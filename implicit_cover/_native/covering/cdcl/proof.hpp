// Writes the steps of a search in VeriPB's format 3.0. The checker numbers its constraints in the
// order in which they come, and so does this.
#pragma once

#include <functional>
#include <string>

#include "../program.hpp"

using ProofId = int32_t;  // 0 stands for none.

class Proof {
 public:
  // A sum of constraints, in reverse Polish notation.
  class Sum {
   public:
    Sum& add(ProofId id, Cost times = 1) { return id ? add(std::to_string(id), times) : *this; }
    // A literal's name stands for the constraint that it is at least 0.
    Sum& add(const std::string& constraint, Cost times);
    Sum& multiply(Cost factor) { return apply(factor, " *"); }
    Sum& divide(Cost divisor) { return apply(divisor, " d"); }

   private:
    friend Proof;
    Sum& apply(Cost number, const char* operation);
    std::string text_;
  };
  using Terms = std::vector<std::pair<Cost, Literal>>;

  // What the reductions have left, and how it stands in the proof so far.
  struct Start {
    std::vector<std::string> names;    // of each literal
    std::string prefix;                // for the names of new columns
    std::string settled_values;        // of the columns that the reductions have settled
    ProofId settled_costs = 0;         // The last step: these columns cost what they do.
    std::vector<ProofId> constraints;  // by ConstraintId
  };

  // `write` takes whole steps, and the id of a lower bound among them, or else 0.
  Proof(Start start, std::function<void(const std::string&, ProofId, Cost)> write)
      : constraints(std::move(start.constraints)), start_(std::move(start)), write_(write) {}

  std::string name(Literal literal) const;

  // These two follow by unit propagation.
  ProofId clause(std::span<const Literal> literals);
  ProofId at_least(const Terms& terms, Cost degree);
  ProofId derive(const Sum& sum);
  void forget(ProofId id);

  // Defines a new column as true just if `count` of the inputs are. Returns the constraint that
  // it needs so many, and the next one is that so many force it.
  ProofId define(Literal output, std::span<const Literal> inputs, int count);

  // From here on `improving` says that costs lie at least one `unit` below those of this cover.
  void cover(std::span<const int> chosen, Cost unit);
  // The constraint says that the costs reach `lower`.
  void lower_bound(ProofId id, Cost lower);
  // Once propagation finds a conflict at the root, or the bound has met the cover.
  void refute();

  std::vector<ProofId> constraints;
  ProofId improving = 0;
  Cost lower = 0;

 private:
  struct Definition {
    Literal output;
    int count;
  };

  void put(Literal literal) { text_.append(" ") += name(literal); }
  void put(const Terms& terms, Cost degree);
  ProofId end_step(bool is_numbered = true);
  void flush(ProofId bound, Cost lower);

  Start start_;
  std::function<void(const std::string&, ProofId, Cost)> write_;
  std::string text_;
  std::vector<Definition> definitions_;
  Lists inputs_;  // of each definition
  ProofId last_ = start_.settled_costs, bound_ = 0;
};

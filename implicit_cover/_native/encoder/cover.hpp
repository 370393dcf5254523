// A cover that follows a change of codes, without being minimized afresh.
//
// Each term has some pieces of the machine's rows to cover, and is the smallest product around
// them. So the cover is always reduced, in espresso's sense, and a term moves along with the codes
// of its states. A term that then meets a 0 sheds pieces, which other terms expand to take.
#pragma once

#include "random.hpp"
#include "rows.hpp"

template <class Set>
class Cover {
 public:
  struct Product {
    Set cube, outputs;  // a term with no outputs is gone
  };

  Cover(const Rows<Set>& rows, Meter& meter, Random& random)
      : rows_(rows), meter_(meter), random_(random) {}

  int size() const { return size_; }
  // Between changes, none of these is gone.
  const std::vector<Product>& products() const { return products_; }

  // Starts from a valid cover.
  void adopt(const std::vector<Product>& given) {
    products_.clear(), pieces_.clear(), size_ = 0;
    begin_change();
    for (const Product& product : given) {
      int term = -1;
      for (int id = 0; id < rows_.size(); ++id) {
        const auto& row = rows_[id];
        const Set own = product.outputs & row.ones;
        if (!own || (row.inputs | rows_.code_cube(row.state)) & negated(product.cube)) continue;
        const Set tested = product.cube & rows_.input_literals();
        if (term < 0) term = open_term();
        give(term, {id, row.inputs | tested, own});
      }
      meter_.add(rows_.size());
      commit_tentative();
    }
    keep_change();
  }

  void begin_change() {
    before_ = products_;
    size_before_ = size_;
    is_saved_.assign(products_.size(), false);
    changed_.clear();
    meter_.add(std::ssize(products_) / 4);
  }

  void undo_change() {
    assert(tentative_.empty());
    for (size_t at = 0; at < changed_.size(); ++at) pieces_[changed_[at]].swap(saved_[at]);
    products_.swap(before_);
    size_ = size_before_;
  }

  void keep_change() {
    for (size_t term = products_.size(); term-- > 0;) {
      if (products_[term].outputs) continue;
      products_[term] = products_.back();
      pieces_[term].swap(pieces_[products_.size() - 1]);
      products_.pop_back();
    }
    assert(std::ssize(products_) == size_);
  }

  // Mends the cover after the `moved` states have had these bits of their codes flipped. Gives up,
  // and leaves it to be undone, once it has over `most` terms.
  bool follow(const std::vector<int>& moved, const std::vector<Set>& flipped, int most) {
    unplaced_.clear();
    Set any_flipped;
    for (int state : moved) {
      any_flipped = any_flipped | flipped[state];
      const Set gained = flipped[state] & rows_.code(state);
      if (!gained) continue;
      for (int id : rows_.arriving(state)) unplaced_.push_back({id, rows_[id].inputs, gained});
    }
    for (int term = 0; term < std::ssize(products_); ++term) {
      const auto is_stale = [&](const Piece& piece) {
        const auto& row = rows_[piece.row];
        return flipped[row.state] || !row.ones.includes(piece.outputs);
      };
      const auto is_inside = [&](int state) {
        return !(rows_.code_cube(state) & negated(products_[term].cube));
      };
      meter_.add(2 + std::ssize(pieces_[term]));
      if (std::ranges::any_of(pieces_[term], is_stale)) {
        save(term);
        for (Piece& piece : pieces_[term]) piece.outputs = piece.outputs & rows_[piece.row].ones;
        shrink(term);
      } else if (!(products_[term].outputs & any_flipped) &&
                 std::ranges::none_of(moved, is_inside)) {
        continue;
      }
      const auto [cube, outputs] = products_[term];
      if (outputs && rows_.zeros_in(cube, outputs) & outputs) shed(term, flipped);
    }
    random_.shuffle(unplaced_);
    for (const Piece& piece : unplaced_) {
      if (hand_over(piece, -1)) {  // A new term can as well take all of it.
        take_back();
        give(open_term(), piece);
      }
      commit_tentative();
      if (size_ > most) return false;
    }
    return true;
  }

  // Tries to do without each term that has changed, the latest first.
  void try_to_drop_changed() {
    for (size_t at = changed_.size(); at-- > 0;) try_to_drop(changed_[at]);
  }

  // A random term hands over what it can. The cover does not grow, and may shrink later.
  void perturb() {
    if (products_.empty()) return;
    const int term = random_.below(products_.size());
    save(term);
    random_.shuffle(pieces_[term]);
    for (size_t at = 0; at < pieces_[term].size(); ++at) {
      const Set left = hand_over(pieces_[term][at], term);
      pieces_[term][at].outputs = left;
      commit_tentative();
    }
    shrink(term);
  }

 private:
  // Some outputs of a row, on some of its inputs.
  struct Piece {
    int row;
    Set inputs, outputs;
  };

  // A piece that a term has grown to hold, which can still be taken back.
  struct TentativePiece {
    int term;
    Product before;
    Piece piece;
  };

  Set cube_of(const Piece& piece) const {
    return piece.inputs | rows_.code_cube(rows_[piece.row].state);
  }

  Product around(const Product& product, const Piece& piece) const {
    const Set cube = cube_of(piece);
    return {product.outputs ? product.cube & cube : cube, product.outputs | piece.outputs};
  }

  // Which outputs of the piece the product can grow to hold.
  Set takes(const Product& product, const Piece& piece) const {
    const Set zeros = rows_.zeros_in(around(product, piece).cube, product.outputs);
    return zeros & product.outputs ? Set{} : piece.outputs - zeros;
  }

  int open_term() {
    const int term = static_cast<int>(products_.size());
    products_.emplace_back();
    is_saved_.push_back(false);
    if (term == std::ssize(pieces_)) pieces_.emplace_back();
    pieces_[term].clear();
    ++size_;
    return term;
  }

  void save(int term) {
    if (is_saved_[term]) return;
    is_saved_[term] = true;
    if (saved_.size() == changed_.size()) saved_.emplace_back();
    saved_[changed_.size()] = pieces_[term];
    changed_.push_back(term);
    meter_.add(5 + std::ssize(pieces_[term]));
  }

  // Makes the term the smallest product around the pieces that it has left.
  void shrink(int term) {
    std::erase_if(pieces_[term], [](const Piece& piece) { return !piece.outputs; });
    products_[term] = {};
    for (const Piece& piece : pieces_[term]) products_[term] = around(products_[term], piece);
    size_ -= pieces_[term].empty();
    meter_.add(5 + std::ssize(pieces_[term]));
  }

  // The term keeps the pieces that fit together, by preference those of states that did not move.
  void shed(int term, const std::vector<Set>& flipped) {
    save(term);
    std::vector<Piece>& own = pieces_[term];
    size_t unmoved = 0;
    for (Piece& piece : own) {
      if (!flipped[rows_[piece.row].state]) std::swap(own[unmoved++], piece);
    }
    Product kept;
    for (Piece& piece : own) {
      const Set taken = takes(kept, piece);
      if (taken != piece.outputs)
        unplaced_.push_back({piece.row, piece.inputs, piece.outputs - taken});
      piece.outputs = taken;
      if (taken) kept = around(kept, piece);
    }
    shrink(term);
  }

  void give(int term, const Piece& piece) {
    assert(piece.outputs && rows_[piece.row].ones.includes(piece.outputs));
    tentative_.push_back({term, products_[term], piece});
    products_[term] = around(products_[term], piece);
  }

  void take_back() {
    for (; !tentative_.empty(); tentative_.pop_back()) {
      products_[tentative_.back().term] = tentative_.back().before;
    }
  }

  // A term has one piece for each row, so that moves cannot make ever more of them.
  void commit_tentative() {
    for (const auto& [term, before, piece] : tentative_) {
      save(term);
      const auto same = std::ranges::find(pieces_[term], piece.row, &Piece::row);
      if (same == pieces_[term].end()) {
        pieces_[term].push_back(piece);
      } else {
        *same = {piece.row, same->inputs & piece.inputs, same->outputs | piece.outputs};
      }
      meter_.add(5 + std::ssize(pieces_[term]) / 2);
    }
    tentative_.clear();
  }

  // Gives the piece to other terms than `spared`, and returns the outputs that none takes.
  Set hand_over(Piece piece, int spared) {
    const Set cube = cube_of(piece), zeros = rows_[piece.row].zeros;
    const size_t count = products_.size();
    if (!count) return piece.outputs;
    candidates_.resize(count);
    size_t found = 0;
    for (size_t seen = 0, term = random_.below(count); seen < count; ++seen) {
      const Set& outputs = products_[term].outputs;
      candidates_[found] = term;
      found += bool{outputs} & !(outputs & zeros) & (term != size_t(spared));
      term = term + 1 == count ? 0 : term + 1;
    }
    candidates_.resize(found);
    meter_.add(10 + count / 3 + found);

    const auto offer = [&](int term, const Set& outputs) {
      if (!outputs) return false;
      give(term, {piece.row, piece.inputs, outputs});
      piece.outputs = piece.outputs - outputs;
      return !piece.outputs;
    };
    // Terms that need not grow come first, and then those that need only more outputs.
    for (int term : candidates_) {
      const Product& product = products_[term];
      if (cube.includes(product.cube) && offer(term, product.outputs & piece.outputs)) return {};
    }
    for (bool is_around : {true, false}) {
      for (int term : candidates_) {
        const Product& product = products_[term];
        if (cube.includes(product.cube) == is_around && offer(term, takes(product, piece)))
          return {};
      }
    }
    return piece.outputs;
  }

  void try_to_drop(int term) {
    std::vector<Piece>& own = pieces_[term];
    if (!products_[term].outputs) return;
    for (Piece& piece : own) {
      if (!hand_over(piece, term)) continue;
      std::swap(own[0], piece);  // The next try will then most likely fail at once.
      return take_back();
    }
    own.clear();
    commit_tentative();
    shrink(term);
  }

  const Rows<Set>& rows_;
  Meter& meter_;
  Random& random_;
  int size_ = 0, size_before_ = 0;
  std::vector<Product> products_, before_;
  std::vector<std::vector<Piece>> pieces_;  // may have spare lists at its end
  std::vector<int> changed_;
  std::vector<std::vector<Piece>> saved_;  // the former pieces of the changed terms
  std::vector<char> is_saved_;
  std::vector<Piece> unplaced_;
  std::vector<TentativePiece> tentative_;
  std::vector<int> candidates_;
};

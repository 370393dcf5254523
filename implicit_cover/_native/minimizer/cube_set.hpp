// A list of cubes that is also stored transposed, so that a query tests 64 cubes at a time.
#pragma once

#include "meter.hpp"
#include "space.hpp"

// Some of the 64 cubes whose numbers start at 64 * `index`.
struct Block {
  int index;
  Word members;
};

using Subset = std::vector<Block>;

template <class Visit>
void for_each_member(const Subset& subset, Visit visit) {
  for (const Block& block : subset) for_each_bit(block.members, 64 * block.index, visit);
}

// The literals of a cube, as the parts that another cube needs in order to meet it.
struct Literals {
  std::vector<int> binary;   // it needs each of these
  std::vector<int> choices;  // and one from each run of these
  std::vector<size_t> run_ends;

  void read(const Space& space, CubeView cube) {
    binary.clear(), choices.clear(), run_ends.clear();
    for (int word = 0; word < space.words(); ++word) {
      const Word free = 3 * (cube[word] & cube[word] >> 1 & space.zero_parts[word]);
      for_each_bit(cube[word] & space.binary_parts(word) & ~free, 64 * word,
                   [&](int part) { binary.push_back(part); });
    }
    for (const Variable& variable : space.multi_valued()) {
      if (!variable.has_more(space.full, cube)) continue;
      variable.for_each_part(cube, [&](int part) { choices.push_back(part); });
      run_ends.push_back(choices.size());
    }
  }

  // Which of a block's `members` meet the cube, given the block's word for each part.
  Word meeting(const Word* having, Word members) const {
    size_t at = 0;
    for (; at + 4 <= binary.size() && members; at += 4) {  // in fours, to mispredict less often
      members &= having[binary[at]] & having[binary[at + 1]] & having[binary[at + 2]] &
                 having[binary[at + 3]];
    }
    if (!members) return 0;
    for (; at < binary.size(); ++at) members &= having[binary[at]];
    at = 0;
    for (size_t end : run_ends) {
      if (!members) return 0;
      Word some = 0;
      for (; at < end; ++at) some |= having[choices[at]];
      members &= some;
    }
    return members;
  }
};

class CubeSet {
 public:
  CubeSet(const Space& space, Meter& meter) : space_(&space), meter_(&meter) {}

  int size() const { return slots_ - static_cast<int>(vacant_.size()); }
  int slots() const { return slots_; }  // every cube's number is below this
  bool holds(int id) const { return all_[id / 64].members >> id % 64 & 1; }
  const Subset& all() const { return all_; }
  CubeView operator[](int id) const { return {&cubes_[offset(id)], space_->full.size()}; }

  // For each part, which cubes of the block have it.
  const Word* having(const Block& block) const {
    return having_.data() + static_cast<size_t>(block.index) * space_->parts();
  }

  std::vector<int> ids() const {
    std::vector<int> found;
    for_each_member(all_, [&](int id) { found.push_back(id); });
    return found;
  }

  int add(CubeView cube) {
    if (vacant_.empty()) open_slot();
    const int id = vacant_.back();
    vacant_.pop_back();
    all_[id / 64].members |= Word{1} << id % 64;
    replace(id, cube);
    return id;
  }

  void replace(int id, CubeView cube) {
    assert(holds(id) && space_->meet(cube, space_->full));
    Word* having = having_.data() + static_cast<size_t>(id / 64) * space_->parts();
    for (int word = 0; word < space_->words(); ++word) {
      const Word changed = std::exchange(cubes_[offset(id) + word], cube[word]) ^ cube[word];
      for_each_bit(changed, 64 * word, [&](int part) { having[part] ^= Word{1} << id % 64; });
    }
  }

  void erase(int id) {
    assert(holds(id));
    all_[id / 64].members &= ~(Word{1} << id % 64);
    vacant_.push_back(id);
  }

  // `found` may be `among` itself.
  void find_meeting(CubeView cube, const Subset& among, Subset& found) const {
    start_query(cube, among);
    found.resize(among.size());
    size_t count = 0;
    for (Block block : among) {
      block.members = literals_.meeting(having(block), block.members);
      if (block.members) found[count++] = block;
    }
    found.resize(count);
  }

  bool any_meets(CubeView cube, const Subset& among) const {
    start_query(cube, among);
    return std::ranges::any_of(
        among, [&](const Block& block) { return literals_.meeting(having(block), block.members); });
  }

  template <class Visit>
  void for_each_meeting(CubeView cube, Visit visit) const {
    if (all_.empty()) return;
    start_query(cube, all_);
    for (const Block& block : all_) {
      const Word members = literals_.meeting(having(block), block.members);
      for_each_bit(members, 64 * block.index, [&](int id) { meter_->add(1), visit(id); });
    }
  }

 private:
  size_t offset(int id) const { return id * space_->full.size(); }

  void open_slot() {
    if (slots_ % 64 == 0) {
      all_.push_back({slots_ / 64, 0});
      having_.resize(all_.size() * space_->parts());
      cubes_.resize(offset(slots_ + 64));
    }
    vacant_.push_back(slots_++);
  }

  void start_query(CubeView cube, const Subset& among) const {
    literals_.read(*space_, cube);
    meter_->add(std::ssize(literals_.binary) + std::ssize(literals_.choices) + std::ssize(among));
  }

  const Space* space_;
  Meter* meter_;
  int slots_ = 0;
  std::vector<Word> cubes_, having_;
  Subset all_;
  std::vector<int> vacant_;
  mutable Literals literals_;
};

// A set of small integers with constant-time insertion, removal and sampling.
#pragma once

#include <cassert>
#include <vector>

class IndexSet {
 public:
  explicit IndexSet(int indices) : position_(indices) {}
  const std::vector<int>& members() const { return members_; }
  void insert(int index) {
    position_[index] = members_.size();
    members_.push_back(index);
  }
  void erase(int index) {
    assert(members_[position_[index]] == index);
    int last = members_.back();
    members_[position_[last] = position_[index]] = last;
    members_.pop_back();
  }

 private:
  std::vector<int> members_, position_;
};

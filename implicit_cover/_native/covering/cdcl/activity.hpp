// Columns by how often they took part in recent conflicts (VSIDS), in a binary heap.
#pragma once

#include <vector>

class Activity {
 public:
  void add_column() {
    scores_.push_back(0);
    position_.push_back(-1);
    insert(scores_.size() - 1);
  }

  double score(int column) const { return scores_[column]; }
  bool empty() const { return heap_.empty(); }

  void insert(int column) {
    if (position_[column] >= 0) return;
    heap_.push_back(column);
    rise(column, heap_.size() - 1);
  }

  int pop() {
    int top = heap_[0], last = heap_.back();
    heap_.pop_back();
    position_[top] = -1;
    if (!heap_.empty()) sink(last);
    return top;
  }

  void bump(int column) {
    scores_[column] += increment_;
    if (position_[column] >= 0) rise(column, position_[column]);
  }

  // Raising the increment ages all scores at once.
  void decay() {
    if ((increment_ /= kDecay) < kRescaleAt) return;
    for (double& score : scores_) score /= kRescaleAt;
    increment_ /= kRescaleAt;
  }

 private:
  static constexpr double kDecay = 0.95, kRescaleAt = 1e100;

  void place(int column, size_t at) { heap_[position_[column] = at] = column; }

  void rise(int column, size_t at) {
    for (; at > 0 && scores_[heap_[(at - 1) / 2]] < scores_[column]; at = (at - 1) / 2) {
      place(heap_[(at - 1) / 2], at);
    }
    place(column, at);
  }

  void sink(int column) {
    size_t at = 0;
    for (size_t child = 1; child < heap_.size(); at = child, child = 2 * child + 1) {
      if (child + 1 < heap_.size() && scores_[heap_[child + 1]] > scores_[heap_[child]]) ++child;
      if (scores_[heap_[child]] <= scores_[column]) break;
      place(heap_[child], at);
    }
    place(column, at);
  }

  std::vector<double> scores_;
  std::vector<int> position_, heap_;
  double increment_ = 1;
};

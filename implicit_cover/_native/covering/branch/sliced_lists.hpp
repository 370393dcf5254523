// Lists of indices, laid out for summing many of them at once. Each slice interleaves a few lists
// and pads them to one length. The processor then works on that many sums side by side, and
// mispredicts the end of one loop instead of one for each list.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

inline constexpr size_t kLanes = 8;

constexpr size_t whole_lanes(size_t count) { return (count + kLanes - 1) / kLanes * kLanes; }

class SlicedLists {
 public:
  // Makes room for lists of these lengths. Neighbours of like length waste the least of it.
  // `padding` is an index whose value is always 0.
  void reset(size_t lists, auto length_of, int padding) {
    lengths_.assign(whole_lanes(lists), 0);
    for (size_t list = 0; list < lists; ++list) lengths_[list] = length_of(list);
    starts_.assign(1, 0);
    for (auto slice = lengths_.begin(); slice != lengths_.end(); slice += kLanes)
      starts_.push_back(starts_.back() + kLanes * *std::max_element(slice, slice + kLanes));
    items_.assign(starts_.back(), padding);
  }

  // Fills a list with the images of the keys. Negative images are left out.
  void fill(size_t list, std::span<const int> keys, std::span<const int> images) {
    const int* key = keys.data();
    for (size_t at = first(list), end = last(list); at != end; ++key) {
      items_[at] = images[*key];
      at += images[*key] >= 0 ? kLanes : 0;
    }
  }

  size_t length(size_t list) const { return lengths_[list]; }

  void for_each(size_t list, auto visit) const {
    for (size_t at = first(list), end = last(list); at != end; at += kLanes) visit(items_[at]);
  }

  // Adds to each total `sign` times the values at its list's indices.
  void add_sums(std::span<const float> values, float sign, std::span<float> totals) const {
    if (items_.empty()) return;
    for (size_t slice = 0; slice + 1 < starts_.size(); ++slice) {
      float sums[kLanes] = {};
      for (size_t at = starts_[slice]; at != starts_[slice + 1]; at += kLanes) {
        for (size_t lane = 0; lane < kLanes; ++lane) sums[lane] += values[items_[at + lane]];
      }
      for (size_t lane = 0; lane < kLanes; ++lane)
        totals[slice * kLanes + lane] += sign * sums[lane];
    }
  }

 private:
  size_t first(size_t list) const { return starts_[list / kLanes] + list % kLanes; }
  size_t last(size_t list) const { return first(list) + kLanes * lengths_[list]; }

  std::vector<size_t> starts_;
  std::vector<uint32_t> lengths_;
  std::vector<int> items_;
};

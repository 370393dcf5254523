// The bulk of an LP or MPS file: its plain rows, or its plain columns. The text is ASCII.
//
// These scanners judge nothing. They stop at whatever is unusual, and Python reads on from there.
// Numbers stay text, so that Python reads each distinct one exactly.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

// Numbers the distinct words from 0, and keeps the place at which each first stood.
class WordTable {
 public:
  int32_t find(std::string_view word) const { return slots_[slot_of(word)]; }  // or -1
  int32_t add(std::string_view word, int64_t place);

  std::vector<std::string_view> words;
  std::vector<int64_t> places;

 private:
  size_t slot_of(std::string_view word) const;

  std::vector<int32_t> slots_ = std::vector<int32_t>(64, -1);
};

struct ScannedMatrix {
  size_t end = 0;  // Where in the text the scan stopped.
  WordTable names, numbers;
  std::vector<int64_t> starts{0};
  std::vector<int32_t> columns;  // positions in `names` from 1
  std::vector<int32_t> weights;  // twice a position in `numbers`, plus 1 for its negative
};

// A place is a position in the text.
struct LpRows : ScannedMatrix {
  std::vector<std::string_view> labels;
  std::vector<int64_t> places;
  std::vector<int32_t> lows, highs;  // like `weights`, or -1 for no limit
};

// A place is a line number.
struct MpsColumns : ScannedMatrix {
  int64_t end_line = 0;
  bool is_whole = false;            // whether `end` is at the heading of the next section
  std::vector<int32_t> is_integer;  // for each column
  WordTable costs;
  std::vector<int32_t> priced_columns, prices;  // positions from 0 in `names` and in `costs`
};

LpRows scan_lp_rows(std::string_view text, size_t start, size_t end,
                    const std::vector<std::string_view>& known_names);

MpsColumns scan_mps_columns(std::string_view text, size_t start, int64_t line,
                            const std::vector<std::string_view>& rows, std::string_view objective);

// Walks through the lines of an MPS file, and collects the entries of COLUMNS.
#pragma once

#include <nanobind/stl/vector.h>

#include <algorithm>
#include <numeric>

#include "arrays.hpp"
#include "words.hpp"

// Returns false if the line may hold a comment, or a letter that Python takes for a space.
inline bool split(std::string_view line, std::vector<std::string_view>& words) {
  words.clear();
  for (size_t at = 0; at < line.size();) {
    size_t start = at;
    while (at < line.size() && static_cast<signed char>(line[at]) > ' ') ++at;
    if (at == start && is_blank(line[at++])) continue;
    if (static_cast<signed char>(line[start]) <= ' ' || line[start] == '$') return false;
    words.push_back(line.substr(start, at - start));
  }
  return !words.empty() && words[0][0] != '*';
}

// Gives the `starts`, `columns` and `weights` of a `RowBlock`. `reader` is a `Sections`, whose
// `read_line` gets each line but the plain entries, and gives back the words of any other entry.
inline nb::tuple scan_mps(std::string_view text, nb::handle reader, nb::object number_at) {
  struct Entry {
    int32_t row, column, weight;
  };
  std::vector<Entry> entries;
  Meanings row_of(reader.attr("row_number")), weight_of(std::move(number_at));
  nb::object read_line = reader.attr("read_line"), add_cost = reader.attr("add_cost");
  nb::object column_of = reader.attr("column");
  nb::str splits("takes_plain_entries");
  nb::list given;  // It keeps the words alive that Python has given.
  std::vector<std::string_view> words;
  std::string_view name;  // that of `column`
  int32_t column = 0;
  bool may_be_plain = false;
  for (size_t start = 0, end, line = 1; start < text.size(); start = end + 1, ++line) {
    end = std::min(text.find('\n', start), text.size());
    std::string_view content = text.substr(start, end - start);
    if (!may_be_plain || !split(content, words) || (words.size() != 3 && words.size() != 5) ||
        row_of(words[1], line) < 0 || (words.size() == 5 && row_of(words[3], line) < 0)) {
      nb::object own = read_line(line, content);
      may_be_plain = nb::cast<bool>(reader.attr(splits));
      name = {};
      if (own.is_none()) continue;
      given.append(own);
      words = nb::cast<std::vector<std::string_view>>(own);
    }
    if (words[0] != name) column = nb::cast<int32_t>(column_of(name = words[0], line));
    for (size_t at = 1; at + 1 < words.size(); at += 2) {
      if (int32_t row = row_of(words[at], line)) {
        entries.push_back({row, column, weight_of(words[at + 1], line)});
      } else {
        add_cost(column, words[at], words[at + 1], line);
      }
    }
  }
  std::vector<int64_t> starts(nb::cast<nb::dict>(reader.attr("rows")).size() + 1);
  for (const Entry& entry : entries) ++starts.at(entry.row);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int64_t> next = starts;
  std::vector<int32_t> columns(entries.size()), weights(entries.size());
  for (const Entry& entry : entries) {
    columns[next[entry.row - 1]] = entry.column;
    weights[next[entry.row - 1]++] = entry.weight;
  }
  return nb::make_tuple(to_array(starts), to_array(columns), to_array(weights));
}

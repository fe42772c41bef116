#include "derivatives/colouring.hpp"

#include <algorithm>

namespace slcl {

CompressedRows colour_columns(const Triplets& pattern, int rows, int columns) {
  const CompressedRows entries_of_column = group_by(pattern.columns, columns);
  std::vector<int> colour(columns);
  int colours = 0;

  // Greedy. Each row remembers the run of colours 0, 1, ... that it has used up, which keeps dense rows cheap.
  std::vector<int> first_free(rows);
  std::vector<std::vector<int>> later_colours(rows);
  std::vector<int> barred_for(columns + 1, -1);
  for (int j = 0; j < columns; ++j) {
    int choice = 0;
    for (const int k : entries_of_column[j]) {
      choice = std::max(choice, first_free[pattern.rows[k]]);
      for (const int used : later_colours[pattern.rows[k]]) barred_for[used] = j;
    }
    while (barred_for[choice] == j) ++choice;
    colour[j] = choice;
    colours = std::max(colours, choice + 1);
    for (const int k : entries_of_column[j]) {
      const int row = pattern.rows[k];
      if (choice == first_free[row]) ++first_free[row];
      if (choice > first_free[row]) later_colours[row].push_back(choice);
    }
  }
  return group_by(colour, colours);
}

}  // namespace slcl

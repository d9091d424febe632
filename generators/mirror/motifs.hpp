#pragma once

#include <cstddef>
#include <vector>

// The mirror method of CAIRO (Dessouky 2001). Two departures: outputs of one finger are exempt from the
// rule that at most one output is all one-finger motifs, since they have no choice; and the search is cut
// off, keeping the best found, for mirrors with very many odd outputs.
namespace cairo {

/// Two fingers round a drain, or one finger closed by a dummy.
struct Motif {
  static constexpr int filler = -1;  ///< The output of two dummies that only fill a row.

  int output = 0;
  bool single = false;
  bool operator==(const Motif&) const = default;
};

/// For each output of so many fingers, how many go in one-finger motifs, so that the outputs'
/// imbalances of current direction are as alike as they can be. Ties go to fewer dummies.
std::vector<int> single_counts(const std::vector<int>& fingers);

/// The motifs from left to right, with every output centred as well as its counts allow.
std::vector<Motif> arrange_motifs(const std::vector<int>& fingers, const std::vector<int>& singles);

/// Adds fillers until the motifs fill `rows` equal rows. Read row by row, a pattern that is symmetric
/// about its middle stays symmetric about the centre of the block.
std::vector<Motif> padded(std::vector<Motif> motifs, size_t rows);

}  // namespace cairo

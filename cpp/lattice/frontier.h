// The unfinished part of a complete enumeration. It holds integers only, so it means the same
// under any precision, scaling and vector width.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace colred::COLRED_WIDTH {

// The subtrees below `path` (the values of y, last first) whose next value is in [first, last].
struct Branch {
  std::vector<int64_t> path;
  int64_t first, last;
};

using Frontier = std::vector<Branch>;

void sort_shallowest_first(Frontier& frontier);

// Each branch is a list of zigzag LEB128 integers: how much of the previous path it shares, how
// many values follow, those values, `first` and `last`.
std::string encode(const Frontier& frontier);

// Sorts the branches shallowest first. Throws std::invalid_argument unless `bytes` is a frontier
// of a search with this many levels.
Frontier decode(std::string_view bytes, int levels);

// Two halves of about the same cost; the second is empty if there is a single subtree.
std::pair<Frontier, Frontier> split(const Frontier& frontier);

}  // namespace colred::COLRED_WIDTH

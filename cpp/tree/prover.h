// Walks a tree that holds no point within the limit, and writes that as derivations of VIPR.
#pragma once

#include <string>

#include "walk.h"

namespace colred::COLRED_WIDTH {

// A derived line: an absurdity, or else that the cost is at least the limit.
struct Conclusion {
  int64_t line;
  bool is_absurd;
};

// The certificate, which the caller keeps. Its lines are numbered in the order of writing.
struct Certificate {
  // Takes whole lines, and pairs of a line and the last line that uses it.
  std::function<void(const std::string&, int64_t count, const std::vector<int64_t>&)> append;
  std::function<int64_t()> next_line;
  // The line that gives a form's lower (1) or upper (-1) bound at the root, or one as tight.
  std::function<int64_t(int form, int sense)> root_line;
  // A whole form's terms as text, and what to add to its level.
  std::function<std::pair<std::string, int64_t>(int form)> describe;
  // Closes the node that these branches and their lines give, in exact arithmetic.
  std::function<Conclusion(const std::vector<Range>&, const std::vector<int64_t>&)> refute;
  std::string cost_claim;  // for a strict limit: the text of `cost >= limit`
};

Conclusion prove(Walker& walker, const Certificate& certificate);

}  // namespace colred::COLRED_WIDTH

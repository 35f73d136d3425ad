// The least sum of some weights in every residue class of a modulus.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace colred::residues {

// The number quotient * modulus + residue.
struct Value {
  std::uint64_t quotient;
  std::size_t residue;
};

// Holds only the quotient of each sum, in a Word whose top value stands for "that or more".
// Sums never shrink as weights are added to them, so every entry below the top is exact.
template <typename Word>
class Table {
 public:
  explicit Table(std::size_t modulus) : least_(modulus, kTop) { least_[0] = 0; }

  // Allows any number of copies of `weight`, by adding 1, 2, 4, ... copies at most once each.
  // Unlike a walk along the weight's cycles, each sweep reads memory in order. `poll` may throw.
  template <typename Poll>
  void add(Value weight, Poll&& poll) {
    if (weight.quotient >= least_[weight.residue]) return;
    // A multiple that is beaten in its class, or lowers nothing, makes the larger ones useless.
    while (weight.quotient < kTop && weight.quotient <= least_[weight.residue]) {
      poll();
      if (!sweep(weight) || weight.quotient > kTop / 2) return;
      const bool wraps = 2 * weight.residue >= least_.size();
      weight = {2 * weight.quotient + wraps, 2 * weight.residue - (wraps ? least_.size() : 0)};
    }
  }

  // The largest entry, unless a Word is too small for it.
  std::optional<Value> largest() const {
    Word most = 0;
    for (const Word entry : least_) most = std::max(most, entry);
    if (most == kTop) return std::nullopt;
    const auto last = std::find(least_.rbegin(), least_.rend(), most);
    return Value{most, static_cast<std::size_t>(least_.rend() - last) - 1};
  }

 private:
  static constexpr Word kTop = std::numeric_limits<Word>::max();
  static constexpr std::size_t kBlock = 2048;

  // Whether any entry fell.
  bool sweep(Value weight) {
    const std::size_t unwrapped = least_.size() - weight.residue;
    const bool fell = relax(0, weight.residue, unwrapped, static_cast<Word>(weight.quotient));
    return relax(unwrapped, 0, weight.residue, static_cast<Word>(weight.quotient + 1)) || fell;
  }

  // The ranges may overlap: reading an entry that this sweep has lowered still gives a true sum.
  // The copy lets the compiler vectorise all the same.
  bool relax(std::size_t from, std::size_t to, std::size_t count, Word cost) {
    const Word room = static_cast<Word>(kTop - cost);
    std::array<Word, kBlock> sums;
    Word changed = 0;
    for (std::size_t done = 0; done < count; done += kBlock) {
      const std::size_t size = std::min(kBlock, count - done);
      const Word* source = least_.data() + from + done;
      Word* target = least_.data() + to + done;
      for (std::size_t i = 0; i < size; ++i) {
        sums[i] = static_cast<Word>(std::min(source[i], room) + cost);
      }
      for (std::size_t i = 0; i < size; ++i) {
        const Word lower = std::min(target[i], sums[i]);
        changed |= static_cast<Word>(lower ^ target[i]);
        target[i] = lower;
      }
    }
    return changed != 0;
  }

  std::vector<Word> least_;
};

template <typename Word, typename Poll>
std::optional<Value> largest_least_sum(std::size_t modulus, const std::vector<Value>& weights,
                                       Poll&& poll) {
  Table<Word> table(modulus);
  for (const Value weight : weights) table.add(weight, poll);
  return table.largest();
}

}  // namespace colred::residues

// Backtracking with propagation and restarts, for one solution of linear rows in binaries.
#pragma once

#include <cstdint>
#include <random>
#include <utility>
#include <vector>

namespace colred::backtrack {

// The weights of the true literals may sum to `capacity` at most. Literal 2 j + v says x_j = v.
// Weights are positive, and their sum fits in 63 bits. An equation is two of these.
struct Knapsack {
  std::vector<std::pair<int64_t, int>> terms;  // weight and literal
  int64_t capacity;
};

class Search {
 public:
  Search(int variables, std::vector<Knapsack> rows, uint64_t seed);

  enum class State { kOpen, kSolved, kExhausted };
  // Goes on for about this many visits to a row or a term. Where it pauses changes nothing.
  State run(uint64_t visits);

  std::vector<int> point() const { return {values_.begin(), values_.end()}; }
  uint64_t nodes() const { return nodes_; }

 private:
  struct Use {
    int row;
    int64_t weight;
  };
  static constexpr int8_t kFree = -1;

  bool is_free(int literal) const { return values_[literal / 2] == kFree; }
  void assign(int literal);
  // Makes false each literal that the row has no room for.
  void force(int row);
  // Returns whether the rows still hold.
  bool propagate();
  void shift_excess(int variable, int sign);
  void undo(size_t trail_size);
  // -1 if the free variables can all be 0.
  int choose_row();
  int choose_literal(int row);
  void restart();

  std::vector<Knapsack> rows_;          // heaviest terms first
  std::vector<std::vector<Use>> uses_;  // by literal
  std::vector<int> demands_;            // the rows that setting a variable to 1 can help
  // By row. `room_` is the capacity that is left, and `excess_` what the row would be over it if
  // every free variable were 0. Both count the first `propagated_` literals of the trail.
  std::vector<int64_t> room_, excess_, heaviest_;
  std::vector<int8_t> values_;
  std::vector<int> trail_;
  std::vector<size_t> decisions_;  // places in the trail
  size_t propagated_ = 0;
  std::mt19937_64 random_;
  State state_ = State::kOpen;
  uint64_t visits_ = 0, nodes_ = 0, restarts_ = 0, failures_left_ = 0;
};

}  // namespace colred::backtrack

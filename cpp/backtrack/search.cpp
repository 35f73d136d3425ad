#include "search.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace colred::backtrack {
namespace {

constexpr uint64_t kFailuresPerRestart = 50;
// The random part of a variable's score, to which a row with two choices left adds a half.
constexpr float kNoise = 0.1f;

// 1, 1, 2, 1, 1, 2, 4, ...: within a logarithm of the best fixed length (Luby, Sinclair,
// Zuckerman).
uint64_t luby(uint64_t i) {
  while (!std::has_single_bit(i + 1)) i -= std::bit_floor(i) - 1;
  return (i + 1) / 2;
}

}  // namespace

Search::Search(int variables, std::vector<Knapsack> rows, uint64_t seed)
    : rows_(std::move(rows)), uses_(2 * variables), values_(variables, kFree), random_(seed) {
  for (int row = 0; row < int(rows_.size()); ++row) {
    auto& [terms, capacity] = rows_[row];
    std::ranges::sort(terms, std::greater());
    int64_t at_zero = 0;
    for (const auto& [weight, literal] : terms) {
      uses_.at(literal).push_back({row, weight});
      if (literal % 2 == 0) at_zero += weight;
    }
    room_.push_back(capacity);
    excess_.push_back(at_zero - capacity);
    heaviest_.push_back(terms.empty() ? 0 : terms[0].first);
    if (at_zero > 0) demands_.push_back(row);
    if (capacity < 0) state_ = State::kExhausted;
    force(row);
  }
  restart();
}

void Search::assign(int literal) {
  values_[literal / 2] = literal % 2;
  trail_.push_back(literal);
}

void Search::force(int row) {
  for (const auto& [weight, literal] : rows_[row].terms) {
    if (weight <= room_[row]) break;
    if (is_free(literal)) assign(literal ^ 1);
    ++visits_;
  }
}

bool Search::propagate() {
  bool holds = true;
  while (holds && propagated_ < trail_.size()) {
    const int literal = trail_[propagated_++];
    visits_ += uses_[literal].size();
    for (const auto& [row, weight] : uses_[literal]) {
      if ((room_[row] -= weight) >= heaviest_[row]) continue;
      holds &= room_[row] >= 0;
      if (holds) force(row);
    }
    if (literal % 2) shift_excess(literal / 2, 1);
  }
  return holds;
}

void Search::shift_excess(int variable, int sign) {
  for (const auto& [row, weight] : uses_[2 * variable + 1]) excess_[row] += sign * weight;
  for (const auto& [row, weight] : uses_[2 * variable]) excess_[row] -= sign * weight;
}

void Search::undo(size_t trail_size) {
  for (; trail_.size() > trail_size; trail_.pop_back()) {
    const int literal = trail_.back();
    values_[literal / 2] = kFree;
    if (trail_.size() > propagated_) continue;
    for (const auto& [row, weight] : uses_[literal]) room_[row] += weight;
    if (literal % 2) shift_excess(literal / 2, -1);
  }
  propagated_ = trail_size;
}

// The row with the fewest choices: the one that can spare the fewest of its variables.
int Search::choose_row() {
  int best = -1;
  float least = INFINITY;
  for (const int row : demands_) {
    if (excess_[row] <= 0) continue;
    const float spare = float(room_[row]) / heaviest_[row];
    if (spare < least) least = spare, best = row;
  }
  visits_ += demands_.size();
  return best;
}

// The variable that the rows need most, if each spreads its need evenly over its free variables.
int Search::choose_literal(int row) {
  int best = -1;
  float most = -1;
  for (const auto& term : rows_[row].terms) {
    const int literal = term.second;
    if (literal % 2 || !is_free(literal)) continue;
    float score = kNoise * (random_() >> 40) * 0x1p-24f;
    for (const auto& [other, weight] : uses_[literal]) {
      if (excess_[other] > 0)
        score += float(weight) * excess_[other] / (room_[other] + excess_[other]);
    }
    visits_ += uses_[literal].size();
    if (score > most) most = score, best = literal ^ 1;
  }
  return best;
}

void Search::restart() {
  if (!decisions_.empty()) undo(decisions_.front());
  decisions_.clear();
  std::ranges::shuffle(demands_, random_);
  failures_left_ = kFailuresPerRestart * luby(++restarts_);
}

Search::State Search::run(uint64_t visits) {
  for (const uint64_t end = visits_ + visits; state_ == State::kOpen && visits_ < end; ++nodes_) {
    if (propagate()) {
      if (const int row = choose_row(); row >= 0) {
        decisions_.push_back(trail_.size());
        assign(choose_literal(row));
      } else {
        std::ranges::replace(values_, kFree, int8_t{0});
        state_ = State::kSolved;
      }
    } else if (decisions_.empty()) {
      state_ = State::kExhausted;
    } else if (--failures_left_ == 0) {
      restart();
    } else {
      const int failed = trail_[decisions_.back()];
      undo(decisions_.back());
      decisions_.pop_back();
      assign(failed ^ 1);
    }
  }
  return state_;
}

}  // namespace colred::backtrack

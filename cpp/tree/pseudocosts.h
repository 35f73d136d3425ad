// What branching on each form has gained so far, for each unit of distance.
#pragma once

#include "basics.h"

namespace colred::COLRED_WIDTH {

class Pseudocosts {
 public:
  explicit Pseudocosts(int forms) : records_(2 * forms) {}

  // `distance` is signed: negative for the lower side.
  void learn(int form, double distance, double gain, bool pruned) {
    const double rate = std::max(gain, 0.0) / std::max(std::abs(distance), 1e-3);
    records_[2 * form + (distance > 0)].add(rate, pruned);
    all_.add(rate, pruned);
  }
  double gain(int form, double distance) const {
    const Record& record = records_[2 * form + (distance > 0)];
    return std::abs(distance) * (record.count ? record : all_).rate;
  }
  // The share of such branches that ended at once.
  double pruned(int form, bool up) const { return records_[2 * form + up].pruned; }
  int count(int form) const {
    return std::min(records_[2 * form].count, records_[2 * form + 1].count);
  }
  double usual_gain() const { return all_.rate / 2; }

 private:
  struct Record {
    double rate = 0, pruned = 0;
    int count = 0;

    // A mean that forgets, since the search moves on to other parts of the region.
    void add(double new_rate, bool was_pruned) {
      count += count < kMemory;
      const double share = 1.0 / count;
      rate += share * (new_rate - rate), pruned += share * (was_pruned - pruned);
    }
  };
  static constexpr int kMemory = 1000;

  std::vector<Record> records_;
  Record all_;
};

}  // namespace colred::COLRED_WIDTH

#include "prover.h"

#include <charconv>

namespace colred::COLRED_WIDTH {
namespace {

constexpr size_t kBufferBytes = 1 << 20;
constexpr int64_t kUnknown = -1;

class Prover {
 public:
  Prover(Walker& walker, const Certificate& certificate)
      : walker_(walker),
        examiner_(walker.examiner),
        certificate_(certificate),
        next_(certificate.next_line()),
        lines_(2 * walker.program.forms.count, kUnknown),
        described_(walker.program.forms.count) {}

  Conclusion run() {
    for (;;) {
      walker_.effort.poll();
      const Verdict verdict = walker_.step();
      if (verdict.kind == Verdict::split) {
        splits_.push_back({verdict.form, verdict.low, verdict.up_first});
        assume(splits_.back());
        continue;
      }
      Conclusion conclusion = close(verdict.kind == Verdict::pruned);
      for (; !splits_.empty() && splits_.back().first; splits_.pop_back())
        conclusion = join(splits_.back(), conclusion);
      if (splits_.empty()) {
        flush();
        return conclusion;
      }
      Split& split = splits_.back();
      line_of(split.form, split.up) = split.outer;
      split.first = conclusion, split.first_assumed = split.assumed, split.up = !split.up;
      assume(split);
    }
  }

 private:
  struct Split {
    int form;
    double low;
    bool up;                            // the side that is being proved
    int64_t assumed = 0, outer = 0;     // its line, and the one that this hides
    std::optional<Conclusion> first{};  // of the other side, once that is proved
    int64_t first_assumed = 0;
  };

  int64_t& line_of(int form, bool is_lower) { return lines_[2 * form + is_lower]; }

  // The caller writes lines of its own in some calls.
  template <class Call>
  auto ask(Call call) {
    flush();
    const auto answer = call();
    next_ = certificate_.next_line();
    return answer;
  }

  int64_t bound_line(int form, bool is_lower) {
    if (line_of(form, is_lower) == kUnknown)
      line_of(form, is_lower) =
          ask([&] { return certificate_.root_line(form, is_lower ? 1 : -1); });
    return line_of(form, is_lower);
  }

  void flush() {
    if (count_) certificate_.append(text_, std::exchange(count_, 0), last_uses_);
    text_.clear(), last_uses_.clear();
  }

  void put_digits(Wide value) {
    constexpr int64_t kChunk = 1'000'000'000'000'000'000;
    char digits[24];
    if (value == static_cast<int64_t>(value)) {
      text_.append(digits, std::to_chars(digits, digits + 24, static_cast<int64_t>(value)).ptr);
      return;
    }
    put_digits(value / kChunk);
    const int64_t rest = std::abs(static_cast<int64_t>(value % kChunk));
    text_.append(digits + 1, std::to_chars(digits, digits + 24, kChunk + rest).ptr);
  }

  void put(Wide value) {
    text_ += ' ';
    put_digits(value);
  }

  int64_t begin_line() {
    if (text_.size() > kBufferBytes) flush();
    text_ += 'd';
    put_digits(next_);
    ++count_;
    return next_++;
  }

  Conclusion begin_conclusion(bool is_absurd, const char* rule) {
    const int64_t line = begin_line();
    text_.append(" ")
        .append(is_absurd ? "G 1 0" : certificate_.cost_claim)
        .append(" { ")
        .append(rule);
    return {line, is_absurd};
  }

  void assume(Split& split) {
    auto& [terms, shift] = described_[split.form];
    if (terms.empty()) described_[split.form] = certificate_.describe(split.form);
    split.assumed = begin_line();
    split.outer = std::exchange(line_of(split.form, split.up), split.assumed);
    text_ += split.up ? " G" : " L";
    put(Wide{shift} + static_cast<int64_t>(split.low) + split.up);
    text_.append(" ").append(terms).append(" { asm }\n");
  }

  Conclusion join(const Split& split, Conclusion second) {
    line_of(split.form, split.up) = split.outer;
    const Conclusion joined = begin_conclusion(split.first->is_absurd && second.is_absurd, "uns");
    for (int64_t used : {split.first->line, split.first_assumed, second.line, split.assumed}) {
      put(used);
      last_uses_.insert(last_uses_.end(), {used, joined.line});
    }
    text_ += " }\n";
    return joined;
  }

  Conclusion close(bool is_pruned) {
    Combination& sum = examiner_.combination;
    const Limit& limit = examiner_.limit();
    if (const int form = walker_.program.crossed; form >= 0)
      return write_sum({{bound_line(form, true), 1}, {bound_line(form, false), -1}}, 0);
    const bool is_proven =
        is_pruned &&
        (examiner_.spare == 0 || sum.round(examiner_.lp, examiner_.confirmer, examiner_.spare)) &&
        sum.excludes(limit);
    if (!is_proven) {
      std::vector<int64_t> assumed;
      for (const Split& split : splits_) assumed.push_back(split.assumed);
      return ask([&] { return certificate_.refute(walker_.path(), assumed); });
    }
    premises_.clear();
    for (auto [form, weight] : sum.weights)
      premises_.emplace_back(bound_line(form, weight > 0), weight);
    if (sum.cost_weight && !limit.strict)
      premises_.emplace_back(bound_line(walker_.program.forms.cost(), false), -sum.cost_weight);
    walker_.effort.add(200 * std::ssize(premises_));
    return write_sum(premises_, limit.strict ? sum.cost_weight : 0);
  }

  // An absurdity; or with a divisor, the claim about the cost.
  Conclusion write_sum(const std::vector<std::pair<int64_t, Wide>>& premises, Wide divisor) {
    const Conclusion conclusion = begin_conclusion(!divisor, "lin");
    put(premises.size());
    for (auto [line, weight] : premises) {
      Wide common = divisor ? divisor : 1;
      for (Wide rest = weight < 0 ? -weight : weight; divisor && rest;)
        common = std::exchange(rest, common % rest);
      put(line);
      put(divisor ? weight / common : weight);
      if (divisor > common) text_ += '/', put_digits(divisor / common);
    }
    text_ += " }\n";
    return conclusion;
  }

  Walker& walker_;
  Examiner& examiner_;
  const Certificate& certificate_;
  int64_t next_, count_ = 0;
  std::vector<int64_t> lines_, last_uses_;
  std::vector<std::pair<std::string, int64_t>> described_;
  std::vector<std::pair<int64_t, Wide>> premises_;
  std::vector<Split> splits_;
  std::string text_;
};

}  // namespace

Conclusion prove(Walker& walker, const Certificate& certificate) {
  walker.clear();
  walker.push({});
  return Prover(walker, certificate).run();
}

}  // namespace colred::COLRED_WIDTH

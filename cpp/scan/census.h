// Counts a file's rows, columns and nonzeros without building anything, so that one past a limit
// is refused at once. What is not plainly one of them is left out: the readers count exactly.
#pragma once

#include <bit>
#include <tuple>

#include "lp_words.h"

namespace colred::scan {

using Counts = std::tuple<Index, Index, Index>;

class Census {
 public:
  explicit Census(Counts limits) { std::tie(most_rows_, most_columns_, most_nonzeros_) = limits; }

  template <class Char>
  Counts lp(const Text<Char>& text) {
    bool in_rows = false, after_name = false, awaits_name = false;
    for (Index at = 0; text[at] && is_within();) {
      const Letter c = text[at];
      if (c == '\\') {
        at = text.line_end(at);
      } else if (is_space(c)) {
        ++at;
      } else if (is_digit(c) || c == '.') {
        const auto number = scan_decimal(text, at);
        at = number ? number->span.end : at + 1;
      } else if (const Span name{at, name_end(text, at)}; name.size()) {
        at = name.end;
        const auto is_any = [&](std::initializer_list<std::string_view> words) {
          return !is_digit(text[at - 1]) &&
                 std::ranges::any_of(words, [&](auto word) { return text.spells(name, word); });
        };
        if (text[at] == ':') continue;
        if (awaits_name || !is_any({"subject", "such", "st", "s.t.", "st."})) {
          if (!awaits_name && is_any({"bounds", "bound", "general", "generals", "gen", "binary",
                                      "binaries", "bin", "integer", "integers", "end"}))
            break;
          if (is_any({"to", "that", "min", "max", "minimize", "maximize", "inf"})) continue;
          add_name(text, name);
          nonzeros_ += in_rows;
          after_name = true;
        } else {
          in_rows = true;
        }
        awaits_name = false;
      } else {
        if (is_comparison(c)) rows_ += std::exchange(after_name, false);
        if (c == '-' && text[at + 1] == '>') --rows_;  // that was an indicator's condition
        awaits_name = is_sign(c) && after_name;
        ++at;
      }
    }
    return counts();
  }

  template <class Char>
  Counts mps(const Text<Char>& text) {
    bool in_rows = false, in_columns = false;
    Span current{};
    std::vector<Span> free_rows;
    for (Index at = 0; at < text.size && is_within(); at = text.line_end(at) + 1) {
      const Span first = text.word(at);
      if (!first.size() || text[first.start] == '*') continue;
      Span row = text.word(first.end);
      if (!row.size()) {
        in_rows = text.spells(first, "rows");
        in_columns = text.spells(first, "columns");
      } else if (in_rows) {
        if (text.spells(first, "n"))
          free_rows.push_back(row);
        else
          ++rows_;
      } else if (in_columns && free_rows.size() < 100) {
        for (Span value; row.size() && text[row.start] != '\''; row = text.word(at = value.end)) {
          value = text.word(row.end);
          if (!text.equal(first, current)) add_name(text, current = first);
          nonzeros_ += std::ranges::none_of(free_rows, [&](Span n) { return text.equal(n, row); });
        }
      }
    }
    return counts();
  }

 private:
  bool is_within() const { return rows_ <= most_rows_ && nonzeros_ <= most_nonzeros_; }

  template <class Char>
  void add_name(const Text<Char>& text, Span name) {
    names_.push_back(text.hash(name) | 1);
  }

  // Names with one hash count as one, which errs low.
  Counts counts() const {
    Index columns = 0;
    if (is_within() && Index(names_.size()) > most_columns_) {
      const int bits = std::bit_width(std::uint64_t(most_columns_ + 1) * 3 / 2);
      std::vector<std::uint64_t> table(std::size_t{1} << bits);
      for (std::size_t k = 0; k < names_.size() && columns <= most_columns_; ++k) {
        if (k + 16 < names_.size()) __builtin_prefetch(&table[names_[k + 16] >> (64 - bits)]);
        std::size_t place = names_[k] >> (64 - bits);
        while (table[place] && table[place] != names_[k]) place = (place + 1) & (table.size() - 1);
        columns += !std::exchange(table[place], names_[k]);
      }
    }
    return {rows_, columns, nonzeros_};
  }

  Index most_rows_, most_columns_, most_nonzeros_, rows_ = 0, nonzeros_ = 0;
  std::vector<std::uint64_t> names_;
};

// How many of the first `cells` numbers from `at` have a digit other than 0.
template <class Char>
Index nonzero_cells(const Text<Char>& text, Index at, Index cells) {
  const auto is_gap = [](Letter c) { return c == ',' || c == ';' || c == '"' || is_space(c); };
  Index found = 0;
  while (cells > 0 && text[at = text.skip(at, is_gap)]) {
    if (text[at] == '#' || text[at] == '%') {
      at = text.line_end(at);
      continue;
    }
    at = text.skip(at, [](Letter c) { return is_sign(c) || c == '0' || c == '.'; });
    found += is_digit(text[at]);
    at = text.skip(at, [&](Letter c) { return !is_gap(c); });
    --cells;
  }
  return found;
}

}  // namespace colred::scan

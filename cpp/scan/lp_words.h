// The plain forms of the words of an LP file.
#pragma once

#include "numbers.h"

namespace colred::scan {

// The end of the LP name at `at`, or `at` if none starts there.
template <class Char>
Index name_end(const Text<Char>& text, Index at) {
  const auto is_initial = [](Letter c) {
    return is_ascii_letter(c) || c == '_' || c == '~' || (c > 127 && Py_UNICODE_ISALPHA(c));
  };
  if (!is_initial(text[at])) return at;
  while (true) {
    at = text.skip(at, [&](Letter c) {
      return is_digit(c) || is_initial(c) || c == '.' || c == ',' || c == '#' || c == '@' ||
             c == '$' || c == '\'';
    });
    const Letter open = text[at], close = open == '(' ? ')' : ']';
    if (open != '(' && open != '[') return at;
    const Index last =
        text.skip(at + 1, [&](Letter c) { return c != open && c != close && !is_space(c); });
    if (text[last] != close) return at;
    at = last + 1;
  }
}

// The label of the row at `at`, empty if it plainly has none; nothing if this may be no row.
template <class Char>
std::optional<Span> row_label(const Text<Char>& text, Index at) {
  const Index end = text.skip(at, [](Letter c) { return c != ':' && !is_space(c); });
  if (text[end] == ':' && end > at && !is_comparison(text[at])) {
    const bool is_alone = !text.word(end + 1).size();
    const bool may_be_heading = is_alone && text.skip(at, is_ascii_letter) == end;
    return may_be_heading ? std::nullopt : std::optional(Span{at, end});
  }
  if (text[text.skip(at, [](Letter c) { return c != ':' && c != '\n'; })] == ':') return {};
  const Index name = name_end(text, at);
  const Letter next = text[text.word(name).start];
  if (name > at && !is_sign(next) && !is_comparison(next)) return {};
  Index before = at;
  while (before > 0 && text[before - 1] != '\n' && is_space(text[before - 1])) --before;
  if (before > 0 && text[before - 1] != '\n') return {};  // in mid-line, `st - x` is a heading
  return Span{at, at};
}

// Whether the row at `at` may start with an infinite side, as in `-inf <= x`.
template <class Char>
bool starts_infinite(const Text<Char>& text, Index at) {
  at = text.skip(at, [](Letter c) { return is_sign(c) || is_space(c); });
  const Span name{at, name_end(text, at)};
  return text.spells(name, "inf") || text.spells(name, "infinity");
}

struct Side {
  Letter sense;
  Decimal number;
  bool negative;
};

// `<= 5` at the end of a line, with a number too small to count as infinite.
template <class Char>
std::optional<Side> row_side(const Text<Char>& text, Index at) {
  const Letter sense = text[at];
  if (!is_comparison(sense) || (sense != '=' && text[++at] != '=')) return {};
  const Span word = text.word(at + 1);
  const auto number = scan_decimal(text, word.start + is_sign(text[word.start]));
  if (!number || number->span.end != word.end || number->length + number->exponent > 19) return {};
  if (text[text.word(word.end).start] != '\n') return {};
  return Side{sense, *number, text[word.start] == '-'};
}

}  // namespace colred::scan

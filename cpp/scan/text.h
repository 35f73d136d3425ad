// A Python string, read in place whatever the width of its characters.
#pragma once

#include <nanobind/nanobind.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string_view>

namespace colred::scan {

namespace nb = nanobind;
using Index = Py_ssize_t;
using Letter = Py_UCS4;

struct Span {
  Index start, end;
  Index size() const { return end - start; }
};

inline nb::object owned(PyObject* made) {
  if (!made) throw nb::python_error();
  return nb::steal(made);
}

// Fills a slot of an object, past its class's `__setattr__`.
inline void set_slot(nb::handle slot, nb::handle owner, nb::handle value) {
  if (Py_TYPE(slot.ptr())->tp_descr_set(slot.ptr(), owner.ptr(), value.ptr()) != 0)
    throw nb::python_error();
}

inline bool is_digit(Letter c) { return c - '0' < 10; }
inline bool is_ascii_letter(Letter c) { return (c | 32) - 'a' < 26; }
inline bool is_sign(Letter c) { return c == '+' || c == '-'; }
inline bool is_comparison(Letter c) { return c == '<' || c == '=' || c == '>'; }
inline bool is_space(Letter c) { return c - '!' > '~' - '!' && Py_UNICODE_ISSPACE(c); }

// Every scan ends at the zero that Python keeps after the last character.
template <class Char>
struct Text {
  PyObject* object;
  const Char* data;
  Index size;

  Letter operator[](Index at) const { return data[at]; }

  template <class Test>
  Index skip(Index at, Test test) const {
    while (data[at] && test(data[at])) ++at;
    return at;
  }
  Index skip_spaces(Index at) const {
    return skip(at, [](Letter c) { return is_space(c); });
  }
  Index line_end(Index at) const {
    return skip(at, [](Letter c) { return c != '\n'; });
  }

  // The next word on this line; empty at the line's end.
  Span word(Index at) const {
    at = skip(at, [](Letter c) { return c != '\n' && is_space(c); });
    return {at, skip(at, [](Letter c) { return !is_space(c); })};
  }

  bool equal(Span a, Span b) const {
    return std::equal(data + a.start, data + a.end, data + b.start, data + b.end);
  }

  // Whether a span is `lower`, in any letter case.
  bool spells(Span span, std::string_view lower) const {
    return std::equal(
        data + span.start, data + span.end, lower.begin(), lower.end(),
        [](Letter c, char l) { return (is_ascii_letter(c) ? c | 32 : c) == Letter(l); });
  }

  std::uint64_t hash(Span span) const {
    std::uint64_t mixed = 0;
    for (Index at = span.start; at < span.end; ++at)
      mixed = (std::rotl(mixed, 23) ^ data[at]) * 0x9E3779B97F4A7C15u;
    return mixed;
  }

  nb::object string(Span span) const {
    return owned(PyUnicode_Substring(object, span.start, span.end));
  }
};

template <class Work>
auto with_text(nb::handle string, Index position, Work work) {
  PyObject* s = string.ptr();
  const Index size = PyUnicode_GET_LENGTH(s);
  if (position < 0 || position > size) throw nb::index_error("the position is outside the text");
  switch (PyUnicode_KIND(s)) {
    case PyUnicode_1BYTE_KIND:
      return work(Text<Py_UCS1>{s, PyUnicode_1BYTE_DATA(s), size});
    case PyUnicode_2BYTE_KIND:
      return work(Text<Py_UCS2>{s, PyUnicode_2BYTE_DATA(s), size});
    default:
      return work(Text<Py_UCS4>{s, PyUnicode_4BYTE_DATA(s), size});
  }
}

}  // namespace colred::scan

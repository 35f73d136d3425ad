// Reads runs of plain coefficients, which are most of a large LP or MPS file.
//
// A run ends before anything unusual or wrong. The Python readers go on from there, so they alone
// define the formats and word the errors.
#pragma once

#include <tuple>

#include "lp_words.h"

namespace colred::scan {

inline nb::object sorted_terms(nb::dict terms) {
  struct Term {
    Index place;
    nb::handle index, value;
  };
  std::vector<Term> kept;
  kept.reserve(terms.size());
  for (auto [index, value] : terms)  // an exact zero is always an int
    if (!PyLong_Check(value.ptr()) || PyObject_IsTrue(value.ptr()))
      kept.push_back({nb::cast<Index>(index), index, value});
  if (!std::ranges::is_sorted(kept, {}, &Term::place)) std::ranges::sort(kept, {}, &Term::place);
  nb::object result = owned(PyTuple_New(Index(kept.size())));
  Index k = 0;
  for (const Term& term : kept) {
    PyObject* pair = owned(PyTuple_Pack(2, term.index.ptr(), term.value.ptr())).release().ptr();
    PyObject_GC_UnTrack(pair);  // numbers form no cycle, so the collector need not visit them
    PyTuple_SET_ITEM(result.ptr(), k++, pair);
  }
  if (k) PyObject_GC_UnTrack(result.ptr());
  return result;
}

// What a name stands for, without making a Python string of it each time that it comes up.
class NameCache {
 public:
  explicit NameCache(Index text_size)
      : bits_(std::clamp(int(std::bit_width(std::size_t(text_size))) - 7, 4, 18)) {}

  // `look_up` may give a null object, which is not kept.
  template <class Char, class LookUp>
  const nb::object& find(const Text<Char>& text, Span name, LookUp look_up) {
    const std::uint64_t hash = text.hash(name);
    Slot& slot = slots_[hash >> (64 - bits_)];
    if (slot.hash != hash || !slot.value.is_valid() || !text.equal(slot.name, name))
      slot = {hash, name, look_up(text.string(name))};
    return slot.value;
  }

 private:
  struct Slot {
    std::uint64_t hash;
    Span name;
    nb::object value;
  };
  int bits_;
  std::vector<Slot> slots_ = std::vector<Slot>(std::size_t{1} << bits_);
};

class Coefficients {
 public:
  Coefficients(nb::str text, nb::dict columns, nb::callable add_column, nb::object numerals)
      : text_(text), columns_(columns), add_column_(add_column), numbers_(numerals) {}

  Index lp_terms(Index position, nb::dict terms, bool in_objective, bool spaced) {
    return with_text(text_, position, [&](const auto& text) {
      while (true) {
        const Letter sign = text[position];
        if (!is_sign(sign) && terms.size()) return position;
        Index at = is_sign(sign) ? text.skip_spaces(position + 1) : position;
        std::optional<Decimal> number = Decimal{1, 0, 1};
        if (is_digit(text[at]) || text[at] == '.') {
          if (!(number = scan_decimal(text, at))) return position;
          const Index end = number->span.end;
          at = text.skip_spaces(end);
          // 2d1 may be a number, 1_000 is refused, and a heading may follow a constant.
          if (at == end && (text[at] | 32) == 'd') return position;
          if (text[at] == '_' && is_digit(text[at + 1])) return position;
          if (in_objective && text.word(end).start != at) return position;
        }
        const Span name{at, name_end(text, at)};
        const Letter after = text[name.end];
        const bool is_whole =
            is_space(after) || is_comparison(after) || (is_sign(after) && !spaced);
        const Index next = text.skip_spaces(name.end);
        if (!name.size() || !is_whole || (in_objective && !is_sign(text[next]))) return position;
        const nb::object index = names_.find(
            text, name, [&](const nb::object& key) { return nb::getattr(column(key), index_); });
        if (terms.contains(index)) return position;
        terms[index] = numbers_.value(text, *number, sign == '-');
        position = next;
      }
    });
  }

  // Appends each row to `rows`, and gives the position and the number of terms.
  std::tuple<Index, Index> lp_rows(Index position, Index stop, nb::list rows, nb::type_object kind,
                                   bool spaced) {
    const nb::object slots[] = {kind.attr("name"), kind.attr("terms"), kind.attr("lower"),
                                kind.attr("upper")};
    Index count = 0;
    with_text(text_, position, [&](const auto& text) {
      while (position < std::min(stop, text.size)) {
        const auto label = row_label(text, position);
        if (!label) return;
        const Index start = label->size() ? text.skip_spaces(label->end + 1) : position;
        if (starts_infinite(text, start)) return;
        nb::dict terms;
        const auto side = row_side(text, lp_terms(start, terms, false, spaced));
        if (!side || !terms.size()) return;
        const nb::object value = numbers_.value(text, side->number, side->negative);
        const nb::object parts[] = {label->size()
                                        ? text.string(*label)
                                        : owned(PyUnicode_FromFormat("c%zu", rows.size() + 1)),
                                    sorted_terms(terms), side->sense == '<' ? nb::none() : value,
                                    side->sense == '>' ? nb::none() : value};
        const nb::object row = owned(PyType_GenericAlloc((PyTypeObject*)kind.ptr(), 0));
        for (int k = 0; k < 4; ++k) set_slot(slots[k], row, parts[k]);
        PyObject_GC_UnTrack(row.ptr());
        rows.append(row);
        count += Index(terms.size());
        position = text.skip_spaces(side->number.span.end);
      }
    });
    return {position, count};
  }

  Index mps_columns(Index position, Index stop, nb::dict rows, bool integer) {
    return with_text(text_, position, [&](const auto& text) {
      Span current{};
      nb::object index;
      while (position < stop) {
        const Span name = text.word(position);
        if (!name.size() || text[name.start] == '*') break;
        struct {
          nb::object terms;
          Decimal number;
          bool negative;
        } entries[2];
        int count = 0;
        Span row = text.word(name.end);
        for (; row.size(); ++count) {
          if (count == 2) return position;
          const nb::object terms = names_.find(text, row, [&](const nb::object& key) {
            PyObject* open = PyDict_GetItem(rows.ptr(), key.ptr());
            return open ? nb::getattr(open, terms_) : nb::object();
          });
          const Span value = text.word(row.end);
          const auto number = scan_decimal(text, value.start + is_sign(text[value.start]));
          if (!terms.is_valid() || !number || number->span.end != value.end) return position;
          entries[count] = {terms, *number, text[value.start] == '-'};
          row = text.word(value.end);
        }
        if (!count || text[row.end] != '\n' || entries[0].terms.is(entries[1].terms)) break;
        if (!text.equal(name, current)) {
          const nb::object found = column(text.string(current = name));
          if (integer) found.attr("integer") = true;
          index = found.attr(index_);
        }
        for (int k = 0; k < count; ++k)
          if (nb::cast<nb::dict>(entries[k].terms).contains(index)) return position;
        for (int k = 0; k < count; ++k)
          entries[k].terms[index] = numbers_.value(text, entries[k].number, entries[k].negative);
        position = row.end + 1;
      }
      return position;
    });
  }

 private:
  nb::object column(const nb::object& name) {
    PyObject* known = PyDict_GetItem(columns_.ptr(), name.ptr());
    return known ? nb::borrow(known) : add_column_(name);
  }

  nb::str text_;
  nb::dict columns_;
  nb::callable add_column_;
  Numbers numbers_;
  NameCache names_{PyUnicode_GET_LENGTH(text_.ptr())};  // of columns in LP, and of rows in MPS
  nb::object index_ = owned(PyUnicode_InternFromString("index"));
  nb::object terms_ = owned(PyUnicode_InternFromString("terms"));
};

}  // namespace colred::scan

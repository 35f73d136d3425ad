// Plain decimals as Python's exact numbers. Whatever needs judgement goes to `Numerals`.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "text.h"

namespace colred::scan {

// digits * 10^exponent, with no zero at the end of `digits`.
struct Decimal {
  std::uint64_t digits = 0;
  int exponent = 0;
  int length = 0;  // of `digits`; past kMostDigits, only `span` holds the number
  Span span{};
};

constexpr int kMostDigits = 19;
constexpr int kLongestNumber = 400;

// An unsigned decimal, such as 12, .5 or 1.5e-3.
template <class Char>
std::optional<Decimal> scan_decimal(const Text<Char>& text, Index at) {
  Decimal number{.span = {at, at}};
  int zeros = 0;
  bool any = false, after_point = false;
  for (;; ++at) {
    const Letter c = text[at];
    if (at - number.span.start > kLongestNumber) return {};
    if (c == '.' && !after_point) {
      after_point = true;
      continue;
    }
    if (!is_digit(c)) break;
    any = true;
    number.exponent -= after_point;
    if (c == '0') {
      zeros += number.length > 0;
      continue;
    }
    number.length += zeros + 1;
    for (; zeros; --zeros) number.digits *= 10;
    number.digits = number.digits * 10 + (c - '0');
  }
  if (!any) return {};
  number.exponent += zeros;
  if ((text[at] | 32) == 'e') {
    Index first = at + 1 + is_sign(text[at + 1]), end = text.skip(first, is_digit);
    if (end == first || end - first > 3) return {};
    int size = 0;
    for (; first < end; ++first) size = size * 10 + int(text[first] - '0');
    if (size > kLongestNumber) return {};
    number.exponent += text[at + 1] == '-' ? -size : size;
    at = end;
  }
  number.span.end = at;
  return number;
}

inline double power_of_ten(int exponent) {
  static const auto table = [] {
    std::array<double, 32> powers;
    for (std::size_t k = 0; k < powers.size(); ++k) powers[k] = std::pow(10.0, k);
    return powers;
  }();
  return exponent < int(table.size()) ? table[exponent] : std::pow(10.0, exponent);
}

// A wider net than the rule in model/floats.py, which has the last word on what this lets through.
inline bool may_be_noisy(const Decimal& number) {
  constexpr double kReach = 4e-15;
  const double leading = double(number.digits) / power_of_ten(number.length - 9);
  if (std::abs(leading - double(std::int64_t(leading + 0.5))) <= kReach * leading) return true;
  const double value = double(number.digits) / power_of_ten(-number.exponent);
  double p = 1, q = 0, last_p = 0, last_q = 1;
  for (double rest = value; p * q <= 1e9 && rest <= 1e9;) {
    const double whole = double(std::int64_t(rest));
    last_p = std::exchange(p, whole * p + last_p);
    last_q = std::exchange(q, whole * q + last_q);
    if (p * q <= 1e9 && std::abs(p - q * value) <= kReach * p) return true;
    rest = 1 / (rest - whole);
  }
  return false;
}

// The decimal of up to 15 digits that has the same double as one of 16 or 17, if there is one.
inline std::optional<Decimal> short_form(const Decimal& number) {
  if (number.length < 16 || number.length > 17) return {};
  const auto as_double = [](const Decimal& d) {
    char text[40];
    std::snprintf(text, sizeof text, "%llue%d", (unsigned long long)d.digits, d.exponent);
    return PyOS_string_to_double(text, nullptr, nullptr);
  };
  const unsigned unit = number.length == 16 ? 10 : 100;
  Decimal near{(number.digits + unit / 2) / unit, number.exponent + number.length - 15, 15};
  for (; near.digits % 10 == 0; near.digits /= 10) ++near.exponent;
  if (as_double(near) != as_double(number)) return {};
  return near;
}

class Numbers {
 public:
  explicit Numbers(nb::object numerals)
      : numerals_(std::move(numerals)),
        from_doubles_(nb::cast<bool>(numerals_.attr("from_doubles"))),
        denoise_(nb::cast<bool>(numerals_.attr("denoise"))) {}

  template <class Char>
  nb::object value(const Text<Char>& text, Decimal number, bool negative) {
    bool is_plain = number.length <= kMostDigits;
    if (is_plain && number.length >= 15 && number.exponent < 0) {
      // `Numerals` warns of the first case of each kind, and has nothing to add after that.
      const std::optional<Decimal> brief = from_doubles_ ? short_form(number) : std::nullopt;
      if (denoise_) {
        is_plain = false;
      } else if (brief) {
        if ((is_plain = is_noted("shortened", shortened_))) number = *brief;
      } else if (!noisy_ && may_be_noisy(number)) {
        is_plain = is_noted("noisy", noisy_);
      }
    }
    const bool is_spelt_out = number.span.size() == number.length + number.exponent;
    if (is_plain && number.length >= 12 && number.exponent >= 0 && !is_spelt_out)
      is_plain = is_noted("rounded", rounded_);
    if (is_plain) return cached(number, negative);
    nb::object size = numerals_[text.string(number.span)];
    return negative ? -size : size;
  }

 private:
  struct Slot {
    std::uint64_t digits;
    int signed_exponent;
    nb::object value;
  };

  bool is_noted(const char* kind, bool& known) {
    return known = known || !numerals_.attr(kind).is_none();
  }

  // Most files repeat a few values, which then share one object.
  nb::object cached(const Decimal& number, bool negative) {
    const int key = 2 * number.exponent + negative;
    Slot& slot = cache_[((number.digits * 64 + key) * 0x9E3779B97F4A7C15u) >> 52];
    if (!slot.value.is_valid() || slot.digits != number.digits || slot.signed_exponent != key)
      slot = {number.digits, key, make(number.digits, number.exponent, negative)};
    return slot.value;
  }

  nb::object make(std::uint64_t digits, int exponent, bool negative) {
    if (digits == 0) return nb::int_(0);
    for (; exponent > 0 && digits < UINT64_MAX / 10; --exponent) digits *= 10;
    int twos = -exponent, fives = -exponent;
    for (; twos > 0 && digits % 2 == 0; --twos) digits /= 2;
    for (; fives > 0 && digits % 5 == 0; --fives) digits /= 5;
    nb::object top = negative && digits <= INT64_MAX ? nb::int_(-std::int64_t(digits))
                     : negative                      ? -nb::int_(digits)
                                                     : nb::int_(digits);
    if (exponent == 0) return top;
    if (exponent > 0) return top * power(exponent, exponent);
    if (!has_slots_) return fraction_(top, power(twos, fives));
    // The constructor, which would look for a common divisor again, takes ten times as long.
    nb::object made = owned(PyType_GenericAlloc((PyTypeObject*)fraction_.ptr(), 0));
    set_slot(numerator_, made, top);
    set_slot(denominator_, made, power(twos, fives));
    if (PyObject_IS_GC(made.ptr())) PyObject_GC_UnTrack(made.ptr());  // it is in no cycle
    return made;
  }

  // 2^twos * 5^fives.
  const nb::object& power(int twos, int fives) {
    nb::object& known = powers_[twos << 16 | fives];
    if (!known.is_valid())
      known = owned(PyNumber_Power(nb::int_(5).ptr(), nb::int_(fives).ptr(), Py_None))
              << nb::int_(twos);
    return known;
  }

  nb::object numerals_;
  bool from_doubles_, denoise_, shortened_ = false, noisy_ = false, rounded_ = false;
  nb::object fraction_ = nb::module_::import_("fractions").attr("Fraction");
  bool has_slots_ = nb::getattr(fraction_, "__slots__", nb::none())
                        .equal(nb::make_tuple("_numerator", "_denominator"));
  nb::object numerator_ = nb::getattr(fraction_, "_numerator", nb::none());
  nb::object denominator_ = nb::getattr(fraction_, "_denominator", nb::none());
  std::vector<Slot> cache_ = std::vector<Slot>(1 << 12);
  std::unordered_map<int, nb::object> powers_;
};

}  // namespace colred::scan

#include "frontier.h"

#include <algorithm>
#include <stdexcept>

namespace colred::COLRED_WIDTH {
namespace {

[[noreturn]] void malformed() { throw std::invalid_argument("malformed frontier"); }

void write_integer(std::string& bytes, int64_t value) {
  uint64_t rest = uint64_t(value) << 1 ^ uint64_t(value >> 63);
  for (; rest >= 128; rest >>= 7) bytes.push_back(char(rest | 128));
  bytes.push_back(char(rest));
}

int64_t read_integer(std::string_view& bytes) {
  uint64_t bits = 0;
  for (int shift = 0; shift < 56 && !bytes.empty(); shift += 7) {
    const uint8_t byte = bytes.front();
    bytes.remove_prefix(1);
    bits |= uint64_t(byte & 127) << shift;
    if (byte < 128) return int64_t(bits >> 1) ^ -int64_t(bits & 1);
  }
  malformed();
}

}  // namespace

std::string encode(const Frontier& frontier) {
  std::string bytes;
  const std::vector<int64_t> none, *previous = &none;
  for (const auto& [path, first, last] : frontier) {
    const auto own = std::mismatch(path.begin(), path.end(), previous->begin(), previous->end());
    write_integer(bytes, own.first - path.begin());
    write_integer(bytes, path.end() - own.first);
    std::for_each(own.first, path.end(), [&](int64_t value) { write_integer(bytes, value); });
    write_integer(bytes, first);
    write_integer(bytes, last);
    previous = &path;
  }
  return bytes;
}

void sort_shallowest_first(Frontier& frontier) {
  std::stable_sort(frontier.begin(), frontier.end(),
                   [](const Branch& a, const Branch& b) { return a.path.size() < b.path.size(); });
}

Frontier decode(std::string_view bytes, int levels) {
  Frontier frontier;
  std::vector<int64_t> path;
  while (!bytes.empty()) {
    const int64_t shared = read_integer(bytes), added = read_integer(bytes);
    if (shared < 0 || shared > int64_t(path.size()) || added < 0 || shared + added >= levels) {
      malformed();
    }
    path.resize(shared);
    for (int64_t i = 0; i < added; ++i) path.push_back(read_integer(bytes));
    const int64_t first = read_integer(bytes), last = read_integer(bytes);
    if (first > last) malformed();
    frontier.push_back({path, first, last});
  }
  sort_shallowest_first(frontier);
  return frontier;
}

std::pair<Frontier, Frontier> split(const Frontier& frontier) {
  std::pair<Frontier, Frontier> halves;
  Frontier *larger = &halves.first, *smaller = &halves.second;
  for (const auto& [path, first, last] : frontier) {
    const int64_t middle = first + (last - first) / 2;
    larger->push_back({path, first, middle});
    if (middle < last) smaller->push_back({path, middle + 1, last});
    std::swap(larger, smaller);
  }
  return halves;
}

}  // namespace colred::COLRED_WIDTH

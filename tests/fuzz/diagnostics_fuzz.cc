// An input is a query file. Beyond not crashing, the analysis must keep its promises when the last part of it
// has been typed in, and again when another part has been deleted.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <string>

#include "analysis/witness/witness.h"
#include "tests/analysis/promises.h"

namespace delprop {
namespace {

void examine(const Document& document) {
  const std::string broken = broken_promise(document);
  if (broken.empty()) return;
  std::fprintf(stderr, "%s, in:\n%s\n", broken.c_str(), document.text().c_str());
  std::abort();
}

Span some_span(std::size_t size, std::size_t hash) {
  constexpr std::size_t kLongest = 24;
  const std::size_t begin = hash % (size + 1);
  const std::size_t end = std::min(size, begin + (hash / (size + 1) % kLongest));
  return {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
}

}  // namespace
}  // namespace delprop

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace delprop;
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  const std::size_t hash = std::hash<std::string_view>()(input);
  const Span late = some_span(size, hash);
  Document document(std::string(input).erase(late.begin, late.end - late.begin));
  document.diagnostics();
  document.edit({late.begin, late.begin}, slice(input, late));
  examine(document);
  for (const QueryEntry& entry : document.queries()) {
    if (entry.query) build_witness(*entry.query, {{"a", "x"}, {"a", "y"}, {"b", "y"}});
  }
  document.edit(some_span(size, hash >> 32U), "");
  examine(document);
  return 0;
}

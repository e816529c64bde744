#include "engine/request.h"

#include <cctype>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <memory>

#include "analysis/document.h"
#include "data/load/preview.h"

namespace delprop {

std::string data_folder_of(const JobRequest& request) {
  if (!request.data_folder.empty()) return request.data_folder;
  // The name is preferred where it leads to the file, so that messages keep the user's short paths.
  const Source& source = request.source;
  std::error_code error;
  const bool name_is_path =
      !source.file.empty() && std::filesystem::absolute(source.name, error) == source.file;
  return std::filesystem::path(name_is_path ? source.name : source.file).parent_path();
}

std::optional<Verdict> parse_verdict(std::string_view name) {
  for (const Verdict verdict : {Verdict::Ptime, Verdict::NpHard, Verdict::Unknown, Verdict::Unsupported}) {
    if (verdict_name(verdict) == name) return verdict;
  }
  return std::nullopt;
}

std::optional<Method> parse_method(std::string_view name) {
  if (name == "auto") return Method::Auto;
  if (name == "exact") return Method::Exact;
  if (name == "primal-dual") return Method::PrimalDual;
  if (name == "greedy") return Method::Greedy;
  if (name == "ilp") return Method::Ilp;
  return std::nullopt;
}

std::optional<std::uint64_t> parse_size(std::string_view text) {
  double amount = 0;
  const char* const end = text.data() + text.size();
  const auto [rest, error] =
      std::from_chars(std::to_address(text.begin()), end, amount, std::chars_format::fixed);
  if (error != std::errc()) return std::nullopt;

  std::string unit;
  for (const char letter : std::string_view(rest, end)) {
    if (letter != ' ') unit += static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  if (!unit.empty() && unit != "b") {
    const std::size_t power = std::string_view("kmgt").find(unit[0]);
    const std::string suffix = unit.substr(1);
    if (power == std::string_view::npos || !(suffix.empty() || suffix == "b" || suffix == "ib"))
      return std::nullopt;
    amount = std::ldexp(amount, 10 * (static_cast<int>(power) + 1));
  }
  if (!(amount >= 1 && amount < 0x1p62)) return std::nullopt;
  return static_cast<std::uint64_t>(amount);
}

std::vector<std::string> linked_files(const JobRequest& request) {
  const Document document(request.source.text);
  std::vector<std::string> files;
  for (const Relation& relation : document.relations()) {
    for (const Preview& preview : preview_inputs(relation, data_folder_of(request), 0)) {
      if (preview.exists) files.push_back(preview.file);
    }
  }
  return files;
}

}  // namespace delprop

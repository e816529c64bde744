#include "data/text/column_names.h"

#include <algorithm>

#include "base/spelling.h"
#include "base/unicode.h"

namespace delprop::data {
namespace {

std::string without_punctuation(std::string name) {
  std::erase_if(name,
                [](char byte) { return std::string_view(" _-.#*\n").find(byte) != std::string_view::npos; });
  return name;
}

std::vector<std::size_t> places_of(const std::vector<std::string>& names, std::string_view name) {
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < names.size() && !name.empty(); ++place) {
    if (names[place] == name) places.push_back(place);
  }
  return places;
}

}  // namespace

ColumnNames::ColumnNames(const std::vector<std::string>& header) : exact_(header) {
  for (const std::string& name : header) {
    folded_.push_back(fold_case(trim(name)));
    bare_.push_back(without_punctuation(folded_.back()));
  }
}

std::vector<std::size_t> ColumnNames::find(std::string_view name) const {
  if (auto places = places_of(exact_, name); !places.empty()) return places;
  const std::string folded = fold_case(name);
  if (auto places = places_of(folded_, folded); !places.empty()) return places;
  return places_of(bare_, without_punctuation(folded));
}

std::vector<std::size_t> ColumnNames::find_near(std::string_view name) const {
  const std::string bare = without_punctuation(fold_case(name));
  const auto is_part = [](const std::string& part, const std::string& whole) {
    return part.size() > 2 && (whole.starts_with(part) || whole.ends_with(part));
  };
  std::vector<std::size_t> slips;
  std::vector<std::size_t> parts;
  for (std::size_t place = 0; place < bare_.size(); ++place) {
    if (is_near(bare, bare_[place])) slips.push_back(place);
    if (is_part(bare, bare_[place]) || is_part(bare_[place], bare)) parts.push_back(place);
  }
  slips.insert(slips.end(), parts.begin(), parts.end());
  return slips;
}

bool ColumnNames::has_all(const std::vector<std::string>& names) const {
  return !names.empty() &&
         std::ranges::none_of(names, [&](const std::string& name) { return find(name).empty(); });
}

}  // namespace delprop::data

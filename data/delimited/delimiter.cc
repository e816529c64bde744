#include "data/delimited/delimiter.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <tuple>

#include "base/phrases.h"

namespace delprop::data {
namespace {

// An earlier candidate is less likely to stand inside a cell, so it wins a tie.
constexpr std::array<std::string_view, 6> kCandidates = {"\t", "|", ";", ",", kWideBlanks, kBlanks};

/// Blanks count as the delimiter only if more than this share of the rows then have one width.
constexpr double kLeastAgreementForBlanks = 0.7;
/// A delimiter is advised only if at least this share of the rows then have one width.
constexpr double kLeastAgreementForAdvice = 0.9;

struct TriedDelimiter {
  Sample sample;
  bool is_named = false;  ///< Some row holds the column names that the query looks for.
  bool is_wide_enough = false;
  bool is_blank = false;

  auto rank() const { return std::tuple(is_named, is_wide_enough, !is_blank, sample.agreement); }
};

/// Whether each comma in the sample's cells could be a decimal mark: alone in its cell, and between digits.
bool commas_are_decimal(const Sample& sample) {
  const auto is_digit = [](char byte) { return std::isdigit(static_cast<unsigned char>(byte)) != 0; };
  for (std::size_t index = sample.first; index < sample.rows.size(); ++index) {
    for (const std::string& cell : sample.rows[index].cells) {
      const std::size_t at = cell.find(',');
      if (at == std::string::npos) continue;
      if (at == 0 || at != cell.rfind(',') || !is_digit(cell[at - 1]) || !is_digit(cell[at + 1]))
        return false;
    }
  }
  return true;
}

/// Whether `best` can be chosen over the runner-up without asking the user.
bool is_clear_winner(const TriedDelimiter& best, const TriedDelimiter& rival) {
  const std::string& delimiter = best.sample.dialect.delimiter;
  if (best.rank() != rival.rank() || best.is_blank || delimiter == "\t") return true;
  return rival.sample.dialect.delimiter == "," && commas_are_decimal(best.sample);
}

}  // namespace

Sample detect_delimiter(const FileTop& top, const LayoutHints& hints, const std::string& source) {
  std::vector<TriedDelimiter> candidates;
  for (const std::string_view delimiter : kCandidates) {
    if (top.text.find(delimiter) == std::string_view::npos) continue;
    TriedDelimiter candidate{take_sample(top, hints.dialect_with(delimiter))};
    const Sample& sample = candidate.sample;
    const auto named = hints.headers == false ? std::nullopt : find_named_row(sample, hints.names);
    candidate.is_named =
        named && named->cells.size() > 1 &&
        (sample.fits(sample.rows[named->index]) || named->cells.size() + 1 == sample.usual_width);
    candidate.is_wide_enough = sample.usual_width >= hints.least_width;
    candidate.is_blank = delimiter[0] == ' ';
    // One column of "New York" and "San Diego" is not two.
    const bool splits_words = candidate.is_blank && hints.least_width < 2 && !candidate.is_named;
    if (sample.usual_width < 2 || splits_words) continue;
    if (candidate.is_blank && sample.agreement <= kLeastAgreementForBlanks) candidate.is_wide_enough = false;
    candidates.push_back(std::move(candidate));
  }
  if (candidates.empty()) return take_sample(top, hints.dialect_with({&hints.usual_delimiter, 1}));
  std::ranges::stable_sort(candidates, std::greater(), &TriedDelimiter::rank);
  if (candidates.size() > 1 && !is_clear_winner(candidates[0], candidates[1])) {
    const std::string first = quote_value(candidates[0].sample.dialect.delimiter);
    const std::string second = quote_value(candidates[1].sample.dialect.delimiter);
    throw Fault(
        fmt::format("the cells could be separated by {0} or by {1}; set delimiter={0} or delimiter={1}",
                    first, second),
        {source, top.line});
  }
  return std::move(candidates[0].sample);
}

std::string advise_delimiter(const FileTop& top, const LayoutHints& hints) {
  for (const std::string_view delimiter :
       {"\t", ",", ";", "|", "::", ":", "^", "~", "\x01", "\x1f", "=", "/", " "}) {
    for (const bool quoting : {hints.quoting, !hints.quoting}) {
      const Sample sample = take_sample(top, {std::string(delimiter), quoting, hints.comments});
      if (sample.usual_width < hints.least_width || sample.agreement < kLeastAgreementForAdvice) continue;
      const bool has_quotes = top.text.find('"') != std::string_view::npos;
      const char* quotes = quoting != hints.quoting ? (quoting ? " and rfc4180=true" : " and rfc4180=false")
                           : !quoting && has_quotes ? ", with rfc4180=true for its quotes,"
                                                    : "";
      return fmt::format("delimiter={}{} would give {}", quote_value(delimiter), quotes,
                         counted(sample.usual_width, "column"));
    }
  }
  return "";
}

}  // namespace delprop::data

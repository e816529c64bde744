#include "engine/saved_result.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/unicode.h"
#include "engine/format_version.h"
#include "engine/options.h"

namespace delprop {
namespace {

using Json = nlohmann::json;

class ResultReader {
 public:
  ResultReader(const std::string& text, const std::string& source) : text_(text), source_(source) {}

  SavedResult read() {
    const Json root = parse();
    if (!root.is_object() || !root.contains("deletions") || !root["deletions"].is_array()) {
      fail("it has no list of \"deletions\"");
    }
    // Parsing has taken every object out of the list.
    if (!root["deletions"].empty()) fail("\"deletions\" must hold objects");
    if (const Json version = root.value("format_version", Json(0));
        version.is_number() && version > kFormatVersion) {
      throw Fault(
          fmt::format("this result has format version {}; verify it with a newer delprop", version.dump()),
          {.path = source_});
    }
    if (root.contains("query")) result_.query = scalar(root["query"], "\"query\"");
    result_.answers = count(root, "answers");
    result_.k = count(root, "k");
    result_.removed = count(root, "removed");
    if (root.contains("cost")) {
      if (!root["cost"].is_number()) fail("\"cost\" is not a number");
      result_.cost = root["cost"].get<double>();
    }
    if (root.contains("question")) read_question(root["question"]);
    read_side_effects(root.value("side_effects", Json()));
    return std::move(result_);
  }

 private:
  /// Parses the text. Each deletion is moved to the result as soon as it is complete, so the JSON document
  /// stays small.
  Json parse() {
    constexpr int kMaxDepth = 64;
    bool in_deletions = false;
    const auto on_event = [&](int depth, Json::parse_event_t event, Json& value) {
      if (depth > kMaxDepth) fail("it is nested too deeply");
      if (depth == 1 && event == Json::parse_event_t::key) in_deletions = value == "deletions";
      if (!in_deletions || depth != 2 || event != Json::parse_event_t::object_end) return true;
      add_deletion(value);
      return false;
    };
    try {
      return Json::parse(text_, on_event);
    } catch (const Json::parse_error& error) {
      const auto before = std::string_view(text_).substr(0, error.byte);
      fail("its JSON is broken or cut short", std::ranges::count(before, '\n') + 1);
    } catch (const Json::out_of_range&) {
      fail("it holds a number too large to read");
    }
  }

  void add_deletion(const Json& deletion) {
    if (!deletion.contains("relation") || !deletion.contains("values") || !deletion["values"].is_array()) {
      fail(fmt::format("deletion {} needs a \"relation\" and a list of \"values\"",
                       result_.deletions.size() + 1));
    }
    NamedTuple tuple{scalar(deletion["relation"], "a relation"), {}, {}};
    for (const Json& value : deletion["values"]) tuple.values.push_back(scalar(value, "a value"));
    const Json nulls = deletion.value("nulls", Json::array());
    const auto is_place = [&](const Json& place) {
      return place.is_number_unsigned() && place.get<std::size_t>() < tuple.values.size();
    };
    if (!nulls.is_array() || !std::all_of(nulls.begin(), nulls.end(), is_place)) {
      fail(fmt::format(R"("nulls" of deletion {} must list places in its "values", from 0)",
                       result_.deletions.size() + 1));
    }
    nulls.get_to(tuple.nulls);
    if (const Json rows = deletion.value("rows", Json());
        rows.is_array() && !rows.empty() && rows[0].is_number_unsigned())
      tuple.row = rows[0].get<std::uint64_t>();
    if (deletion.contains("source")) tuple.source = scalar(deletion["source"], "a source");
    const Json key = deletion.value("key", Json::object());
    for (const auto& [column, cell] : key.items())
      result_.keys[result_.deletions.size()][column] =
          cell.is_null() ? std::nullopt : std::optional(scalar(cell, "a key"));
    result_.deletions.push_back(std::move(tuple));
  }

  std::string scalar(const Json& value, std::string_view what) const {
    if (!value.is_string() && !value.is_number())
      fail(fmt::format("{} is neither a string nor a number", what));
    return value.is_string() ? value.get<std::string>() : value.dump();
  }

  std::optional<Decimal> count(const Json& object, const char* key) const {
    if (!object.contains(key)) return std::nullopt;
    std::optional<Decimal> amount = Decimal::parse(scalar(object[key], key));
    if (!amount || amount->units < 0) fail(fmt::format("\"{}\" is not an amount", key));
    return amount;
  }

  void read_question(const Json& question) {
    if (!question.is_object()) fail("\"question\" is not an object");
    std::size_t known = 0;
    for (const std::string& name : question_options()) {
      known += question.count(field_name(name));
      std::vector<std::string>& texts = result_.question[name];
      // Iterating over a single value gives that value.
      for (const Json& item : question.value(field_name(name), Json())) texts.push_back(scalar(item, name));
    }
    if (known < question.size())
      throw Fault("this result asks what only a newer delprop can verify", {.path = source_});
  }

  void read_side_effects(const Json& effects) {
    for (const Json& effect : effects) {
      if (!effect.contains("query") || !effect.contains("removed"))
        fail(R"(a side effect needs a "query" and "removed")");
      result_.side_effects[scalar(effect["query"], "a query")] = *count(effect, "removed");
    }
  }

  [[noreturn]] void fail(const std::string& cause, std::uint64_t line = 0) const {
    throw Fault(
        fmt::format("this is not a saved result: {}. Make one with `delprop solve --format json`", cause),
        {.path = source_, .line = line});
  }

  const std::string& text_;
  const std::string& source_;
  SavedResult result_;
};

}  // namespace

std::optional<NamedTuple> parse_named_tuple(std::string_view text) {
  text = trim(text);
  const std::size_t open = text.find('(');
  if (open == 0 || open == std::string_view::npos || !text.ends_with(')')) return std::nullopt;
  NamedTuple tuple{std::string(trim(text.substr(0, open)))};
  const std::string_view values = trim(text.substr(open + 1, text.size() - open - 2));
  if (values.empty()) return tuple;
  for (const std::string& item : split_list(values)) {
    if (item == "null") tuple.nulls.push_back(tuple.values.size());
    const Json value = item.starts_with('"') ? Json::parse(item, nullptr, false) : Json(item);
    if (item.empty() || !value.is_string()) return std::nullopt;
    tuple.values.push_back(value);
  }
  return tuple;
}

SavedResult parse_saved_result(const std::string& text, const std::string& source) {
  return ResultReader(text, source).read();
}

}  // namespace delprop

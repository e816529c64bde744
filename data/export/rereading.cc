#include "data/export/rereading.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "base/phrases.h"
#include "data/link/sources.h"

namespace delprop::data {
namespace {

using OptionList = std::vector<InputOption>;

/// Returns options that state the link's layout, so that nothing is left to detect.
OptionList explicit_options(const Link& link) {
  const TextFormat format = link.source->format();
  const auto has_commas = [](const ScanField& field) { return field.decimal_mark == DecimalMark::Comma; };
  const bool is_comma = std::ranges::any_of(link.fields, has_commas) || (link.cost && has_commas(*link.cost));
  return {{"skip", std::to_string(format.lines_above)},
          {"comments", "false"},
          {"delimiter", format.delimiter},
          {"headers", format.has_header ? "true" : "false"},
          {"encoding", format.encoding},
          {"decimal", is_comma ? "," : "."}};
}

std::string spell_options(const OptionList& options) {
  std::string text;
  for (const InputOption& option : options) {
    const bool is_bare = option.value == "true" || option.value == "false" || option.key == "skip";
    text += fmt::format("{}{}={}", text.empty() ? "" : ", ", option.key,
                        is_bare ? option.value : quote_value(option.value));
  }
  return text;
}

/// Compares two readings of a copy: one with the original's layout, which `link` has, and one with the layout
/// that is detected in the copy.
class Rereading {
 public:
  Rereading(const Link& link, std::span<const Link> siblings, const Control& control)
      : link_(link), siblings_(siblings), control_(control) {}

  /// Whether detection with these extra options gives the values that the original's layout gives. The values
  /// decide, since another layout is often harmless, as another decimal mark is among whole numbers.
  bool is_faithful(const OptionList& options) try {
    Link detected = link_;
    detected.fields.clear();
    for (const InputOption& option : options) set_option(detected.options, option);
    Connections none({}, {}, nullptr);
    inspect(detected, siblings_, none, control_);
    if (detected.reads_like(link_) && detected.fields == link_.fields && detected.cost == link_.cost)
      return true;
    if (!expected_) expected_ = read(link_);
    const InputRows found = read(detected);
    return found.columns == expected_->columns && found.costs == expected_->costs &&
           found.protection == expected_->protection;
  } catch (const Fault&) {
    return false;
  }

  /// Returns a minimal set of options with which the copy is read faithfully, or none if no options achieve
  /// that.
  OptionList find_options() {
    OptionList options = explicit_options(link_);
    if (!is_faithful(options)) {
      std::erase_if(options, [](const InputOption& option) { return option.key == "comments"; });
      if (!is_faithful(options)) return {};
    }
    // Options that say least about the cause are dropped first. `skip` may be needed only to pass over
    // comments, so it is tried again once `comments` has gone.
    for (const char* key : {"skip", "comments", "skip", "delimiter", "headers", "encoding", "decimal"}) {
      OptionList fewer = options;
      const auto is_tried = [&](const InputOption& option) { return option.key == key; };
      if (std::erase_if(fewer, is_tried) > 0 && is_faithful(fewer)) options = std::move(fewer);
    }
    return options;
  }

 private:
  InputRows read(const Link& link) {
    std::vector<Link> links{link};
    return std::move(read_links(links, dictionary_, control_)[0]);
  }

  const Link& link_;
  std::span<const Link> siblings_;
  const Control& control_;
  Dictionary dictionary_;
  std::optional<InputRows> expected_;
};

}  // namespace

void warn_if_misread(const std::vector<const DeletedRows*>& inputs, const std::filesystem::path& copy,
                     std::vector<Notice>& notices, const Control& control) {
  std::vector<Link> links;
  for (const DeletedRows* input : inputs) {
    Link& link = links.emplace_back(*input->link);
    link.name = link.file = copy;
    link.source = link.source->read_copy(copy);
    link.stamp = FileStamp::of(copy);
  }
  for (std::size_t i = 0; i < links.size(); ++i) {
    const Link& original = *inputs[i]->link;
    if (original.is_table() || original.file.filename() != copy.filename()) continue;
    Rereading rereading(links[i], links, control);
    if (rereading.is_faithful({})) continue;
    const OptionList advice = rereading.find_options();
    notices.push_back(
        {Severity::Warning,
         "copy-misread",
         fmt::format("without the deleted rows, {} would not read this copy as it reads {}; {}",
                     original.relation_name, original.name,
                     advice.empty() ? "no option settles that, so check the first rows of the copy"
                                    : fmt::format("set {} in its .input", spell_options(advice))),
         {.path = copy}});
  }
}

}  // namespace delprop::data

#include "data/export/rereading.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "base/phrases.h"
#include "data/link/sources.h"

namespace delprop::data {
namespace {

using Pins = std::vector<InputOption>;

/// Options that leave nothing to detect; those that say least about the cause come first.
Pins pins_of(const Link& link) {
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

std::string spell_pins(const Pins& pins) {
  std::string text;
  for (const InputOption& pin : pins) {
    const bool is_bare = pin.value == "true" || pin.value == "false" || pin.key == "skip";
    text += fmt::format("{}{}={}", text.empty() ? "" : ", ", pin.key,
                        is_bare ? pin.value : quote_value(pin.value));
  }
  return text;
}

/// One input on a copy: `link` leads there, but is laid out as the original was.
class Rereading {
 public:
  Rereading(const Link& link, std::span<const Link> siblings, const Control& control)
      : link_(link), siblings_(siblings), control_(control) {}

  /// Another layout is often harmless, as another decimal mark is among whole numbers; so the values decide.
  bool is_faithful(const Pins& pins) try {
    Link detected = link_;
    detected.fields.clear();
    for (const InputOption& pin : pins) set_option(detected.options, pin);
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

  /// Options with which the copy is read faithfully, none of them needless; empty if there are none such.
  Pins find_options() {
    Pins pins = pins_of(link_);
    if (!is_faithful(pins)) {
      std::erase_if(pins, [](const InputOption& pin) { return pin.key == "comments"; });
      if (!is_faithful(pins)) return {};
    }
    // `skip` may be needed only to pass over comments, so it is tried again once `comments` has gone.
    for (const char* key : {"skip", "comments", "skip", "delimiter", "headers", "encoding", "decimal"}) {
      Pins fewer = pins;
      const auto is_tried = [&](const InputOption& pin) { return pin.key == key; };
      if (std::erase_if(fewer, is_tried) > 0 && is_faithful(fewer)) pins = std::move(fewer);
    }
    return pins;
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
    const Pins advice = rereading.find_options();
    notices.push_back(
        {Severity::Warning,
         "copy-misread",
         fmt::format("without the deleted rows, {} would not read this copy as it reads {}; {}",
                     original.relation_name, original.name,
                     advice.empty() ? "no option settles that, so check the first rows of the copy"
                                    : fmt::format("set {} in its .input", spell_pins(advice))),
         {.path = copy}});
  }
}

}  // namespace delprop::data

#include "analysis/model/schema.h"

namespace delprop {

std::string quote_name(std::string_view name) {
  std::string text = "\"";
  for (const char letter : name) text.append(letter == '"' ? 2 : 1, letter);
  return text + '"';
}

std::string quote_name(const TableName& name) {
  std::string text;
  for (const std::string& part : name) text += (text.empty() ? "" : ".") + quote_name(part);
  return text;
}

}  // namespace delprop

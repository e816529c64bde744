#include "delprop/analysis.h"

#include "analysis/document.h"
#include "engine/library/convert.h"

namespace delprop::api {

Analysis analyse(const std::string& text, const std::string& path) {
  const Document document(text);
  const QueryFile source{.text = text, .name = path};
  const SourceLines lines(text);
  Analysis analysis;
  for (const QueryEntry& entry : document.queries()) {
    analysis.queries.push_back(
        to_public(entry.name, entry.query ? &*entry.query : nullptr, entry.classification));
  }
  for (const Diagnostic& diagnostic : document.diagnostics()) {
    analysis.diagnostics.push_back(to_public(to_message(diagnostic, source, lines)));
  }
  return analysis;
}

}  // namespace delprop::api

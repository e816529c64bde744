#include "daemon/lsp/workspace/publish.h"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "base/escape.h"
#include "engine/check.h"

namespace delprop::lsp {
namespace {

class DiagnosticWriter {
 public:
  DiagnosticWriter(const OpenDocument& open, Positions positions) : positions_(positions) {
    append_json_string(uri_, open.uri);
  }

  const std::string& quoted_uri() const { return uri_; }

  void write(std::string& out, const Diagnostic& diagnostic) {
    out += '{';
    write_range(out, diagnostic.span);
    out += R"(,"severity":)";
    out += static_cast<char>('1' + static_cast<int>(diagnostic.severity));  // LSP counts them from 1.
    out += R"(,"source":"delprop","code":)";
    append_json_string(out, diagnostic.code);
    out += R"(,"message":)";
    append_json_string(out, diagnostic.message);
    for (const RelatedPlace& related : diagnostic.related) {
      out += &related == diagnostic.related.data() ? R"(,"relatedInformation":[)" : ",";
      out.append(R"({"location":{"uri":)").append(uri_).append(",");
      write_range(out, related.span);
      out += R"(},"message":)";
      append_json_string(out, related.message);
      out += '}';
    }
    out += diagnostic.related.empty() ? "}" : "]}";
  }

 private:
  void write_range(std::string& out, Span span) {
    const auto [start, end] = positions_.range(span);
    std::array<char, 128> text;
    char* const last = fmt::format_to(
        text.data(),
        FMT_COMPILE(R"("range":{{"start":{{"line":{},"character":{}}},"end":{{"line":{},"character":{}}}}})"),
        start.line, start.character, end.line, end.character);
    out.append(text.data(), last);
  }

  Positions positions_;
  std::string uri_;
};

}  // namespace

std::string diagnostics_params(const OpenDocument& open, Positions positions,
                               const std::vector<Diagnostic>& data_diagnostics) {
  constexpr std::size_t kUsualBytes = 1024;
  const std::vector<Diagnostic> none;
  const std::vector<Diagnostic>& own = open.is_enabled() ? open.document.diagnostics() : none;
  DiagnosticWriter writer(open, positions);
  std::string out =
      fmt::format(R"({{"uri":{},"version":{},"diagnostics":[)", writer.quoted_uri(), open.version);
  out.reserve(own.size() * kUsualBytes);
  const auto add = [&](const Diagnostic& diagnostic) {
    if (out.back() != '[') out += ',';
    writer.write(out, diagnostic);
  };
  std::ranges::for_each(own, add);
  for (const Diagnostic& diagnostic : data_diagnostics) {
    if (!repeats_an_error(diagnostic, own)) add(softened(diagnostic, open.document));
  }
  out += "]}";
  return out;
}

Json diagnostic_json(const OpenDocument& open, Positions positions, const Diagnostic& diagnostic) {
  std::string text;
  DiagnosticWriter(open, positions).write(text, diagnostic);
  return Json::parse(text);
}

}  // namespace delprop::lsp

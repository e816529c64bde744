#include "daemon/cli/file_commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <ostream>

#include "analysis/format/format.h"
#include "base/escape.h"
#include "daemon/cli/supervisor.h"
#include "daemon/report/check_report.h"
#include "daemon/report/message_text.h"
#include "data/text/output_file.h"
#include "data/text/text_file.h"
#include "engine/find_files.h"

namespace delprop {
namespace {

std::vector<std::string> query_files(const Invocation& call, const Console& console) {
  std::vector<std::string> paths = find_query_files(call.paths);
  if (paths.empty())
    console.report({Message{.severity = Severity::Warning,
                            .text = "found no .dl or .cq files, nor .sql files with a `delprop:` comment"}},
                   {});
  return paths;
}

/// Writes the verdicts and the summary to `out`. Other findings, and verdicts that --deny makes errors, go to
/// standard error.
void write_check_text(std::ostream& out, const std::vector<CheckedFile>& files, const Console& console) {
  for (const CheckedFile& file : files) {
    const MessagePrinter results(file.source, console.result_style().palette);
    const MessagePrinter faults(file.source, console.message_style().palette);
    for (const Finding& finding : file.findings) {
      if (finding.is_verdict && finding.severity != Severity::Error) {
        out << results.text(finding);
      } else {
        out.flush();
        write_standard_error(faults.text(finding));
      }
    }
  }
  out << console.result_style().palette.bold(check_summary(files)) << '\n';
}

/// Formats a file in place, or from standard input to standard output. With `check_only` it changes nothing,
/// and returns false if the file is not formatted.
bool format_file(const std::string& path, bool check_only) {
  const bool piped = path == "-";
  const DecodedText before = piped ? read_standard_input(kStandardInputName) : read_text_file(path);
  const std::string after = format_document(Document(before.text));
  if (check_only && after != before.text) {
    write_standard_output(
        fmt::format("{} is not formatted\n", escape_terminal(piped ? kStandardInputName : path)));
    return false;
  }
  if (piped && !check_only) {
    write_standard_output(encode_text(after, before.encoding));
  } else if (after != before.text) {
    const BlockedSignals blocked;  // A signal would leave the temporary file behind.
    write_whole_file(path, encode_text(after, before.encoding));
  }
  return true;
}

}  // namespace

int run_check(const Invocation& call, const Console& console) {
  const std::vector<std::string> paths = query_files(call, console);
  console.check_output(paths);
  const std::vector<CheckedFile> files = check(call.request, paths, call.denied);
  const std::vector<Message> errors = errors_of(files);
  if (!call.output.empty()) {
    Request request = call.request;
    for (const CheckedFile& file : files) {
      request.file = file.source;
      console.check_output(linked_files(request));
    }
  }

  console.write_result([&](std::ostream& out) {
    if (call.format == Format::Text) write_check_text(out, files, console);
    if (call.format == Format::Json) write_check_json(out, files);
    if (call.format == Format::Github) write_check_github(out, files);
    if (call.format == Format::Sarif) write_check_sarif(out, files, DELPROP_VERSION);
  });
  // A failing status should never come without its reason in the log.
  if (call.format != Format::Text) console.report(errors, {});
  return errors.empty() ? kStatusDone : kStatusFault;
}

int run_fmt(const Invocation& call, const Console& console) {
  int status = kStatusDone;
  for (const std::string& path : query_files(call, console)) {
    if (language_of({.file = {.name = path}}) == Language::Sql) {
      if (std::ranges::count(call.paths, path) > 0)
        console.report({{.severity = Severity::Warning, .text = "SQL is left as it is", .path = path}}, {});
      continue;
    }
    try {
      if (!format_file(path, call.check_only)) status = kStatusFault;
    } catch (const Fault& fault) {
      console.report({to_message(fault, {})}, {});
      status = kStatusFault;
    }
  }
  return status;
}

}  // namespace delprop

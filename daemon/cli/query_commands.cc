#include "daemon/cli/query_commands.h"

#include <fmt/core.h>

#include "base/escape.h"
#include "base/phrases.h"
#include "daemon/cli/supervisor.h"
#include "daemon/report/curve_view.h"
#include "daemon/report/verify_report.h"
#include "daemon/report/witness_report.h"
#include "data/text/text_file.h"
#include "engine/session.h"

namespace delprop {
namespace {

/// Throws Fault if --output cannot be written, or is a file that the command reads.
void check_output(const Console& console, const Invocation& call) {
  if (call.output.empty()) return;
  std::vector<std::string> inputs = linked_files(call.request);
  inputs.insert(inputs.end(), {call.request.file.path, call.saved_result, call.graph});
  console.check_output(inputs);
}

/// A session that prints its warnings and checks --output before the search starts, since that may be long.
Session session_for(const Invocation& call, const Console& console, std::optional<Supervisor>& supervisor) {
  return Session({.on_warnings = [&](const std::vector<Message>& warnings) {
    supervisor->print_clear_of_progress([&] { console.report(warnings, call.request.file); });
    check_output(console, call);
  }});
}

/// Prepares the result for a CSV or SQL export, and carries out --write-remaining. Returns the copies
/// written.
std::vector<RemainingFile> run_exports(const Invocation& call, const Session& session, SolveResult& result) {
  return Supervisor(call).run([&](const Control& control) {
    if (is_export(call.format)) session.prepare_export(result, call.format == Format::Sql, control);
    if (call.remaining_folder.empty()) return std::vector<RemainingFile>();
    return session.write_remaining(result, call.remaining_folder, control);
  });
}

SavedResult read_saved_result(const std::string& path) {
  constexpr std::size_t kMaxBytes = std::size_t{16} << 30;
  if (path == "-")
    return parse_saved_result(read_standard_input(kStandardInputName, kMaxBytes).text, kStandardInputName);
  return parse_saved_result(read_text_file(path, kMaxBytes).text, path);
}

}  // namespace

int run_explain(const Invocation& call, const Console& console) {
  const Explanation explanation = explain(call.request);
  console.report(explanation.warnings, call.request.file);
  check_output(console, call);
  console.write_result([&](std::ostream& out) {
    write_explain(out, explanation.query, explanation.classification, call.format, console.result_style());
  });
  return kStatusDone;
}

int run_solve(const Invocation& call, const Console& console) {
  std::optional<Supervisor> supervisor(call);
  Session session = session_for(call, console, supervisor);
  SolveResult result =
      supervisor->run([&](const Control& control) { return session.solve(call.request, control); });
  supervisor->correct_limit(result.solution.limit);
  supervisor.reset();
  console.report(result.check_notes, call.request.file);

  const std::vector<RemainingFile> copies = run_exports(call, session, result);
  console.write_result(
      [&](std::ostream& out) { write_solve(out, result, call.format, console.result_style()); });
  // An export has no room for how good the solution is, or for how the data was read.
  if (is_export(call.format) || !call.output.empty()) {
    write_standard_error(outcome_text(result, console.message_style()) +
                         inputs_text(result, console.message_style()));
  }
  console.report(result.export_warnings, call.request.file);
  for (const RemainingFile& copy : copies) {
    write_standard_error(fmt::format("Wrote {} without {}.\n", escape_terminal(copy.file.native()),
                                     counted(copy.removed_rows, "row")));
  }
  return kStatusDone;
}

int run_curve(const Invocation& call, const Console& console) {
  std::optional<Supervisor> supervisor(call);
  CurveResult result = supervisor->run([&](const Control& control) {
    return session_for(call, console, supervisor).curve(call.request, control);
  });
  supervisor->correct_limit(result.curve.limit);
  supervisor.reset();

  if (result.goal && CurveView(result).marked() == nullptr) {
    const std::string_view flag = result.goal->kind == Goal::Kind::Budget ? "--budget" : "-k";
    console.report({{.severity = Severity::Warning,
                     .text = fmt::format("no point of the curve meets {}, so none is marked", flag)}},
                   {});
  }
  console.write_result(
      [&](std::ostream& out) { write_curve(out, result, call.format, console.result_style()); });
  if (call.format == Format::Csv || call.format == Format::Svg)
    write_standard_error(inputs_text(result, console.message_style()));
  return kStatusDone;
}

int run_verify(const Invocation& call, const Console& console) {
  SavedResult saved = read_saved_result(call.saved_result);
  const VerifyResult result = Supervisor(call).run(
      [&](const Control& control) { return Session().verify(call.request, std::move(saved), control); });
  std::vector<Message> messages = result.messages;
  messages.insert(messages.end(), result.check_notes.begin(), result.check_notes.end());
  for (std::string& problem : verify_problems(result)) {
    messages.push_back({.text = std::move(problem),
                        .path = call.saved_result == "-" ? kStandardInputName : call.saved_result});
  }
  console.report(messages, call.request.file);
  check_output(console, call);
  console.write_result([&](std::ostream& out) {
    if (call.format == Format::Json) return write_verify_json(out, result);
    write_verify_text(out, result, console.result_style());
  });
  return result.verified() ? kStatusDone : kStatusFault;
}

int run_witness(const Invocation& call, const Console& console) {
  const WitnessResult result = Supervisor(call).run([&](const Control& control) {
    return write_witness(call.request, call.graph, call.witness_folder, control);
  });
  console.report(result.warnings, call.request.file);
  check_output(console, call);
  console.check_output(result.files);
  console.write_result([&](std::ostream& out) {
    if (call.format == Format::Json) return write_witness_json(out, result);
    write_witness_text(out, result, console.result_style());
  });
  return kStatusDone;
}

}  // namespace delprop

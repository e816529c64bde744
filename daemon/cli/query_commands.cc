#include "daemon/cli/query_commands.h"

#include <fmt/core.h>

#include "base/escape.h"
#include "daemon/cli/supervisor.h"
#include "daemon/report/curve_view.h"
#include "daemon/report/numbers.h"
#include "daemon/report/verify_report.h"
#include "daemon/report/witness_report.h"
#include "data/export/export.h"
#include "data/text/text_file.h"
#include "engine/explain.h"
#include "engine/verify.h"

namespace delprop {
namespace {

std::optional<Goal> goal_of(const Invocation& call) {
  return call.budget.empty() ? parse_k(call.k) : parse_budget(call.budget);
}

Supervisor supervisor_for(const Invocation& call) {
  return {call.request.search.memory_limit, call.progress};
}

void check_output(const Console& console, const Invocation& call) {
  if (call.output.empty()) return;
  std::vector<std::string> inputs = linked_files(call.request);
  inputs.insert(inputs.end(), {call.request.source.file, call.saved_result, call.graph});
  console.check_output(inputs);
}

/// The warnings are shown before the search, which may be long, and --output is tried before it too.
Loaded load(const Invocation& call, const Console& console) {
  Loaded loaded = supervisor_for(call).run(
      [&](const Control& control) { return JobSession().load(call.request, control); });
  console.report(loaded.messages, call.request.source);
  check_output(console, call);
  return loaded;
}

/// The solver takes any request to stop for an interrupt.
void name_limit(Limit& limit, const Supervisor& supervisor) {
  if (limit == Limit::Interrupt && supervisor.passed_memory_limit()) limit = Limit::Memory;
}

SolveResult solve(const Invocation& call, const Loaded& loaded) {
  Supervisor supervisor = supervisor_for(call);
  SolveResult result{loaded, supervisor.run([&](const Control& control) {
                       return loaded.solver->solve(*goal_of(call), call.request.search, control);
                     })};
  name_limit(result.solution.limit, supervisor);
  return result;
}

CurveResult curve(const Invocation& call, const Loaded& loaded) {
  Supervisor supervisor = supervisor_for(call);
  CurveResult result{loaded, supervisor.run([&](const Control& control) {
                       return loaded.solver->curve(call.request.search, control);
                     })};
  name_limit(result.curve.limit, supervisor);
  return result;
}

/// The warnings that were `said` of another export are not repeated.
void save_remaining(const Invocation& call, const Console& console, const SolveResult& result,
                    const std::vector<Notice>& said) {
  Remaining remaining = supervisor_for(call).run([&](const Control& control) {
    return write_remaining(result.solver->database(), result.solution.deletions, call.remaining_folder,
                           control, linked_files(call.request));
  });
  std::erase_if(remaining.notices, [&](const Notice& notice) {
    return std::ranges::count(said, notice.message, &Notice::message) > 0;
  });
  console.report(remaining.notices, call.request.source);
  for (const RemainingFile& file : remaining.files) {
    write_standard_error(fmt::format("Wrote {} without {}.\n", escape_terminal(file.file.native()),
                                     counted(file.removed_rows, "row")));
  }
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
  console.report(explanation.warnings, call.request.source);
  check_output(console, call);
  console.write_result([&](std::ostream& out) {
    write_explain(out, explanation.query, explanation.classification, call.format, console.result_style());
  });
  return kStatusDone;
}

int run_solve(const Invocation& call, const Console& console) {
  const SolveResult result = solve(call, load(call, console));
  std::vector<Notice> warnings;
  console.write_result(
      [&](std::ostream& out) { warnings = write_solve(out, result, call.format, console.result_style()); });
  // An export has no room for how good the solution is, or for how the data was read.
  if (call.format == Format::Csv || call.format == Format::Sql || !call.output.empty()) {
    write_standard_error(outcome_text(result, console.message_style()) +
                         inputs_text(result, console.message_style()));
  }
  console.report(warnings, call.request.source);
  if (!call.remaining_folder.empty()) save_remaining(call, console, result, warnings);
  return kStatusDone;
}

int run_curve(const Invocation& call, const Console& console) {
  const CurveResult result = curve(call, load(call, console));
  const std::optional<Goal> goal = goal_of(call);
  if (goal && CurveView(result).point_for(*goal) == nullptr) {
    console.report(
        {Message{.severity = Severity::Warning,
                 .text = fmt::format("no point of the curve meets {}, so none is marked",
                                     call.k.empty() ? "--budget " + call.budget : "-k " + call.k)}},
        {});
  }
  console.write_result([&](std::ostream& out) {
    write_curve(out, result, call.format, goal ? &*goal : nullptr, console.result_style());
  });
  if (call.format == Format::Csv || call.format == Format::Svg)
    write_standard_error(inputs_text(result, console.message_style()));
  return kStatusDone;
}

int run_verify(const Invocation& call, const Console& console) {
  SavedResult saved = read_saved_result(call.saved_result);
  const VerifyResult result = supervisor_for(call).run(
      [&](const Control& control) { return verify(call.request, std::move(saved), control); });
  std::vector<Message> messages = result.messages;
  for (std::string& problem : verify_problems(result)) {
    messages.push_back({.text = std::move(problem),
                        .path = call.saved_result == "-" ? kStandardInputName : call.saved_result});
  }
  console.report(messages, call.request.source);
  check_output(console, call);
  console.write_result([&](std::ostream& out) {
    call.format == Format::Json ? write_verify_json(out, result)
                                : write_verify_text(out, result, console.result_style());
  });
  return result.verified() ? kStatusDone : kStatusFault;
}

int run_witness(const Invocation& call, const Console& console) {
  const WitnessResult result = supervisor_for(call).run([&](const Control& control) {
    return write_witness(call.request, call.graph, call.witness_folder, control);
  });
  console.report(result.warnings, call.request.source);
  check_output(console, call);
  console.check_output(result.files);
  console.write_result([&](std::ostream& out) {
    call.format == Format::Json ? write_witness_json(out, result)
                                : write_witness_text(out, result, console.result_style());
  });
  return kStatusDone;
}

}  // namespace delprop

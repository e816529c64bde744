#include "daemon/cli/run.h"

#include <chrono>
#include <csignal>
#include <new>

#include "daemon/cli/file_commands.h"
#include "daemon/cli/parse.h"
#include "daemon/cli/query_commands.h"
#include "daemon/lsp/serve.h"
#include "daemon/options/manual.h"
#include "daemon/worker/worker.h"

namespace delprop {
namespace {

int dispatch(Invocation& call, const Console& console) {
  const auto on_query_file = [&](int (*run)(const Invocation&, const Console&)) {
    call.request.file = read_query_file(call.paths.front());
    return run(call, console);
  };
  switch (call.command) {
    case Command::Check:
      return run_check(call, console);
    case Command::Fmt:
      return run_fmt(call, console);
    case Command::Explain:
      return on_query_file(run_explain);
    case Command::Solve:
      return on_query_file(run_solve);
    case Command::Curve:
      return on_query_file(run_curve);
    case Command::Verify:
      return on_query_file(run_verify);
    case Command::Witness:
      return on_query_file(run_witness);
    case Command::Serve:
      break;
  }
  const SearchOptions& search = call.request.search;
  return serve(
      {call.socket, call.client_process, call.request.data_folder, search.time_limit, search.memory_limit});
}

int finish(const EarlyExit& exit) {
  const auto write = exit.status == kStatusDone ? write_standard_output : write_standard_error;
  write(exit.text);
  return exit.status;
}

}  // namespace

int run_command_line(int argc, char** argv) {
  if (argc == 2 && std::string_view(argv[1]) == kWorkerSubcommand) return run_worker();
  if (argc == 3 && argv[1] == kManualSubcommand) return finish({kStatusDone, manual(argv[2])});
  // With these signals ignored, a write to a closed pipe or past the file size limit fails with an error that
  // can be handled.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  const auto started = std::chrono::steady_clock::now();
  auto parsed = parse_invocation(argc, argv);
  const EarlyExit* const early_exit = std::get_if<EarlyExit>(&parsed);
  Invocation call = early_exit != nullptr ? Invocation() : std::get<Invocation>(std::move(parsed));
  call.request.search.started = started;
  const Console console(call);
  const auto fail = [&](const std::vector<Message>& messages, int status = kStatusFault) {
    console.report(messages, call.request.file);
    return status;
  };
  try {
    return early_exit != nullptr ? finish(*early_exit) : dispatch(call, console);
  } catch (const JobError& error) {
    return fail(error.messages());
  } catch (const WrongRequest& wrong) {
    return fail({to_message(wrong, call.request.file)}, kStatusWrongCall);
  } catch (const Fault& fault) {
    return fail({to_message(fault, call.request.file)});
  } catch (const Stopped&) {
    return fail({{.text = "interrupted before there was a result"}}, kStatusInterrupted);
  } catch (const std::bad_alloc&) {
    return fail({{.text = "out of memory; free some, or give a hard query a --memory-limit to keep within"}});
  } catch (const std::exception& error) {
    return fail({{.text = error.what()}});
  }
}

}  // namespace delprop

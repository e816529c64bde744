#include "daemon/lsp/commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <filesystem>
#include <future>
#include <nlohmann/json.hpp>
#include <sstream>

#include "base/address.h"
#include "daemon/lsp/progress.h"
#include "daemon/lsp/question.h"
#include "daemon/report/json.h"
#include "daemon/report/svg.h"
#include "daemon/report/text.h"
#include "daemon/rpc/uri.h"
#include "daemon/worker/arguments.h"
#include "daemon/worker/failure.h"

namespace delprop::lsp {
namespace {

using rpc::ErrorCode;

/// The name of the query that the argument names, or else of the document's only query. Otherwise it is
/// empty, which the job then reports.
std::string chosen_query(const Document& document, const Json& argument) {
  if (const Json* name = worker::field(argument, "query")) return *name;
  return document.queries().size() == 1 ? document.queries().front().name : "";
}

/// Makes a diagnostic of each notice that has fixes and is not shown already. Each is placed on the first
/// line that its first fix would change.
std::vector<Diagnostic> fixable_notices(const Json& notices, const Document& document) {
  const Positions places(document, PositionEncoding::Utf32);
  const auto offset = [&](const Json& line, const Json& column) {
    return places.offset({line.get<std::uint32_t>() - 1, column.get<std::uint32_t>() - 1});
  };
  std::vector<Diagnostic> diagnostics;
  for (const Json& notice : notices) {
    const auto is_shown = [&](const Diagnostic& other) { return notice.at("message") == other.message; };
    if (!notice.contains("fixes") || std::ranges::any_of(document.diagnostics(), is_shown)) continue;
    Diagnostic diagnostic{Severity::Warning, notice.at("code"), notice.at("message")};
    for (const Json& fix : notice["fixes"]) {
      diagnostic.fixes.push_back({fix.at("title")});
      for (const Json& edit : fix.at("edits")) {
        const Span span{offset(edit.at("line"), edit.at("column")),
                        offset(edit.at("end_line"), edit.at("end_column"))};
        diagnostic.fixes.back().edits.push_back({span, edit.at("text")});
      }
    }
    const LineIndex& lines = document.lines();
    diagnostic.span = lines.line_span(lines.position(diagnostic.fixes.at(0).edits.at(0).span.begin).line);
    diagnostics.push_back(std::move(diagnostic));
  }
  return diagnostics;
}

bool names_a_server(const Document& document, const std::string& database) {
  const auto is_server = [](const auto& option) { return is_address(option.value); };
  const auto in_input = [&](const Input& input) { return std::ranges::any_of(input.options, is_server); };
  const auto in_relation = [&](const Relation& relation) {
    return std::ranges::any_of(relation.inputs, in_input);
  };
  const auto in_comment = [&](const QueryEntry& entry) {
    return std::ranges::any_of(entry.settings, is_server);
  };
  return is_address(database) || std::ranges::any_of(document.relations(), in_relation) ||
         std::ranges::any_of(document.queries(), in_comment);
}

Json explanation_json(const Explanation& explanation) {
  std::ostringstream text;
  write_explain_json(text, explanation.query, explanation.classification);
  Json json = Json::parse(text.view());
  json["text"] = explain_text(explanation.query, explanation.classification);
  json["svg"] = tree_svg(explanation.query, explanation.classification);
  return json;
}

}  // namespace

Json Commands::names() {
  return {"delprop.queries", "delprop.explain", "delprop.solve", "delprop.curve",
          "delprop.show",    "delprop.stop",    "delprop.row",   "delprop.writeQuestion"};
}

void Commands::execute(const Json& params, const rpc::Reply& reply) {
  const std::string command = params.at("command");
  const Json known = names();
  if (std::find(known.begin(), known.end(), command) == known.end()) {
    worker::refuse_field("command", command, "one of " + rpc::to_text(known));
  }
  const Json& argument = params.at("arguments").at(0);
  const Json token = params.value("workDoneToken", Json());
  OpenDocument& open = workspace_.at(argument.at("uri"));
  schemas_.opt_in(open);
  if (command == "delprop.queries") {
    schemas_.when_ready(open, [=, this] { reply.guard([&] { reply.result(list_queries(argument)); }); });
  } else if (command == "delprop.writeQuestion") {
    reply.result(question_edits(argument));
  } else if (command == "delprop.stop") {
    pool_.stop(open.uri, argument.value("query", ""));
    reply.result(nullptr);
  } else if (command == "delprop.explain") {
    explain_then(argument, reply,
                 [reply](const Explanation& chosen) { reply.result(explanation_json(chosen)); });
  } else if (command == "delprop.show") {
    show(argument, token, reply);
  } else {
    start_job(command.substr(command.find('.') + 1), argument, token, reply,
              [this, reply, uri = open.uri, version = open.version](std::string_view json) {
                reply.result_text(json);
                keep_fixes(uri, version, json);
              });
  }
}

void Commands::cancel_progress(const Json& token) {
  if (const auto entry = by_progress_token_.extract(rpc::to_text(token))) entry.mapped().cancel();
}

Json Commands::list_queries(const Json& argument) {
  const OpenDocument& open = workspace_.at(argument.at("uri"));
  Positions positions = workspace_.positions(open);
  Json queries = Json::array();
  for (const QueryEntry& entry : open.document.queries()) {
    Json rules;
    for (const Span rule : entry.rules) rules.push_back(positions.range(rule));
    Json relations = Json::array();
    for (std::size_t id = 0; entry.query && id < entry.query->relations.size(); ++id) {
      relations.push_back(entry.query->relations[id].name);
    }
    queries.push_back({{"name", entry.name},
                       {"relations", relations},
                       {"question", question_json(entry)},
                       {"verdict", verdict_name(entry.verdict())},
                       {"reason", entry.classification.reason},
                       {"range", rules.front()},
                       {"selectionRange", positions.range(entry.head)},
                       {"ranges", rules}});
  }
  return queries;
}

Json Commands::question_edits(const Json& argument) {
  const OpenDocument& open = workspace_.at(argument.at("uri"));
  const std::string name = chosen_query(open.document, argument);
  const QueryEntry* entry = open.document.find_query(name);
  if (entry == nullptr) worker::refuse_field("query", name, "the name of a query of the document");
  return {{"edits", workspace_.positions(open).edits(write_question(open.document, *entry, argument))}};
}

Json Commands::with_defaults(Json argument) {
  const OpenDocument& open = workspace_.at(argument.at("uri"));
  const Settings& settings = workspace_.settings;
  const std::string name = chosen_query(open.document, argument);
  const QueryEntry* entry = open.document.find_query(name);
  const auto lacks = [&](const char* field, const char* comment) {
    return worker::field(argument, field) == nullptr &&
           (entry == nullptr || last_setting(entry->settings, comment) == nullptr);
  };
  argument["query"] = name;
  argument["language"] = open.document.language() == Language::Sql ? "sql" : "datalog";
  if (settings.time_limit && lacks("timeLimit", "time-limit")) argument["timeLimit"] = *settings.time_limit;
  if (settings.memory_limit && lacks("memoryLimit", "")) argument["memoryLimit"] = *settings.memory_limit;
  if (!settings.database.empty() && lacks("database", "database"))
    argument["database"] = workspace_.database(open);
  if (!settings.trusted && names_a_server(open.document, worker::request_of(argument).database)) {
    throw rpc::Error(ErrorCode::RequestFailed, kUntrustedMessage);
  }
  return argument;
}

void Commands::explain_then(const Json& argument, const rpc::Reply& reply,
                            const std::function<void(const Explanation&)>& proceed) {
  const OpenDocument& open = workspace_.at(argument.at("uri"));
  Request request = worker::request_of(with_defaults(argument));
  request.file = workspace_.source(open);
  request.data_folder = workspace_.data_folder(open);
  const auto job =
      std::make_shared<std::packaged_task<Explanation()>>([request] { return explain(request); });
  const auto finish = [=, this, uri = open.uri, result = job->get_future().share()] {
    reply.guard([&] {
      try {
        proceed(result.get());
      } catch (const JobError& error) {
        throw placed_error(uri, worker::failure_of(error));
      }
    });
  };
  if (open.document.language() != Language::Sql) {
    (*job)();
    return finish();
  }
  // A SQL query can be classified only once its database has answered, so that happens off the event loop.
  const auto place = explaining_.emplace(explaining_.end());
  *place = loop_.in_background([job](const std::stop_token&) { (*job)(); },
                               [this, place, finish] {
                                 finish();
                                 explaining_.erase(place);
                               });
}

void Commands::keep_fixes(const std::string& uri, std::int64_t version, std::string_view result) {
  OpenDocument* open = workspace_.find(uri);
  if (open == nullptr || open->version != version) return;
  // Only the part before the deletions, which may be millions, is parsed. The notices lie in it.
  const std::size_t rest = result.find("\"deletions\":");
  if (rest == std::string_view::npos) return;
  const Json head = Json::parse(std::string(result.substr(0, rest)) + "\"deletions\":[]}", nullptr, false);
  endpoint_.log_faults("placing the warnings of a solve", [&] {
    open->solve_warnings = fixable_notices(descend(head, {"notices"}), open->document);
    publish_(*open);
  });
}

void Commands::show(const Json& argument, const Json& token, const rpc::Reply& reply) {
  const Json& view = argument.at("view");
  const bool has_goal = view == "solve" && worker::field(argument, "k") != nullptr;
  if (view == "curve" || has_goal) return show_job(argument, token, reply);
  if (view != "solve" && view != "explain") worker::refuse_field("view", view, "solve, explain or curve");
  explain_then(argument, reply, [=, this](const Explanation& chosen) {
    if (argument["view"] == "solve") return ask_for_k(argument, chosen.query.name, token, reply);
    viewer_.show(workspace_.client, "explain", explain_text(chosen.query, chosen.classification));
    reply.result(nullptr);
  });
}

void Commands::ask_for_k(const Json& argument, const std::string& query, const Json& token,
                         const rpc::Reply& reply) {
  Json choices;
  for (const char* k : {"1", "10%", "25%", "50%", "75%", "90%", "all"}) choices.emplace_back()["title"] = k;
  const Json question{{"type", MessageType::Info},
                      {"message", fmt::format("How many answers should {} lose?", query)},
                      {"actions", choices}};
  endpoint_.request("window/showMessageRequest", question, [=, this](const Json* choice) {
    if (choice == nullptr || choice->is_null()) return reply.result(nullptr);
    reply.guard([&] {
      Json with_k = argument;
      with_k["k"] = choice->at("title");
      if (reply.pending()) show_job(with_k, token, reply);
    });
  });
}

void Commands::show_job(const Json& argument, const Json& token, const rpc::Reply& reply) {
  const std::string view = argument.at("view");
  Json as_text = argument;
  as_text["format"] = "text";
  start_job(view, as_text, token, reply, [=, this](std::string_view json) {
    const Json report = Json::parse(json);
    std::string text;
    for (const Json& warning : report.at("warnings")) text += warning.get<std::string>() + "\n\n";
    viewer_.show(workspace_.client, view, text + report.at("text").get<std::string>());
    reply.result(nullptr);
  });
}

void Commands::start_job(const std::string& command, Json argument, Json token, const rpc::Reply& reply,
                         OnResult on_result) {
  assert(command == "solve" || command == "curve" || command == "row");
  const OpenDocument& open = workspace_.at(argument.at("uri"));
  argument = with_defaults(std::move(argument));
  const std::string query = argument["query"];
  QueryFile source = workspace_.source(open);
  const Json request{
      {"command", command},  {"argument", argument}, {"text", std::move(source.text)},
      {"name", source.name}, {"file", source.path},  {"dataFolder", workspace_.data_folder(open)}};

  const bool create = token.is_null() && workspace_.client.creates_progress;
  if (create) token = fmt::format("delprop/{}", ++created_tokens_);
  std::erase_if(by_progress_token_, [](const auto& entry) { return !entry.second.pending(); });
  if (!token.is_null()) by_progress_token_.insert_or_assign(rpc::to_text(token), rpc::Reply::Weak(reply));
  const char* activity = command == "solve" ? "Solving " : command == "row" ? "A row of " : "Curve of ";
  const auto progress = std::make_shared<WorkProgress>(endpoint_, token, activity + query, create);

  const auto finish = [=](const std::function<void()>& answer) {
    progress->end();
    reply.guard(answer);
  };
  const auto ticket = pool_.submit({
      .document = open.uri,
      .query = query,
      .request = rpc::to_text(request),
      .on_progress = [progress](std::string_view line) { progress->report(line); },
      .on_result = [finish, on_result = std::move(on_result)](
                       std::string_view json) { finish([&] { on_result(json); }); },
      .on_failure = [this, finish, uri = open.uri](
                        const Json& failure) { finish([&] { throw placed_error(uri, failure); }); },
  });
  reply.on_cancel([this, ticket] { pool_.cancel(ticket); });
}

rpc::Error Commands::placed_error(const std::string& uri, const Json& failure) {
  Json data;
  const OpenDocument* open = workspace_.find(uri);
  if (failure.contains("line")) {
    const Position start{failure["line"].get<std::uint32_t>() - 1, 0};
    const std::filesystem::path folder = open != nullptr ? workspace_.data_folder(*open) : "/";
    const std::string path = (folder / failure["path"].get<std::string>()).lexically_normal();
    data["location"] = Location{rpc::uri_of_path(path), {start, start}};
  } else if (failure.contains("begin") && open != nullptr) {
    data["location"] = Location{uri, workspace_.positions(*open).range({failure["begin"], failure["end"]})};
  }
  return {failure.at("code").get<ErrorCode>(), failure.at("message"),
          data.is_null() ? "" : rpc::to_text(data)};
}

}  // namespace delprop::lsp

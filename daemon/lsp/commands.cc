#include "daemon/lsp/commands.h"

#include <fmt/core.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include "daemon/lsp/progress.h"
#include "daemon/report/json.h"
#include "daemon/report/svg.h"
#include "daemon/report/text.h"
#include "daemon/rpc/uri.h"
#include "daemon/worker/arguments.h"
#include "daemon/worker/failure.h"

namespace delprop::lsp {
namespace {

using rpc::ErrorCode;

/// Empty if the argument names none and the document has several, which the job then reports.
std::string chosen_query(const Document& document, const Json& argument) {
  if (const Json* name = worker::field(argument, "query")) return *name;
  return document.queries().size() == 1 ? document.queries().front().name : "";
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
  return {"delprop.queries", "delprop.explain", "delprop.solve", "delprop.curve", "delprop.show"};
}

void Commands::execute(const Json& params, const rpc::Reply& reply) {
  const std::string command = params.at("command");
  const Json known = names();
  if (std::find(known.begin(), known.end(), command) == known.end()) {
    worker::refuse_field("command", command, "one of " + rpc::to_text(known));
  }
  const Json& argument = params.at("arguments").at(0);
  const Json token = params.value("workDoneToken", Json());
  if (command == "delprop.queries") {
    reply.result(list_queries(argument));
  } else if (command == "delprop.explain") {
    reply.result(explanation_json(explanation(argument)));
  } else if (command == "delprop.show") {
    show(argument, token, reply);
  } else {
    start_job(command == "delprop.solve" ? "solve" : "curve", argument, token, reply,
              [reply](std::string_view json) { reply.result_text(json); });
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
    queries.push_back({{"name", entry.name},
                       {"verdict", verdict_name(entry.verdict())},
                       {"reason", entry.classification.reason},
                       {"range", rules.front()},
                       {"selectionRange", positions.range(entry.head)},
                       {"ranges", rules}});
  }
  return queries;
}

Explanation Commands::explanation(const Json& argument) {
  const OpenDocument& open = workspace_.at(argument.at("uri"));
  try {
    Request request = worker::request_of(argument);
    request.file = workspace_.source(open);
    request.data_folder = workspace_.data_folder(open);
    return explain(request);
  } catch (const JobError& error) {
    throw placed_error(open.uri, worker::failure_of(error));
  }
}

void Commands::show(const Json& argument, const Json& token, const rpc::Reply& reply) {
  const Json& view = argument.at("view");
  const bool has_goal = view == "solve" && worker::field(argument, "k") != nullptr;
  if (view == "curve" || has_goal) return show_job(argument, token, reply);
  if (view != "solve" && view != "explain") worker::refuse_field("view", view, "solve, explain or curve");
  const Explanation chosen = explanation(argument);
  if (view == "explain") {
    viewer_.show(workspace_.client, view, explain_text(chosen.query, chosen.classification));
    return reply.result(nullptr);
  }
  Json choices;
  for (const char* k : {"1", "10%", "25%", "50%", "75%", "90%", "all"}) choices.emplace_back()["title"] = k;
  const Json question{{"type", MessageType::Info},
                      {"message", fmt::format("How many answers should {} lose?", chosen.query.name)},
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
  const OpenDocument& open = workspace_.at(argument.at("uri"));
  const std::string query = chosen_query(open.document, argument);
  const Settings& settings = workspace_.settings;
  argument["query"] = query;
  if (settings.time_limit && !worker::field(argument, "timeLimit"))
    argument["timeLimit"] = *settings.time_limit;
  if (settings.memory_limit && !worker::field(argument, "memoryLimit")) {
    argument["memoryLimit"] = *settings.memory_limit;
  }
  QueryFile source = workspace_.source(open);
  const Json request{
      {"command", command},  {"argument", argument}, {"text", std::move(source.text)},
      {"name", source.name}, {"file", source.path},  {"dataFolder", workspace_.data_folder(open)}};

  const bool create = token.is_null() && workspace_.client.creates_progress;
  if (create) token = fmt::format("delprop/{}", ++created_tokens_);
  std::erase_if(by_progress_token_, [](const auto& entry) { return !entry.second.pending(); });
  if (!token.is_null()) by_progress_token_.insert_or_assign(rpc::to_text(token), rpc::Reply::Weak(reply));
  const auto progress = std::make_shared<WorkProgress>(
      endpoint_, token, (command == "solve" ? "Solving " : "Curve of ") + query, create);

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

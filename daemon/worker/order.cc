#include "daemon/worker/order.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "daemon/rpc/error.h"
#include "daemon/rpc/json_text.h"
#include "daemon/worker/arguments.h"

namespace delprop::worker {
namespace {

using rpc::Json;

/// A number as the user would have typed it; 1e21 and 4.0 are whole numbers too.
std::string amount_text(const Json& value) {
  if (value.is_string()) return value;
  if (!value.is_number_float()) return rpc::to_text(value);
  const double number = value;
  return number == std::floor(number) ? fmt::format("{:.0f}", number) : rpc::to_text(value);
}

Goal parse_goal(const Json& argument) {
  const Json* k = field(argument, "k");
  const Json* budget = field(argument, "budget");
  if ((k == nullptr) == (budget == nullptr)) {
    throw rpc::Error(rpc::ErrorCode::InvalidParams, "give either k or budget");
  }
  const auto goal = k != nullptr ? parse_k(amount_text(*k)) : parse_budget(amount_text(*budget));
  if (goal) return *goal;
  if (k != nullptr) refuse_field("k", *k, R"(a whole number, a percentage such as "50%", or "all")");
  refuse_field("budget", *budget, "a plain decimal number that is not negative");
}

SearchOptions parse_search(const Json& argument) {
  SearchOptions search;
  if (const Json* name = field(argument, "method")) {
    const auto method = name->is_string() ? parse_method(name->get<std::string>()) : std::nullopt;
    if (!method) refuse_field("method", *name, "auto, exact, primal-dual, greedy or ilp");
    search.method = *method;
  }
  if (const Json* seconds = field(argument, "timeLimit")) search.time_limit = time_limit_of(*seconds);
  if (const Json* size = field(argument, "memoryLimit")) search.memory_limit = memory_limit_of(*size);
  return search;
}

void parse_presentation(const Json& argument, Order& order) {
  if (const Json* name = field(argument, "format")) {
    const std::string own = order.goal ? "sql" : "svg";
    if (*name != "text" && *name != "json" && *name != "csv" && *name != own) {
      refuse_field("format", *name, "text, json, csv or " + own);
    }
    order.format_name = *name;
    order.format = *parse_format(order.format_name);
  }
  if (const Json* points = field(argument, "maxPoints")) {
    if (!points->is_number() || *points < 2) refuse_field("maxPoints", *points, "a number, 2 or more");
    order.max_points = static_cast<std::size_t>(std::min(points->get<double>(), 1e15));
  }
}

}  // namespace

Order parse_order(std::string_view job) {
  const Json json = Json::parse(job);
  Json argument = json.at("argument");
  Order order{.request = {.source = {json.at("text"), json.at("name"), json.at("file")},
                          .query = argument.at("query"),
                          .data_folder = json.at("dataFolder"),
                          .protect = protected_relations(argument),
                          .search = parse_search(argument)},
              .uri = argument.at("uri")};
  if (json.at("command") == "solve") order.goal = parse_goal(argument);
  parse_presentation(argument, order);
  argument.erase("format");
  argument.erase("maxPoints");
  order.identity = rpc::to_text(argument);
  return order;
}

}  // namespace delprop::worker

#include "daemon/worker/order.h"

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "base/address.h"
#include "daemon/rpc/json_text.h"
#include "daemon/worker/arguments.h"

namespace delprop::worker {
namespace {

using rpc::Json;

/// A larger `maxPoints` is clamped to this, so that it converts safely to an integer.
constexpr double kLargestMaxPoints = 1e15;

void parse_presentation(const Json& argument, Order& order) {
  if (const Json* name = field(argument, "format")) {
    const std::string own = order.is_curve ? "svg" : "sql";
    if (*name != "text" && *name != "json" && *name != "csv" && *name != own) {
      refuse_field("format", *name, "text, json, csv or " + own);
    }
    order.format_name = *name;
    order.format = *parse_format(order.format_name);
  }
  if (const Json* points = field(argument, "maxPoints")) {
    if (!points->is_number() || *points < 2) refuse_field("maxPoints", *points, "a number, 2 or more");
    order.max_points = static_cast<std::size_t>(std::min(points->get<double>(), kLargestMaxPoints));
  }
}

}  // namespace

Order parse_order(std::string_view job) {
  const Json json = Json::parse(job);
  const Json& argument = json.at("argument");
  Order order{request_of(argument), argument.at("uri"), json.at("command") == "curve"};
  order.request.file = {json.at("text"), json.at("name"), json.at("file")};
  order.request.data_folder = json.at("dataFolder");
  if (std::string& database = order.request.database; !database.empty() && !is_address(database))
    database = std::filesystem::path(order.request.data_folder) / database;
  if (order.request.k && order.request.budget) throw WrongRequest("give k or budget, not both");
  if (const Json* id = field(argument, "resultId"); id != nullptr || json.at("command") == "row") {
    if (id == nullptr || !id->is_string() || is_empty_string(*id))
      refuse_field("resultId", id == nullptr ? Json() : *id, "that of a result");
    order.result_id = *id;
  }
  if (json.at("command") == "row") {
    const Json index = argument.value("index", Json());
    if (!index.is_number_unsigned()) refuse_field("index", index, "a place in the deletions, from 0");
    order.row = index.get<std::size_t>();
  }
  order.request.search.resume = argument.value("resume", Json()) == true;
  parse_presentation(argument, order);
  return order;
}

}  // namespace delprop::worker

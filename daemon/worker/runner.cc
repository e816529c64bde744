#include "daemon/worker/runner.h"

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <limits>
#include <nlohmann/json.hpp>
#include <sstream>

#include "base/escape.h"
#include "daemon/report/json.h"
#include "daemon/rpc/json_text.h"
#include "daemon/rpc/uri.h"

namespace delprop::worker {
namespace {

constexpr TextStyle kWholeReport{.shown = std::numeric_limits<std::size_t>::max()};

/// Picks at most `most` of the points, or all if `most` is 0. They are spaced evenly along the curve's
/// length, so that its steep start and its long tail both keep their shape.
std::vector<CurvePoint> thinned(const std::vector<CurvePoint>& points, std::size_t most) {
  if (most == 0 || points.size() <= most) return points;
  // Length is the Manhattan distance with both axes scaled to 1, so the whole curve has length 2.
  const auto whole_removed = points.back().removed.convert_to<long double>();
  const auto length_to = [&](const CurvePoint& point) {
    return static_cast<long double>(point.cost) / points.back().cost +
           point.removed.convert_to<long double>() / whole_removed;
  };
  std::vector<CurvePoint> kept{points.front()};
  for (std::size_t i = 1; i + 1 < points.size() && kept.size() + 1 < most; ++i) {
    const long double from = length_to(kept.back());
    if (length_to(points[i]) >= from + (2 - from) / (most - kept.size())) kept.push_back(points[i]);
  }
  kept.push_back(points.back());
  return kept;
}

/// The reply to an order that names a format: {format, warnings, text}.
std::string rendering(const Order& order, std::string_view text, const std::vector<Message>& messages) {
  rpc::Json warnings = rpc::Json::array();
  for (const Message& message : messages) {
    if (message.severity <= Severity::Warning) warnings.push_back(message.placed_text());
  }
  std::string json =
      fmt::format(R"({{"format":"{}","warnings":{},"text":)", order.format_name, rpc::to_text(warnings));
  append_json_string(json, text);
  json += '}';
  return json;
}

/// Adds `fields`, and the "resultId" and "sourceUris" that only an editor needs, to the JSON text of a
/// result.
std::string for_editor(std::string json, const std::string& id, const Overview& result,
                       rpc::Json fields = {}) {
  fields["resultId"] = id;
  fields["sourceUris"] = rpc::Json::array();
  for (const std::string& file : result.files) fields["sourceUris"].push_back(rpc::uri_of_path(file));
  std::string opening = rpc::to_text(fields);
  opening.back() = ',';
  return std::move(json.replace(0, 1, opening));
}

}  // namespace

std::string Runner::run(const Order& order, const Control& control, const Control& search) {
  const auto unless_cancelled = [&](auto result) {
    control.throw_if_stopped();
    return result;
  };
  if (order.is_curve) {
    reuse_or_compute(curve_, curve_.result.curve.limit, order,
                     [&] { return unless_cancelled(session_.curve(order.request, search)); });
    return curve(order);
  }
  reuse_or_compute(solution_, solution_.result.solution.limit, order,
                   [&] { return unless_cancelled(session_.solve(order.request, search)); });
  return order.row ? row(*order.row, control) : solve(order, control);
}

template <typename Result, typename Job>
void Runner::reuse_or_compute(CachedResult<Result>& cached, Limit limit, const Order& order, Job job) {
  const auto is_current = [&](const Request& request, bool trusts_servers) {
    // A copy is refreshed, so that an edit that is later undone does not lose the result.
    Session session = cached.session;
    if (!session.refresh(cached.result, request, trusts_servers)) return false;
    cached.session = std::move(session);
    return true;
  };
  if (!order.result_id.empty()) {
    if (order.result_id != cached.id) throw Fault("That result is no longer held; solve again.");
    Request again = cached.request;
    again.file = order.request.file;
    again.data_folder = order.request.data_folder;
    if (is_current(again, true)) return;
    throw Fault("The query or its data has changed since that result was found; solve again.");
  }
  const bool repeats = !cached.id.empty() && cached.request.given == order.request.given;
  // A search that a limit ended is run again, unless the order only asks for its result in another format.
  const bool is_reusable = limit == Limit::None || !order.format_name.empty();
  if (repeats && is_reusable && is_current(order.request, !order.format_name.empty())) return;
  cached = {};  // This frees the old result's data, which may be about to be read again.
  Result found = job();
  const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
  cached = {fmt::format("{:x}-{:x}", getpid(), now), order.request, std::move(found),
            session_.without_solver()};
}

std::string Runner::solve(const Order& order, const Control& control) {
  std::ostringstream out;
  if (order.format_name.empty()) {
    write_solve_json(out, solution_.result, [&](const std::string& path) {
      return path.empty() || path == order.request.file.path ? order.uri : rpc::uri_of_path(path);
    });
    return for_editor(std::move(out).str(), solution_.id, solution_.result);
  }
  SolveResult result = solution_.result;
  if (is_export(order.format)) solution_.session.prepare_export(result, order.format == Format::Sql, control);
  write_solve(out, result, order.format, kWholeReport);
  result.messages.insert(result.messages.end(), result.export_warnings.begin(), result.export_warnings.end());
  return rendering(order, out.view(), result.messages);
}

std::string Runner::row(std::size_t index, const Control& control) const {
  const auto [source, whole] = solution_.session.whole_row(solution_.result, index, control);
  rpc::Json cells = rpc::Json::array();
  for (const std::optional<std::string>& cell : whole.rows.front())
    cells.push_back(cell ? rpc::Json(*cell) : rpc::Json());
  return rpc::to_text({{"source", source}, {"columns", whole.columns}, {"cells", std::move(cells)}});
}

std::string Runner::curve(const Order& order) const {
  const Curve& whole = curve_.result.curve;
  const CurveResult result{
      curve_.result, {thinned(whole.points, order.max_points), whole.limit}, curve_.result.goal};
  std::ostringstream out;
  write_curve(out, result, order.format);
  if (!order.format_name.empty()) return rendering(order, out.view(), result.messages);
  rpc::Json fields;
  if (result.curve.points.size() < whole.points.size()) fields["totalPoints"] = whole.points.size();
  return for_editor(std::move(out).str(), curve_.id, result, std::move(fields));
}

}  // namespace delprop::worker

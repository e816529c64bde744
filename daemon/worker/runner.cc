#include "daemon/worker/runner.h"

#include <fmt/core.h>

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

/// Evenly along the curve's length, so that its steep start and its long tail both keep their shape.
std::vector<CurvePoint> thinned(const std::vector<CurvePoint>& points, std::size_t most) {
  if (most == 0 || points.size() <= most) return points;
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

std::string rendering(const Order& order, std::string_view text, const std::vector<Message>& messages) {
  rpc::Json warnings = rpc::Json::array();
  for (const Message& message : messages) {
    if (message.severity <= Severity::Warning) warnings.push_back(message.placed_text());
  }
  std::string json =
      fmt::format(R"({{"format":"{}","warnings":{},"text":)", order.format_name, rpc::to_text(warnings));
  append_json_string(json, text);
  return json += '}';
}

}  // namespace

std::string Runner::run(const Order& order, const Control& control) {
  return order.is_curve ? curve(order, control) : solve(order, control);
}

template <typename Result>
bool Runner::serves(Remembered<Result>& last, Limit limit, const Order& order) {
  const bool wanted =
      last.options == order.request.given && (limit == Limit::None || !order.format_name.empty());
  if (wanted && session_.refresh(last.result, order.request)) return true;
  last = {};
  return false;
}

std::string Runner::solve(const Order& order, const Control& control) {
  if (!serves(solution_, solution_.result.solution.limit, order)) {
    SolveResult found = session_.solve(order.request, control);
    control.throw_if_stopped();
    solution_ = {order.request.given, std::move(found)};
  }
  SolveResult result = solution_.result;
  std::ostringstream out;
  if (order.format_name.empty()) {
    write_solve_json(out, result, [&](const std::string& path) {
      return path.empty() || path == order.request.file.path ? order.uri : rpc::uri_of_path(path);
    });
    return std::move(out).str();
  }
  if (is_export(order.format)) session_.prepare_export(result, order.format == Format::Sql, control);
  write_solve(out, result, order.format, kWholeReport);
  result.messages.insert(result.messages.end(), result.export_warnings.begin(), result.export_warnings.end());
  return rendering(order, out.view(), result.messages);
}

std::string Runner::curve(const Order& order, const Control& control) {
  if (!serves(curve_, curve_.result.curve.limit, order)) {
    CurveResult found = session_.curve(order.request, control);
    control.throw_if_stopped();
    curve_ = {order.request.given, std::move(found)};
  }
  const Curve& whole = curve_.result.curve;
  const CurveResult result{
      curve_.result, {thinned(whole.points, order.max_points), whole.limit}, curve_.result.goal};

  std::ostringstream out;
  write_curve(out, result, order.format);
  if (!order.format_name.empty()) return rendering(order, out.view(), result.messages);
  std::string json = std::move(out).str();
  if (result.curve.points.size() < whole.points.size()) {
    json.insert(1, fmt::format(R"("totalPoints":{},)", whole.points.size()));
  }
  return json;
}

}  // namespace delprop::worker

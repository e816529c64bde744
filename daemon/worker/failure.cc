#include "daemon/worker/failure.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "daemon/rpc/error.h"
#include "engine/request.h"

namespace delprop::worker {
namespace {

void add_place(const Message& message, rpc::Json& failure) {
  // Only places in the query's text have columns.
  if (message.begin.line > 0 && message.begin.column == 0) {
    failure["path"] = message.path;
    failure["line"] = message.begin.line;
  } else if (message.span) {
    failure["begin"] = message.span->begin;
    failure["end"] = message.span->end;
  }
}

}  // namespace

rpc::Json failure_of(const std::exception& fault) {
  const auto* refusal = dynamic_cast<const rpc::Error*>(&fault);
  const bool wrong = dynamic_cast<const WrongRequest*>(&fault) != nullptr;
  const auto code = wrong ? rpc::ErrorCode::InvalidParams : rpc::ErrorCode::RequestFailed;
  rpc::Json failure{{"code", refusal != nullptr ? refusal->code() : code}, {"message", fault.what()}};
  if (const auto* job = dynamic_cast<const JobError*>(&fault)) {
    const auto error = std::ranges::find(job->messages(), Severity::Error, &Message::severity);
    if (error != job->messages().end()) add_place(*error, failure);
  }
  return failure;
}

}  // namespace delprop::worker

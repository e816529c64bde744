// From the types that change freely to those that the public headers promise.
#pragma once

#include "analysis/classify/classify.h"
#include "delprop/analysis.h"
#include "engine/query_file.h"

namespace delprop {

api::Message to_public(const Message& message);
/// `query` is null for an unsupported one.
api::QueryAnalysis to_public(const std::string& name, const Query* query,
                             const Classification& classification);

}  // namespace delprop

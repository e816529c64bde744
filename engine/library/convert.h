// Converts the internal types, which may change freely, to those of the public headers.
#pragma once

#include "analysis/classify/classify.h"
#include "delprop/analysis.h"
#include "engine/query_file.h"

namespace delprop {

api::Message to_public(const Message& message);
/// The public form of a query's classification. `query` is null if the query is unsupported.
api::QueryAnalysis to_public(const std::string& name, const Query* query,
                             const Classification& classification);

}  // namespace delprop

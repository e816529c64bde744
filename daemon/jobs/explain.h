// Choosing one query of a file and judging it, without reading data.
#pragma once

#include <vector>

#include "analysis/classify/classify.h"
#include "analysis/model/query.h"
#include "daemon/jobs/request.h"

namespace delprop {

struct Explanation {
  Query query;
  Classification classification;  ///< With the request's protection.
  std::vector<Message> warnings;  ///< Of the query file, without verdicts.
};

/// Throws JobError if the file has errors, or the name is unknown, missing or of an unsupported query.
Explanation explain(const JobRequest& request);

}  // namespace delprop

#pragma once

#include <vector>

#include "data/load/database.h"
#include "data/load/provenance.h"
#include "data/store/dictionary.h"

namespace delprop::data {

struct Contents {
  Dictionary dictionary;
  std::vector<Table> tables;
  int cost_decimals = 0;
  std::vector<InputSummary> inputs;
  std::vector<Notice> notices;
  Provenance provenance;
};

Contents load_contents(const Query& query, const LoadOptions& options, const Control& control);

}  // namespace delprop::data

// Verdicts, recursion trees and diagnostics for the text of a query file. No file is read.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "delprop/error.h"

namespace delprop::api {

enum class Verdict { Ptime, NpHard, Unknown, Unsupported };

struct TreeAtom {
  std::string relation;
  std::vector<std::string> attributes;
};

struct TreeNode {
  std::string step;  ///< Such as "Subset-4" or "Stuck".
  std::string summary;
  std::vector<TreeAtom> atoms;
  std::vector<TreeNode> children;
};

struct QueryAnalysis {
  std::string name;
  Verdict verdict = Verdict::Unsupported;
  std::string reason;            ///< Why this verdict, as a sentence.
  std::optional<TreeNode> tree;  ///< Empty if the query is unsupported.
};

struct Analysis {
  std::vector<QueryAnalysis> queries;
  std::vector<Message> diagnostics;
};

/// Classifies each query of a Datalog text, which may be any UTF-8; its faults become diagnostics. `path`
/// only names the text in the diagnostics.
DELPROP_API Analysis analyse(const std::string& text, const std::string& path = "<text>");

}  // namespace delprop::api

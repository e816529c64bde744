#include "engine/library/convert.h"

namespace delprop {
namespace {

api::Verdict to_public(Verdict verdict) {
  switch (verdict) {
    case Verdict::Ptime:
      return api::Verdict::Ptime;
    case Verdict::NpHard:
      return api::Verdict::NpHard;
    case Verdict::Unknown:
      return api::Verdict::Unknown;
    case Verdict::Unsupported:
      break;
  }
  return api::Verdict::Unsupported;
}

api::TreeNode to_public(const Query& query, const TreeNode& node) {
  api::TreeNode tree{.step = std::string(step_name(node.step)), .summary = node.summary};
  for (const TreeAtom& atom : node.atoms)
    tree.atoms.push_back(
        {query.relations[body_atom(query, atom).relation].name, attribute_names(query, atom)});
  for (const TreeNode& child : node.children) tree.children.push_back(to_public(query, child));
  return tree;
}

}  // namespace

api::Message to_public(const Message& message) {
  return {std::string(severity_name(message.severity)),
          message.code,
          message.text,
          message.path,
          message.begin.line,
          message.begin.column};
}

api::QueryAnalysis to_public(const std::string& name, const Query* query,
                             const Classification& classification) {
  api::QueryAnalysis analysis{name, to_public(classification.verdict), classification.reason};
  if (query != nullptr) analysis.tree = to_public(*query, classification.tree);
  return analysis;
}

}  // namespace delprop

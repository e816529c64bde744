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
  const Rule& rule = query.rules.front();
  api::TreeNode tree{.step = std::string(step_name(node.step)), .summary = node.summary};
  for (const TreeAtom& atom : node.atoms) {
    tree.atoms.push_back({query.relations[rule.body[atom.atom].relation].name});
    for (const VariableId variable : atom.attributes)
      tree.atoms.back().attributes.push_back(rule.variables[variable].name);
  }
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

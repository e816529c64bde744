#include "engine/explain.h"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/document.h"

namespace delprop {
namespace {

template <typename Named>
std::string names_of(const std::vector<Named>& items) {
  constexpr std::size_t kMostNames = 12;
  std::string names;
  for (std::size_t i = 0; i < std::min(items.size(), kMostNames); ++i)
    names += (i > 0 ? ", " : "") + items[i].name;
  return items.size() > kMostNames ? fmt::format("{} and {} more", names, items.size() - kMostNames) : names;
}

bool overlaps(Span a, Span b) {
  return a.begin <= b.end && b.begin <= a.end;
}

/// Whether the span lies in one of the query's rules, or in a declaration or input of its relations.
bool concerns(const QueryEntry& entry, Span span) {
  const auto touches = [&](Span other) { return overlaps(span, other); };
  const auto in_relation = [&](const Relation& relation) {
    return touches(relation.span) || std::ranges::any_of(relation.inputs, touches, &Input::span);
  };
  return std::ranges::any_of(entry.rules, touches) ||
         std::ranges::any_of(entry.query->relations, in_relation);
}

class QueryChooser {
 public:
  explicit QueryChooser(const Request& request)
      : request_(request), document_(request.file.text), lines_(request.file.text) {}

  Explanation explain() const {
    const QueryEntry& entry = chosen();
    refuse_errors(document_.errors_for(entry));
    if (!entry.query) {
      throw JobError(
          {placed({.code = "unsupported",
                   .message = fmt::format("{} is unsupported. {}", entry.name, entry.classification.reason),
                   .span = entry.head})});
    }
    for (const std::string& name : request_.question.protect) {
      if (uses_relation(*entry.query, name)) continue;
      fail(fmt::format("cannot protect {}: {} reads only {}", name, entry.name,
                       names_of(entry.query->relations)));
    }

    Explanation explanation{*entry.query, request_.question.protect.empty()
                                              ? entry.classification
                                              : classify_protected(*entry.query, request_.question.protect)};
    for (const Diagnostic& diagnostic : document_.diagnostics()) {
      // With one query, any warning may bear on it; errors elsewhere do not stop it, but should be seen.
      const bool relevant = document_.queries().size() == 1 || concerns(entry, diagnostic.span);
      if (diagnostic.severity > Severity::Warning || is_verdict(diagnostic) || !relevant) continue;
      explanation.warnings.emplace_back(placed(diagnostic)).severity = Severity::Warning;
    }
    return explanation;
  }

 private:
  const QueryEntry& chosen() const {
    const std::vector<QueryEntry>& queries = document_.queries();
    if (request_.query.empty() && queries.size() == 1) return queries.front();
    if (const QueryEntry* named = document_.find_query(request_.query)) return *named;
    if (queries.empty()) {
      refuse_errors(document_.diagnostics());
      fail("there is no query here; write a rule such as Q(x, y) :- R(x), S(x, y).");
    }
    if (request_.query.empty()) {
      fail(fmt::format("there are {} queries here; choose one with --query: {}", queries.size(),
                       names_of(queries)));
    }
    fail(fmt::format("no query is named {}; the file has {}", request_.query, names_of(queries)));
  }

  void refuse_errors(const std::vector<Diagnostic>& diagnostics) const {
    std::vector<Message> errors;
    for (const Diagnostic& diagnostic : diagnostics) {
      if (diagnostic.severity == Severity::Error) errors.push_back(placed(diagnostic));
    }
    if (!errors.empty()) throw JobError(std::move(errors));
  }

  Message placed(const Diagnostic& diagnostic) const { return to_message(diagnostic, request_.file, lines_); }

  [[noreturn]] void fail(std::string text) const {
    throw JobError({{.text = std::move(text), .path = request_.file.name}});
  }

  const Request& request_;
  Document document_;
  SourceLines lines_;
};

}  // namespace

Classification classify_protected(const Query& query, const std::vector<std::string>& protect) {
  Assumptions assumptions = declared_assumptions(query);
  for (RelationId relation = 0; relation < query.relations.size(); ++relation) {
    if (std::ranges::count(protect, query.relations[relation].name) > 0)
      assumptions.pricing[relation] = Pricing::Protected;
  }
  return classify(query, assumptions);
}

bool uses_relation(const Query& query, const std::string& name) {
  return std::ranges::count(query.relations, name, &Relation::name) > 0;
}

std::optional<Verdict> parse_verdict(std::string_view name) {
  for (const Verdict verdict : {Verdict::Ptime, Verdict::NpHard, Verdict::Unknown, Verdict::Unsupported}) {
    if (verdict_name(verdict) == name) return verdict;
  }
  return std::nullopt;
}

bool is_verdict(const Diagnostic& diagnostic) {
  return parse_verdict(diagnostic.code).has_value();
}

Explanation explain(const Request& request) {
  return QueryChooser(request).explain();
}

}  // namespace delprop

#include "analysis/advice/tractable_edits.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "analysis/advice/rule_changes.h"
#include "analysis/datalog/program/full_head.h"
#include "analysis/text/edits.h"

namespace delprop {
namespace {

constexpr std::size_t kMostFixes = 12;
/// Bounds the search, as trials times the bytes of the rule, so that an editor gets its answer at once.
constexpr std::size_t kEffort = 60'000;
/// Bounds the greedy fallback, `fix_few_variables`, also as trials times the bytes of the rule.
constexpr std::size_t kGreedyEffort = 10 * kEffort;

/// The text of the other statements that the rule's verdict rests on, so that a trial need not analyse the
/// whole file.
std::string context_of(const Document& document, const Statement& rule) {
  std::string context;
  std::unordered_multimap<std::string_view, const Statement*> about;
  std::unordered_set<std::string_view> with_fact;
  for (const Statement& statement : document.statements()) {
    if (statement.depth > 0 || statement.broken) continue;
    if (statement.type() != nullptr) context.append("\n").append(slice(document.text(), statement.span));
    for (const Mention& mention : statement.mentions) {
      const bool subject = mention.role == Role::HeadRelation || mention.role == Role::DeclaredRelation ||
                           (mention.role == Role::Relation && statement.kind == StatementKind::Input);
      if (subject && (statement.kind != StatementKind::Fact || with_fact.insert(mention.text).second)) {
        about.emplace(mention.text, &statement);
      }
    }
  }
  std::vector<const Statement*> needed{&rule};
  std::unordered_set<const Statement*> seen{&rule};
  for (std::size_t i = 0; i < needed.size(); ++i) {
    if (i > 0) context.append("\n").append(slice(document.text(), needed[i]->span));
    for (const Mention& mention : needed[i]->mentions) {
      if (mention.role != Role::Relation && mention.role != Role::HeadRelation) continue;
      for (auto [each, end] = about.equal_range(mention.text); each != end; ++each) {
        if (seen.insert(each->second).second) needed.push_back(each->second);
      }
    }
  }
  return context;
}

bool is_used_as_view(const Document& document, std::string_view name) {
  return std::ranges::any_of(document.statements(), [&](const Statement& statement) {
    return statement.kind == StatementKind::Rule &&
           std::ranges::any_of(statement.mentions, [&](const Mention& mention) {
             return mention.role == Role::Relation && mention.text == name;
           });
  });
}

/// Advances `choice`, an ascending list of numbers below `limit`, to the next such list in lexicographic
/// order. Returns false after the last.
bool next_combination(std::vector<std::size_t>& choice, std::size_t limit) {
  for (std::size_t i = choice.size(); i-- > 0;) {
    if (choice[i] + choice.size() - i == limit) continue;
    std::iota(choice.begin() + static_cast<std::ptrdiff_t>(i), choice.end(), choice[i] + 1);
    return true;
  }
  return false;
}

class EditSearch {
 public:
  EditSearch(const Document& document, const QueryEntry& entry, const Statement& rule)
      : rule_(rule),
        name_(entry.name),
        question_(entry.question),
        written_(slice(document.text(), rule.span)),
        head_may_change_(!is_used_as_view(document, entry.name)),
        changes_(rule, *entry.query, document.text(), head_may_change_),
        scratch_(context_of(document, rule)),
        trials_left_(kEffort / written_.size() + 1) {}

  std::vector<Fix> run() {
    if (head_may_change_) keep_if_tractable(make_head_full(rule_));
    for (std::size_t size = 1; size <= changes_.size() && trials_left_ > 0; ++size) {
      try_all_of_size(size);
      if (!found_.empty()) return std::move(found_);
    }
    if (written_.size() * changes_.size() < kGreedyEffort) fix_few_variables();
    return std::move(found_);
  }

 private:
  bool is_tractable(const std::optional<Fix>& fix) {
    if (!fix) return false;
    const std::string edited = apply_edits(written_, fix->edits, rule_.span.begin);
    scratch_.edit({0, scratch_rule_size_}, edited);
    scratch_rule_size_ = static_cast<std::uint32_t>(edited.size());
    const QueryEntry* entry = scratch_.find_query(name_);
    if (entry == nullptr) return false;
    if (question_ == Question()) return entry->verdict() == Verdict::Ptime;
    // The trial has no comments, so it gets their question here. An edit may have dropped an atom that it
    // names.
    const std::vector<QueryEntry>& queries = scratch_.queries();
    return applicable_part(question_, *entry, queries) == question_ &&
           posed(*entry, question_, queries).verdict() == Verdict::Ptime;
  }

  void keep_if_tractable(std::optional<Fix> fix) {
    if (is_tractable(fix)) found_.push_back(std::move(*fix));
  }

  void try_all_of_size(std::size_t size) {
    std::vector<std::size_t> choice(size);
    std::iota(choice.begin(), choice.end(), 0);
    do {
      keep_if_tractable(changes_.combine(choice));
    } while (--trials_left_ > 0 && found_.size() < kMostFixes && next_combination(choice, changes_.size()));
  }

  /// The greedy fallback for a rule too large to search: fixes every variable to a constant, and then frees
  /// each one that the query stays polynomial without.
  void fix_few_variables() {
    std::vector<std::size_t> fixed(changes_.size() - changes_.atom_count());
    std::iota(fixed.begin(), fixed.end(), changes_.atom_count());
    for (auto i = std::ssize(fixed); i-- > 0;) {
      std::vector<std::size_t> fewer = fixed;
      fewer.erase(fewer.begin() + i);
      if (is_tractable(changes_.combine(fewer))) fixed = std::move(fewer);
    }
    keep_if_tractable(changes_.combine(fixed));
  }

  const Statement& rule_;
  std::string_view name_;
  const Question& question_;
  std::string_view written_;
  bool head_may_change_;
  RuleChanges changes_;
  Document scratch_;  ///< The document for trials: the edited rule, followed by its context.
  std::uint32_t scratch_rule_size_ = 0;
  std::size_t trials_left_;
  std::vector<Fix> found_;
};

}  // namespace

std::vector<Fix> tractable_edits(const Document& document, const QueryEntry& entry) {
  if (entry.verdict() != Verdict::NpHard) return {};
  const Span span = entry.query->rules.front().span;
  const auto rule = std::ranges::find(document.statements(), span, &Statement::span);
  if (rule == document.statements().end() || rule->clause()->heads.size() != 1) return {};
  return EditSearch(document, entry, *rule).run();
}

}  // namespace delprop

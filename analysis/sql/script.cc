#include "analysis/sql/script.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <set>

#include "analysis/model/limits.h"
#include "analysis/plan/cascades.h"
#include "analysis/plan/lower.h"
#include "analysis/sql/clauses.h"
#include "analysis/sql/invalid_sql.h"
#include "analysis/sql/mentions.h"
#include "analysis/sql/other_statements.h"
#include "analysis/sql/planner.h"
#include "base/phrases.h"
#include "base/unicode.h"

namespace delprop::sql {
namespace {

std::vector<Setting> settings_of(std::string_view text, const StatementText& statement) {
  std::vector<Setting> settings;
  for (const Span comment : statement.comments) read_settings(text, comment, settings);
  return settings;
}

std::string reason_for(const plan::Unsupported& refusal) {
  std::string reason = fmt::format("The solver cannot take {}.", refusal.what);
  if (!refusal.view.empty()) reason += fmt::format(" That is in the view {}.", quoted_text(refusal.view));
  return refusal.rewrite.empty() ? reason : reason + " " + refusal.rewrite;
}

class ScriptReader {
 public:
  ScriptReader(std::string_view text, const Schema& schema) : text_(text), schema_(schema) {}

  Script read() {
    for (const StatementText& statement : split_statements(text_, schema_.dialect)) {
      for (const Span line : statement.commands) {
        const std::string_view command = text_at(line);
        const auto length =
            static_cast<std::uint32_t>(std::min(command.find_first_of(" \t"), command.size()));
        note_effect({line.begin, line.begin + length}, effect_of_command(command, schema_.dialect));
      }
      if (statement.tokens.empty()) {
        note_stray_settings(statement);
      } else if (is_other_statement(statement.tokens)) {
        read_other(statement);
      } else if (script_.queries.size() < kMaxBrokenStatements) {
        read_query(statement);
      } else {
        script_.diagnostics.push_back(
            {.code = "too-large",
             .message =
                 fmt::format("Only the first {} queries are read. Split the file.", kMaxBrokenStatements),
             .span = statement.tokens.front().span});
        break;
      }
    }
    for (std::size_t i = 0; i < script_.queries.size(); ++i) add_verdict(i);
    std::ranges::stable_sort(script_.diagnostics, {}, &Diagnostic::span);
    script_.wanted_tables.assign(wanted_.begin(), wanted_.end());
    return std::move(script_);
  }

 private:
  std::string_view text_at(Span span) const { return text_.substr(span.begin, span.end - span.begin); }

  void note_effect(Span verb, std::optional<StatementEffect> effect) {
    if (effect && effects_.size() < kMaxDiagnostics) effects_.emplace_back(verb, std::move(*effect));
  }

  void note_stray_settings(const StatementText& statement) {
    for (const Setting& setting : settings_of(text_, statement)) {
      if (find_setting(setting.name) == nullptr) continue;
      script_.diagnostics.push_back(
          {Severity::Warning, "setting",
           "This comment stands above no SELECT, so it is ignored. Move it above its query.",
           setting.name_span});
    }
  }

  /// Keeps a CREATE VIEW for the queries below it. Any other statement gets a hint that it is never run.
  void read_other(const StatementText& statement) {
    note_stray_settings(statement);
    const Token& first = statement.tokens.front();
    if (creates_view(statement.tokens)) {
      std::vector<Token> tokens = statement.tokens;
      const auto guard = std::ranges::find_if(tokens, [](const Token& each) { return each.is("view"); }) + 1;
      if (tokens.end() - guard > 3 && guard->is("if") && guard[1].is("not")) tokens.erase(guard, guard + 3);
      try {
        views_.push_back(&statements_.emplace_back(std::move(tokens), schema_.dialect));
        // The new view stands for its name, whatever was done to an older one.
        const std::string name = folded(views_.back()->root()["view"]["relname"].value);
        std::erase_if(effects_, [&](const auto& each) { return each.second.target == name; });
      } catch (InvalidSql& invalid) {
        script_.diagnostics.push_back(std::move(invalid.diagnostic));
      }
    } else if (++others_ <= kMaxDiagnostics) {
      note_effect(first.span, effect_of(statement.tokens));
      script_.diagnostics.push_back(
          {Severity::Hint, "not-run", "This statement is never run: only a SELECT is a query.", first.span});
    }
  }

  void read_query(const StatementText& statement) {
    const Span head = statement.tokens.front().span;
    QueryEntry entry{.name = fmt::format("query{}", script_.queries.size() + 1),
                     .name_span = head,
                     .head = head,
                     .rules = {statement.span()},
                     .settings = settings_of(text_, statement),
                     .classification = {.verdict = Verdict::Unsupported}};
    if (const Setting* name = last_setting(entry.settings, "name"); name != nullptr && !name->value.empty()) {
      entry.name = composed(name->value);
      entry.name_span = name->value_span;
    }
    std::vector<Diagnostic>& errors = script_.errors.emplace_back();
    std::optional<Span>& unsupported_span = unsupported_spans_.emplace_back();
    try {
      if (!names_.insert(entry.name).second)
        throw InvalidSql{
            {.code = "setting",
             .message = fmt::format("An earlier query is called {} too. Give each a name of its own.",
                                    quoted_text(entry.name)),
             .span = entry.name_span}};
      check_phrases(statement.tokens, schema_.dialect);
      const Statement select(statement.tokens, schema_.dialect);
      PlannedSelect planned = plan_select(select, schema_, views_);
      for (const auto& [span, warning] : select.warnings()) script_.diagnostics.push_back(warning);
      plan::FlatQuery flat = plan::flatten(planned.plan);
      flat.written = std::move(planned.written);
      plan::join_cascading_parents(flat, schema_);
      entry.query = plan::lower(std::move(flat), schema_.dialect, head);
      entry.query->name = entry.name;
      warn_of_arbitrary_values(*entry.query->sql);
      warn_of_limit(select);
    } catch (InvalidSql& invalid) {
      entry.faulty = true;
      entry.classification.reason = "It has an error.";
      errors.push_back(std::move(invalid.diagnostic));
    } catch (const plan::Unsupported& refusal) {
      entry.classification.reason = reason_for(refusal);
      unsupported_span = refusal.span;
    } catch (const WantedTables& wanted) {
      entry.faulty = true;
      entry.classification.reason = "Its tables have not been looked up.";
      wanted_.insert(wanted.names.begin(), wanted.names.end());
    }
    // Completion needs the columns of a statement that is not finished.
    if (!errors.empty() && errors.front().code == "syntax") {
      for (TableMention& mention : table_mentions(statement.tokens)) {
        if (!schema_.tables.contains(mention.name) && is_utf8(quote_name(mention.name)))
          wanted_.insert(std::move(mention.name));
      }
    }
    warn_of_earlier_statements(statement.tokens, entry.query, !errors.empty());
    note_effect(head, effect_of(statement.tokens));
    script_.queries.push_back(std::move(entry));
  }

  /// Warns of each earlier statement or command that could have changed this query, in place of any hint.
  void warn_of_earlier_statements(const std::vector<Token>& tokens, const std::optional<Query>& query,
                                  bool has_error) {
    if (effects_.empty()) return;
    std::set<std::string> names;
    for (const Token& token : tokens) names.insert(folded(token.name()));
    for (std::size_t i = 0; query && i < query->relations.size(); ++i)
      names.insert(folded(query->relations[i].name));
    const auto is_idle = [&](const std::pair<Span, StatementEffect>& each) {
      const StatementEffect& effect = each.second;
      const auto is_unmoved = [&](const Relation& relation) {
        return relation.table.size() > 1 && relation.table[relation.table.size() - 2] == effect.schema;
      };
      return (!effect.target.empty() && !names.contains(effect.target)) ||
             (effect.only_creates && !has_error) ||
             (query && std::ranges::all_of(query->relations, is_unmoved));
    };
    const auto active = std::ranges::partition(effects_, is_idle);
    for (const auto& [verb, effect] : active) {
      std::erase_if(script_.diagnostics, [span = verb](const Diagnostic& each) {
        return each.code == "not-run" && each.span == span;
      });
      script_.diagnostics.push_back(
          {Severity::Warning, "not-run",
           fmt::format("This {} statement is never run, although it {} change what a later query returns. {}",
                       quoted_text(text_at(verb)), effect.is_opaque ? "might" : "would", effect.advice),
           verb});
    }
    effects_.erase(active.begin(), active.end());
  }

  void warn_of_arbitrary_values(const plan::FlatQuery& flat) {
    if (!schema_.dialect.is_dynamically_typed) return;
    std::optional<Span> place;
    for (const plan::FlatJoin& join : flat.joins) {
      for_each_part(join, [&](const plan::Expr& part) {
        if (part.is_arbitrary) place = part.span;
      });
    }
    if (!place) return;
    script_.diagnostics.push_back(
        {Severity::Warning, "ungrouped-column",
         "This value is not in the GROUP BY, so SQLite takes it from any one row of each group. The result "
         "is right only if all the rows of a group agree in it. Add it to the GROUP BY.",
         *place});
  }

  void warn_of_limit(const Statement& select) {
    const Node& root = select.root();
    const Node& limit = root["limitCount"] ? root["limitCount"] : root["limitOffset"];
    if (!limit) return;
    script_.diagnostics.push_back(
        {Severity::Warning, "limit-ignored",
         "LIMIT and OFFSET are ignored: all the rows count. Select the rows that you mean by a condition.",
         select.span(limit)});
  }

  void add_verdict(std::size_t query) {
    std::vector<Diagnostic>& errors = script_.errors[query];
    std::ranges::copy(errors, std::back_inserter(script_.diagnostics));
    for (Diagnostic& diagnostic : pose_comments(script_.queries[query], script_.queries)) {
      if (diagnostic.severity == Severity::Error) errors.push_back(diagnostic);
      if (unsupported_spans_[query] && diagnostic.code == verdict_name(Verdict::Unsupported))
        diagnostic.related.push_back({*unsupported_spans_[query], "Not supported"});
      script_.diagnostics.push_back(std::move(diagnostic));
    }
  }

  std::string_view text_;
  const Schema& schema_;
  Script script_;
  std::deque<Statement> statements_;
  std::vector<const Statement*> views_;
  std::vector<std::optional<Span>> unsupported_spans_;  ///< Where each query is unsupported, if it is.
  std::set<std::string> names_;
  std::set<TableName> wanted_;
  std::size_t others_ = 0;  ///< How many statements so far were neither queries nor views.
  /// What the earlier statements without a warning would do, each with the place of its first word.
  std::vector<std::pair<Span, StatementEffect>> effects_;
};

}  // namespace

Script analyse_script(std::string_view text, const Schema& schema) {
  if (text.size() <= kMaxQueryFileBytes) return ScriptReader(text, schema).read();
  return {.diagnostics = {{.code = "too-large",
                           .message = fmt::format("This file is larger than {} MB. Keep data out of it.",
                                                  kMaxQueryFileBytes >> 20U)}}};
}

std::set<std::string> names_in(std::string_view text) {
  std::set<std::string> names;
  for (const StatementText& statement : split_statements(text.substr(0, kMaxQueryFileBytes), kSqlite)) {
    for (const Token& token : statement.tokens) {
      if (token.is_name()) names.insert(folded(token.name()));
    }
  }
  return names;
}

bool has_settings(std::string_view text, const Dialect& dialect) {
  if (text.size() > kMaxQueryFileBytes || text.find("delprop") == std::string_view::npos) return false;
  return std::ranges::any_of(split_statements(text, dialect), [&](const StatementText& statement) {
    return !settings_of(text, statement).empty();
  });
}

}  // namespace delprop::sql

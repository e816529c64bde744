#include "engine/explain.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "analysis/plan/column_uses.h"
#include "analysis/sql/identifying_columns.h"
#include "analysis/steps/assumptions.h"
#include "base/address.h"
#include "engine/indirect_effects.h"
#include "engine/options.h"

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
      : request_(request), document_(request.file.text, language_of(request)), lines_(request.file.text) {}

  Explanation explain(const Control& control, bool reads_rows) try {
    Explanation explanation{.database = supply_schema(document_, request_, reads_rows, control)};
    QueryEntry entry = supported_entry();
    if (reads_rows && explanation.database.connection) {
      fit_to_database(entry, explanation, control);
      sql::add_identifying_columns(*entry.query, document_.schema());
    }
    explanation.query = *entry.query;
    explanation.classification = entry.classification;
    explanation.settings = entry.settings;
    for (const Diagnostic& diagnostic : document_.diagnostics()) {
      // With one query, any warning may bear on it; errors elsewhere do not stop it, but should be seen.
      const bool relevant = document_.queries().size() == 1 || concerns(entry, diagnostic.span) ||
                            (diagnostic.code == "not-run" && diagnostic.span < entry.head);
      if (diagnostic.severity > Severity::Warning || is_verdict(diagnostic) || !relevant) continue;
      explanation.warnings.emplace_back(placed(diagnostic)).severity = Severity::Warning;
    }
    for (const Diagnostic& caveat : document_.caveats_for(entry))
      explanation.warnings.push_back(placed(caveat));
    return explanation;
  } catch (const Fault& fault) {
    throw JobError({to_message(fault, request_.file)});
  }

 private:
  /// Plans the query again if the way its text files must be read, or the cascades that reach it, change its
  /// tables. Both are known only once the query is posed.
  void fit_to_database(QueryEntry& entry, Explanation& explanation, const Control& control) {
    data::Connection& connection = *explanation.database.connection;
    std::vector<Notice> doubts;
    refuse_hidden_reads(*entry.query, connection, doubts, control);
    if (connection.read_as_used(plan::column_uses(*entry.query), doubts)) {
      describe_tables(document_, connection, control);
      entry = supported_entry();
    }
    explanation.warnings = to_messages(doubts, request_.file);
    if (!connection.dialect().is_dynamically_typed) refuse_sum_of_text(*entry.query, explanation.warnings);
    const FoundCascades found = find_cascades(*entry.query, connection, control);
    const bool is_enforced = connection.dialect().enforces_cascades;
    const auto warn = [&](const ForeignKey& key, std::string_view why) {
      explanation.warnings.push_back(placed(
          {Severity::Warning, "cascade",
           fmt::format("Deleting from {} {} rows of {} too, by a foreign key, which is not counted: {}.",
                       quote_name(key.parent),
                       key.on_delete == ForeignKey::OnDelete::Cascade ? "deletes" : "changes",
                       quote_name(key.child), why),
           entry.head}));
    };
    for (const auto& [key, reason] : found.unfollowed) {
      if (is_enforced) warn(key, reason);
    }
    if (!is_enforced && found.changes_query)
      warn(found.cascades.back().key, "SQLite does that only after PRAGMA foreign_keys = ON");
    if (is_enforced) explanation.cascades = found.cascades;
    if (is_enforced && found.changes_query) follow_cascades(entry, found.cascades);
  }

  /// The database would complain of a comparison in delprop's own statement, which the user never wrote.
  void refuse_sum_of_text(const Query& query, std::vector<Message> warnings) const {
    for (const plan::FlatJoin& join : query.sql->joins) {
      if (!join.weight || !join.weight->typing.is_text()) continue;
      warnings.push_back(placed({.code = "type",
                                 .message = "This is text, which SUM cannot add up. CAST it to a number.",
                                 .span = join.weight->span}));
      throw JobError(std::move(warnings));
    }
  }

  /// Plans and classifies the query again, with the parents of the cascades joined in.
  void follow_cascades(QueryEntry& entry, const std::vector<Cascade>& cascades) {
    const std::vector<Relation> read = entry.query->relations;
    Schema schema = document_.schema();
    schema.cascades = cascades;
    document_.set_schema(std::move(schema));
    entry = supported_entry();
    // A table that only lies on the way of a cascade is no candidate for deletion.
    Query& query = *entry.query;
    for (Relation& relation : query.relations) {
      if (std::ranges::count(read, relation.table, &Relation::table) == 0)
        relation.is_protected = relation.is_only_passed_over = true;
    }
    for (SideQuery& side : query.sides) side.query.relations = query.relations;
    entry.classification = classify(query, declared_assumptions(query));
  }

  QueryEntry supported_entry() const {
    QueryEntry entry = posed_entry();
    if (entry.query) return entry;
    throw JobError(
        {placed({.code = "unsupported",
                 .message = fmt::format("{} is unsupported. {}", entry.name, entry.classification.reason),
                 .span = entry.head})});
  }

  QueryEntry posed_entry() const {
    refuse_errors(document_.errors_for(chosen()));
    try {
      return posed(without_cleared_comments(chosen(), request_, document_), request_.question,
                   document_.queries());
    } catch (const Fault& fault) {
      if (!fault.place().span) fail(fault.what());
      throw JobError({to_message(fault, request_.file)});
    }
  }

  const QueryEntry& chosen() const {
    const std::vector<QueryEntry>& queries = document_.queries();
    if (request_.query.empty() && queries.size() == 1) return queries.front();
    if (const QueryEntry* named = document_.find_query(request_.query)) return *named;
    if (queries.empty()) {
      refuse_errors(document_.diagnostics());
      fail(document_.language() == Language::Sql
               ? "there is no query here; write a SELECT"
               : "there is no query here; write a rule such as Q(x, y) :- R(x), S(x, y).");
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

QueryEntry without_cleared_comments(QueryEntry entry, const Request& request, const Document& document) {
  const auto is_cleared = [&](const Setting& setting) {
    return request.given.contains(setting.name) && request.given.at(setting.name).empty();
  };
  if (std::erase_if(entry.settings, is_cleared) == 0) return entry;
  for (const Diagnostic& diagnostic : pose_comments(entry, document.queries())) {
    if (diagnostic.severity == Severity::Error) throw Fault(diagnostic.message, {.span = diagnostic.span});
  }
  return entry;
}

Request with_comments(Request request, const std::vector<Setting>& settings) {
  const GivenOptions flags = request.given;
  for (const Setting& setting : settings) {
    const RequestOption* option = find_option(setting.name);
    if (option == nullptr || find_setting(setting.name) == nullptr || flags.contains(setting.name)) continue;
    if (setting.name == "k" || setting.name == "budget") {
      if (flags.contains("k") || flags.contains("budget")) continue;
      request.k = request.budget = std::nullopt;
    }
    const bool is_path = setting.name == "database" && !is_address(setting.value);
    if (set_option(request, setting.name,
                   is_path ? (std::filesystem::path(data_folder_of(request)) / setting.value).native()
                           : setting.value))
      continue;
    const Fault fault(fmt::format("`{}` takes {}", setting.name, option->text.wanted_phrase()),
                      {.span = setting.value_span});
    throw JobError({to_message(fault, request.file)});
  }
  return request;
}

OpenDatabase supply_schema(Document& document, const Request& request, bool reads_rows,
                           const Control& control) {
  if (document.language() != Language::Sql) return {};
  const auto names_database = [](const QueryEntry& entry) {
    return last_setting(entry.settings, "database") != nullptr;
  };
  const QueryEntry* entry = document.find_query(request.query);
  if (entry == nullptr || !names_database(*entry)) {
    const auto first = std::ranges::find_if(document.queries(), names_database);
    entry = first == document.queries().end() ? nullptr : &*first;
  }
  const std::string location =
      entry == nullptr ? request.database
                       : with_comments(request, {*last_setting(entry->settings, "database")}).database;
  const SchemaRequest asked{location,      data_folder_of(request), reads_rows,
                            request.query, request.dialect,         request.question.inputs};
  return supply_schema(document, with_file_comments(asked, document), control);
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

Explanation explain(const Request& request, const Control& control, bool reads_rows) {
  return QueryChooser(request).explain(control, reads_rows);
}

}  // namespace delprop

#include "analysis/model/question.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "analysis/model/relations.h"
#include "base/phrases.h"
#include "base/spelling.h"
#include "base/unicode.h"

namespace delprop {
namespace {

bool is_sql(const Query& query) {
  return !query.relations.empty() && !query.relations.front().table.empty();
}

/// The names by which a flag may mean the relation: `orders`, `shop.orders` and so on.
std::vector<std::string> names_of_relation(const Relation& relation) {
  std::vector<std::string> names{relation.name};
  std::string qualified;
  for (const std::string& part : std::views::reverse(relation.table)) {
    qualified = qualified.empty() ? part : fmt::format("{}.{}", part, qualified);
    names.push_back(qualified);
  }
  return names;
}

/// The relations that a name in a flag refers to; several if it is ambiguous. A table's own name wins over an
/// alias, and exact letters win over another case, which only SQL accepts.
std::vector<RelationId> find_relations(const Query& query, std::string_view written) {
  const std::string name = composed(written);
  std::vector<RelationId> found;
  for (const bool by_alias : {false, true}) {
    for (const bool exact : {true, false}) {
      for (RelationId id = 0; id < query.relations.size(); ++id) {
        const Relation& relation = query.relations[id];
        const auto fits = [&](const std::string& each) {
          return exact ? each == name : is_sql(query) && fold_case(each) == fold_case(name);
        };
        if (std::ranges::any_of(by_alias ? relation.aliases : names_of_relation(relation), fits))
          found.push_back(id);
      }
      if (!found.empty()) return found;
    }
  }
  return found;
}

/// The position of the dot in "RELATION.COLUMN", or npos. Names may contain dots, so it is the last dot that
/// follows the name of a relation, or failing that the last dot of all.
std::size_t column_dot(const Query& query, std::string_view cost) {
  for (std::size_t dot = cost.size(); dot-- > 0;) {
    if (cost[dot] == '.' && !find_relations(query, cost.substr(0, dot)).empty()) return dot;
  }
  return cost.rfind('.');
}

/// The query's name in "QUERY", "QUERY=N" or "QUERY=P%".
std::string_view kept_name(std::string_view keep) {
  return trim(keep.substr(0, keep.find('=')));
}

const NamedQuery* find_named(const Query& query, std::span<const NamedQuery> others,
                             std::string_view written) {
  const std::string name = composed(written);
  auto found = std::ranges::find(others, name, &NamedQuery::name);
  if (found == others.end() && is_sql(query)) {
    found = std::ranges::find(others, fold_case(name),
                              [](const NamedQuery& each) { return fold_case(each.name); });
  }
  return found == others.end() ? nullptr : &*found;
}

/// Applies a question to a query, one item at a time. Throughout, `flag` and `item` are the option's name and
/// the item as written, for the message of a QuestionFault.
class Poser {
 public:
  Poser(Query query, std::span<const NamedQuery> others) : query_(std::move(query)), others_(others) {}

  Query pose(const Question& question) {
    query_.loss = question.lose.value_or(Loss::All);
    for (const std::string& item : question.spare) side("spare", item, item).spare = true;
    for (const std::string& item : question.keep) keep(item);
    share_relations(query_);
    for (Relation& relation : query_.relations) relation.is_protected = !question.only.empty();
    for (const std::string& item : question.only) relation("only", item, item).is_protected = false;
    for (Relation& relation : query_.relations) relation.is_only_passed_over = relation.is_protected;
    for (const std::string& item : question.protect) protect(relation("protect", item, item));
    for (const std::string& item : question.inputs) add_input(item);
    for (const std::string& item : question.cost) set_cost(item);
    for (SideQuery& side : query_.sides) side.query.relations = query_.relations;
    return std::move(query_);
  }

 private:
  [[noreturn]] static void refuse(const std::string& flag, const std::string& item, const std::string& why,
                                  std::string corrected = {}) {
    const std::string verb = flag == "only"    ? "delete only from"
                             : flag == "cost"  ? "take costs from"
                             : flag == "input" ? "apply"
                                               : flag;
    const std::string shown = quoted_text(item);
    throw QuestionFault(fmt::format("cannot {} {}: {}", verb, shown.substr(1, shown.size() - 2), why), flag,
                        item, std::move(corrected));
  }

  /// Refuses an item that starts with an unknown `name`, and suggests the nearest known one.
  [[noreturn]] static void refuse_name(const std::string& flag, const std::string& item,
                                       std::string_view name, const std::string& why,
                                       const std::vector<std::string>& known) {
    const auto meant = nearest(name, {known.begin(), known.end()});
    if (!meant) refuse(flag, item, why);
    refuse(flag, item, fmt::format("{}; did you mean {}?", why, *meant),
           std::string(*meant) + item.substr(name.size()));
  }

  /// The one relation that `name` refers to. Throws if there is none, or several.
  Relation& relation(const std::string& flag, const std::string& item, std::string_view name) {
    const std::vector<RelationId> found = find_relations(query_, name);
    if (found.size() == 1) return query_.relations[found.front()];
    std::vector<std::string> names;
    names.reserve(query_.relations.size());
    for (const RelationId id : found) names.push_back(names_of_relation(query_.relations[id]).back());
    if (!found.empty())
      refuse(flag, item, fmt::format("it stands for {}; name one of them", and_list(names)));
    for (const Relation& each : query_.relations) names.push_back(each.name);
    std::string why = fmt::format("{} reads only {}", query_.name, comma_list(names));
    if (!is_sql(query_) && find_named(query_, others_, name) != nullptr)
      why = fmt::format("it has rules, and deletions fall on stored relations; {}", why);
    for (const Relation& each : query_.relations)
      names.insert(names.end(), each.aliases.begin(), each.aliases.end());
    refuse_name(flag, item, name, why, names);
  }

  static void protect(Relation& relation) {
    relation.is_protected = true;
    relation.is_only_passed_over = false;
  }

  void add_input(const std::string& item) {
    const std::optional<TableInput> given = parse_table_input(item);
    if (!given) refuse("input", item, "write TABLE: OPTION=VALUE");
    Relation& linked = relation("input", item, given->table);
    // In SQL only `cost` and `protected` are applied here. The folder of text files applies the other
    // options, since they decide which columns a table has.
    for (const InputOption& option : given->options) {
      const std::string key = folded(option.key);
      if (!is_sql(query_)) {
        if (linked.inputs.empty()) linked.inputs.push_back({.span = linked.span});
        for (Input& input : linked.inputs) {
          std::erase_if(input.options, [&](const InputOption& each) { return folded(each.key) == key; });
          input.options.push_back({key, option.value, input.span});
        }
      } else if (is_listed(key, " columns copy distinct name io dbname database ")) {
        refuse("input", item,
               fmt::format("`{}` has no meaning in SQL, where the query itself says what to read", key));
      } else if (key == "cost") {
        linked.cost_column = option.value;
      } else if (key == "protected" && folded(option.value) == "true") {
        protect(linked);
      } else if (key == "protected" && folded(option.value) != "false") {
        // Any value other than true and false protects only some of the rows.
        linked.inputs = {{{{key, option.value, linked.span}}, linked.span}};
      }
    }
  }

  void set_cost(const std::string& item) {
    const std::size_t dot = column_dot(query_, item);
    if (dot == std::string::npos || dot + 1 == item.size()) refuse("cost", item, "write RELATION.COLUMN");
    Relation& priced = relation("cost", item, std::string_view(item).substr(0, dot));
    const std::string column = composed(item.substr(dot + 1));
    if (!priced.cost_column.empty() && priced.cost_column != column)
      refuse("cost", item,
             fmt::format("{} already takes them from {}; give one column", priced.name,
                         quoted_text(priced.cost_column)));
    priced.cost_column = column;
  }

  /// The side query called `name`, which is added on its first use. Throws if no usable query has that name.
  SideQuery& side(const std::string& flag, const std::string& item, std::string_view name) {
    const NamedQuery* named = find_named(query_, others_, name);
    if (named == nullptr) {
      std::vector<std::string> names;
      for (const NamedQuery& each : others_) names.emplace_back(each.name);
      refuse_name(flag, item, name, "no query has that name; the file has " + and_list(names), names);
    }
    if (named->query == nullptr)
      refuse(flag, item, "it has an error, or is unsupported; `delprop check` says why");
    for (SideQuery& each : query_.sides) {
      if (each.query.name == named->name) return each;
    }
    SideQuery& added = query_.sides.emplace_back(SideQuery{.query = *named->query});
    added.query.loss = named->name == query_.name ? query_.loss : named->loss;
    return added;
  }

  void keep(const std::string& item) {
    const std::size_t sign = item.find('=');
    const std::optional<Goal> amount =
        parse_k(sign == std::string::npos ? "all" : trim(std::string_view(item).substr(sign + 1)));
    if (!amount) refuse("keep", item, "after `=`, write an amount or a share of at most 100%");
    SideQuery& kept = side("keep", item, kept_name(item));
    if (kept.keep && kept.keep != amount)
      refuse("keep", item, "it is already kept, by another amount; give one");
    kept.keep = amount;
  }

  Query query_;
  std::span<const NamedQuery> others_;
};

}  // namespace

Question merged(Question comments, const Question& flags) {
  for (const auto list : {&Question::only, &Question::protect, &Question::cost, &Question::keep,
                          &Question::spare, &Question::inputs}) {
    if (!(flags.*list).empty()) comments.*list = flags.*list;
  }
  if (flags.lose) comments.lose = flags.lose;
  return comments;
}

Query pose(Query query, const Question& question, std::span<const NamedQuery> others) {
  return Poser(std::move(query), others).pose(question);
}

Question applicable_part(Question question, const Query& query, std::span<const NamedQuery> others) {
  std::vector<const Query*> readers{&query};
  for (std::vector<std::string>* items : {&question.keep, &question.spare}) {
    std::erase_if(*items, [&](const std::string& item) {
      const NamedQuery* named = find_named(query, others, kept_name(item));
      if (named != nullptr && named->query != nullptr) readers.push_back(named->query);
      return named == nullptr;
    });
  }
  for (std::vector<std::string>* items : {&question.only, &question.protect, &question.cost}) {
    std::erase_if(*items, [&](const std::string& item) {
      return std::ranges::all_of(readers, [&](const Query* reader) {
        return find_relations(*reader,
                              items == &question.cost ? item.substr(0, column_dot(*reader, item)) : item)
            .empty();
      });
    });
  }
  std::erase_if(question.inputs, [&](const std::string& item) {
    return std::ranges::all_of(readers, [&](const Query* reader) {
      return find_relations(*reader, trim(item.substr(0, item.find(':')))).empty();
    });
  });
  return question;
}

std::optional<TableInput> parse_table_input(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  TableInput input{std::string(trim(text.substr(0, colon)))};
  for (std::string_view rest = trim(text.substr(colon + 1)); !rest.empty();) {
    const std::size_t sign = rest.find('=');
    if (sign == std::string_view::npos) return std::nullopt;
    const std::string_view key = trim(rest.substr(0, sign));
    rest = trim(rest.substr(sign + 1));
    // A value in quotes may hold commas. A bare one has at least one character, as in `delimiter=,`.
    const bool is_quoted = rest.starts_with('"') || rest.starts_with('\'');
    const std::size_t end = is_quoted ? rest.find(rest.front(), 1) : std::min(rest.find(',', 1), rest.size());
    if (end == std::string_view::npos || key.empty()) return std::nullopt;
    input.options.push_back(
        {std::string(key), std::string(is_quoted ? rest.substr(1, end - 1) : trim(rest.substr(0, end)))});
    rest = trim(rest.substr(end + (is_quoted ? 1 : 0)));
    if (rest.starts_with(',')) rest = trim(rest.substr(1));
  }
  return input.table.empty() || input.options.empty() ? std::nullopt : std::optional(std::move(input));
}

bool cannot_lose_rows(const Relation& relation) {
  // One protected `.input` protects all the relation's rows.
  return relation.is_protected || std::ranges::any_of(relation.inputs, [](const Input& input) {
           return has_option({.inputs = {input}}, "protected");
         });
}

}  // namespace delprop

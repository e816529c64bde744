#include "analysis/datalog/syntax/keywords.h"

#include <algorithm>
#include <array>
#include <initializer_list>

namespace delprop {
namespace {

constexpr auto kDirectives = std::to_array<DirectiveInfo>({
    {".decl", ".decl R(a: symbol, b: number)"},
    {".input", R"(.input R(filename="r.csv", headers=true))"},
    {".output", ".output Q"},
    {".type", ".type City <: symbol"},
    {".comp", ".comp Graph { ... }"},
    {".init", ".init roads = Graph"},
    {".functor", ".functor f(a: number): number"},
    {".include", R"(.include "other.dl")"},
    {".lattice", ".lattice L<> { Bottom -> 0 }"},
    {".limitsize", ".limitsize R(n=100)"},
    {".number_type", ".number_type Year"},
    {".once", ".once"},
    {".override", ".override R"},
    {".plan", ".plan 0:(2, 1)"},
    {".pragma", R"(.pragma "key" "value")"},
    {".printsize", ".printsize Q"},
    {".symbol_type", ".symbol_type City"},
});

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

}  // namespace

std::span<const DirectiveInfo> known_directives() {
  return kDirectives;
}

const DirectiveInfo* find_directive(std::string_view word) {
  const auto* found = std::ranges::find(kDirectives, word, &DirectiveInfo::word);
  return found == kDirectives.end() ? nullptr : found;
}

bool is_aggregator_word(std::string_view word) {
  return is_one_of(word, {"count", "max", "mean", "min", "sum"});
}

bool is_functor_word(std::string_view word) {
  return is_aggregator_word(word) ||
         is_one_of(word, {"as", "autoinc", "cat", "ord", "range", "recursive_iteration_cnt", "strlen",
                          "substr", "to_float", "to_number", "to_string", "to_unsigned"});
}

bool is_operator_word(std::string_view word) {
  return is_one_of(word,
                   {"band", "bnot", "bor", "bshl", "bshr", "bshru", "bxor", "land", "lnot", "lor", "lxor"});
}

bool is_qualifier_word(std::string_view word) {
  return is_one_of(word,
                   {"brie", "btree", "btree_delete", "choice-domain", "eqrel", "inline", "input", "magic",
                    "no_inline", "no_magic", "output", "overridable", "printsize", "stateful"});
}

bool is_path_option(std::string_view key) {
  return is_one_of(key, {"filename", "dbname", "database"});
}

}  // namespace delprop

#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace delprop {

/// A full query named Q of three to five atoms, each with some of five variables.
inline std::string random_rule(std::mt19937& random) {
  std::vector<std::string> atoms(3 + (random() % 3));
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    std::vector<char> variables;
    for (char name = 'a'; name <= 'e'; ++name) {
      if (random() % 5 < 2) variables.push_back(name);
    }
    atoms[i] = fmt::format("R{}({})", i, fmt::join(variables, ", "));
  }
  return fmt::format("Q(...) :- {}.", fmt::join(atoms, ", "));
}

/// How often, in percent, a random program has each feature.
struct Mix {
  unsigned repeats = 0;  ///< An atom reads a relation that may have been read before.
  unsigned unions = 0;
  unsigned protection = 0;  ///< This and the next two, for each relation.
  unsigned costs = 0;
  unsigned keys = 0;
  unsigned constants = 0;  ///< For each argument.
  unsigned comparisons = 0;
  unsigned lose_any = 0;
  unsigned counts = 0;
  unsigned most_atoms = 4;
};

inline constexpr Mix kEveryFeature{.repeats = 40,
                                   .unions = 15,
                                   .protection = 25,
                                   .costs = 15,
                                   .keys = 15,
                                   .constants = 4,
                                   .comparisons = 15,
                                   .lose_any = 15,
                                   .counts = 15};

/// A query named Q over relations such as B2, whose digit is their arity. A cost is in the column after the
/// last.
class RandomProgram {
 public:
  RandomProgram(std::mt19937& random, const Mix& mix) : random_(random), mix_(mix) {
    const bool counts = happens(mix.counts);
    const bool is_union = happens(mix.unions);
    const std::size_t width = random() % (is_union ? 3 : 5);
    std::string rules = rule(counts, width, is_union);
    if (is_union) rules += rule(counts, width, true);
    for (const std::string& name : relations_) declare(name);
    text_ += (happens(mix.lose_any) ? "// delprop: lose any\n" : "") + rules;
  }

  const std::string& text() const { return text_; }

 private:
  bool happens(unsigned percent) { return random_() % 100 < percent; }

  std::string rule(bool counts, std::size_t width, bool is_union) {
    std::vector<std::string> body((is_union ? 1 : 2) + (random_() % (mix_.most_atoms - 1)));
    std::set<std::string> used;
    for (std::string& atom : body) {
      std::vector<std::string> terms(1 + (random_() % 6 + 2) / 3);
      for (std::string& term : terms) {
        term = happens(mix_.constants) ? std::to_string(random_() % 2)
                                       : *used.emplace(1, static_cast<char>('a' + random_() % 4)).first;
      }
      const auto letter = static_cast<char>(happens(mix_.repeats) ? 'A' : 'B' + fresh_++);
      atom = fmt::format("{}({})", *relations_.insert(fmt::format("{}{}", letter, terms.size())).first,
                         fmt::join(terms, ", "));
    }
    std::vector<std::string> head(used.begin(), used.end());
    for (std::size_t i = 1; i < head.size(); ++i) std::swap(head[i], head[random_() % (i + 1)]);
    if (head.size() > 1 && happens(mix_.comparisons))
      body.push_back(fmt::format("{} {} {}", head.back(), happens(50) ? "<" : "!=", head.front()));
    head.resize(is_union ? width : std::min(width, head.size()), "1");
    if (counts) head = {"count(*)"};
    return fmt::format("Q({}) :- {}.\n", fmt::join(head, ", "), fmt::join(body, ", "));
  }

  void declare(const std::string& name) {
    const int arity = name.back() - '0';
    std::vector<std::string> columns;
    columns.reserve(arity);
    for (int i = 0; i < arity; ++i) columns.push_back(fmt::format("c{}: symbol", i));
    if (happens(mix_.keys))
      text_ += fmt::format(".decl {}({}) choice-domain c0\n", name, fmt::join(columns, ", "));
    if (happens(mix_.protection)) {
      text_ += fmt::format(".input {}(protected=true)\n", name);
    } else if (happens(mix_.costs)) {
      text_ += fmt::format(".input {}(cost=\"{}\")\n", name, arity);
    }
  }

  std::mt19937& random_;
  const Mix& mix_;
  std::set<std::string> relations_;
  int fresh_ = 0;
  std::string text_;
};

}  // namespace delprop

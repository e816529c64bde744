#include "tests/support/instances.h"

#include <cctype>
#include <set>
#include <sstream>

namespace delprop::testing {
namespace {

VariableId variable_named(char letter) {
  return letter - 'a';
}

Filter filter_of(const std::string& word) {
  return {variable_named(word[0]), variable_named(word[2]),
          word[1] == '<' ? Comparator::Less : Comparator::NotEqual};
}

BoundAtom atom_of(const std::string& word, const Tables& tables) {
  const Rows& rows = tables.at(word[0]);
  BoundAtom atom{.size = static_cast<Row>(rows.size())};
  for (auto table = tables.begin(); table->first != word[0]; ++table) {
    ++atom.relation;
    atom.first_tuple += table->second.size();
  }
  for (std::size_t place = 1; place < word.size(); ++place) {
    std::vector<ValueId> column;
    column.reserve(rows.size());
    for (const auto& row : rows) column.push_back(row[place - 1]);
    atom.variables.push_back(variable_named(word[place]));
    atom.columns.push_back(share(std::move(column)));
  }
  return atom;
}

std::vector<std::string> words_of(std::string_view rules) {
  std::istringstream stream{std::string(rules)};
  std::vector<std::string> words;
  for (std::string word; stream >> word;) words.push_back(word.substr(0, word.find(';')));
  return words;
}

}  // namespace

int draw(Random& random, int least, int most) {
  return least + static_cast<int>(random() % (most - least + 1));
}

Instance instance_of(std::string_view rules, const Tables& tables) {
  Instance instance;
  for (const auto& [name, rows] : tables) instance.tuple_count += rows.size();
  for (const std::string& word : words_of(rules)) {
    if (word.back() == ':') {
      Body& body = instance.bodies.emplace_back();
      for (const char letter : word.substr(0, word.size() - 1)) body.head.push_back({variable_named(letter)});
    } else if (std::isupper(word[0]) != 0) {
      instance.bodies.back().atoms.push_back(atom_of(word, tables));
    } else {
      instance.bodies.back().filters.push_back(filter_of(word));
    }
  }
  return instance;
}

Tables random_tables(Random& random, std::string_view rules, int most_rows, int domain) {
  Tables tables;
  for (const std::string& word : words_of(rules)) {
    if (std::isupper(word[0]) == 0) continue;
    std::set<std::vector<ValueId>> rows;
    for (int left = draw(random, (most_rows + 1) / 2, most_rows); left > 0; --left) {
      std::vector<ValueId> row(word.size() - 1);
      for (ValueId& value : row) value = draw(random, 0, domain - 1);
      rows.insert(row);
    }
    tables[word[0]].assign(rows.begin(), rows.end());
  }
  return tables;
}

void price_randomly(Instance& instance, Random& random, int most, int protected_percent) {
  std::vector<Cost> costs(instance.tuple_count);
  for (Cost& cost : costs)
    cost = draw(random, 1, 100) <= protected_percent ? kProtected : draw(random, 1, most);
  instance.costs = std::make_shared<const std::vector<Cost>>(std::move(costs));
}

}  // namespace delprop::testing

// Every measure, with filters, costs, protection, self-joins and unions, against nested loops over the rows.
#include <fmt/format.h>

#include <bit>
#include <functional>
#include <set>

#include "tests/solver/whole/workspace.h"
#include "tests/support/instances.h"

namespace delprop::testing::measures {
namespace {

/// The column `w` holds tenths, and sums are in ten-thousandths.
constexpr int kNull = -1;
constexpr int kPlaces = 4;

struct Formula {
  std::string text;
  std::function<long(long, long)> value;  ///< Of `w` in the first and the last atom.
};

const std::vector<Formula> kWeights = {
    {"x", [](long x, long) { return 1000 * x; }},
    {"x * y", [](long x, long y) { return 100 * x * y; }},
    {"x + y", [](long x, long y) { return 1000 * (x + y); }},
    {"(x + y + 1) * x / 4", [](long x, long y) { return 25 * (x + y + 10) * x; }},
    {"7 + x - y", [](long x, long y) { return 1000 * (70 + x - y); }},
    {"(x - 8) * (y - 7)", [](long x, long y) { return 100 * (x - 80) * (y - 70); }},
    {"0.5", [](long, long) { return 5000; }}};
const std::vector<Formula> kConditions = {{"x * 2 > 1", [](long x, long) { return x > 5; }},
                                          {"x + y < 8", [](long x, long y) { return x + y < 80; }},
                                          {"x >= y", [](long x, long y) { return x >= y; }},
                                          {"x != y", [](long x, long y) { return x != y; }}};
const std::vector<std::vector<std::string>> kBodies = {
    {"Rab"},      {"Rab", "Sbc"}, {"Ua", "Rab"},       {"Ua", "Rab", "Vb"},   {"Rab", "Uc"},
    {"Ua", "Va"}, {"Rab", "Rbc"}, {"Ua", "Rab", "Ub"}, {"Rab", "Sbc", "Tca"}, {"Ua", "Rab", "Sac"}};

struct TestRow {
  char relation;
  std::vector<int> values;
  int w;
  Cost cost;
};

struct TestRule {
  std::vector<std::string> atoms;
  const Formula* weight = nullptr;
  const Formula* condition = nullptr;
  bool negation = false;  ///< Of N(a, x), which holds (0, 1) and (1, 2.5).
};

class Trial {
 public:
  Trial(int seed, Measure measure, Loss loss) : random_(seed), measure_(measure), loss_(loss) {
    for (int left = draw(random_, 0, 3) == 0 ? 2 : 1; left > 0; --left) {
      rules_.push_back({pick(kBodies), measure == Measure::Sum ? &pick(kWeights) : nullptr,
                        draw(random_, 0, 3) == 0 ? &pick(kConditions) : nullptr, draw(random_, 0, 5) == 0});
      for (const std::string& atom : rules_.back().atoms) arities_[atom[0]] = atom.size() - 1;
    }
    for (const auto& [relation, arity] : arities_) add_relation(relation, arity);
    for (const TestRule& rule : rules_) {
      program_ += text_of(rule);
      extend(rule, {}, {});
    }
  }

  std::string description() const { return program_ + ::testing::PrintToString(files_); }

  void check() {
    Solver solver = solver_for(program_, files_);
    const auto scaled = [&](const Count& units) {
      return Decimal{units, solver.decimals()}.scaled_to(kPlaces);
    };
    ASSERT_EQ(scaled(solver.answers()), total());
    std::map<Cost, Count> curve;
    for (const CurvePoint& point : solver.curve({}, {}).points) curve[point.cost] = scaled(point.removed);
    const std::map<Cost, Count> best = best_curve();
    ASSERT_EQ(curve, best);
    Count before = 0;
    for (const auto& [cost, removed] : best) {
      // Just more than the point before gives, which must be rounded up.
      const Decimal k{std::exchange(before, removed) + (measure_ == Measure::Sum ? 1 : 10'000), kPlaces};
      for (const Goal& goal : {*parse_k(k.text()), *parse_budget(std::to_string(cost))}) {
        const Solution solution = solver.solve(goal, {}, {});
        ASSERT_TRUE(solution.optimal());
        ASSERT_EQ(solution.cost, cost) << "k " << k.text();
        const std::vector<std::size_t> rows = rows_of(solver, solution);
        const Counts shares = solver.shares(solution.deletions, {});
        ASSERT_EQ(shares.size(), rows.size());
        unsigned deleted = 0;
        for (std::size_t i = 0; i < rows.size(); ++i) {
          deleted |= 1U << rows[i];
          ASSERT_EQ(scaled(shares[i]), removed_by(1U << rows[i]));
        }
        ASSERT_EQ(cost_of(deleted), cost);
        ASSERT_EQ(scaled(solution.removed), removed_by(deleted));
        ASSERT_GE(scaled(solution.removed), solution.budget ? removed : k.units);
      }
    }
  }

 private:
  struct Answer {
    long weight = 0;
    std::vector<unsigned> matches;
  };

  template <class Item>
  const Item& pick(const std::vector<Item>& items) {
    return items[draw(random_, 0, static_cast<int>(items.size()) - 1)];
  }

  void add_relation(char relation, std::size_t arity) {
    const int kind = draw(random_, 0, 5);  // Protected, with costs, with both by row, or plain.
    program_ += fmt::format(".input {}(null=\"NA\"{})\n", relation,
                            kind == 0   ? ", protected=true"
                            : kind == 1 ? ", cost=\"cost\""
                            : kind == 2 ? ", cost=\"cost\", protected=\"keep\""
                                        : "");
    std::string& file = files_[std::string{relation} + ".csv"] = "id,c1,c2,w,cost,keep\n";
    for (std::size_t id = 0; id < std::min<std::size_t>(11 / arities_.size(), 6); ++id) {
      TestRow row{relation,
                  {draw(random_, 0, 1), arity > 1 ? draw(random_, 0, 1) : 0},
                  pick(std::vector{0, 1, 10, 10, 25, 70, kNull}),
                  kind == 1 || kind == 2 ? draw(random_, 1, 5) : 1};
      const bool keep = draw(random_, 0, 3) == 0;
      file += fmt::format("{},{},{},{},{}\n", id, fmt::join(row.values, ","),
                          row.w == kNull ? "NA" : Decimal{row.w, 1}.text(), row.cost, keep);
      if (kind == 0 || (kind == 2 && keep)) row.cost = kProtected;
      rows_.push_back(row);
    }
  }

  std::string text_of(const TestRule& rule) {
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < rule.atoms.size(); ++i) {
      const std::string& atom = rule.atoms[i];
      std::string text = fmt::format("{}(c1: {}", atom[0], atom[1]);
      if (atom.size() > 2) text += fmt::format(", c2: {}", atom[2]);
      if (measure_ == Measure::Answers) text += ", id: _";
      if (i == 0 || i + 1 == rule.atoms.size()) text += i == 0 ? ", w: x" : ", w: y";
      parts.push_back(text + ")");
    }
    if (rule.condition != nullptr) parts.push_back(rule.condition->text);
    if (rule.negation) parts.emplace_back("!N(c1: a, w: y)");
    const std::string head = measure_ == Measure::Sum    ? fmt::format("sum({})", rule.weight->text)
                             : measure_ == Measure::Rows ? "count(*)"
                                                         : "a, y";
    // Arithmetic makes w a number in every atom.
    std::string text = fmt::format("Q({}) :- {}, x + 1 > 0, y + 1 > 0.\n", head, fmt::join(parts, ", "));
    if (rule.weight != nullptr && rule.condition == nullptr && !rule.negation) {
      text = fmt::format("Q({}) :- {}.\n", head, fmt::join(parts, ", "));
    }
    if (rule.atoms.size() == 1) std::ranges::replace(text, 'y', 'x');
    if (rule.negation && files_.emplace("N.csv", "c1,w\n0,1\n1,2.5\n").second) {
      program_.insert(0, ".input N(protected=true)\n");
    }
    return (loss_ == Loss::Any && &rule == rules_.data() ? "// delprop: lose any\n" : "") + text;
  }

  void extend(const TestRule& rule, const std::map<char, int>& bound, const std::vector<std::size_t>& used) {
    if (used.size() == rule.atoms.size()) return add_match(rule, bound.at('a'), used);
    const std::string& atom = rule.atoms[used.size()];
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      std::map<char, int> wider = bound;
      bool fits = rows_[i].relation == atom[0];
      for (std::size_t place = 1; place < atom.size(); ++place) {
        const int value = rows_[i].values[place - 1];
        fits = fits && wider.try_emplace(atom[place], value).first->second == value;
      }
      std::vector<std::size_t> longer = used;
      longer.push_back(i);
      if (fits) extend(rule, wider, longer);
    }
  }

  void add_match(const TestRule& rule, int a, const std::vector<std::size_t>& used) {
    const int x = rows_[used.front()].w;
    const int y = rows_[used.back()].w;
    const bool only_summed = rule.weight != nullptr && rule.condition == nullptr && !rule.negation;
    const auto reads = [&](char name) {
      return !only_summed || rule.weight->text.find(name) != std::string::npos;
    };
    if ((x == kNull && reads('x')) || (y == kNull && reads('y'))) return;
    if (rule.condition != nullptr && rule.condition->value(x, y) == 0) return;
    if (rule.negation && y == (a == 0 ? 10 : 25)) return;
    Answer& answer = answers_[measure_ == Measure::Answers ? a * 100 + y : static_cast<int>(answers_.size())];
    answer.weight = rule.weight != nullptr ? rule.weight->value(x, y) : 10'000;
    answer.matches.push_back(0);
    for (const std::size_t row : used) answer.matches.back() |= 1U << row;
  }

  long total() const { return removed_by(~0U); }

  long removed_by(unsigned deleted) const {
    long removed = 0;
    for (const auto& [key, answer] : answers_) {
      const auto hit =
          std::ranges::count_if(answer.matches, [&](unsigned match) { return (match & deleted) != 0; });
      if (loss_ == Loss::Any ? hit > 0 : hit == std::ssize(answer.matches)) removed += answer.weight;
    }
    return removed;
  }

  Cost cost_of(unsigned deleted) const {
    Cost cost = 0;
    for (; deleted != 0; deleted &= deleted - 1) {
      if (rows_[std::countr_zero(deleted)].cost == kProtected) return kProtected;
      cost += rows_[std::countr_zero(deleted)].cost;
    }
    return cost;
  }

  std::map<Cost, Count> best_curve() const {
    std::map<Cost, Count> curve;
    for (unsigned deleted = 1; deleted < 1U << rows_.size(); ++deleted) {
      const Cost cost = cost_of(deleted);
      if (cost != kProtected) curve[cost] = std::max<Count>(curve[cost], removed_by(deleted));
    }
    Count most = 0;
    std::erase_if(curve, [&](const auto& point) {
      return std::exchange(most, std::max(most, point.second)) >= point.second;
    });
    return curve;
  }

  std::vector<std::size_t> rows_of(const Solver& solver, const Solution& solution) const {
    std::vector<std::size_t> rows;
    for (const auto& [relation, tuples] : solution.deletions) {
      const char name = solver.query().relations[relation].name[0];
      for (const Row tuple : tuples)
        rows.push_back(std::ranges::find(rows_, name, &TestRow::relation) - rows_.begin() + tuple);
    }
    return rows;
  }

  Random random_;
  Measure measure_;
  Loss loss_;
  std::vector<TestRule> rules_;
  std::map<char, std::size_t> arities_;
  std::vector<TestRow> rows_;
  std::string program_;
  std::map<std::string, std::string> files_;
  std::map<int, Answer> answers_;
};

/// --gtest_random_seed picks other cases.
void run_trials(int count, Measure measure, Loss loss = Loss::All) {
  for (int seed = 0; seed < count && !::testing::Test::HasFailure(); ++seed) {
    Trial trial(seed + 10'000 * GTEST_FLAG_GET(random_seed), measure, loss);
    SCOPED_TRACE(trial.description());
    EXPECT_NO_THROW(trial.check());
  }
}

TEST(MeasuresAgainstBruteForce, Rows) {
  run_trials(150, Measure::Rows);
}
TEST(MeasuresAgainstBruteForce, Sums) {
  run_trials(400, Measure::Sum);
}
TEST(MeasuresAgainstBruteForce, Answers) {
  run_trials(100, Measure::Answers);
}
TEST(MeasuresAgainstBruteForce, AnswersLostWithAnyMatch) {
  run_trials(150, Measure::Answers, Loss::Any);
}

}  // namespace
}  // namespace delprop::testing::measures

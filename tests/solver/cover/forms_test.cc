// Each form's counts, gradients and bounds against brute force.
#include <numeric>

#include "solver/cover/forms/counted_form.h"
#include "solver/cover/forms/elimination_form.h"
#include "solver/cover/forms/listed_form.h"
#include "solver/cover/forms/stream_form.h"
#include "solver/cover/forms/tree_form.h"
#include "tests/solver/cover/cases.h"

namespace delprop::testing {
namespace {

using Forms = std::vector<std::unique_ptr<cover::Form>>;

Forms all_forms(const SmallCase& small, const cover::Catalogue& catalogue, cover::Worker& worker) {
  const Instance& instance = small.instance;
  const auto answers = static_cast<double>(small.oracle.answers());
  const auto matches = static_cast<double>(small.oracle.matches().size());
  const bool by_head = !matches_are_answers(instance);
  Forms forms;
  forms.push_back(std::make_unique<cover::ListedForm>(
      catalogue.sets(),
      cover::Listing{cover::list_answers(instance, catalogue, by_head, true, worker), 1e9}));
  forms.push_back(std::make_unique<cover::StreamForm>(
      instance, catalogue, cover::StreamForm::Size{answers, matches, 1e9, by_head}, worker));
  if (by_head) {
    forms.push_back(std::make_unique<cover::EliminationForm>(
        cover::Elimination::build(instance, 1e6, worker).value(), instance, catalogue, answers, worker));
    return forms;
  }
  forms.push_back(std::make_unique<cover::CountedForm>(instance, catalogue, answers, worker));
  if (auto tree = cover::build_junction_tree(instance, catalogue, answers, 1e6, worker)) {
    forms.push_back(std::make_unique<cover::TreeForm>(std::move(*tree), 1e9));
  }
  return forms;
}

void for_each_form(const std::vector<std::string>& rules, int count,
                   const std::function<void(const SmallCase&, const cover::Catalogue&, const cover::Form&,
                                            cover::Incumbent&, Random&)>& check) {
  for_small_cases(rules, count, [&](const SmallCase& small, Random& random) {
    const cover::Catalogue catalogue(small.instance, false);
    const Control control;
    Forms forms;
    cover::Incumbent({}, control).run([&](cover::Worker& worker) {
      forms = all_forms(small, catalogue, worker);
    });
    ASSERT_GE(forms.size(), 3);
    for (const auto& form : forms) {
      SCOPED_TRACE(form->name());
      cover::Incumbent incumbent({}, control);
      check(small, catalogue, *form, incumbent, random);
    }
  });
}

TEST(Forms, SolutionsAreCountedExactlyAndNeedAllTheirTuples) {
  for_each_form(
      all_rules(), 600,
      [](const SmallCase& small, const cover::Catalogue& catalogue, const cover::Form& form,
         cover::Incumbent& incumbent, Random& random) {
        const std::size_t k = draw(random, 1, small.removable());
        incumbent.set_cutoff({.max_survivors = static_cast<double>(small.oracle.answers() - k)});
        cover::Selection order(catalogue.sets().size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::rotate(order, order.begin() + draw(random, 0, static_cast<int>(order.size()) - 1));
        incumbent.run([&](cover::Worker& worker) { form.offer_prefix(order, "", worker); });
        incumbent.run([&](cover::Worker& worker) { form.drop_redundant(incumbent.best().value(), worker); });
        const cover::Candidate best = incumbent.best().value();
        const std::vector<TupleId> tuples = catalogue.tuples_of(best.sets);
        EXPECT_EQ(best.survivors, small.oracle.answers() - small.oracle.removed_by(tuples));
        EXPECT_GE(small.oracle.removed_by(tuples), k);
        for (const TupleId tuple : tuples) {
          std::vector<TupleId> others = tuples;
          std::erase(others, tuple);
          EXPECT_LT(small.oracle.removed_by(others), k);
        }
      });
}

TEST(Forms, GradientsAreTheMarginalGainsOfAFullQuery) {
  for_each_form(
      kFullRules, 300,
      [](const SmallCase& small, const cover::Catalogue& catalogue, const cover::Form& form,
         cover::Incumbent& incumbent, Random& random) {
        const cover::SetId deleted = draw(random, 0, static_cast<int>(catalogue.sets().size()) - 1);
        std::vector<double> keep(catalogue.sets().size(), 1 - cover::kLeastChance);
        keep[deleted] = cover::kLeastChance;
        std::vector<double> gains(keep.size());
        double survivors = 0;
        incumbent.run([&](cover::Worker& worker) { survivors = form.gradient(keep, gains, 0, worker); });
        const auto removed_by = [&](const cover::Selection& sets) {
          return static_cast<double>(small.oracle.removed_by(catalogue.tuples_of(sets)));
        };
        EXPECT_NEAR(survivors, static_cast<double>(small.oracle.answers()) - removed_by({deleted}), 1e-6);
        for (cover::SetId set = 0; set < keep.size(); ++set) {
          EXPECT_NEAR(gains[set], removed_by({deleted, set}) - (set == deleted ? 0 : removed_by({deleted})),
                      1e-6);
        }
      });
}

TEST(Forms, GradientsAreTheSlopesOfTheExpectedSurvivors) {
  for_each_form(all_rules(), 300,
                [](const SmallCase&, const cover::Catalogue& catalogue, const cover::Form& form,
                   cover::Incumbent& incumbent, Random& random) {
                  constexpr double kStep = 1e-4;
                  std::vector<double> keep(catalogue.sets().size());
                  for (double& chance : keep) chance = draw(random, 1, 9) / 10.0;
                  const cover::SetId set = draw(random, 0, static_cast<int>(keep.size()) - 1);
                  incumbent.run([&](cover::Worker& worker) {
                    std::vector<double> gains(keep.size());
                    const double before = form.gradient(keep, gains, 0, worker);
                    const double slope = gains[set];
                    keep[set] += kStep;
                    EXPECT_NEAR((form.gradient(keep, gains, 0, worker) - before) / kStep, slope, 0.01);
                  });
                });
}

TEST(Forms, BoundsNeverPassTheOptimum) {
  int proven = 0;
  for_each_form(
      all_rules(), 600,
      [&](const SmallCase& small, const cover::Catalogue& catalogue, const cover::Form& form,
          cover::Incumbent& incumbent, Random& random) {
        const auto spare_for = [&](std::size_t k) { return static_cast<double>(small.oracle.answers() - k); };
        incumbent.set_cutoff({.max_survivors = spare_for(draw(random, 1, small.removable()))});
        incumbent.run([&](cover::Worker& worker) { form.open(Method::Auto, true, worker); });
        incumbent.run([&](cover::Worker& worker) {
          const std::unique_ptr<cover::FormSearch> search = form.search(1, worker);
          search->exchange(incumbent.best().value());
          search->prove(worker, 100'000);
        });
        for (std::size_t k = 1; k <= small.removable(); ++k) {
          EXPECT_LE(incumbent.envelope().least_cost(spare_for(k)) * catalogue.unit(), small.cheapest[k]);
        }
        proven += incumbent.is_closed() && form.name() == "variable elimination" ? 1 : 0;
      });
  EXPECT_GT(proven, 50);
}

}  // namespace
}  // namespace delprop::testing

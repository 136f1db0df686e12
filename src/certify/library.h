// Builds systems for the valuations that a tree meets, and keeps them for others that they serve.
#pragma once

#include <deque>

#include "certify/cells.h"
#include "nra/real_set.h"
#include "verify/goals.h"
#include "verify/system.h"

namespace parapet::certify {

/// A system with its refutations.
struct Entry {
  std::size_t number = 0;
  verify::System system;
  verify::Graph graph;  ///< With all its conditions.
};

class Library {
 public:
  Library(std::shared_ptr<const Problem> problem, Tables& tables, const Decider& decider)
      : problem_(std::move(problem)), tables_(tables), decider_(decider), monitor_(decider.monitor()) {}

  Automaton& automaton(const IntegerPoint& integers);

  /// A system that shows `sample` to be well-formed, or ill-formed.
  const Entry& status(const Sample& sample);
  /// A system whose bound on the probability at the well-formed `sample` is `enough`, and that serves much of `part` if
  /// it can. If not even the exact value is enough, it gives that.
  const Entry& estimate(verify::Purpose purpose, const Sample& sample, const IntegerSet& part,
                        const std::function<bool(const Rational&)>& enough);

  std::vector<verify::System> systems() const;

 private:
  /// A game at a focus, with its graph.
  struct Study {
    Focus focus;
    std::vector<RationalFunction> vanishing;
    std::optional<Term> tick;
    std::unique_ptr<verify::Game> game;
    Quotient quotient;
  };
  using Explore = std::function<Quotient(const verify::Game&, const Focus&, const Monitor&)>;
  using Enough = std::function<bool(const Rational&)>;

  IntegerPoint structure_of(IntegerPoint integers) const;
  Study study(verify::Purpose purpose, const Focus& focus, const Explore& explore, std::optional<Term> tick = {});
  Term long_period(const Focus& focus);
  CellMaker cells_of(const Study& study) { return {study.quotient, *study.game, study.focus, tables_}; }
  /// Finds the refutations. Throws Rejected if the system is wrong at the focus.
  const Entry& add(verify::System system, const Study& study);

  const Entry* try_locations(const Focus& focus, const Explore& explore);
  const Entry* try_status(const Study& study);
  const Entry* try_estimate(verify::Purpose purpose, const Focus& focus, const Enough& enough);
  const Entry* try_bound(verify::Purpose purpose, Study game, const Enough& enough);

  std::shared_ptr<const Problem> problem_;
  Tables& tables_;
  const Decider& decider_;
  Monitor monitor_;
  std::map<IntegerPoint, Automaton> automata_;
  std::deque<Entry> entries_;
};

}  // namespace parapet::certify

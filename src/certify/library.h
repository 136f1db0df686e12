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

/// Whether the systems that bound a value should also serve where weights vanish.
enum class Reach { OneFace, ClosedBox };

/// For one part of a task.
class Library {
 public:
  /// All parts share `entries`. The work counts on whichever monitor `decider` has at the time.
  Library(const verify::Task& task, std::size_t part, Tables& tables, std::deque<Entry>& entries,
          const Decider& decider)
      : problem_(task.parts[part]), part_(part), tables_(tables), entries_(entries), decider_(decider) {}

  Automaton& automaton(const IntegerPoint& integers);

  /// A system that shows `sample` to be well-formed, or ill-formed.
  const Entry& status(const Sample& sample);
  /// A system whose bound on the probability at the well-formed `sample` is `enough`, and that serves much of `part` if
  /// it can. If not even the exact value is enough, it gives that.
  const Entry& estimate(verify::Purpose purpose, const Sample& sample, const IntegerSet& part, Reach reach,
                        const std::function<bool(const Rational&)>& enough);
  /// A system with the expected reward of the well-formed `sample`.
  const Entry& exact(const Sample& sample);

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
  CellMaker cells_of(const Study& study) { return {study.quotient, *study.game, study.focus, tables_, monitor_}; }
  /// Finds the refutations. Throws Rejected if the system is wrong at the focus.
  const Entry& add(verify::System system, const Study& study);
  const Entry& add_as_it_is(verify::System system, const Study& study);
  bool serves(const Entry& entry, const RealPoint& point) const;

  const Entry* try_locations(const Focus& focus, const Explore& explore);
  const Entry* try_status(const Study& study);
  const Entry* try_never_won(const Focus& focus);
  const Entry* try_estimate(verify::Purpose purpose, const Focus& focus, const Enough& enough);
  const Entry* try_bound(verify::Purpose purpose, Study game, const Enough& enough);

  std::shared_ptr<const Problem> problem_;
  std::size_t part_;
  Tables& tables_;
  std::deque<Entry>& entries_;
  const Decider& decider_;
  const Monitor& monitor_ = decider_.monitor();
  Monitor whole_ = monitor_;      ///< An automaton outlasts each slice of work.
  Reach reach_ = Reach::OneFace;  ///< Of the estimate that is being built.
  std::map<IntegerPoint, Automaton> automata_;
};

}  // namespace parapet::certify

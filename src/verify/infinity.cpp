// What the graph of an exact system alone says of an expected reward: where it is infinite, and which cycles are free.
#include <algorithm>

#include "support/digraph.h"
#include "verify/system.h"

namespace parapet::verify {
namespace {

using Leaders = std::vector<std::size_t>;

template <class Test>
bool may_lead_to(const Choice& choice, const Test& test) {
  return std::ranges::any_of(choice.branches, [&](const auto& branch) { return test(branch.second); });
}

bool stays(const Choice& choice, std::size_t cell, const Leaders& leaders) {
  return !may_lead_to(choice, [&](Target target) { return target < 0 || leaders[target] != leaders[cell]; });
}

/// The steps of the choices that pass `test`, which takes a choice and its cell.
template <class Test>
Digraph steps_of(const Choices& choices, const Test& test) {
  Digraph graph(choices.size());
  for (std::size_t cell = 0; cell < choices.size(); ++cell) {
    for (const Choice& choice : choices[cell]) {
      if (!test(choice, cell)) continue;
      for (const auto& [weight, target] : choice.branches) {
        if (target >= 0) graph[cell].push_back(target);
      }
    }
  }
  return graph;
}

/// For each cell, whether it can reach one that has a choice which passes `test`.
template <class Test>
std::vector<bool> can_take(const Choices& choices, const Test& test) {
  std::vector<std::size_t> cells;
  for (std::size_t cell = 0; cell < choices.size(); ++cell) {
    if (std::ranges::any_of(choices[cell], [&](const Choice& one) { return test(one, cell); })) cells.push_back(cell);
  }
  return reaching(steps_of(choices, [](const Choice&, std::size_t) { return true; }), cells);
}

/// For each cell, the first of its maximal end component among the `usable` choices, or else itself.
template <class Usable>
Leaders end_components(const Choices& choices, const Usable& usable, const Monitor& monitor) {
  for (Leaders leaders(choices.size());;) {
    monitor.spend(choices.size() * kTicksOfAMicrosecond);
    Leaders finer = components(steps_of(
        choices, [&](const Choice& one, std::size_t cell) { return usable(one) && stays(one, cell, leaders); }));
    if (finer == leaders) return leaders;
    leaders = std::move(finer);
  }
}

bool is_free(const Choice& choice) { return !choice.payment; }

/// A maximum is infinite where a run can exit, or stay in an end component that pays. Unless the whole run counts, so
/// it is in one that lets time pass, which misses the goal.
std::vector<bool> infinite_maxima(const Choices& choices, bool is_total, const Monitor& monitor) {
  const Leaders leaders = end_components(
      choices, [](const Choice&) { return true; }, monitor);
  return can_take(choices, [&](const Choice& choice, std::size_t cell) {
    return may_lead_to(choice, [](Target target) { return target == kLost; }) ||
           (stays(choice, cell, leaders) && (choice.payment || (choice.takes_time && !is_total)));
  });
}

/// A minimum is infinite unless some scheduler almost surely wins. The choices that risk that are taken out.
std::vector<bool> infinite_minima(Choices& choices, const Monitor& monitor) {
  for (std::vector<bool> infinite(choices.size());;) {
    monitor.spend(choices.size() * kTicksOfAMicrosecond);
    const auto is_bad = [&](Target target) { return target < 0 ? target == kLost : infinite[target]; };
    for (std::vector<Choice>& own : choices)
      std::erase_if(own, [&](const Choice& one) { return may_lead_to(one, is_bad); });
    std::vector<bool> hopeless = can_take(choices, [](const Choice& choice, std::size_t) {
      return may_lead_to(choice, [](Target target) { return target == kWon; });
    });
    hopeless.flip();
    if (hopeless == infinite) return infinite;
    infinite = std::move(hopeless);
  }
}

}  // namespace

void settle_infinity(Graph& graph, const Monitor& monitor) {
  const Problem& problem = graph.automaton->problem();
  const bool is_total = problem.query.expectation->kind == Expectation::Kind::Total;
  Choices& choices = graph.choices;
  Leaders leaders = end_components(choices, is_free, monitor);
  const auto is_idle = [&](const Choice& choice, std::size_t cell) {
    return is_free(choice) && stays(choice, cell, leaders);
  };
  // Where the whole run counts, to circle for free for ever is as good as to stop.
  for (std::size_t cell = 0; cell < choices.size() && is_total; ++cell) {
    if (std::ranges::any_of(choices[cell], [&](const Choice& choice) { return is_idle(choice, cell); }))
      choices[cell].push_back({{{WeightId::One, kWon}}});
  }
  // The cells of a free end component are all finite or all infinite. If finite, none of its choices is taken out.
  const std::vector<bool> infinite =
      is_mirrored(problem) ? infinite_minima(choices, monitor) : infinite_maxima(choices, is_total, monitor);
  Choices left(choices.size());
  for (std::size_t cell = 0; cell < choices.size(); ++cell) {
    if (infinite[cell]) continue;
    if (leaders[cell] != cell) left[cell].push_back({{{WeightId::One, static_cast<Target>(leaders[cell])}}});
    for (Choice& choice : choices[cell]) {
      if (!is_idle(choice, cell)) left[leaders[cell]].push_back(std::move(choice));
    }
  }
  for (std::size_t cell = 0; cell < left.size(); ++cell)
    require(infinite[cell] || !left[cell].empty(), "a run is trapped");
  choices = std::move(left);
  if (graph.start >= 0 && infinite[graph.start]) graph.start = kLost;
}

}  // namespace parapet::verify

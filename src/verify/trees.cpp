// Checks each goal of a claim, by its tree over the region.
#include "verify/facts.h"
#include "verify/goals.h"
#include "verify/system.h"

namespace parapet::verify {
namespace {

using Status = Demand::Status;

class ProofChecker {
 public:
  ProofChecker(const Certificate& certificate, const Task& task, const Monitor& monitor)
      : claim_(certificate.claim), proof_(certificate.proof), task_(task), monitor_(monitor) {}

  std::vector<SolverStep> check() {
    const std::vector<Goal> goals = goals_of(claim_, task_, proof_.sample);
    require(goals.size() == proof_.trees.size(), "the proof does not have one tree for each goal of the claim");
    for (const System& system : proof_.systems) {
      within([&] { return "system " + std::to_string(graphs_.size()); }, [&] { graphs_.push_back(graph_of(system)); });
    }
    for (std::size_t i = 0; i < goals.size(); ++i) {
      const Node root{goals[i], Facts(*task_.problem), "tree " + std::to_string(i), 0, goals[i].needs};
      check_tree(proof_.trees[i], root);
    }
    return std::move(solver_steps_);
  }

 private:
  struct Node {
    const Goal& goal;
    Facts facts;
    std::string path;
    std::size_t depth;
    Goal::Needs needs;  ///< Some, while the parameters of `--forall` may still be picked.

    std::string place() const { return path + " (" + goal.name + ")"; }
  };

  Graph graph_of(const System& system) {
    require(system.structure.size() == task_.problem->integers.size(), "it does not have one value for each integer");
    Automaton& automaton =
        automata_.try_emplace(system.structure, task_.problem, system.structure, monitor_).first->second;
    std::size_t used = 0;
    const Refute refute = [&](const Predicate& absurd) {
      require(used < system.refutations.size(), "no refutation is left");
      check_refutation(absurd, system.assumptions, proof_.refutations, system.refutations[used++], monitor_);
    };
    Graph graph = check_system(system, proof_, automaton, refute, monitor_);
    require(used == system.refutations.size(), "a refutation is left over");
    for (const Formula& condition : integer_conditions(system, *task_.problem)) graph.conditions.push_back(condition);
    return graph;
  }

  void check_tree(const Tree& tree, Node node) {
    require(node.depth <= kMostDepth, "a tree is too deep");
    const auto place = [&] { return node.place(); };
    for (std::size_t i = 0; i < tree.steps.size(); ++i) {
      monitor_.check();
      const auto& step = tree.steps[i].content;
      if (const Identity* identity = std::get_if<Identity>(&step)) {
        node.facts.derive(*identity, monitor_);
      } else if (const Pick* pick = std::get_if<Pick>(&step)) {
        within(place, [&] { check_pick(*pick, node); });
      } else {
        const Case& split = std::get<Case>(step);
        if (names_any(split.polynomial.variables(), task_.forall)) node.needs = Goal::Needs::Every;
        Node then{node.goal, node.facts, node.path + "." + std::to_string(i), node.depth + 1, node.needs};
        then.facts.assume(split.polynomial, Signs::of(split.relation));
        check_tree(split.then, std::move(then));
        node.facts.assume(split.polynomial, Signs::of(negation(split.relation)));
      }
    }
    within(place, [&] { check_leaf(tree.leaf, node); });
  }

  void check_pick(const Pick& pick, Node& node) const {
    require(node.needs == Goal::Needs::Some, "nothing may be picked here");
    const RealPoint point = task_.placed(pick.values, task_.forall, task_.placed(proof_.sample, task_.all));
    require(task_.in_region(point), "the values that are picked are outside the region");
    for (const Variable variable : task_.forall) {
      require(point[variable].is_rational(), "a value that is picked is not rational");
      node.facts.assume(Polynomial::variable(variable) - point[variable].rational(), Signs::of(Relation::Equal));
    }
    node.needs = Goal::Needs::Every;
  }

  void check_leaf(const Leaf& leaf, const Node& node) {
    if (leaf.kind == Leaf::Kind::Empty) {
      return require(node.facts.value(task_.region & node.goal.where) == false || node.facts.is_evidently_empty(),
                     "it is not evident that the part is empty");
    }
    if (leaf.kind == Leaf::Kind::Solver) {
      const Sentence sentence{task_.problem->real_names(), {inside(node.facts.box()), node.facts.real_condition()}};
      return solver_steps_.push_back({node.place(), sentence});
    }
    const Demand& demand = node.goal.demand;
    require(demand.status != Status::Absent, "the part must be empty");
    if (leaf.status) {
      const Graph& graph = entry(graphs_, *leaf.status);
      check_evident(graph.conditions, node);
      if (graph.purpose == Purpose::IllFormed)
        return require(demand.status != Status::WellFormed, "the part is ill-formed");
      require(graph.purpose == Purpose::WellFormed, "its status names a system that shows none");
    }
    require(demand.status != Status::IllFormed, "no fault is shown");
    require(leaf.status || demand.status == Status::Either, "well-formedness is not shown");
    if (demand.test != Demand::Test::None) check_test(leaf.estimates, node);
  }

  /// Each way in which the test could fail must be ruled out by a bound.
  void check_test(const std::vector<Estimate>& estimates, const Node& node) const {
    bool may_be_too_low = true;
    bool may_be_too_high = true;
    for (const Estimate& estimate : estimates) {
      const Graph& graph = entry(graphs_, estimate.system);
      const Bounding bounding = check_values(graph, estimate.values, proof_.functions, monitor_);
      const Threshold test = test_of(node.goal.demand, *graph.automaton);
      check_evident(graph.conditions, node);
      check_evident(bounding.conditions, node);
      check_evident({test.defined, passes(bounding, test)}, node);
      may_be_too_low = may_be_too_low && bounding.relation != Relation::AtLeast && !satisfies(-1, test.relation);
      may_be_too_high = may_be_too_high && bounding.relation != Relation::AtMost && !satisfies(1, test.relation);
    }
    require(!may_be_too_low && !may_be_too_high, "a bound on the probability is missing");
  }

  void check_evident(const std::vector<Formula>& conditions, const Node& node) const {
    for (const Formula& condition : conditions) {
      monitor_.check();
      if (node.facts.value(condition) == true) continue;
      const std::vector<Variable> named = condition.variables();
      require(named.empty() || named.back() < task_.names.size(), "a value names no parameter");
      require(!condition.is_false(), "a comparison of two numbers is false");
      throw Rejected("it is not evident that " + condition.to_string(task_.names).substr(0, 300));
    }
  }

  const Claim& claim_;
  const Proof& proof_;
  const Task& task_;
  const Monitor& monitor_;
  std::map<std::vector<std::int64_t>, Automaton> automata_;
  std::vector<Graph> graphs_;
  std::vector<SolverStep> solver_steps_;
};

}  // namespace

std::vector<SolverStep> check_proof(const Certificate& certificate, const Task& task, const Monitor& monitor) {
  return ProofChecker(certificate, task, monitor).check();
}

}  // namespace parapet::verify

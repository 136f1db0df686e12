// Checks each goal of a claim, by its tree over the region.
#include <set>

#include "verify/goals.h"

namespace parapet::verify {
namespace {

using Status = Goal::Status;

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

  Automaton& automaton_of(std::size_t part, const std::vector<std::int64_t>& structure) {
    require(structure.size() == task_.problem->integers.size(), "it does not have one value for each integer");
    return automata_.try_emplace({part, structure}, entry(task_.parts, part), structure, monitor_).first->second;
  }

  Graph graph_of(const System& system) {
    Automaton& automaton = automaton_of(system.part, system.structure);
    std::size_t used = 0;
    const Refute refute = [&](const Predicate& absurd) {
      require(used < system.refutations.size(), "no refutation is left");
      Hypotheses().refute(absurd, system.refutations[used++], system, proof_, monitor_);
    };
    Graph graph = check_system(system, proof_, automaton, refute, monitor_);
    require(used == system.refutations.size(), "a refutation is left over");
    for (const Formula& condition : integer_conditions(system, automaton.problem()))
      graph.conditions.push_back(condition);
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
    require(std::ranges::all_of(task_.forall, [&](Variable i) { return point[i].is_rational(); }),
            "a value that is picked is not rational");
    for (const Formula& atom : conjuncts_of(task_.agreeing(point, task_.forall)))
      node.facts.assume(atom.polynomial(), Signs::of(atom.relation()));
    node.needs = Goal::Needs::Every;
  }

  void check_leaf(const Leaf& leaf, const Node& node) {
    if (leaf.kind == Leaf::Kind::Empty) {
      return require(node.facts.value(task_.region & node.goal.where) == false || node.facts.is_evidently_empty(),
                     "it is not evident that the part is empty");
    }
    if (leaf.kind == Leaf::Kind::Roots) return require(node.facts.is_empty_by_roots(monitor_), "the part is not empty");
    if (leaf.kind == Leaf::Kind::Solver) {
      const Sentence sentence{task_.problem->real_names(), {inside(node.facts.box()), node.facts.real_condition()}};
      return solver_steps_.push_back({node.place(), sentence});
    }
    const Status status = node.goal.status;
    require(status != Status::Absent, "the part must be empty");
    std::set<const Problem*> well_formed;
    for (const std::size_t number : leaf.status) {
      const Graph& graph = entry(graphs_, number);
      check_evident(graph.conditions, node);
      if (graph.purpose == Purpose::IllFormed) return require(status != Status::WellFormed, "the part is ill-formed");
      require(graph.purpose == Purpose::WellFormed, "its status names a system that shows none");
      well_formed.insert(&graph.automaton->problem());
    }
    require(status != Status::IllFormed, "no fault is shown");
    require(well_formed.size() == task_.parts.size() || status == Status::Either, "well-formedness is not shown");
    check_evident({shown(node.goal.test, bounds_of(leaf, node))}, node);
  }

  std::vector<Bounding> bounds_of(const Leaf& leaf, const Node& node) {
    std::vector<Bounding> bounds;
    for (const Estimate& estimate : leaf.estimates) {
      const Graph& graph = entry(graphs_, estimate.system);
      check_evident(graph.conditions, node);
      const Box box = proof_.format > 1 ? node.facts.box() : Box();
      bounds.push_back(check_values(graph, estimate, proof_.functions, box, monitor_));
      check_evident(bounds.back().conditions, node);
    }
    for (const Sweep& sweep : leaf.sweeps) {
      Automaton& automaton = automaton_of(sweep.part, structure_of(node.facts, *entry(task_.parts, sweep.part)));
      bounds.push_back(check_sweep(sweep, automaton, node.facts, monitor_));
    }
    return bounds;
  }

  /// Where the bounds show that a well-formed valuation passes the test.
  Formula shown(const Test& test, const std::vector<Bounding>& bounds) const {
    if (test.kind == Test::Kind::Parameters) return test.condition;
    std::vector<Formula> parts;
    for (const Test& part : test.tests) parts.push_back(shown(part, bounds));
    if (test.kind == Test::Kind::All) return Formula::all_of(parts);
    for (const Bounding& bound : bounds) {
      if (test.kind != Test::Kind::Any && &bound.automaton->problem() == task_.parts[test.part].get())
        parts.push_back(passes(bound, test));
    }
    return Formula::any_of(parts);
  }

  void check_evident(const std::vector<Formula>& conditions, const Node& node) const {
    for (const Formula& condition : conditions) {
      monitor_.check();
      if (node.facts.value(condition) == true) continue;
      const std::vector<Variable> named = condition.variables();
      require(named.empty() || named.back() < task_.names.size(), "a value names no parameter");
      require(!condition.is_false(), "a bound is missing, or a comparison of two numbers is false");
      throw Rejected("it is not evident that " + condition.to_string(task_.names).substr(0, 300));
    }
  }

  const Claim& claim_;
  const Proof& proof_;
  const Task& task_;
  const Monitor& monitor_;
  std::map<std::pair<std::size_t, std::vector<std::int64_t>>, Automaton> automata_;
  std::vector<Graph> graphs_;
  std::vector<SolverStep> solver_steps_;
};

}  // namespace

std::vector<SolverStep> check_proof(const Certificate& certificate, const Task& task, const Monitor& monitor) {
  return ProofChecker(certificate, task, monitor).check();
}

}  // namespace parapet::verify

#include "language/jani/transients.h"

#include <algorithm>
#include <set>
#include <span>

#include "language/wording.h"

namespace parapet::language::jani {
namespace {

using syntax::Term;

template <class Visit>
void for_each_update(syntax::Model& model, Visit visit) {
  for (std::size_t module = 0; module < model.modules.size(); ++module) {
    for (syntax::Command& command : model.modules[module].commands) {
      for (syntax::Update& update : command.updates) visit(module, update);
    }
  }
}

/// Finds the transient variables whose assignments have an effect on the next state.
class Passing {
 public:
  Passing(const Transients& transients, syntax::Model& model, const Monitor& monitor)
      : transients_(transients), monitor_(monitor) {
    for (const syntax::Definition& definition : model.definitions) {
      if (definition.kind == syntax::Definition::Kind::Function && definition.value)
        bodies_[definition.name] = &*definition.value;
    }
    for_each_update(model, [&](std::size_t /*module*/, const syntax::Update& update) {
      for (const syntax::Assignment& assignment : update.assignments) {
        lowest_order_ = std::min(lowest_order_, assignment.order);
        highest_order_ = std::max(highest_order_, assignment.order);
        (transients.contains(assignment.target.name) ? writes_[assignment.target.name] : pending_)
            .push_back(&assignment);
      }
    });
    while (!pending_.empty()) {
      const syntax::Assignment& assignment = *pending_.back();
      pending_.pop_back();
      if (assignment.order > lowest_order_) follow(assignment);
    }
  }

  bool passes(const std::string& name) const { return passing_.contains(name); }
  std::int64_t highest_order() const { return highest_order_; }

 private:
  void follow(const syntax::Assignment& assignment) {
    std::vector<const Term*> unread{&assignment.value};
    if (assignment.uniform_upper) unread.push_back(&*assignment.uniform_upper);
    std::set<std::string_view> called;
    while (!unread.empty()) {
      monitor_.check();
      const Term& term = *unread.back();
      unread.pop_back();
      for (const Term& operand : term.operands) unread.push_back(&operand);
      if (term.kind == Term::Kind::Name && transients_.contains(term.name)) note_read(term, assignment.order);
      if (term.kind == Term::Kind::Call && bodies_.contains(term.name) && called.insert(term.name).second) {
        unread.push_back(bodies_.at(term.name));
      }
    }
  }

  void note_read(const Term& name, std::int64_t order) {
    const std::vector<const syntax::Assignment*>& writes = writes_[name.name];
    const bool written =
        std::any_of(writes.begin(), writes.end(), [&](const auto* write) { return write->order < order; });
    if (written && passing_.insert(name.name).second) pending_.insert(pending_.end(), writes.begin(), writes.end());
  }

  const Transients& transients_;
  const Monitor& monitor_;
  std::map<std::string, const Term*> bodies_;
  std::map<std::string, std::vector<const syntax::Assignment*>> writes_;
  std::vector<const syntax::Assignment*> pending_;  ///< They have an effect, and what they read is yet to be seen.
  std::set<std::string> passing_;
  std::int64_t lowest_order_ = INT64_MAX;
  std::int64_t highest_order_ = 0;
};

/// Bisects the locations, so that the term stays shallow however many of them set the variable.
Term value_in(std::span<Transient::Case> cases, const Term& otherwise) {
  if (cases.empty()) return otherwise;
  const std::size_t half = cases.size() / 2;
  Transient::Case& middle = cases[half];
  const Span span = middle.value.span;
  return syntax::operation(Op::IfThenElse,
                           half == 0 ? syntax::terms(std::move(middle.in_location), std::move(middle.value), otherwise)
                                     : syntax::terms(middle.before_location, value_in(cases.first(half), otherwise),
                                                     value_in(cases.subspan(half), otherwise)),
                           span);
}

syntax::Definition formula_of(Transient transient) {
  const syntax::Variable& variable = transient.variable;
  syntax::Definition formula{
      .kind = syntax::Definition::Kind::Formula, .name = variable.name, .type = variable.type, .span = variable.span};
  std::vector<Transient::Case>& cases = transient.cases;
  if (!cases.empty() && cases.front().module != cases.back().module) {
    formula.refusal =
        unsupported("a transient variable that the locations of two automata set is", cases.back().value.span);
  } else {
    formula.value = value_in(cases, *variable.initial);
  }
  return formula;
}

}  // namespace

void resolve_transients(Transients transients, syntax::Model& model, const Monitor& monitor) {
  const Passing passing(transients, model, monitor);
  for_each_update(model, [&](std::size_t module, syntax::Update& update) {
    std::set<std::string> written;
    std::erase_if(update.assignments, [&](const syntax::Assignment& assignment) {
      const std::string& name = assignment.target.name;
      if (transients.contains(name)) update.rewards.push_back(assignment);
      if (passing.passes(name)) written.insert(name);
      return transients.contains(name) && !passing.passes(name);
    });
    for (const std::string& name : written) {
      const syntax::Variable& variable = transients.at(name).variable;
      // Each partner has an order of its own, so that two never assign at once.
      update.assignments.push_back({.target = syntax::name_term(name, variable.span),
                                    .value = *variable.initial,
                                    .order = passing.highest_order() + 1 + static_cast<std::int64_t>(module),
                                    .span = variable.span});
    }
  });
  for (auto& [name, transient] : transients) {
    // Assignments see the initial value, or what an earlier one of the step has written. All else sees the location's.
    syntax::Variable in_step = transient.variable;
    const bool is_located = !transient.cases.empty();
    if (is_located) {
      in_step.name += " in a step";
      model.in_assignments.emplace(name, syntax::name_term(in_step.name, in_step.span));
    }
    if (!passing.passes(name)) {
      if (is_located) {
        model.definitions.push_back(
            {.name = in_step.name, .type = in_step.type, .value = in_step.initial, .span = in_step.span});
      }
    } else if (in_step.type == Type::Real) {
      throw unsupported("passing a real number through the transient variable " + quote(name) + " is", in_step.span);
    } else {
      model.globals.push_back(std::move(in_step));
    }
    if (is_located || !passing.passes(name)) model.definitions.push_back(formula_of(std::move(transient)));
  }
}

}  // namespace parapet::language::jani

#include "language/property.h"

#include "language/limits.h"
#include "language/rewards.h"
#include "language/typing.h"
#include "language/wording.h"

namespace parapet::language {
namespace {

using syntax::Term;
using FilterKind = Property::Filter::Kind;

constexpr Role kStateFormula{"a state formula", Type::Bool, Dependence::VariablesAndClocks};

bool bounds_from_above(const Property::Bound& threshold) {
  return threshold.relation == Op::Less || threshold.relation == Op::AtMost;
}

/// The filter that finds the state in which a threshold is nearest to failing.
FilterKind worst_for(const Property::Bound& threshold) {
  return bounds_from_above(threshold) ? FilterKind::Max : FilterKind::Min;
}

void set_quantifier(Property& property, Property::Operator quantifier) {
  const bool exists = quantifier == Property::Operator::Exists;
  property.op = quantifier;
  property.extremum = exists ? Extremum::Max : Extremum::Min;
  property.threshold = {exists ? Op::Greater : Op::AtLeast, literal(Type::Int, exists ? 0 : 1, property.span)};
}

/// Where a function does not fit the property, it can still stand for the value in a single state.
void set_filter(Property& property, const Term& filter) {
  const std::string& function = filter.name;
  const std::map<std::string_view, FilterKind> on_numbers{
      {"min", FilterKind::Min}, {"max", FilterKind::Max}, {"sum", FilterKind::Sum}, {"avg", FilterKind::Average}};
  FilterKind& kind = property.filter.kind;
  if (function == "first") {
    kind = FilterKind::First;
  } else if (on_numbers.contains(function)) {
    kind = property.threshold ? FilterKind::Only : on_numbers.at(function);
  } else if (function == "forall" || function == "values") {
    kind = property.threshold ? worst_for(*property.threshold) : FilterKind::Only;
  } else if (function == "exists") {
    kind = !property.threshold                      ? FilterKind::Only
           : bounds_from_above(*property.threshold) ? FilterKind::Min
                                                    : FilterKind::Max;
  } else if (function == "count") {
    if (!property.threshold) throw InputError("the filter 'count' needs a condition or a threshold", filter.span);
    kind = FilterKind::Count;
    property.filter.counted = std::exchange(property.threshold, std::nullopt);
  } else if (function == "state") {
    kind = FilterKind::Only;
  } else {
    throw InputError("the filter " + quote(function) +
                         " is not supported; min, max, sum, avg, count, forall, exists, first and state are",
                     filter.span);
  }
}

class TypedPropertyReader {
 public:
  TypedPropertyReader(const syntax::Model& model, Scope& scope, Question& question)
      : model_(model), scope_(scope), question_(question) {}

  void read(const Term& written) {
    const Term& whole = followed(written);
    if (whole.kind == Term::Kind::Filter && !is_query(followed(whole.operands[0]))) {
      return read_expression(whole.operands[0], &whole);
    }
    if (!is_query(whole)) return read_expression(whole, nullptr);
    question_.property = single(whole);
  }

 private:
  static bool is_query(const Term& term) { return term.kind == Term::Kind::Query || term.kind == Term::Kind::Filter; }

  /// What a chain of names of properties ends in. One that never ends is reported by the scope.
  const Term& followed(const Term& term) const {
    const Term* last = &term;
    for (std::size_t i = 0; i < kMaxNesting && &scope_.resolved(*last) != last; ++i) last = &scope_.resolved(*last);
    return *last;
  }

  /// A query, or a filter over a query or over an expression that has none.
  Property single(const Term& term) {
    if (term.kind == Term::Kind::Query) return query(*term.query);
    const Term& inner = followed(term.operands[0]);
    Property property = inner.kind == Term::Kind::Query ? query(*inner.query) : in_state(scope_.expand(inner), inner);
    add_filter(property, term);
    return property;
  }

  void add_filter(Property& property, const Term& filter) {
    set_filter(property, filter);
    if (filter.operands.size() == 1) return;
    const Expression states = scope_.read(filter.operands[1], kStateFormula);
    if (states->op == Op::IsInitial) return;
    if (question_.program.type == ModelType::Pta) {
      throw unsupported("in a pta, a filter over other states than the initial one is", filter.operands[1].span);
    }
    property.filter.states = states;
  }

  /// Arithmetic over queries, or an expression over the state. `filter` may be null.
  void read_expression(const Term& term, const Term* filter) {
    Combination combination;
    scope_.read_queries_by([&](const Term& part) {
      Property& property = combination.parts.emplace_back(single(part));
      if (property.threshold)
        throw unsupported("a threshold, E or A that is combined with anything else is", part.span);
      if (filter != nullptr) {
        if (part.kind == Term::Kind::Filter) throw unsupported("a filter nested in another is", part.span);
        add_filter(property, *filter);
        // The least of a sum is not the sum of the least.
        if (property.filter.kind != FilterKind::First) property.filter.kind = FilterKind::Only;
      }
      // It passes for a constant, so that a variable of the model is told from it.
      auto value = leaf(Op::StateVariable, Type::Real, combination.parts.size() - 1, part.span);
      value->contents.state = false;
      return value;
    });
    combination.formula = scope_.expand(term);
    scope_.read_queries_by(nullptr);
    if (combination.parts.empty()) {
      question_.property = in_state(combination.formula, term);
      if (filter != nullptr) add_filter(question_.property, *filter);
      return;
    }
    const Contents& contents = combination.formula->contents;
    if (combination.formula->type == Type::Bool) {
      throw InputError("comparing the value of a query is not supported; write a threshold, as in P>=0.5 [ ... ]",
                       term.span);
    }
    if (contents.state || contents.clock) throw unsupported("a variable in arithmetic over properties is", term.span);
    question_.property = combination.parts.front();
    question_.combination = std::move(combination);
  }

  /// A condition holds if all runs start in it. A number is the reward of a state after no step.
  Property in_state(const Expression& value, const Term& term) {
    Property property{.span = term.span};
    if (value->type == Type::Bool) {
      set_quantifier(property, Property::Operator::Forall);
      property.stay = literal(Type::Bool, 0, term.span);
      property.goal = scope_.read(term, kStateFormula);
      property.filter.kind = FilterKind::Min;
      return property;
    }
    if (question_.program.type == ModelType::Pta) {
      throw unsupported("in a pta, a property that is a number with no P or R in it is", term.span);
    }
    property.op = Property::Operator::Reward;
    property.extremum = Extremum::Max;
    property.path = Property::Path::Instantaneous;
    property.deadline = {Op::AtMost, literal(Type::Int, 0, term.span)};
    property.reward = reward({.kind = syntax::RewardChoice::Kind::Value, .term = term, .on_exit = true});
    return property;
  }

  std::uint32_t reward(const syntax::RewardChoice& choice) {
    return add_reward(choice, model_, scope_, question_.program);
  }

  std::optional<Property::Bound> bound(const std::optional<syntax::Property::Bound>& written, std::string_view words) {
    if (!written) return std::nullopt;
    return Property::Bound{written->relation, scope_.read(written->value, {words, Type::Real, Dependence::None})};
  }

  Property query(const syntax::Property& written) {
    if (written.counts_steps && question_.program.type == ModelType::Pta) {
      throw unsupported("a bound on the steps of a pta is", written.span);
    }
    Property property{.extremum = written.extremum,
                      .threshold = bound(written.threshold, "a threshold"),
                      .path = written.path,
                      .stay = written.stay ? scope_.read(*written.stay, kStateFormula) : nullptr,
                      .goal = written.goal ? scope_.read(*written.goal, kStateFormula) : nullptr,
                      .deadline = bound(written.time.upper, "a deadline"),
                      .span = written.span,
                      .op = written.op,
                      .negated = written.negated,
                      .start = bound(written.time.lower, "a lower bound on the time")};
    if (written.op == Property::Operator::Reward) property.reward = reward(written.reward);
    if (written.op == Property::Operator::Exists || written.op == Property::Operator::Forall) {
      set_quantifier(property, written.op);
    }
    for (const auto& [choice, window] : written.reward_bounds) {
      property.reward_bounds.push_back(
          {reward(choice), bound(window.lower, "a bound on a reward"), bound(window.upper, "a bound on a reward")});
    }
    if (property.threshold) {
      property.filter.kind = worst_for(*property.threshold);
      if (!property.extremum)
        property.extremum = bounds_from_above(*property.threshold) ? Extremum::Max : Extremum::Min;
    }
    return property;
  }

  const syntax::Model& model_;
  Scope& scope_;
  Question& question_;
};

}  // namespace

void read_property(const Term& written, const syntax::Model& model, Scope& scope, Question& question) {
  TypedPropertyReader(model, scope, question).read(written);
}

}  // namespace parapet::language

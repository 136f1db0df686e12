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

/// Throws InputError if a requirement has more than thresholds, `true` and `false` under its connectives.
void require_connectives(const Expression& formula, const Span& span) {
  if (formula->type != Type::Bool || formula->op == Op::Parameter) {
    throw InputError("a condition on parameters is not supported among thresholds; put it into --region", span);
  }
  for (const Expression& operand : formula->operands) require_connectives(operand, span);
}

class TypedPropertyReader {
 public:
  TypedPropertyReader(const syntax::Model& model, Scope& scope, Program& program)
      : model_(model), scope_(scope), program_(program) {}

  Combination read(const Term& written) {
    const Term& whole = followed(written);
    if (whole.kind == Term::Kind::Filter && !is_query(followed(whole.operands[0]))) {
      combination_.formula = read_expression(whole.operands[0], &whole);
    } else {
      combination_.formula = is_query(whole) ? add_part(single(whole), whole) : read_expression(whole, nullptr);
    }
    return std::move(combination_);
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
    if (program_.type == ModelType::Pta) {
      throw unsupported("in a pta, a filter over other states than the initial one is", filter.operands[1].span);
    }
    property.filter.states = states;
  }

  /// Makes `property` a part, and gives what stands for it in the formula.
  Expression add_part(Property property, const Term& term) {
    combination_.parts.push_back(std::move(property));
    combination_.captions.push_back({term.span.json_path ? names_[&term] : term.span.text(), names_[&term]});
    read_.push_back(&term);
    return leaf_of_part(read_.size() - 1);
  }

  Expression leaf_of_part(std::size_t part) const {
    auto value =
        leaf(Op::StateVariable, combination_.parts[part].threshold ? Type::Bool : Type::Real, part, read_[part]->span);
    // It passes for a constant, so that a variable of the model is told from it.
    value->contents.state = false;
    return value;
  }

  void find_names(const Term& term) {
    const Term& meant = followed(term);
    if (&meant != &term && !names_.emplace(&meant, term.name).second) return;
    if (is_query(meant)) return;
    for (const Term& operand : meant.operands) find_names(operand);
  }

  /// A combination of queries, or an expression over the state. `filter` may be null.
  Expression read_expression(const Term& term, const Term* filter) {
    find_names(term);
    scope_.read_queries_by([&](const Term& part) {
      if (const auto known = std::ranges::find(read_, &part); known != read_.end())
        return leaf_of_part(known - read_.begin());
      Property property = single(part);
      if (filter != nullptr) {
        if (part.kind == Term::Kind::Filter) throw unsupported("a filter nested in another is", part.span);
        add_filter(property, *filter);
        if (property.filter.counted) throw unsupported("the filter 'count' over a combination is", filter->span);
        // The least of a sum is not the sum of the least.
        if (property.filter.kind != FilterKind::First) property.filter.kind = FilterKind::Only;
      }
      return add_part(std::move(property), part);
    });
    Expression formula = scope_.expand(term);
    scope_.read_queries_by(nullptr);
    if (combination_.parts.empty()) {
      Property property = in_state(formula, term);
      if (filter != nullptr) add_filter(property, *filter);
      return add_part(std::move(property), term);
    }
    const bool is_requirement = formula->type == Type::Bool;
    for (const Property& part : combination_.parts) {
      if (part.threshold.has_value() == is_requirement) continue;
      if (!is_requirement) throw unsupported("a threshold, E or A in arithmetic is", part.span);
      throw InputError("comparing the value of a query is not supported; write a threshold, as in P>=0.5 [ ... ]",
                       term.span);
    }
    if (formula->contents.state || formula->contents.clock)
      throw unsupported("a variable or label in a combination of properties is", term.span);
    if (is_requirement) require_connectives(formula, term.span);
    return formula;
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
    if (program_.type == ModelType::Pta) {
      throw unsupported("in a pta, a property that is a number with no P or R in it is", term.span);
    }
    property.op = Property::Operator::Reward;
    property.extremum = Extremum::Max;
    property.path = Property::Path::Instantaneous;
    property.deadline = {Op::AtMost, literal(Type::Int, 0, term.span)};
    property.reward = reward({.kind = syntax::RewardChoice::Kind::Value, .term = term, .on_exit = true});
    return property;
  }

  std::uint32_t reward(const syntax::RewardChoice& choice) { return add_reward(choice, model_, scope_, program_); }

  std::optional<Property::Bound> bound(const std::optional<syntax::Property::Bound>& written, std::string_view words) {
    if (!written) return std::nullopt;
    return Property::Bound{written->relation, scope_.read(written->value, {words, Type::Real, Dependence::None})};
  }

  Property query(const syntax::Property& written) {
    if (written.counts_steps && program_.type == ModelType::Pta) {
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
  Program& program_;
  Combination combination_;
  std::vector<const Term*> read_;             ///< For each of its parts.
  std::map<const Term*, std::string> names_;  ///< Of the properties that are used by name.
};

}  // namespace

Combination read_property(const Term& written, const syntax::Model& model, Scope& scope, Program& program) {
  return TypedPropertyReader(model, scope, program).read(written);
}

}  // namespace parapet::language

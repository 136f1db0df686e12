#include <algorithm>

#include "language/jani/expressions.h"
#include "language/limits.h"
#include "language/wording.h"

namespace parapet::language::jani {
namespace {

using syntax::Term;

std::string operator_at(const Place& place) {
  const Json* op = place.json().find("op");
  return op == nullptr ? "" : op->text;
}

bool is_among(const std::string& word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool is_query(const Place& place) {
  return is_among(operator_at(place), {"Pmin", "Pmax", "Emin", "Emax", "Smin", "Smax", "∀", "∃"});
}

bool is_number(const Term& term, int number) {
  return term.kind == Term::Kind::Literal && term.value->type != Type::Bool && term.value->value == number;
}

Op mirrored(Op relation) {
  switch (relation) {
    case Op::Less:
      return Op::Greater;
    case Op::AtMost:
      return Op::AtLeast;
    case Op::Greater:
      return Op::Less;
    case Op::AtLeast:
      return Op::AtMost;
    default:
      return relation;
  }
}

class PropertyReader {
 public:
  PropertyReader(ModelType type, const Monitor& monitor) : type_(type), monitor_(monitor) {}

  Term read(const Place& place, std::size_t depth = 0) const {
    if (depth > kMaxNesting) throw too_deep(kMaxNesting, place.span());
    const std::string head = operator_at(place);
    if (head == "filter") return filter(place, depth);
    if (is_query(place)) return syntax::query_term(query(place));
    const std::optional<Op> op = binary_operator(head);
    if (!op || !has_query(place.json())) return term(place);
    const bool flipped = is_query(place.at("right"));
    if (*op < Op::Equal || *op > Op::AtLeast || flipped == is_query(place.at("left"))) {
      return syntax::operation(
          *op, syntax::terms(read(place.at("left"), depth + 1), read(place.at("right"), depth + 1)), place.span());
    }
    Query property = query(place.at(flipped ? "right" : "left"));
    if (property.op != Query::Operator::Probability && (*op == Op::Equal || *op == Op::Unequal)) {
      throw unsupported("an equation with anything but a probability is", place.span());
    }
    property.threshold = threshold(flipped ? mirrored(*op) : *op, term(place.at(flipped ? "left" : "right")));
    return syntax::query_term(std::move(property));
  }

 private:
  using Query = syntax::Property;

  Term term(const Place& place) const { return term_at(place, {}, monitor_); }

  static bool has_query(const Json& root) {
    for (std::vector<const Json*> pending{&root}; !pending.empty();) {
      const Json& next = *pending.back();
      pending.pop_back();
      if (next.key == "op" && is_among(next.text, {"Pmin", "Pmax", "Emin", "Emax", "Smin", "Smax", "∀", "∃", "filter"}))
        return true;
      pending.insert(pending.end(), next.children.begin(), next.children.end());
    }
    return false;
  }

  Term state_formula(const Place& place) const {
    if (has_query(place.json())) throw unsupported("a query nested in another is", place.span());
    if (is_among(operator_at(place), {"U", "W", "R", "F", "G"})) {
      throw unsupported("nested temporal operators are", place.span());
    }
    return term(place);
  }

  Term filter(const Place& place, std::size_t depth) const {
    const std::string& function = place.at("fun").string();
    return syntax::compound(Term::Kind::Filter,
                            function == "∀"   ? "forall"
                            : function == "∃" ? "exists"
                                              : function,
                            syntax::terms(read(place.at("values"), depth + 1), state_formula(place.at("states"))),
                            place.span());
  }

  /// As a probability lies between 0 and 1, an equation with either end is a threshold.
  static syntax::Property::Bound threshold(Op relation, Term bound) {
    if (relation != Op::Equal && relation != Op::Unequal) return {relation, std::move(bound)};
    if (is_number(bound, 0)) return {relation == Op::Equal ? Op::AtMost : Op::Greater, std::move(bound)};
    if (is_number(bound, 1)) return {relation == Op::Equal ? Op::AtLeast : Op::Less, std::move(bound)};
    throw unsupported("an equation between a probability and anything but 0 or 1 is", bound.span);
  }

  Query query(const Place& place) const {
    const std::string head = operator_at(place);
    if (head.starts_with('S')) throw unsupported("steady-state queries are", place.span());
    Query result{.span = place.span()};
    if (head == "∀" || head == "∃") {
      result.op = head == "∀" ? Query::Operator::Forall : Query::Operator::Exists;
    } else {
      result.extremum = head.ends_with("max") ? Extremum::Max : Extremum::Min;
    }
    if (head.starts_with('E')) {
      read_expectation(place, result);
    } else {
      read_path(place.at("exp"), result);
    }
    return result;
  }

  syntax::RewardChoice reward(const Place& place) const {
    syntax::RewardChoice choice{
        .kind = syntax::RewardChoice::Kind::Value, .term = state_formula(place.at("exp")), .span = place.span()};
    for (const Place& way : place.list("accumulate")) {
      if (!is_among(way.string(), {"steps", "time", "exit"})) throw way.error("expected 'steps', 'time' or 'exit'");
      (way.string() == "steps" ? choice.on_steps : way.string() == "time" ? choice.over_time : choice.on_exit) = true;
    }
    return choice;
  }

  void read_expectation(const Place& place, Query& result) const {
    place.allow_keys({"op", "exp", "accumulate", "reach", "step-instant", "time-instant"});
    result.op = Query::Operator::Reward;
    result.reward = reward(place);
    const std::optional<Place> goal = place.find("reach");
    const std::optional<Place> instant = in_own_unit(place, "-instant");
    const bool accumulates = !place.list("accumulate").empty();
    if (goal && instant) throw unsupported("an expectation with both a goal and an instant is", place.span());
    if (!accumulates && !instant)
      throw unsupported("an expectation with neither 'accumulate' nor an instant is", place.span());
    if (goal) {
      result.stay = syntax::literal_term(Type::Bool, 1, place.span());
      result.goal = state_formula(*goal);
      return;
    }
    result.path = accumulates ? Query::Path::Cumulative : Query::Path::Instantaneous;
    if (!accumulates) result.reward.on_exit = true;
    if (instant) result.time.upper = {Op::AtMost, term(*instant)};
  }

  void read_path(const Place& path, Query& result) const {
    const std::string temporal = operator_at(path);
    if (temporal == "U" || temporal == "W" || temporal == "R") {
      if (temporal != "U") result.path = temporal == "W" ? Query::Path::WeakUntil : Query::Path::Release;
      result.stay = state_formula(path.at("left"));
      result.goal = state_formula(path.at("right"));
    } else if (temporal == "F") {
      result.stay = syntax::literal_term(Type::Bool, 1, path.span());
      result.goal = state_formula(path.at("exp"));
    } else if (temporal == "G") {
      result.path = Query::Path::Globally;
      result.stay = state_formula(path.at("exp"));
    } else {
      throw unsupported("a path other than U, W, R, F and G is", path.span());
    }
    path.allow_keys({"op", "left", "right", "exp", "time-bounds", "step-bounds", "reward-bounds"});
    if (const std::optional<Place> bounds = in_own_unit(path, "-bounds")) result.time = window(*bounds);
    for (const Place& bound : path.list("reward-bounds")) {
      bound.allow_keys({"exp", "accumulate", "bounds"});
      result.reward_bounds.emplace_back(reward(bound), window(bound.at("bounds")));
    }
  }

  /// The member `time-...` in a pta, and else `step-...`. The other one is refused.
  std::optional<Place> in_own_unit(const Place& owner, const std::string& ending) const {
    const bool timed = type_ == ModelType::Pta;
    if (const std::optional<Place> other = owner.find((timed ? "step" : "time") + ending)) {
      throw unsupported(timed ? "step bounds in a model with time are" : "time bounds in a model without time are",
                        other->span());
    }
    return owner.find((timed ? "time" : "step") + ending);
  }

  Query::Window window(const Place& bounds) const {
    bounds.allow_keys({"lower", "lower-exclusive", "upper", "upper-exclusive"});
    Query::Window result;
    const std::optional<Place> lower = bounds.find("lower");
    if (lower && (!is_number(term(*lower), 0) || bounds.flag("lower-exclusive"))) {
      result.lower = {bounds.flag("lower-exclusive") ? Op::Greater : Op::AtLeast, term(*lower)};
    }
    if (const std::optional<Place> upper = bounds.find("upper")) {
      result.upper = {bounds.flag("upper-exclusive") ? Op::Less : Op::AtMost, term(*upper)};
    }
    return result;
  }

  ModelType type_;
  const Monitor& monitor_;
};

}  // namespace

syntax::ListedProperty property_at(const Place& place, ModelType type, const Monitor& monitor) {
  syntax::ListedProperty property{.name = place.at("name").string(), .span = place.span()};
  try {
    property.translated = PropertyReader(type, monitor).read(place.at("expression"));
  } catch (const InputError& error) {
    property.refusal = error;
  }
  return property;
}

}  // namespace parapet::language::jani

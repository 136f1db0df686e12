#include "language/jani/expressions.h"
#include "language/wording.h"

namespace parapet::language::jani {
namespace {

using syntax::Term;

std::string operator_at(const Place& place) {
  const Json* op = place.json().find("op");
  return op == nullptr ? "" : op->text;
}

bool is_probability(const Place& place) { return operator_at(place) == "Pmin" || operator_at(place) == "Pmax"; }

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

  syntax::Property read(const Place& expression) const {
    const Place query = operator_at(expression) == "filter" ? unfiltered(expression) : expression;
    const std::optional<Op> op = binary_operator(operator_at(query));
    if (!op || *op < Op::Equal || *op > Op::AtLeast) return probability(query);
    const bool flipped = is_probability(query.at("right"));
    syntax::Property property = probability(query.at(flipped ? "right" : "left"));
    property.threshold = threshold(flipped ? mirrored(*op) : *op, term(query.at(flipped ? "left" : "right")));
    return property;
  }

 private:
  Term term(const Place& place) const { return term_at(place, {}, monitor_); }

  /// Over the one initial state, these functions all give the value that is there.
  static Place unfiltered(const Place& filter) {
    if (operator_at(filter.at("states")) != "initial") {
      throw unsupported("a filter over other states than the initial one is", filter.at("states").span());
    }
    const std::string function = filter.at("fun").string();
    for (const char* plain : {"values", "min", "max", "sum", "avg", "∀", "∃"}) {
      if (function == plain) return filter.at("values");
    }
    throw unsupported("the filter " + quote(function) + " is", filter.at("fun").span());
  }

  /// As a probability lies between 0 and 1, an equation with either end is a threshold.
  static syntax::Property::Bound threshold(Op relation, Term bound) {
    if (relation != Op::Equal && relation != Op::Unequal) return {relation, std::move(bound)};
    if (is_number(bound, 0)) return {relation == Op::Equal ? Op::AtMost : Op::Greater, std::move(bound)};
    if (is_number(bound, 1)) return {relation == Op::Equal ? Op::AtLeast : Op::Less, std::move(bound)};
    throw unsupported("an equation between a probability and anything but 0 or 1 is", bound.span);
  }

  syntax::Property probability(const Place& query) const {
    const std::string head = operator_at(query);
    if (head == "Emin" || head == "Emax") throw unsupported("reward queries are", query.span());
    if (head == "Smin" || head == "Smax") throw unsupported("steady-state queries are", query.span());
    if (!is_probability(query))
      throw unsupported("a property that is not one Pmin or Pmax, with or without a threshold, is", query.span());
    const Place path = query.at("exp");
    const std::string temporal = operator_at(path);
    syntax::Property property{.extremum = head == "Pmax" ? Extremum::Max : Extremum::Min, .span = query.span()};
    if (temporal == "U") {
      property.stay = term(path.at("left"));
      property.goal = term(path.at("right"));
    } else if (temporal == "F") {
      property.stay = syntax::literal_term(Type::Bool, 1, path.span());
      property.goal = term(path.at("exp"));
    } else if (temporal == "G") {
      property.path = Property::Path::Globally;
      property.stay = term(path.at("exp"));
    } else {
      throw unsupported("a path other than U, F and G is", path.span());
    }
    property.deadline = deadline(path);
    return property;
  }

  std::optional<syntax::Property::Bound> deadline(const Place& path) const {
    path.allow_keys({"op", "left", "right", "exp", "time-bounds", "step-bounds", "reward-bounds"});
    if (!path.list("reward-bounds").empty()) throw unsupported("reward bounds are", path.span());
    const bool timed = type_ == ModelType::Pta;
    if (const std::optional<Place> other = path.find(timed ? "step-bounds" : "time-bounds")) {
      throw unsupported(timed ? "step bounds in a model with time are" : "time bounds in a model without time are",
                        other->span());
    }
    const std::optional<Place> bounds = path.find(timed ? "time-bounds" : "step-bounds");
    if (!bounds) return std::nullopt;
    bounds->allow_keys({"lower", "lower-exclusive", "upper", "upper-exclusive"});
    const std::optional<Place> lower = bounds->find("lower");
    if (lower && (!is_number(term(*lower), 0) || bounds->flag("lower-exclusive"))) {
      throw unsupported("lower time bounds are", lower->span());
    }
    const std::optional<Place> upper = bounds->find("upper");
    if (!upper) return std::nullopt;
    return syntax::Property::Bound{bounds->flag("upper-exclusive") ? Op::Less : Op::AtMost, term(*upper)};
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

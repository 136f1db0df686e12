#include "language/prism/queries.h"

#include "language/wording.h"

namespace parapet::language {
namespace {

using syntax::Term;
using Query = syntax::Property;

Query::Window window_of(const Parser& parser, const Parser::WindowContext& context) {
  if (context.limit == nullptr) {
    return {Query::Bound{Op::AtLeast, term_of(parser, *context.lower)},
            Query::Bound{Op::AtMost, term_of(parser, *context.upper)}};
  }
  const Query::Bound bound{*infix_operator(context.relation->getType()), term_of(parser, *context.limit)};
  if (bound.relation == Op::Equal)
    return {Query::Bound{Op::AtLeast, bound.value}, Query::Bound{Op::AtMost, bound.value}};
  if (bound.relation == Op::Less || bound.relation == Op::AtMost) return {.upper = bound};
  return {.lower = bound};
}

syntax::RewardChoice structure_of(const Parser& parser, const Parser::ExpressionContext* structure, const Span& span) {
  return {.term = structure == nullptr ? std::nullopt : std::optional(term_of(parser, *structure)), .span = span};
}

void read_bounds(const Parser& parser, const Parser::PathBoundsContext& context, Query& query) {
  if (context.plain != nullptr) query.time = window_of(parser, *context.plain);
  for (const Parser::MeasuredWindowContext* part : context.measured) {
    const std::string_view measure = parser.text(part->measure);
    if (measure == "rew") {
      query.reward_bounds.emplace_back(structure_of(parser, part->structure, parser.span(part)),
                                       window_of(parser, *part->bounds));
      continue;
    }
    if ((measure != "steps" && measure != "time") || part->structure != nullptr || query.time.lower ||
        query.time.upper) {
      throw InputError("expected bounds such as rew{\"fuel\"}<=6, and at most one such as steps<=9 or time<=9",
                       parser.span(part));
    }
    query.time = window_of(parser, *part->bounds);
    query.counts_steps = measure == "steps";
  }
}

void read_path(const Parser& parser, const Parser::PathContext& context, Query& query) {
  const std::string_view word = context.temporal == nullptr ? "" : parser.text(context.temporal);
  const auto constant = [&](int truth) { return syntax::literal_term(Type::Bool, truth, parser.span(&context)); };
  query.negated = context.negations.size() % 2 == 1;
  if (context.bounds != nullptr) read_bounds(parser, *context.bounds, query);
  if (context.instant != nullptr) query.time.upper = {Op::AtMost, term_of(parser, *context.instant)};
  if (context.left != nullptr) query.stay = term_of(parser, *context.left);
  if (context.right != nullptr) query.goal = term_of(parser, *context.right);
  if (word.empty()) query.goal = std::exchange(query.stay, constant(0));
  if (word == "F") query.stay = constant(1);
  if (word == "G") query.stay = std::exchange(query.goal, std::nullopt);
  if (word == "X" && context.bounds != nullptr) throw InputError("X takes no bound", parser.span(context.bounds));
  const std::map<std::string_view, Query::Path> paths{
      {"G", Query::Path::Globally}, {"W", Query::Path::WeakUntil},  {"R", Query::Path::Release},
      {"X", Query::Path::Next},     {"C", Query::Path::Cumulative}, {"I", Query::Path::Instantaneous}};
  if (paths.contains(word)) query.path = paths.at(word);
}

/// `<<*>>` and `[[]]` ask whether some scheduler meets the threshold, and the other two whether all do.
void read_coalition(std::string_view coalition, Query& query) {
  const bool some = coalition.starts_with('<') == (coalition.find('*') != std::string_view::npos);
  if (!query.threshold || query.extremum || !some) return;
  const bool from_above = query.threshold->relation == Op::Less || query.threshold->relation == Op::AtMost;
  query.extremum = from_above ? Extremum::Min : Extremum::Max;
}

void read_head(const Parser& parser, const Parser::QueryContext& context, Query& query) {
  std::string word(parser.text(context.head));
  if (context.extremum != nullptr) word += parser.text(context.extremum);
  const Span span = parser.span(context.head);
  const char letter = word.front();
  const bool quantifies = letter == 'E' || letter == 'A';
  const std::string ending = word.substr(1);
  if (!ending.empty() && ending != "min" && ending != "max") throw unsupported(quote(word) + " is", span);
  if (!ending.empty()) query.extremum = ending == "max" ? Extremum::Max : Extremum::Min;
  if (!quantifies && context.asks == nullptr && context.threshold == nullptr) {
    throw InputError("expected =? or a threshold such as >=0.5 after " + quote(word), span);
  }
  if (context.structure != nullptr && letter != 'R') throw InputError("only R takes a reward structure", span);
  if (quantifies) query.op = letter == 'E' ? Query::Operator::Exists : Query::Operator::Forall;
  if (letter == 'R' || letter == 'T') query.op = Query::Operator::Reward;
  query.reward = structure_of(parser, context.structure, span);
  if (letter == 'T') query.reward.kind = syntax::RewardChoice::Kind::Time;
  if (context.threshold != nullptr) {
    query.threshold = {*infix_operator(context.relation->getType()), term_of(parser, *context.threshold)};
  }
  if (context.coalition != nullptr) read_coalition(parser.text(context.coalition), query);
}

}  // namespace

Term query_of(const Parser& parser, const Parser::QueryContext& context) {
  Query query{.span = parser.span(&context)};
  read_head(parser, context, query);
  read_path(parser, *context.formula, query);
  std::string function = query.threshold ? "forall" : "state";
  Term term = syntax::query_term(std::move(query));
  if (context.filters.empty()) return term;
  // The older way to write a filter: `{states}`, perhaps with `{min}` or `{max}` after it.
  if (context.filters.size() > 2) throw unsupported("the filter {min}{max}, which gives a range, is", term.span);
  if (context.filters.size() == 2) function = parser.span(context.filters[1]).text();
  const Span span = term.span;
  return syntax::compound(Term::Kind::Filter, function,
                          syntax::terms(std::move(term), term_of(parser, *context.filters[0])), span);
}

Term filter_of(const Parser& parser, const Parser::FilterContext& context) {
  const Span span = parser.span(&context);
  std::vector<Term> operands = syntax::terms(term_of(parser, *context.value));
  operands.push_back(context.states != nullptr ? term_of(parser, *context.states)
                                               : syntax::literal_term(Type::Bool, 1, span));
  const std::map<std::string_view, std::string_view> signs{{"+", "sum"}, {"&", "forall"}, {"|", "exists"}};
  const std::string_view function = parser.text(context.kind);
  return syntax::compound(Term::Kind::Filter, std::string(signs.contains(function) ? signs.at(function) : function),
                          std::move(operands), span);
}

}  // namespace parapet::language

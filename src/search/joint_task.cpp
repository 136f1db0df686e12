#include "search/joint_task.h"

#include <set>

namespace parapet::search {
namespace {

/// The verdict of one part all over a box, from its worst and its best clock valuation there.
Verdict verdict_between(const Context& context, const MapTask& task, const IntegerPoint& worst,
                        const IntegerPoint& best, const Box& box) {
  const Evidence holding = task.prover(context, Verdict::Holds, worst, box);
  if (holding.is_proof()) return Verdict::Holds;
  const bool is_disproved = worst == best && holding.kind == Evidence::Kind::Disproof;
  return is_disproved || task.prover(context, Verdict::Fails, best, box).is_proof() ? Verdict::Fails : Verdict::Unknown;
}

Judgement judge(const Context& context, const Requirement& requirement, const PartTasks& tasks,
                const Splitter& splitter, Block& block) {
  const std::vector<MapTask>& parts = tasks.tasks;
  if (block.parts.empty()) block.parts = tasks.known;
  bool lacks_corner = false;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    if (!requirement.needs(part, block.parts)) continue;
    const Context own = context.about(requirement.parts()[part].subject);
    const auto corner = [&](Side side) -> std::optional<IntegerPoint> {
      if (parts[part].parameters.integers.empty()) return block.clocks->simplest;
      return splitter.corner(*own.problem, *block.clocks, side);
    };
    const auto worst = corner(opposite(parts[part].holding_side));
    const auto best = corner(parts[part].holding_side);
    if (worst && best) block.parts[part] = verdict_between(own, parts[part], *worst, *best, block.box);
    lacks_corner |= !worst || !best;
  }
  return {requirement.verdict_given(block.parts), lacks_corner};
}

/// It is at least 0 where the formula seems to hold. Under `&`, all operands that fall short pull at once.
Tangent margin_of(const Formula& formula, const std::function<Tangent(std::size_t part)>& margin_of_part) {
  if (formula.kind() == Formula::Kind::Atom) return margin_of_part(part_of(formula));
  std::vector<Tangent> operands;
  for (const Formula& operand : formula.parts()) operands.push_back(margin_of(operand, margin_of_part));
  std::ranges::stable_sort(operands, {},
                           [](const Tangent& one) { return std::isnan(one.value) ? -HUGE_VAL : one.value; });
  if (formula.kind() == Formula::Kind::Or) return operands.back();
  Tangent sum = operands.front();
  for (std::size_t i = 1; i < operands.size() && operands[i].value < 0; ++i) {
    sum.value += operands[i].value;
    for (std::size_t k = 0; k < sum.gradient.size(); ++k) sum.gradient[k] += operands[i].gradient[k];
  }
  return sum;
}

}  // namespace

bool needs_more_tasks(const Context& context, const Requirement& requirement, PartTasks& parts) {
  std::vector<MapTask>& tasks = parts.tasks;
  if (!tasks.empty() && tasks.back().parameters.integers.empty()) {
    const MapTask& last = tasks.back();
    const IntegerPoint any = last.region.integers.simplest().value();
    const Context own = context.about(requirement.parts()[tasks.size() - 1].subject);
    parts.known[tasks.size() - 1] = verdict_between(own, last, any, any, last.region.reals.box);
  }
  while (tasks.size() < parts.known.size() && !requirement.needs(tasks.size(), parts.known)) {
    tasks.push_back({tasks.empty() ? Region() : tasks.back().region});
  }
  return tasks.size() < parts.known.size();
}

MapTask joint_task(const Requirement& requirement, const std::shared_ptr<const PartTasks>& parts) {
  const Formula open = requirement.given(parts->known);
  std::set<Variable> integers;
  std::set<Variable> reals;
  bool has_margins = !open.variables().empty();
  for (const Variable part : open.variables()) {
    const MapTask& own = parts->tasks[part];
    integers.insert(own.parameters.integers.begin(), own.parameters.integers.end());
    reals.insert(own.parameters.reals.begin(), own.parameters.reals.end());
    has_margins &= static_cast<bool>(own.margin);
  }
  MapTask task{.region = parts->tasks.back().region,
               .parameters = {{integers.begin(), integers.end()}, {reals.begin(), reals.end()}}};
  task.judge = [&requirement, parts](const Context& context, const Splitter& splitter, Block& block) {
    return judge(context, requirement, *parts, splitter, block);
  };
  if (!has_margins) return task;
  task.margin = [&requirement, parts, open](const Context& context, const FloatPoint& point, Derivatives derivatives) {
    return margin_of(open, [&](std::size_t part) {
      return parts->tasks[part].margin(context.about(requirement.parts()[part].subject), point, derivatives);
    });
  };
  return task;
}

}  // namespace parapet::search

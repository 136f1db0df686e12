// Grows each member of the set by dropping rows while it takes in no point that it must avoid, and then drops the
// members that others cover.
#include "regions/cover.h"

#include <algorithm>

namespace parapet::regions {
namespace {

bool any_meets(const Polyhedra& set, const LinearSystem& system, const Monitor& monitor) {
  return std::ranges::any_of(set, [&](const Polyhedron& member) { return member.meets(system, monitor); });
}

/// The inequalities of `member` and of its box, those that are hardest to read last.
LinearSystem inequalities_of(const Polyhedron& member) {
  std::vector<LinearRow> rows;
  for (Variable i = 0; i < member.box().size(); ++i) {
    for (LinearRow& row : rows_of(i, member.box()[i])) rows.push_back(std::move(row));
  }
  std::ranges::copy(member.system().rows, std::back_inserter(rows));
  LinearSystem system{{}, member.system().quotients};
  for (const auto& [term, relation] : rows) {
    system.rows.push_back({term});
    if (relation == Relation::Equal) system.rows.push_back({opposite(term)});
  }
  std::ranges::stable_sort(system.rows, {}, [&](const LinearRow& row) {
    const std::vector<Variable> variables = variables_of(row.term);
    Wide weight = 0;
    for (const Wide coefficient : row.term.coefficients) weight += std::max(coefficient, -coefficient);
    return std::tuple(!variables.empty() && variables.back() >= member.box().size(), variables.size(), weight);
  });
  return system;
}

/// `system` has no point in `avoided`, and gains none.
void drop_rows(LinearSystem& system, const Polyhedra& avoided, const Monitor& monitor) {
  for (std::size_t i = system.rows.size(); i-- > 0;) {
    LinearSystem wider = system;
    wider.rows.erase(wider.rows.begin() + static_cast<std::ptrdiff_t>(i));
    if (!any_meets(avoided, wider, monitor)) system = std::move(wider);
  }
}

LinearSystem grown(const Polyhedron& member, const Polyhedra& context, const Polyhedra& avoided,
                   const Monitor& monitor) {
  LinearSystem system = inequalities_of(member);
  drop_rows(system, avoided, monitor);
  // Where the context has `T>=5`, `T=5` says more than `T<=5`.
  bool has_equation = false;
  for (LinearRow& row : system.rows) {
    LinearSystem strict = system;
    strict.rows.push_back({interior(row.term)});
    if (any_meets(context, strict, monitor)) continue;
    row.relation = Relation::Equal;
    has_equation = true;
  }
  if (has_equation) drop_rows(system, avoided, monitor);
  return system;
}

}  // namespace

std::vector<LinearSystem> cover(const Runs& set, const Runs& context) {
  const Runs wanted = intersection(set, context);
  const Runs avoided = difference(context, set);
  std::vector<LinearSystem> systems;
  for (auto next = wanted.begin(); next != wanted.end();) {
    Run run = *next;
    const auto obstacle = first_reaching(avoided, run.lower);
    for (; next != wanted.end() && (obstacle == avoided.end() || next->lower < obstacle->lower); ++next) {
      run.upper = next->upper;
    }
    if (run.lower != run.upper || avoided.empty()) {
      if (obstacle == avoided.begin()) run.lower = -kEndless;
      if (obstacle == avoided.end()) run.upper = kEndless;
    }
    systems.push_back({rows_of(0, run)});
  }
  return systems;
}

std::vector<LinearSystem> cover(const Polyhedra& set, const Polyhedra& context, const Monitor& monitor) {
  const Polyhedra avoided = difference(context, set, monitor);
  Polyhedra wanted = joined({}, intersection(set, context, monitor), monitor);
  std::ranges::sort(wanted, {}, &Polyhedron::simplest);

  std::vector<LinearSystem> systems;
  std::vector<Polyhedra> shares;
  const auto is_covered = [&](const Polyhedra& part) {
    Polyhedra all;
    for (const Polyhedra& share : shares) all.insert(all.end(), share.begin(), share.end());
    return is_subset(part, all, monitor);
  };
  for (const Polyhedron& member : wanted) {
    if (is_covered({member})) continue;
    systems.push_back(grown(member, context, avoided, monitor));
    shares.push_back(where(context, systems.back(), monitor));
  }
  std::vector<LinearSystem> needed;
  for (std::size_t i = 0; i < systems.size(); ++i) {
    Polyhedra share = std::exchange(shares[i], {});
    if (is_covered(share)) continue;
    shares[i] = std::move(share);
    needed.push_back(std::move(systems[i]));
  }
  return needed;
}

}  // namespace parapet::regions

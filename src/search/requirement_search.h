// Is there a valuation at which a requirement holds?
#pragma once

#include "search/cegis.h"
#include "search/requirement.h"

namespace parapet::search {

/// A threshold is a feasibility query, and an `|` is as many of those. For an `&`, and with uncontrolled parameters,
/// methods take turns: the corners of the probabilities, the witnesses of single operands, the exact map, and boxes
/// with gradients.
class RequirementSearch {
 public:
  /// Whether a single threshold with uncontrolled parameters gets maps too, since CEGIS need not end.
  enum class Maps { Included, LeftToCaller };

  explicit RequirementSearch(const Requirement& requirement, Maps maps = Maps::Included);

  /// Without the parts that its formula does without.
  const Requirement& requirement() const { return requirement_; }

  /// A valuation at which it holds whatever the uncontrolled parameters are, or nothing if it is proved that there is
  /// none. The regions are well-formed, and limit the uncontrolled parameters no more than the context's does. Throws
  /// Undecided.
  std::optional<Valuation> find(const Context& context, std::vector<Region> regions);

 private:
  std::optional<Valuation> find_for_any(const Context& context, const std::vector<Region>& regions);
  std::optional<Valuation> find_by_turns(const Context& context, const std::vector<Region>& regions);
  std::optional<Valuation> find_by_operands(const Context& context, const std::vector<Region>& regions,
                                            std::size_t& tried);

  Requirement requirement_;
  Maps maps_;
  std::optional<RobustSearch> threshold_;  ///< If it is one.
  std::vector<RequirementSearch> operands_;
  /// If boxes have given the last answer, the longest turn that they have needed. Similar questions follow in an
  /// optimisation.
  std::optional<Ticks> work_of_boxes_;
};

}  // namespace parapet::search

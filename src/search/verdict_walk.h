// The walk over the classes of clock valuations that gives each valuation its verdict. Monotone parameters and limits
// at infinity spare it classes, and let it end on many unbounded regions.
#pragma once

#include "checkers/class_checker.h"
#include "checkers/linear_class.h"
#include "search/piecewise.h"

namespace parapet::search {

/// A valuation may be put among the failing ones if another does fail that differs from it only in uncontrolled
/// parameters.
class VerdictWalk {
 public:
  VerdictWalk(const std::vector<OpenRegion>& regions, Target holding);

  /// Throws Undecided at a limit, or if it has to leave something open. After Paused it goes on from there.
  void run(const Context& context);
  /// Why it has given up, if it has.
  const std::optional<std::string>& reason() const { return gave_up_; }
  /// The map. What is left gets its verdict from `known` or from bounds, if that is quick, and else is left open for
  /// `reason`. It does not throw Undecided.
  Partition<Verdict> finish(const Context& context, const std::vector<Partition<Verdict>::Cell>& known,
                            const std::string& reason);

 private:
  struct Pending : OpenRegion {
    Integer size;  ///< Of its simplest point.
  };
  /// The pending region whose parts are being built. Its abstraction learns from one part to the next.
  struct Current {
    Abstraction abstraction;
    WellFormedness well_formedness;
    std::optional<Region> behind;  ///< What a jump ahead has passed over.
  };
  /// A well-formed part, whose classes are judged one after the other.
  struct BuiltPart {
    std::vector<IntegerSet> classes;
    std::vector<ClassChecker> checkers;
    std::size_t judged = 0;
    Partition<Verdict> verdicts;
  };
  /// What becomes of valuations whose bounds leave a part of their face open.
  enum class Gaps { Postponed, LeftOpen };

  std::vector<Region> remaining() const;
  void postpone(const Region& region, WellFormedness well_formedness);
  void take_up_simplest(const Context& context);
  void put_back();
  void build_part(const Context& context);
  void judge_linear_class(const Context& context);
  void judge_parts(const Context& context);
  void judge_class(const Context& context, BuiltPart& part) const;
  void record(const Context& context, const Partition<Verdict>& verdicts, const RealSet& face);
  void choose_bisection(const Context& context, const IntegerSet& last_class);

  void infer(const Context& context, Gaps gaps);
  void check_pending(const Context& context);
  void spread(const Context& context);
  void settle(const Context& context, const Region& known, Verdict verdict);
  void squeeze(const Context& context, Gaps gaps);

  Target holding_;
  std::vector<Pending> pending_;
  std::optional<Current> current_;
  std::vector<BuiltPart> built_;
  std::optional<LinearClass> linear_;  ///< Built, and still to be judged.
  Classes classes_ = Classes::MayBeLinear;
  Partition<Verdict> found_;
  std::vector<Region>
      holding_faces_;  ///< With `failing_faces_`, the classes that have one verdict all over their face.
  std::vector<Region> failing_faces_;
  std::vector<Piecewise::Cell> values_;  ///< Those that were computed on the way.
  std::optional<Variable> bisected_;     ///< The monotone parameter along which the next part lies ahead.
  std::size_t parts_ = 0;
  std::size_t next_inference_;
  std::size_t border_terms_ = 0;
  std::optional<std::string> gave_up_;
};

}  // namespace parapet::search

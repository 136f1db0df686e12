#include "queries/piecewise.h"

#include "queries/enclosure.h"
#include "queries/scopes.h"
#include "queries/wording.h"

namespace parapet::queries {
namespace {

/// A walk over an unbounded scope ends once its answer has about this many characters.
constexpr std::size_t kLongestAnswer = 200000;
constexpr std::size_t kCharactersAroundFormula = 40;
constexpr std::size_t kPartsBeforeSqueezing = 4;
constexpr double kSecondsToSqueeze = 1;

template <class Item>
void append(std::vector<Item>& list, const std::vector<Item>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

class PieceWalk {
 public:
  PieceWalk(const Job& job, const Scope& scope, const std::vector<Variable>& infinite)
      : job_(job),
        infinite_(infinite),
        may_not_end_(!scope.integers.is_bounded()),
        abstraction_(job.abstraction(scope, AbstractionOptions::Product::Value, infinite)) {}

  Piecewise run() {
    try {
      while (const std::optional<Part> part = abstraction_.next(job_.decider)) {
        add(*part);
        if (may_not_end_ && ends_early()) break;
      }
    } catch (const Undecided& limit) {
      leave_rest_open(limit.what());
    }
    log_stage(job_.monitor(), clock_,
              "value: " + counted(parts_, "part") + ", " + counted(result_.exact.size(), "class"));
    return std::move(result_);
  }

 private:
  void add(const Part& part) {
    ++parts_;
    if (const Fault* fault = std::get_if<Fault>(&part.content)) {
      result_.faulty.push_back({{part.settled, part.face}, *fault});
      length_ += kCharactersAroundFormula;
      return;
    }
    std::vector<ClosedForm> forms;
    try {
      forms = closed_forms(part, job_.decider);
    } catch (const Undecided& limit) {
      result_.reason = limit.what();
    } catch (const std::bad_alloc&) {
      result_.reason = kOutOfMemory;
    }
    if (forms.empty()) result_.open.push_back({part.settled, part.face});
    for (std::size_t i = 0; i < forms.size(); ++i) {
      if (may_not_end_) length_ += kCharactersAroundFormula + forms[i].to_string(job_.problem->real_names()).size();
      result_.exact.push_back({{part.classes[i], part.face}, std::move(forms[i])});
    }
    std::string text = counted(result_.exact.size(), "exact piece");
    if (may_not_end_) text += ", as far as " + describe_valuation(*job_.problem, *part.classes.back().simplest(), {});
    job_.monitor().progress(std::nullopt, text);
  }

  /// Whether bounds from both sides settle all that is left. Throws Undecided if it is time to give up.
  bool ends_early() {
    const std::vector<Scope> rest = abstraction_.remaining();
    if (all_bounded(rest)) return false;
    patience_.check(job_.monitor());
    if (length_ > kLongestAnswer) {
      throw Undecided("the region is unbounded, and its pieces do not come to an end; bound it to see more of them");
    }
    if (parts_ < next_squeeze_ || !infinite_.empty()) return false;
    next_squeeze_ *= 2;
    const Monitor attempt = job_.monitor().within(kSecondsToSqueeze + clock_.seconds() / 4);
    const Enclosure enclosure = enclose(job_.under(attempt), rest, result_.exact);
    if (!enclosure.bounded.empty()) return false;
    append(result_.exact, enclosure.exact);
    append(result_.faulty, enclosure.faulty);
    return true;
  }

  void leave_rest_open(const std::string& reason) {
    const std::vector<Scope> rest = abstraction_.remaining();
    append(result_.open, rest);
    if (!rest.empty()) result_.reason = reason;
  }

  const Job& job_;
  const std::vector<Variable>& infinite_;
  bool may_not_end_;
  Abstraction abstraction_;
  Piecewise result_;
  Stopwatch clock_;
  Patience patience_;
  std::size_t parts_ = 0;
  std::size_t length_ = 0;
  std::size_t next_squeeze_ = kPartsBeforeSqueezing;
};

}  // namespace

Piecewise piecewise_value(const Job& job, const Scope& scope, const std::vector<Variable>& infinite) {
  return PieceWalk(job, scope, infinite).run();
}

}  // namespace parapet::queries

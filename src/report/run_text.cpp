#include "report/run_text.h"

#include "report/words.h"

namespace parapet::report {
namespace {

constexpr int kDigitsInARun = 6;
constexpr std::size_t kLongestWholeState = 70;
constexpr std::size_t kStepsShownAtEachEnd = 30;

}  // namespace

std::string summary_of(const Trace& trace, const Result& result) {
  const std::string subject = result.parts.empty() ? "" : ", for " + title_of(result.parts.at(trace.part));
  return counted(trace.steps.size(), "step") + ", with probability " +
         briefly(exact(trace.probability), kDigitsInARun) + subject;
}

std::string state_after(const Trace& trace, std::size_t steps) {
  const auto& state = steps == 0 ? trace.start : trace.steps[steps - 1].state;
  const auto& before = steps <= 1 ? trace.start : trace.steps[steps - 2].state;
  Lines all;
  Lines changed;
  for (std::size_t i = 0; i < state.size(); ++i) {
    all.push_back(state[i].first + "=" + echoed(state[i].second));
    if (state[i] != before[i]) changed.push_back(all.back());
  }
  std::string whole = joined(all, ", ");
  if (steps == 0 || whole.size() <= kLongestWholeState || changed.size() == all.size()) return whole;
  return changed.empty() ? "the same state" : joined(changed, ", ") + ", the rest as before";
}

std::string chance_of(const Trace::Step& step) {
  return step.weight && step.weight->exact != "1" ? briefly(exact(*step.weight), kDigitsInARun) : "";
}

std::vector<std::string> times_of(const Trace& trace) {
  std::vector<std::string> times;
  Rational now;
  for (const Trace::Step& step : trace.steps) {
    now += exact(step.delay);
    times.push_back(as_written(now));
  }
  return times;
}

std::string ending_of(const Trace& trace) {
  if (!trace.loop) return trace.ending;
  const std::string first = std::to_string(*trace.loop + 1);
  const std::string last = std::to_string(trace.steps.size());
  return trace.ending + (first == last ? " (step " : " (steps " + first + " to ") + last + ")";
}

Lines lines_of(const Trace& trace) {
  const std::size_t count = trace.steps.size();
  const std::vector<std::string> times = times_of(trace);
  const std::string margin(std::to_string(count).size() + 2, ' ');
  Lines lines{margin + "start in " + state_after(trace, 0)};
  for (std::size_t i = 0; i < count; ++i) {
    if (i == kStepsShownAtEachEnd && count > 3 * kStepsShownAtEachEnd) {
      i = count - kStepsShownAtEachEnd;
      lines.push_back(margin + "... (" + counted(i - kStepsShownAtEachEnd, "more step") + "; --json has all)");
    }
    const Trace::Step& step = trace.steps[i];
    Lines own;
    if (step.delay.exact != "0") own.push_back("wait " + echoed(step.delay.exact) + ", until time " + times[i]);
    if (!step.command.empty()) {
      const std::string chance = chance_of(step);
      own.push_back("take " + step.command);
      own.push_back("arrive in " + state_after(trace, i + 1) + (chance.empty() ? "" : " (probability " + chance + ")"));
    }
    std::string number = std::to_string(i + 1) + ".";
    number.resize(margin.size(), ' ');
    append_lines(lines, labelled(number, own));
  }
  lines.push_back(margin + ending_of(trace));
  return lines;
}

}  // namespace parapet::report

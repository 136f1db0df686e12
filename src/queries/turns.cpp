#include "queries/turns.h"

#include "queries/wording.h"

namespace parapet::queries {
namespace {

constexpr double kSecondsOfFirstTurn = 0.25;
constexpr double kGrowthOfTurns = 3;
/// A solver's own timer may end it just before the monitor does.
constexpr double kSecondsOfSlack = 0.02;

bool has_run_out(const Monitor& monitor) {
  return monitor.stopped() || monitor.seconds_left().value_or(kSecondsOfSlack) < kSecondsOfSlack;
}

}  // namespace

void Turns::add(Attempt attempt) { fresh_.entries.push_back({std::move(attempt), kSecondsOfFirstTurn}); }

Turns::Queue& Turns::next_queue() {
  if (fresh_.entries.empty() || overdue_.entries.empty()) {
    fresh_.seconds_used = overdue_.seconds_used = 0;
    return fresh_.entries.empty() ? overdue_ : fresh_;
  }
  return fresh_.seconds_used <= overdue_.seconds_used ? fresh_ : overdue_;
}

std::optional<Valuation> Turns::run(const Job& job) {
  while (!fresh_.entries.empty() || !overdue_.entries.empty()) {
    Queue& queue = next_queue();
    Entry entry = std::move(queue.entries.front());
    queue.entries.pop_front();
    const bool alone = fresh_.entries.empty() && overdue_.entries.empty();
    const Job turn = alone ? job : job.under(job.monitor().within(entry.seconds));
    const Stopwatch clock;
    try {
      std::optional<Valuation> found = entry.attempt(turn);
      if (found || need_ == Need::One) return found;
    } catch (const Undecided& limit) {
      if (has_run_out(turn.monitor())) {
        if (!has_run_out(job.monitor())) entry.seconds *= kGrowthOfTurns;
        overdue_.entries.push_back(std::move(entry));
        job.monitor().check();
      } else {
        given_up_ = limit.what();
        job.monitor().log(std::string("search: one method gives up: ") + limit.what());
      }
    } catch (const std::bad_alloc&) {
      given_up_ = kOutOfMemory;
    }
    queue.seconds_used += clock.seconds();
  }
  if (given_up_) throw Undecided(*given_up_);
  return std::nullopt;
}

Attempt as_attempt(Turns turns) {
  return [turns = std::move(turns)](const Job& job) mutable { return turns.run(job); };
}

}  // namespace parapet::queries

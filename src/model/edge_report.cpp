#include "model/edge_report.h"

namespace parapet::modelling {

EdgeReport::EdgeReport(const Instance& instance, const Layout& layout, std::vector<std::int64_t> values,
                       std::size_t edge)
    : instance_(instance),
      values_(std::move(values)),
      commands_(all_commands(instance.program())),
      composition_(instance, layout, Monitor()),
      moves_(composition_.moves.find(values_.data())) {
  if (instance.program().type != ModelType::Dtmc && !moves_.empty()) moves_ = {moves_.at(edge)};
}

std::string EdgeReport::commands() const {
  std::string text;
  for (const Move& move : moves_) {
    const char* separator = text.empty() ? "" : ", or ";
    for (const std::uint32_t position : composition_.moves.commands(move)) {
      const Command& command = *commands_[position];
      const std::string place = command.span.place();
      text += separator + to_string(command, instance_.program()) + (place.empty() ? "" : " (" + place + ")");
      separator = " with ";
    }
  }
  return text.empty() ? "the loop of a deadlock" : text;
}

std::string EdgeReport::undefined() {
  // Which fault can happen may depend on the probability parameters, so a few are named.
  constexpr std::size_t most_named = 3;
  std::vector<std::string> faults;
  for (const Move& move : moves_) {
    composition_.outcomes.find(composition_.moves.commands(move), values_.data(), [&](const Outcome& outcome) {
      if (outcome.fault && faults.size() < most_named && std::ranges::count(faults, *outcome.fault) == 0) {
        faults.push_back(*outcome.fault);
      }
    });
  }
  ensure(!faults.empty(), "an undefined target has a cause");
  std::string text;
  for (const std::string& fault : faults) text += (text.empty() ? "" : ", or ") + fault;
  return text;
}

std::optional<std::string> EdgeReport::invalid(const RealPoint& point) const {
  for (const Move& move : moves_) {
    for (const std::uint32_t position : composition_.moves.commands(move)) {
      if (auto fault = weight_fault(*commands_[position], instance_, values_.data(), point)) return fault;
    }
  }
  return std::nullopt;
}

}  // namespace parapet::modelling

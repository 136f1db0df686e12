// Small random ptas with the clock parameters a and b, and the probability parameters p and q.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace parapet::generator {

struct Branch {
  std::string weight;
  std::vector<std::string> updates;
};

struct Command {
  std::string action;
  std::vector<std::string> guard;  ///< A conjunction.
  std::vector<Branch> branches;
};

/// Some are ill-formed at some valuation.
struct RandomModel {
  std::uint64_t seed = 0;
  bool closed = false;  ///< Whether digital clocks apply.
  std::vector<std::string> invariants;
  std::vector<Command> commands;
  std::vector<Command> partner;  ///< Of a second module.
  std::string extremum;          ///< `Pmax` or `Pmin`
  std::string path;

  std::string text() const;
  /// `ending` is `=?` or a threshold.
  std::string property(const std::string& ending) const { return extremum + ending + " [ " + path + " ]"; }
};

constexpr int kLargestClockParameter = 3;
constexpr const char* kRegion = "0<=a<=3, 0<=b<=3, 0<=p<=1, 0<=q<=1";

/// The same on every platform.
RandomModel random_model(std::uint64_t seed);

/// Says what is wrong with the answers for a model, if anything is.
using Examination = std::function<std::optional<std::string>(const RandomModel&)>;

/// A model that still fails `examine`, and stops doing so if any one part is taken out.
RandomModel shrunk(RandomModel failing, const Examination& examine);

/// Examines `count` models from seed 1 on, or as many as PARAPET_MODELS says from PARAPET_SEED on. Describes the first
/// failure, shrunk.
std::optional<std::string> first_failure(std::uint64_t count, const Examination& examine);

}  // namespace parapet::generator

// A sweep over clock parameters is one symbolic run: for a deadline, it costs as much as its last point.
#pragma once

#include <map>

#include "queries/piecewise.h"

namespace parapet::queries {

/// The points of a sweep, for one property. It refers to its arguments, and computes nothing until it is asked.
class Sweep {
 public:
  Sweep(const Document& document, const ChosenProperty& property, const std::vector<std::vector<Setting>>& points,
        const Request& request);

  /// The exact pieces of a job of this sweep. Nothing if that job has to be computed by itself.
  std::optional<std::vector<Exact>> value_at(const Job& job);

 private:
  /// The value over the swept clock parameters, with the other constants fixed.
  struct Curve {
    std::vector<std::string> integer_names;
    std::vector<std::string> real_names;
    Piecewise value;
  };

  /// The job of `point`, with the constants of `open_` left open. Nothing if the model does not allow that.
  std::optional<Job> opened(const Job& point) const;
  void keep_clock_parameters(const Job& point);
  IntegerSet swept_points(const Job& job) const;
  std::optional<Curve> curve_through(const Job& point) const;

  const Document& document_;
  const ChosenProperty& property_;
  const Request& request_;
  std::map<std::string, std::vector<std::int64_t>> open_;  ///< The rising values of each constant to leave open.
  bool classed_ = false;
  std::map<std::vector<Rational>, std::optional<Curve>> curves_;  ///< By the values of the other constants.
};

}  // namespace parapet::queries

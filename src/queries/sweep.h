// A sweep over clock parameters is one symbolic run: for a deadline, it costs as much as its last point.
#pragma once

#include <map>

#include "queries/job.h"
#include "search/piecewise.h"

namespace parapet::queries {

/// The points of a sweep, for one property. It refers to its arguments, and computes nothing until it is asked.
class Sweep {
 public:
  Sweep(const Document& document, const ChosenProperty& property, const std::vector<std::vector<Setting>>& points,
        const Request& request);

  /// The pieces of a job of this sweep, as accurate as it asks. Nothing if that job has to be computed by itself.
  std::optional<std::vector<Piecewise::Cell>> pieces_at(const Job& job);
  /// Likewise, for a job with no parameter.
  std::optional<ValueBounds> number_at(const Job& job);

 private:
  /// The value over the swept clock parameters, with the other constants fixed.
  struct Curve {
    std::vector<std::string> integer_names;
    std::vector<std::string> real_names;
    Piecewise value;
    std::optional<Ticks> paused_after;  ///< If it is unfinished for lack of work.
  };

  /// The job of `point`, with the constants of `open_` left open. Nothing if the model does not allow that.
  std::optional<Job> opened(const Job& point) const;
  void keep_clock_parameters(const Job& point);
  IntegerSet swept_points(const Job& job) const;
  std::optional<Curve> curve_through(const Job& point, Ticks work) const;

  const Document& document_;
  const ChosenProperty& property_;
  const Request& request_;
  std::map<std::string, std::vector<std::int64_t>> open_;  ///< The rising values of each constant to leave open.
  bool classed_ = false;
  std::vector<Monitor>
      single_points_;  ///< Of the jobs that were computed by themselves since the last run for a curve.
  std::map<std::vector<Rational>, std::optional<Curve>> curves_;  ///< By the values of the other constants.
};

}  // namespace parapet::queries

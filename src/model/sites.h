// The places where a problem uses its parameters.
#pragma once

#include "model/problem.h"

namespace parapet::modelling {

/// One side of a clock constraint, a deadline, or a value for a clock.
struct Timing {
  enum class Place { Model, StateFormula, Deadline, Assignment };
  /// Whether a Term can stand for it. None can for a step bound, or in a comparison whose clocks may drop out.
  enum class Form { Term, Number };
  Expression number;
  Place place = Place::Model;
  Relaxing relaxing = Relaxing::Neither;  ///< Which change of `number` relaxes the condition that it is part of.
  Form form = Form::Term;
};

struct Sites {
  std::vector<Expression> discrete;       ///< Ranges, updates of variables, and the parts of conditions with no clock.
  std::vector<Expression> probabilities;  ///< Weights, the expected reward and the threshold.
  std::vector<Timing> timings;
  std::vector<Expression> durations;  ///< The numbers of all timings, also of those that have no parameter.
};

/// Sorts the expressions of the program, query and threshold that have a parameter. Throws InputError for a clock
/// anywhere but in a clock constraint.
Sites find_sites(const Problem& problem, const Monitor& monitor);

Relaxing opposite(Relaxing relaxing);

}  // namespace parapet::modelling

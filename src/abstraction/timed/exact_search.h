// The backwards system where every weight is a number, with exact rational values.
#pragma once

#include "abstraction/timed/valued_search.h"
#include "pmdp/graph.h"

namespace parapet::timed {

class ExactDomain {
 public:
  struct Value {
    const Rational* exact;
    double truncated;  ///< Truncation is monotone, so where two of these differ, the exact numbers differ likewise.

    bool operator<(const Value& other) const {
      return truncated != other.truncated ? truncated < other.truncated : exact != other.exact && *exact < *other.exact;
    }
  };
  using Sum = Rational;

  /// Nothing if a weight of the graph depends on a parameter that the face leaves open.
  static std::optional<ExactDomain> of(const Graph& graph, const Face& face);

  const Rational& weight(MoveIndex move, std::uint32_t outcome) const { return weights_[weights_of_[move][outcome]]; }
  Value one() const { return {&values_.front(), 1}; }
  Sum add(const Sum& sum, MoveIndex move, std::uint32_t outcome, const Value& value) const {
    return sum + weight(move, outcome) * *value.exact;
  }
  Value finish(Sum sum, MoveIndex move);

 private:
  std::vector<Rational> weights_;
  mdp::Lists weights_of_;  ///< By move.
  std::deque<Rational> values_{1};
};

using ExactSearch = ValuedSearch<ExactDomain>;

/// Runs a new search to its least fixed point.
void run_to_end(ExactSearch& search, ExactDomain& domain, const Monitor& monitor);

}  // namespace parapet::timed

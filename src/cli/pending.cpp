// Stands in until the library defines pareto.
#include "parapet/parapet.h"

[[gnu::weak]] std::vector<parapet::ParetoResult> parapet::pareto(const Model&, const Request&, const ParetoOptions&,
                                                                 const Control&) {
  throw Error(Error::Kind::BadInput, "pareto is not supported yet");
}

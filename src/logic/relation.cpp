#include <array>

#include "logic/formula.h"
#include "support/id.h"

namespace parapet {
namespace {

struct RelationFacts {
  const char* symbol;
  Relation negation;
  Relation converse;
  bool below, at, above;  ///< Whether it holds below, at and above 0.
};

/// In the order of `Relation`.
constexpr std::array<RelationFacts, 6> kRelations = {{
    {"<", Relation::AtLeast, Relation::Greater, true, false, false},
    {"<=", Relation::Greater, Relation::AtLeast, true, true, false},
    {"=", Relation::Unequal, Relation::Equal, false, true, false},
    {"!=", Relation::Equal, Relation::Unequal, true, false, true},
    {">=", Relation::Less, Relation::AtMost, false, true, true},
    {">", Relation::AtMost, Relation::Less, false, false, true},
}};

}  // namespace

Relation negation(Relation relation) { return kRelations[index(relation)].negation; }
Relation converse(Relation relation) { return kRelations[index(relation)].converse; }
const char* symbol(Relation relation) { return kRelations[index(relation)].symbol; }

bool satisfies(int sign, Relation relation) {
  const RelationFacts& facts = kRelations[index(relation)];
  if (sign == 0) return facts.at;
  return sign < 0 ? facts.below : facts.above;
}

}  // namespace parapet

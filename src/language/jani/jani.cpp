#include "language/jani/jani.h"

#include "language/wording.h"

namespace parapet::language {

syntax::File parse_jani(const std::shared_ptr<const Source>& source, const Monitor&) {
  throw unsupported("JANI is", {source});
}
bool same_jani(const std::shared_ptr<const Source>& a, const std::shared_ptr<const Source>& b) {
  return a->text == b->text;
}

}  // namespace parapet::language

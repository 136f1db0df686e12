#pragma once

#include "language/syntax.h"

namespace parapet::language {

/// Everything that a question is made of, parsed.
struct Request {
  const syntax::Model& model;
  const std::vector<syntax::Definition>& declarations;                   ///< Of the properties file.
  std::function<const syntax::Term*(const std::string&)> find_property;  ///< By its name. Null if there is none.
  const std::vector<syntax::Term>& properties;   ///< The question's own, and then its companions.
  const std::vector<OpenConstant>& other_names;  ///< Of the properties that were chosen with this one.
  const std::vector<Setting>& constants;
  const std::vector<syntax::Term>& region;
};

Question make_question(const Request& request, const Monitor& monitor);

/// The names in `property` that nothing declares, once each: an int if it occurs in the deadline or is compared with an
/// int, else a double.
std::vector<OpenConstant> new_names(const syntax::Term& property, const syntax::Model& model,
                                    const std::vector<syntax::Definition>& declarations);

}  // namespace parapet::language

// The names of one question, and what they stand for.
#pragma once

#include <deque>
#include <unordered_map>

#include "language/syntax.h"

namespace parapet::language {

/// What an expression may depend on, besides constants.
enum class Dependence { None, Variables, VariablesAndClocks };

/// What the place of an expression asks of it.
struct Role {
  std::string_view words;  ///< `a guard`
  Type type;               ///< An int will do for a double.
  Dependence dependence;
  std::string_view owner;  ///< If there is one, it follows the words: `the range of` `s`.
};

/// Applied one after another, for a copy of a copy of a module.
using Renamings = std::vector<const syntax::Renaming*>;

/// What `renamings` make of `name`, or null if none of them touches it.
const syntax::Term* new_name(const std::string& name, const Renamings& renamings);

/// Turns terms into typed expressions. Definitions are expanded when they are first used, and must outlive the scope.
class Scope {
 public:
  Scope(syntax::Dialect dialect, Monitor monitor) : dialect_(dialect), monitor_(std::move(monitor)) {}

  /// These throw InputError if the name is taken.
  void define(const syntax::Definition& definition);
  void declare_variable(const std::string& name, Type type, std::uint32_t index, const Span& span);
  void declare_open(const OpenConstant& constant);

  bool knows(const std::string& name) const { return names_.contains(name); }
  bool is_formula(const std::string& name) const;
  /// Gives a constant the value of `--const`.
  void fix(const Setting& setting);
  /// Makes a constant that the region names a parameter, unless `--const` has fixed it.
  void open(const syntax::Term& name);

  /// Until the next call, names are read as a renamed module reads them: also inside formulas, but not in the
  /// definitions of constants.
  void rename(Renamings renamings);
  const std::string& renamed(const std::string& name) const;
  /// From now on labels may be used, as in a property.
  void allow_labels() { labels_allowed_ = true; }
  /// A property may use another as if it were a label. `find` gives the one of a name, or null.
  void know_properties(std::function<const syntax::Term*(const std::string&)> find) { properties_ = std::move(find); }
  /// The property that `term` stands for, if it is the name of one in quotes. Else `term` itself.
  const syntax::Term& resolved(const syntax::Term& term) const;
  /// Until the next call, `read` gives the number that a query or filter stands for. Without it they are refused.
  using QueryReader = std::function<Expression(const syntax::Term&)>;
  void read_queries_by(QueryReader read) { read_query_ = std::move(read); }

  /// Of any type.
  Expression expand(const syntax::Term& term);
  Expression read(const syntax::Term& term, const Role& role);
  /// The variable or clock of this name.
  Expression assignable(const syntax::Term& name);

  /// What the bounded types of the constants that were used ask of the parameters.
  std::vector<Expression> type_bounds();
  /// The open constants that were used, which get their indices now. Nothing that is read later may be kept.
  std::vector<OpenConstant> number_parameters();
  /// Reports the errors of definitions that nothing has used.
  void check_unused();

 private:
  struct Symbol {
    std::string name;
    Span span;
    const syntax::Definition* definition = nullptr;  ///< Null for a variable.
    Expression value;
    Expression renamed_value;                   ///< Of a formula, under the current renaming.
    std::shared_ptr<ExpressionNode> parameter;  ///< Of an open constant.
    bool used = false;
    bool expanding = false;

    bool is(syntax::Definition::Kind kind) const { return definition != nullptr && definition->kind == kind; }
  };
  using Table = std::unordered_map<std::string, Symbol*>;
  using Arguments = std::vector<std::pair<std::string_view, Expression>>;

  Symbol& add(Table& table, const std::string& name, const Span& span);
  static void make_parameter(Symbol& symbol);
  Symbol& find(const Table& table, const std::string& name, const char* kind, const Span& span) const;
  Expression convert(const Expression& expression, const Role& role, const Span& span) const;

  Expression expand_name(const syntax::Term& term);
  Expression expand_label(const syntax::Term& term);
  Expression expand_query(const syntax::Term& term);
  Expression expand_operation(Op op, const syntax::Term& term);
  Expression expand_builtin(const syntax::Term& term);
  Expression expand_call(const syntax::Term& term);
  Expression value_of(Symbol& symbol);
  Expression expand_definition(Symbol& symbol, const Arguments* arguments);

  syntax::Dialect dialect_;
  Monitor monitor_;
  std::deque<Symbol> symbols_;  ///< In the order of declaration.
  std::deque<syntax::Definition> own_definitions_;
  Table names_;
  Table labels_;
  Table functions_;
  bool labels_allowed_ = false;
  std::function<const syntax::Term*(const std::string&)> properties_;
  std::vector<const syntax::Term*> open_properties_;  ///< Those that are being expanded.
  QueryReader read_query_;
  Renamings renamings_;
  std::vector<Symbol*> renamed_formulas_;
  const Arguments* arguments_ = nullptr;  ///< Of the function that is being expanded.
  std::size_t depth_ = 0;
  std::size_t steps_ = 0;
  std::size_t parts_read_ = 0;  ///< With shared ones counted as often as they occur.
};

}  // namespace parapet::language

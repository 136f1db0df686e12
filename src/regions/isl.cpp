#include "regions/isl.h"

#include <isl/aff.h>
#include <isl/ilp.h>
#include <isl/mat.h>
#include <isl/options.h>
#include <isl/space.h>
#include <isl/val_gmp.h>

#include "support/error.h"

namespace parapet::regions::isl {
namespace {

using Matrix = Owned<isl_mat, isl_mat_copy, isl_mat_free>;
using Affine = Owned<isl_aff, isl_aff_copy, isl_aff_free>;
using List = Owned<isl_basic_set_list, isl_basic_set_list_copy, isl_basic_set_list_free>;

isl_ctx* context() {
  thread_local const auto own = [] {
    isl_ctx* made = isl_ctx_alloc();
    if (made == nullptr) throw std::bad_alloc();
    isl_options_set_on_error(made, ISL_ON_ERROR_CONTINUE);
    return std::unique_ptr<isl_ctx, void (*)(isl_ctx*)>(made, isl_ctx_free);
  }();
  return own.get();
}

isl_val* value_of(std::int64_t number) { return isl_val_int_from_si(context(), number); }

/// A row for each term: its constant, and then the coefficients of `width` variables.
Matrix matrix_of(const std::vector<LinearTerm>& terms, std::size_t width) {
  isl_mat* matrix = isl_mat_alloc(context(), terms.size(), width + 1);
  for (std::size_t row = 0; row < terms.size(); ++row) {
    const auto& [coefficients, constant] = terms[row];
    matrix = isl_mat_set_element_val(matrix, row, 0, value_of(constant));
    for (Variable i = 0; i < width; ++i) {
      matrix = isl_mat_set_element_val(matrix, row, i + 1, value_of(i < coefficients.size() ? coefficients[i] : 0));
    }
  }
  return Matrix(matrix);
}

void append_rows(const Matrix& matrix, Relation relation, std::vector<LinearRow>& rows) {
  const std::size_t width = size(isl_mat_cols(matrix.get()));
  for (std::size_t row = 0; row < size(isl_mat_rows(matrix.get())); ++row) {
    const auto entry = [&](std::size_t i) { return narrow(number(isl_mat_get_element_val(matrix.get(), row, i))); };
    LinearTerm term{{}, entry(0)};
    for (std::size_t i = 1; i < width; ++i) term.coefficients.push_back(entry(i));
    rows.push_back({std::move(term), relation});
  }
}

Quotient quotient_of(const Affine& affine) {
  const Rational divisor = number(isl_aff_get_denominator_val(affine.get()));
  const auto scaled = [&](isl_val* value) { return narrow(Rational(number(value) * divisor)); };
  LinearTerm dividend{{}, scaled(isl_aff_get_constant_val(affine.get()))};
  for (const isl_dim_type type : {isl_dim_in, isl_dim_div}) {
    for (std::size_t i = 0; i < size(isl_aff_dim(affine.get(), type)); ++i) {
      dividend.coefficients.push_back(scaled(isl_aff_get_coefficient_val(affine.get(), type, i)));
    }
  }
  return {std::move(dividend), narrow(divisor)};
}

}  // namespace

void fail() {
  const bool is_out_of_memory = isl_ctx_last_error(context()) == isl_error_alloc;
  const char* message = isl_ctx_last_error_msg(context());
  const std::string cause = message == nullptr ? "no result" : message;
  isl_ctx_reset_error(context());
  if (is_out_of_memory) throw std::bad_alloc();
  throw InternalError("isl failed: " + cause);
}

bool truth(isl_bool answer) {
  if (answer == isl_bool_error) fail();
  return answer == isl_bool_true;
}

std::size_t size(isl_size answer) {
  if (answer < 0) fail();
  return static_cast<std::size_t>(answer);
}

Rational number(isl_val* value) {
  const Value owned(value);
  Rational result;
  if (isl_val_get_num_gmp(value, result.get_num_mpz_t()) < 0) fail();
  if (isl_val_get_den_gmp(value, result.get_den_mpz_t()) < 0) fail();
  return result;
}

IntegerPoint coordinates(isl_point* point, std::size_t dimension) {
  const Owned<isl_point, isl_point_copy, isl_point_free> owned(point);
  IntegerPoint result(dimension);
  for (Variable i = 0; i < dimension; ++i) {
    result[i] = narrow(number(isl_point_get_coordinate_val(point, isl_dim_set, i)));
  }
  return result;
}

Set as_set(const BasicSet& set) { return Set(isl_set_from_basic_set(set.copy())); }

std::vector<BasicSet> members(const Set& set) {
  const List list(isl_set_get_basic_set_list(set.get()));
  std::vector<BasicSet> result;
  for (std::size_t i = 0; i < size(isl_basic_set_list_size(list.get())); ++i) {
    result.emplace_back(isl_basic_set_list_get_at(list.get(), i));
  }
  return result;
}

BasicSet from_system(std::size_t dimension, const LinearSystem& system) {
  const std::size_t width = dimension + system.quotients.size();
  std::vector<LinearTerm> equations;
  std::vector<LinearTerm> inequalities;
  for (const auto& [term, relation] : system.rows) {
    (relation == Relation::Equal ? equations : inequalities).push_back(term);
  }
  for (std::size_t i = 0; i < system.quotients.size(); ++i) {
    const std::int64_t divisor = system.quotients[i].divisor;
    LinearTerm remainder = system.quotients[i].dividend;
    remainder.coefficients.resize(width);
    remainder.coefficients[dimension + i] = -divisor;
    inequalities.push_back(remainder);
    remainder.constant = narrow(Wide{remainder.constant} - divisor);
    inequalities.push_back(outside(remainder));
  }
  isl_basic_set* set = isl_basic_set_from_constraint_matrices(
      isl_space_set_alloc(context(), 0, width), matrix_of(equations, width).copy(),
      matrix_of(inequalities, width).copy(), isl_dim_cst, isl_dim_set, isl_dim_param, isl_dim_div);
  return BasicSet(isl_basic_set_project_out(set, isl_dim_set, dimension, width - dimension));
}

LinearSystem to_system(const BasicSet& set) {
  LinearSystem system;
  append_rows(Matrix(isl_basic_set_equalities_matrix(set.get(), isl_dim_cst, isl_dim_set, isl_dim_div, isl_dim_param)),
              Relation::Equal, system.rows);
  append_rows(
      Matrix(isl_basic_set_inequalities_matrix(set.get(), isl_dim_cst, isl_dim_set, isl_dim_div, isl_dim_param)),
      Relation::AtLeast, system.rows);
  const std::size_t dimension = size(isl_basic_set_dim(set.get(), isl_dim_set));
  for (std::size_t i = 0; i < size(isl_basic_set_dim(set.get(), isl_dim_div)); ++i) {
    system.quotients.push_back(quotient_of(Affine(isl_basic_set_get_div(set.get(), i))));
    const std::vector<Variable> used = variables_of(system.quotients.back().dividend);
    ensure(used.empty() || used.back() < dimension + i, "a quotient uses only those before it");
  }
  return system;
}

Rational least(const BasicSet& set, const LinearTerm& term) {
  isl_aff* negated = isl_aff_zero_on_domain(isl_local_space_from_space(isl_basic_set_get_space(set.get())));
  for (const Variable i : variables_of(term)) {
    negated = isl_aff_set_coefficient_val(negated, isl_dim_in, i, isl_val_neg(value_of(term.coefficients[i])));
  }
  return term.constant - number(isl_basic_set_max_val(set.get(), Affine(negated).get()));
}

std::optional<Integer> count_within(const BasicSet& set, unsigned long operations) {
  const Set whole = as_set(set);
  isl_ctx_reset_operations(context());
  isl_ctx_set_max_operations(context(), operations);
  isl_val* count = isl_set_count_val(whole.get());
  isl_ctx_set_max_operations(context(), 0);
  if (isl_ctx_last_error(context()) != isl_error_quota) return number(count).get_num();
  isl_val_free(count);
  isl_ctx_reset_error(context());
  return std::nullopt;
}

}  // namespace parapet::regions::isl

// Z3's nlsat (Jovanović and de Moura). Its running time depends wildly on the order of the variables, so several orders
// take turns. Z3 counts its own work, and its option `rlimit` ends an attempt at the same point on every machine.
#include <z3.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>

#include "solvers/backends.h"
#include "support/error.h"
#include "support/portfolio.h"
#include "support/tuning.h"

namespace parapet::solvers {
namespace {

constexpr Ticks kTicksToStartZ3 = 5 * kTicksOfAMillisecond;
constexpr Ticks kTicksOfZ3Unit = 700;
/// Z3 spends about so many units on reading each factor of each term. They are cheap at any degree.
constexpr Ticks kZ3UnitsToReadFactor = 16;
/// How often the user's limits are looked at while Z3 works, and how many times Z3 is interrupted before it is left.
constexpr std::chrono::milliseconds kWatchInterval(5);
constexpr int kInterruptsToHeed = 40;

/// Left to itself, nlsat orders the variables by degree. Otherwise it takes them as they first occur.
enum class Order { ByDegree, AsGiven, Reversed };

/// One try at a sentence. It has a context of its own, since an interrupt spoils a context for good.
class Attempt {
 public:
  Attempt() {
    Z3_config config = Z3_mk_config();
    context_ = Z3_mk_context(config);
    Z3_del_config(config);
    if (context_ == nullptr) throw Undecided("Z3 could not start");
    Z3_set_error_handler(context_, nullptr);
  }
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;
  ~Attempt() {
    for (auto release = releases_.rbegin(); release != releases_.rend(); ++release) (*release)();
    Z3_del_context(context_);
  }

  /// Any thread may call this. One call alone may come too early to be noticed.
  void interrupt() {
    is_interrupted_ = true;
    Z3_interrupt(context_);
  }

  /// What `solve` has spent, by Z3's count.
  Ticks units() const { return units_; }

  Solution solve(const Sentence& sentence, std::size_t wanted, Order order, unsigned most_units) {
    real_ = checked(Z3_mk_real_sort(context_));
    for (std::size_t i = 0; i < sentence.names.size(); ++i) {
      variables_.push_back(checked(Z3_mk_const(context_, Z3_mk_int_symbol(context_, static_cast<int>(i)), real_)));
    }
    const Formula whole = Formula::all_of(sentence.assertions);
    std::vector<Formula> assertions = whole.kind() == Formula::Kind::And ? whole.parts() : std::vector{whole};
    if (order == Order::Reversed) std::ranges::reverse(assertions);
    Z3_solver solver = nlsat(order, most_units);
    for (const Formula& assertion : assertions) {
      Z3_solver_assert(context_, solver, term(assertion));
      check_status();
    }

    const Z3_lbool answer = checked(Z3_solver_check(context_, solver));
    units_ = units_spent_by(solver);
    if (answer == Z3_L_FALSE) return {Solution::Status::Unsatisfiable};
    if (answer == Z3_L_UNDEF)
      return unknown(std::string("Z3 gave up: ") + Z3_solver_get_reason_unknown(context_, solver));
    Z3_model model = held(Z3_solver_get_model(context_, solver), Z3_model_inc_ref, Z3_model_dec_ref);
    Solution solution{Solution::Status::Satisfiable};
    for (std::size_t i = 0; i < wanted; ++i) solution.model.push_back(value_in(model, variables_.at(i)));
    return solution;
  }

 private:
  void check_status() const {
    const Z3_error_code code = Z3_get_error_code(context_);
    if (code != Z3_OK) throw Undecided(std::string("Z3 failed: ") + Z3_get_error_msg(context_, code));
  }

  template <class Result>
  Result checked(Result result) const {
    check_status();
    return result;
  }

  /// Terms live as long as the context. Z3's other objects need a reference.
  template <class Object>
  Object held(Object object, void (*acquire)(Z3_context, Object), void (*release)(Z3_context, Object)) {
    acquire(context_, checked(object));
    releases_.emplace_back([this, object, release] { release(context_, object); });
    return object;
  }

  Z3_params flag(const char* name, bool value) {
    Z3_params settings = held(Z3_mk_params(context_), Z3_params_inc_ref, Z3_params_dec_ref);
    Z3_params_set_bool(context_, settings, Z3_mk_string_symbol(context_, name), value);
    return settings;
  }

  Z3_solver nlsat(Order order, unsigned most_units) {
    Z3_tactic plain = held(Z3_mk_tactic(context_, "qfnra-nlsat"), Z3_tactic_inc_ref, Z3_tactic_dec_ref);
    Z3_tactic tactic = held(Z3_tactic_using_params(context_, plain, flag("reorder", order == Order::ByDegree)),
                            Z3_tactic_inc_ref, Z3_tactic_dec_ref);
    Z3_solver solver = held(Z3_mk_solver_from_tactic(context_, tactic), Z3_solver_inc_ref, Z3_solver_dec_ref);
    Z3_params settings = flag("ctrl_c", false);  // Else Z3 takes over the handler of SIGINT.
    Z3_params_set_uint(context_, settings, Z3_mk_string_symbol(context_, "rlimit"), most_units);
    Z3_solver_set_params(context_, solver, settings);
    return checked(solver);
  }

  Ticks units_spent_by(Z3_solver solver) {
    Z3_stats statistics = held(Z3_solver_get_statistics(context_, solver), Z3_stats_inc_ref, Z3_stats_dec_ref);
    for (unsigned i = 0; i < Z3_stats_size(context_, statistics); ++i) {
      if (std::string_view(Z3_stats_get_key(context_, statistics, i)) != "rlimit count") continue;
      if (Z3_stats_is_uint(context_, statistics, i)) return Z3_stats_get_uint_value(context_, statistics, i);
      return static_cast<Ticks>(Z3_stats_get_double_value(context_, statistics, i));
    }
    return 0;
  }

  Z3_ast term(const Rational& number) const {
    return checked(Z3_mk_numeral(context_, to_string(number).c_str(), real_));
  }

  Z3_ast term(const Polynomial& polynomial) const {
    std::vector<Z3_ast> summands;
    for (const Monomial& monomial : polynomial.monomials()) {
      if (is_interrupted_) throw Undecided("Z3 was interrupted");
      std::vector<Z3_ast> factors = {term(monomial.coefficient)};
      for (const auto& [variable, exponent] : monomial.powers) {
        factors.insert(factors.end(), exponent, variables_.at(variable));
      }
      summands.push_back(apply(Z3_mk_mul, factors));
    }
    return apply(Z3_mk_add, summands);
  }

  Z3_ast term(const Formula& formula) const {
    if (formula.is_true()) return Z3_mk_true(context_);
    if (formula.is_false()) return Z3_mk_false(context_);
    if (formula.kind() == Formula::Kind::Atom)
      return checked(related_to_zero(term(formula.polynomial()), formula.relation()));
    std::vector<Z3_ast> parts;
    for (const Formula& part : formula.parts()) parts.push_back(term(part));
    return apply(formula.kind() == Formula::Kind::And ? Z3_mk_and : Z3_mk_or, parts);
  }

  Z3_ast apply(Z3_ast (*operation)(Z3_context, unsigned, const Z3_ast*), const std::vector<Z3_ast>& operands) const {
    return operands.size() == 1 ? operands.front() : checked(operation(context_, operands.size(), operands.data()));
  }

  Z3_ast related_to_zero(Z3_ast left, Relation relation) const {
    Z3_ast zero = term(Rational(0));
    switch (relation) {
      case Relation::Less:
        return Z3_mk_lt(context_, left, zero);
      case Relation::AtMost:
        return Z3_mk_le(context_, left, zero);
      case Relation::Equal:
        return Z3_mk_eq(context_, left, zero);
      case Relation::Unequal:
        return apply(Z3_mk_distinct, {left, zero});
      case Relation::AtLeast:
        return Z3_mk_ge(context_, left, zero);
      case Relation::Greater:
        return Z3_mk_gt(context_, left, zero);
    }
    broken_invariant("a relation is one of the six");
  }

  Rational number_of(Z3_ast numeral) const {
    const auto number = parse_rational(checked(Z3_get_numeral_string(context_, checked(numeral))));
    if (!number) throw Undecided("Z3 gave a value that is not a number");
    return *number;
  }

  Algebraic value_in(Z3_model model, Z3_ast variable) {
    Z3_ast value = nullptr;
    if (!checked(Z3_model_eval(context_, model, variable, true, &value))) throw Undecided("Z3 gave no value");
    if (!Z3_is_algebraic_number(context_, value)) return number_of(value);

    Z3_ast_vector coefficients =
        held(Z3_algebraic_get_poly(context_, value), Z3_ast_vector_inc_ref, Z3_ast_vector_dec_ref);
    Polynomial polynomial;
    for (unsigned i = Z3_ast_vector_size(context_, coefficients); i-- > 0;) {
      polynomial = polynomial * Polynomial::variable(0) + number_of(Z3_ast_vector_get(context_, coefficients, i));
    }
    for (unsigned digits = 2;; digits *= 2) {
      const Interval around{number_of(Z3_get_algebraic_number_lower(context_, value, digits)),
                            number_of(Z3_get_algebraic_number_upper(context_, value, digits))};
      const std::vector<Algebraic> roots = roots_in(polynomial, around);
      if (roots.empty()) throw Undecided("Z3 gave a value that is no root of its polynomial");
      if (roots.size() == 1) return roots.front();
    }
  }

  std::atomic<bool> is_interrupted_ = false;
  Ticks units_ = 0;
  Z3_context context_;
  Z3_sort real_ = nullptr;
  std::vector<Z3_ast> variables_;
  std::vector<std::function<void()>> releases_;
};

/// In long factorisations Z3 can ignore an interrupt for many seconds. So it works on a thread that owns all it needs,
/// and that is left to wind down alone if it is slow to stop at one of the user's limits.
Solution watch(const std::shared_ptr<Attempt>& attempt, std::packaged_task<Solution()> task, const Monitor& monitor) {
  std::future<Solution> answer = task.get_future();
  std::jthread worker(std::move(task));
  const auto is_ready = [&] { return answer.wait_for(kWatchInterval) == std::future_status::ready; };
  while (!is_ready()) {
    const auto reason = monitor.limit_reached();
    if (!reason) continue;
    for (int i = 0; i < kInterruptsToHeed; ++i) {
      attempt->interrupt();
      if (is_ready()) throw Undecided(*reason);
    }
    worker.detach();
    throw Undecided(*reason);
  }
  return answer.get();
}

/// Throws Paused if the monitor's slice is too short, and Undecided if Z3 gives up.
Solution solve_in_order(const Sentence& sentence, std::size_t wanted, Order order, const Monitor& monitor) {
  const SentenceSize size = size_of(sentence);
  const Ticks reading = kZ3UnitsToReadFactor * size.factors;
  const Ticks price = kTicksOfZ3Unit * size.weight;
  monitor.spend(kTicksToStartZ3 + size.factors * kTicksOfAMicrosecond);
  const Ticks left = monitor.ticks_left();
  // To Z3, a limit of 0 is none.
  const Ticks allowed = reading + left / price + 1;
  const unsigned limit = allowed < UINT_MAX ? static_cast<unsigned>(allowed) : 0;
  const auto attempt = std::make_shared<Attempt>();
  Solution solution = watch(
      attempt, std::packaged_task<Solution()>([=] { return attempt->solve(sentence, wanted, order, limit); }), monitor);
  const Ticks units = attempt->units();
  monitor.spend(units >= allowed ? left + 1 : (units - std::min(units, reading)) * price);
  if (solution.status == Solution::Status::Unknown) throw Undecided(solution.reason);
  return solution;
}

}  // namespace

Solution ask_z3(const Sentence& sentence, std::size_t wanted, const Monitor& monitor) {
  std::vector<Order> orders = {Order::ByDegree, Order::AsGiven, Order::Reversed};
  if (Formula::all_of(sentence.assertions).variables().size() <= 1) orders.resize(1);
  Solution solution;
  Portfolio portfolio(tuning::kFirstSliceOfZ3);
  for (const Order order : orders) {
    portfolio.add([&, order](const Monitor& slice) {
      solution = solve_in_order(sentence, wanted, order, slice);
      return Step::Done;
    });
  }
  try {
    if (portfolio.run(monitor) != Step::Done) return unknown(portfolio.reason());
    log_answer(std::string("Z3 ") + Z3_get_full_version(), solution, monitor);
    return solution;
  } catch (const Undecided& limit) {
    return unknown(limit.what());
  }
}

}  // namespace parapet::solvers

// Parapet's library: load a model, and ask about it.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>

#include "parapet/result.h"

namespace parapet {

const char* version();

/// Nothing could be answered: a file cannot be read, or the request makes no sense. `what()` names place and cause.
class Error : public std::runtime_error {
 public:
  enum class Kind { BadInput, Undecided, Internal };
  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

/// Limits and listeners for one call. A listener may be called from any thread; only `cancelled` from several at once.
struct Control {
  std::optional<double> time_limit;         ///< In seconds.
  std::optional<std::size_t> memory_limit;  ///< In MiB, of the whole process.
  unsigned threads = 0;                     ///< 0 for the cores at hand.
  /// Polled often. Once it is true, the call returns what is proved so far.
  std::function<bool()> cancelled;
  /// The share that is done, where that is known, and what is proved so far.
  std::function<void(std::optional<double> share, const std::string& text)> on_progress;
  /// Each of Result::notes, as it arises.
  std::function<void(const std::string& text)> on_note;
  /// The size and time of each stage.
  std::function<void(const std::string& line)> on_log;
  /// Like `cancelled`, but it is told the work that the current result has taken, in units of roughly a nanosecond.
  /// That is counted and not timed, so it is the same on a slow machine. It is not asked while a question is read.
  std::function<bool(std::uint64_t work)> cancelled_after;
};

/// A model in PRISM's language or JANI, with its properties. Immutable, cheap to copy and safe across threads.
class Model {
 public:
  /// An empty `properties` stands for no properties file.
  static Model from_files(const std::string& model, const std::string& properties = "", const Control& control = {});
  static Model from_text(const std::string& model, const std::string& properties = "", const Control& control = {});

  struct Data;
  const Data& data() const { return *data_; }

 private:
  explicit Model(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  std::shared_ptr<const Data> data_;
};

enum class Engine { Auto, Backwards, Digital };
enum class SolverChoice { Auto, Z3, Cvc5, Both };
enum class Method { Auto, Smt };
enum class Exactness { Fraction, TenDigits };
/// When `check` looks for a run that shows its verdict at the witness.
enum class Tracing {
  Never,
  IfCheap,  ///< Only for a failure, and only if the run is short and takes little work to find.
  Always,
};

/// What all queries share. The fields mean what the command line's options do.
struct Request {
  std::vector<std::string> properties;  ///< Texts, names or numbers. If empty, all those of the model.
  std::string constants;                ///< `N=4, p=1/3, T=100:50:300`
  std::string region;                   ///< `0.1<=p<=0.9, CD<=TO`
  std::vector<std::string> forall;      ///< For `synth`, `optimize`, and `check` with Quantifier::Some.
  Engine engine = Engine::Auto;
  SolverChoice solver = SolverChoice::Auto;
  Method method = Method::Auto;
  /// For `value` and `check`. If not empty, a value is given as bounds with `upper - lower <= precision * upper`, which
  /// may be equal, and never as a number or an exact piece. For `value`, no probability parameter may be left.
  std::string precision;
  /// Without `precision`: whether a value must be a fraction however long that is. With TenDigits, one that is no
  /// short fraction may be given as bounds with `upper - lower <= 1e-12 * upper`, which is often far quicker. The
  /// bounds of `check` are wider if that would still take long.
  Exactness exactness = Exactness::Fraction;
  /// Whether a state in which time stops is a dead end that misses the goal, and no fault. Only for Pmax of F and U.
  bool allow_timelocks = false;
  Tracing trace = Tracing::Never;  ///< For `check`.
  /// If set, only the result at this position is worked out and returned, so that several processes can share a sweep.
  std::optional<std::size_t> only_result;
  /// For `check` with Quantifier::Every: whether to take the threshold as met, and only look for ill-formed valuations.
  bool only_well_formedness = false;
};

enum class Quantifier { Every, Some };

struct SynthOptions {
  enum class Shape { Exact, Boxes };
  Shape shape = Shape::Exact;
  std::string coverage = "0.99";  ///< For boxes: the share of the region to decide.
};

struct OptimizeOptions {
  enum class Direction { Maximize, Minimize };
  Direction direction = Direction::Maximize;
  std::string objective;  ///< A parameter. If empty, the probability is optimised.
  /// The widest allowed `upper - lower`. If empty it is 1e-6, and for an optimum above 0 also `1e-5 * upper`.
  std::string precision = "1e-6";
  std::vector<std::string> subject_to;  ///< Only valuations that meet all these requirements count.
};

struct ParetoOptions {
  struct Objective {
    OptimizeOptions::Direction direction = OptimizeOptions::Direction::Maximize;
    std::string subject;  ///< A parameter, or the text, name or number of a property.
  };
  std::array<Objective, 2> objectives;
  std::vector<std::string> subject_to;  ///< Only valuations that meet all these requirements count.
  /// Where the front is a curve: by how much a valuation may beat all the points. If empty, it is a hundredth of the
  /// front's extent in each objective.
  std::string precision;
};

// Each query gives a result for each property and each point of a sweep, or throws Error.

std::vector<Result> value(const Model& model, const Request& request, const Control& control = {});
std::vector<Result> check(const Model& model, const Request& request, Quantifier quantifier = Quantifier::Every,
                          const Control& control = {});
std::vector<Result> synth(const Model& model, const Request& request, const SynthOptions& options = {},
                          const Control& control = {});
std::vector<Result> optimize(const Model& model, const Request& request, const OptimizeOptions& options,
                             const Control& control = {});
std::vector<Result> info(const Model& model, const Request& request, const Control& control = {});
/// A result for each point of a sweep. The request has no `properties`: the options name them.
std::vector<ParetoResult> pareto(const Model& model, const Request& request, const ParetoOptions& options,
                                 const Control& control = {});

/// The number of results that a query with this request gives.
std::size_t count_results(const Model& model, const Request& request);

enum class ExportFormat { Smtlib, Prism, Dot };

/// The text of `parapet export`, for a request with one result.
std::string export_as(const Model& model, const Request& request, ExportFormat format, const Control& control = {});

/// The optimal scheduler in the model's words, for a request with one result, at a witness of that result. The witness
/// is empty if no parameter is left.
std::string strategy(const Model& model, const Request& request, const Witness& witness, const Control& control = {});
/// The same scheduler as a graph, in the language of Graphviz.
std::string strategy_graph(const Model& model, const Request& request, const Witness& witness,
                           const Control& control = {});

}  // namespace parapet

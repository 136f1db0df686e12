#include "cli/options.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <array>

#include "language/wording.h"
#include "report/words.h"
#include "support/error.h"

namespace parapet::cli {
namespace {

struct CommandHelp {
  Subcommand command;
  const char* name;
  const char* summary;
  const char* examples;
};

constexpr std::array<CommandHelp, 7> kCommands{{
    {Subcommand::Value, "value", "The probability: a fraction, or a piecewise function of the parameters",
     "  parapet value model.nm --prop 'Pmax=? [ F<=20 \"done\" ]' --const loss=0.1,timeout=4\n"
     "  parapet value model.nm --prop 'Pmin=? [ F<=T \"done\" ]' --const loss=0.1,timeout=4,T=0:5:50 --csv sweep.csv"},
    {Subcommand::Check, "check", "Does the threshold hold at every valuation? With --exists: at some valuation?",
     "  parapet check model.nm --prop 'P>=0.99 [ F \"done\" ]' --region '0<=loss<=0.2, 3<=timeout<=8'\n"
     "  parapet check model.nm model.props --prop safe --region @region.txt --certificate proof.json"},
    {Subcommand::Synth, "synth", "Split the region into where the threshold holds, fails and is ill-formed",
     "  parapet synth model.nm --prop 'P>=0.99 [ F \"done\" ]' --region 'timeout<=8' --plot map.svg\n"
     "  parapet synth model.nm model.props --region 'timeout<=8' --boxes --coverage 0.95 --report answer.html"},
    {Subcommand::Optimize, "optimize", "The best probability over the region, or the best value of one parameter",
     "  parapet optimize model.nm --maximize --prop 'Pmin=? [ F \"done\" ]' --region '0.1<=loss<=0.2, timeout<=8'\n"
     "  parapet optimize model.nm --minimize --objective timeout --forall loss --prop 'P>=0.99 [ F \"done\" ]' \\\n"
     "      --region 'loss<=0.2, timeout<=30'"},
    {Subcommand::Pareto, "pareto", "The best trade-offs between two objectives",
     "  parapet pareto model.nm --greatest 'Pmin=? [ F \"done\" ]' --least 'Rmax=? [ F \"over\" ]' \\\n"
     "      --const loss=0.1 --region 'timeout<=30' --plot front.svg"},
    {Subcommand::Info, "info", "Size, parameters and their kinds, model class, and the engines that apply",
     "  parapet info model.nm model.props"},
    {Subcommand::Export, "export", "The question as SMT-LIB, or the parametric MDP in PRISM's language or as a graph",
     "  parapet export model.nm --format smtlib --prop 'P<=0.01 [ F \"lost\" ]' --region 'timeout<=8' -o claim.smt2"},
}};

constexpr const char* kOverview =
    "Examples:\n"
    "  parapet check model.nm --prop 'P>=0.99 [ F \"done\" ]' --region '0<=loss<=0.2, 3<=timeout<=8'\n"
    "  parapet synth --help\n\n"
    "Exit status: 0 answered or holds, 1 fails, 2 bad input or ill-formed, 3 not decided, 4 internal error.";

constexpr long kMostThreads = 1024;
constexpr long kMostMebibytes = 1L << 30;

std::string command_names(std::initializer_list<Subcommand> commands) {
  std::vector<std::string> names;
  for (const Subcommand command : commands) names.emplace_back(kCommands.at(static_cast<std::size_t>(command)).name);
  return joined(names, ", ");
}

double read_seconds(const std::string& text) {
  const auto seconds = parse_rational(text);
  if (!seconds || *seconds <= 0)
    throw InputError("--time-limit needs a positive number of seconds, not '" + text + "'");
  constexpr long kForever = 1'000'000'000;
  return *seconds > kForever ? kForever : seconds->get_d();
}

long read_count(const std::string& option, const std::string& text, long most) {
  const auto count = parse_rational(text);
  if (!count || count->get_den() != 1 || *count < 1 || *count > most) {
    throw InputError(option + " needs a whole number from 1 to " + std::to_string(most) + ", not '" + text + "'");
  }
  return count->get_num().get_si();
}

std::vector<std::string> read_names(std::string list) {
  std::replace(list.begin(), list.end(), ',', ' ');
  std::vector<std::string> names;
  std::istringstream words(list);
  for (std::string name; words >> name;) names.push_back(name);
  if (names.empty()) throw InputError("--forall needs the name of a parameter");
  return names;
}

/// Declares the options of one command. Those of the others are declared too, but hidden, so that the use of one gets
/// a message that says where it belongs.
class Declarations {
 public:
  Declarations(CLI::App& app, Subcommand command, Options& options) : app_(app), command_(command), options_(options) {
    question();
    goals();
    methods();
    outputs();
    limits();
  }

 private:
  enum class Repetition { Once, Repeatable };
  using Reader = std::function<void(const std::string&)>;

  CLI::Option* option(const std::string& name, const std::string& placeholder, const std::string& help,
                      const Reader& read, Repetition repetition = Repetition::Once) {
    const auto read_all = [name, read, repetition](const CLI::results_t& values) {
      if (values.size() > 1 && repetition == Repetition::Once) throw InputError(name + " is given more than once");
      for (const std::string& value : values) {
        // In `--csv --json`, the file was forgotten.
        if (name.starts_with("-") && value.starts_with("--")) throw InputError(name + " needs a value");
        read(value);
      }
      return true;
    };
    CLI::Option* declared = app_.add_option(name, read_all, help)->type_name(placeholder)->group(group_);
    return declared->nonpositional() ? declared->take_all() : declared;
  }

  CLI::Option* text(const std::string& name, const std::string& placeholder, const std::string& help,
                    std::string& target) {
    return option(name, placeholder, help, [name, &target](const std::string& value) {
      if (value.empty()) throw InputError(name + " is empty");
      target = value;
    });
  }

  template <typename Choice>
  CLI::Option* choice(const std::string& name, const std::vector<std::string>& words, const std::string& help,
                      Choice& target) {
    return option(name, joined(words, "|"), help, [name, words, &target](const std::string& word) {
      const auto found = std::find(words.begin(), words.end(), word);
      if (found == words.end()) throw InputError(name + " is one of " + joined(words, ", ") + ", not '" + word + "'");
      target = static_cast<Choice>(found - words.begin());
    });
  }

  template <typename Setting>
  CLI::Option* flag(const std::string& name, const std::string& help, Setting& target, Setting value) {
    const auto set = [&target, value] { target = value; };
    return app_.add_flag_callback(name, set, help)->disable_flag_override()->group(group_);
  }

  void only_for(std::initializer_list<Subcommand> commands, CLI::Option* declared) const {
    if (std::find(commands.begin(), commands.end(), command_) != commands.end()) return;
    const std::string complaint = declared->get_name() + " does not apply to " + command_names({command_}) +
                                  "; it is an option of " + command_names(commands);
    declared->group("")->each([complaint](const std::string& /*value*/) { throw InputError(complaint); });
  }

  void question() {
    Options& o = options_;
    group_ = "Arguments";
    text("MODEL", "", "A model in PRISM's language or JANI", o.model);
    text("PROPS", "", "A properties file", o.properties);
    group_ = "The question";
    using enum Subcommand;
    only_for({Value, Check, Synth, Optimize, Info, Export},
             option(
                 "--prop", "X", "A property's text, name or number; repeatable. Default: all of PROPS",
                 [&o](const std::string& value) { o.request.properties.push_back(value); }, Repetition::Repeatable));
    option(
        "--const", "N=4,p=1/3", "Fixes constants; T=100:50:300 sweeps. Repeatable",
        [&o](const std::string& value) { o.request.constants += o.request.constants.empty() ? value : "," + value; },
        Repetition::Repeatable);
    option(
        "--region", "R", "The valuations, as in '0.1<=p<=0.9, CD<=TO', or @FILE. Repeatable",
        [&o](const std::string& value) { o.regions.push_back(value); }, Repetition::Repeatable);
    const auto add_names = [&o](const std::string& list) {
      for (const std::string& name : read_names(list)) o.request.forall.push_back(name);
    };
    only_for({Check, Synth, Optimize},
             option("--forall", "p,D", "Parameters that you do not control", add_names, Repetition::Repeatable));
    flag("--allow-timelocks", "Count a state where time stops as a dead end. For Pmax only", o.request.allow_timelocks,
         true);
  }

  void goals() {
    Options& o = options_;
    using Direction = OptimizeOptions::Direction;
    only_for({Subcommand::Check},
             flag("--exists", "Ask for some valuation, not every one", o.quantifier, Quantifier::Some));
    only_for({Subcommand::Synth},
             flag("--boxes", "Give boxes instead of exact cells", o.synth.shape, SynthOptions::Shape::Boxes));
    only_for({Subcommand::Synth},
             text("--coverage", "C", "The share that --boxes decides. Default: 0.99", o.synth.coverage));
    only_for({Subcommand::Optimize},
             flag("--maximize", "Seek the greatest", o.optimize.direction, Direction::Maximize));
    only_for({Subcommand::Optimize}, flag("--minimize", "Seek the least", o.optimize.direction, Direction::Minimize));
    only_for({Subcommand::Optimize},
             text("--objective", "NAME", "Optimise this parameter, where the threshold holds", o.optimize.objective));
    only_for({Subcommand::Pareto},
             objective("--least", "An objective to minimise: a =? property or a parameter", Direction::Minimize));
    only_for({Subcommand::Pareto},
             objective("--greatest", "An objective to maximise. There are two in all", Direction::Maximize));
    only_for({Subcommand::Optimize, Subcommand::Pareto},
             option(
                 "--subject-to", "X", "Only valuations that meet this requirement. Repeatable",
                 [&o](const std::string& value) { o.optimize.subject_to.push_back(value); }, Repetition::Repeatable));
    precision();
  }

  /// It is read as soon as it is parsed, so that the objectives keep their order.
  CLI::Option* objective(const std::string& name, const std::string& help, OptimizeOptions::Direction direction) {
    const auto add = [&o = options_, direction](const std::string& value) {
      o.objectives.push_back({direction, value});
    };
    return option(name, "X", help, add, Repetition::Repeatable)->trigger_on_parse();
  }

  void precision() {
    const bool optimizes = command_ == Subcommand::Optimize;
    std::string help = "Give proved bounds with upper-lower <= E*upper, instead of a fraction";
    if (optimizes) help = "The widest allowed bounds. Default: 1e-6, and at most 1e-5 of the optimum";
    if (command_ == Subcommand::Pareto) help = "By how much a valuation may beat the points of a curved front";
    only_for(
        {Subcommand::Value, Subcommand::Check, Subcommand::Optimize, Subcommand::Pareto},
        text("--precision", "E", help,
             optimizes || command_ == Subcommand::Pareto ? options_.optimize.precision : options_.request.precision));
  }

  void methods() {
    Request& request = options_.request;
    group_ = "Methods";
    choice("--engine", {"auto", "backwards", "digital"}, "The abstraction", request.engine);
    choice("--solver", {"auto", "z3", "cvc5", "both"}, "The solver; both takes a second opinion", request.solver);
    choice("--method", {"auto", "smt"}, "smt hands the equations to the solver as they are", request.method);
  }

  void outputs() {
    Options& o = options_;
    OutputPaths& paths = o.outputs;
    const auto queries = {Subcommand::Value, Subcommand::Check, Subcommand::Synth, Subcommand::Optimize,
                          Subcommand::Pareto};
    group_ = "Output";
    only_for({Subcommand::Export}, choice("--format", {"smtlib", "prism", "dot"}, "What to write", o.format));
    only_for({Subcommand::Export},
             text("-o,--output", "FILE", "Where to write it. Default: standard output", paths.exported));
    only_for({Subcommand::Value, Subcommand::Check, Subcommand::Synth, Subcommand::Optimize, Subcommand::Pareto,
              Subcommand::Info},
             flag("--json", "Print the answer as JSON", o.style, Style::Json));
    only_for(queries, text("--csv", "FILE", "Write the answer as a table", paths.csv));
    only_for(queries, text("--plot", "FILE.svg", "Draw a curve for one parameter, a map for two", paths.plot));
    only_for(queries, text("--report", "FILE.html", "Write a page with question, answer and picture", paths.report));
    only_for(queries, text("--certificate", "FILE", "Write a proof for parapet-verify", paths.certificate));
    only_for({Subcommand::Value, Subcommand::Check, Subcommand::Optimize},
             text("--strategy", "FILE", "Write the optimal scheduler at the witness; to FILE.dot as a graph",
                  paths.strategy));
    only_for({Subcommand::Check}, flag("--trace", "Show a most probable run that gives the verdict at the witness",
                                       o.request.trace, Tracing::Always));
    flag("-v,--verbose", "Log the size and time of each stage", o.verbose, true);
  }

  void limits() {
    Options& o = options_;
    group_ = "Limits";
    option("--time-limit", "S", "Stop after S seconds, and print what is proved",
           [&o](const std::string& value) { o.time_limit = read_seconds(value); });
    option("--memory-limit", "MiB", "Likewise, for memory",
           [&o](const std::string& value) { o.memory_limit = read_count("--memory-limit", value, kMostMebibytes); });
    option("--threads", "N", "Default: the cores at hand",
           [&o](const std::string& value) { o.threads = read_count("--threads", value, kMostThreads); });
  }

  CLI::App& app_;
  Subcommand command_;
  Options& options_;
  std::string group_;
};

InputError unknown_option(const CLI::App& app, const std::string& argument, const std::string& hint) {
  const std::string name = argument.substr(0, argument.find('='));
  std::vector<std::string> known;
  for (const CLI::Option* option : app.get_options()) {
    if (option->nonpositional() && !option->get_group().empty()) known.push_back(option->get_name());
  }
  const std::string nearest = language::suggestion(name, known);
  return InputError("there is no option " + name + (nearest.empty() ? hint : nearest));
}

void check_combinations(const CLI::App& app, const Options& options) {
  const auto given = [&](const char* name) { return app.count(name) > 0; };
  const std::string hint = "; see 'parapet " + command_names({options.command}) + " --help'";
  for (const std::string& extra : app.remaining()) {
    if (extra == "--") continue;
    if (extra.starts_with("-")) throw unknown_option(app, extra, hint);
    throw InputError("unexpected argument '" + extra + "' after MODEL and PROPS; put a property or region in quotes");
  }
  if (options.model.empty()) throw InputError("no MODEL is given" + hint);
  if (options.command == Subcommand::Optimize && given("--maximize") == given("--minimize")) {
    throw InputError("optimize needs exactly one of --maximize and --minimize");
  }
  if (options.command == Subcommand::Pareto && options.objectives.size() != 2) {
    throw InputError("pareto needs two objectives, each after --least or --greatest, and has " +
                     std::to_string(options.objectives.size()));
  }
  if (options.command == Subcommand::Export && !given("--format"))
    throw InputError("export needs --format smtlib, prism or dot");
  if (options.command == Subcommand::Check && given("--forall") && !given("--exists")) {
    throw InputError("--forall needs --exists here: without it, check already speaks of every valuation");
  }
  if (given("--coverage") && !given("--boxes")) throw InputError("--coverage needs --boxes: exact cells cover all");
}

std::string overview() {
  std::string text =
      "Exact verification of probabilistic timed automata with unknown probabilities and clock bounds.\n"
      "Usage: parapet COMMAND MODEL [PROPS] [OPTIONS]\n       parapet --help | --version\n\nCommands:\n";
  for (const CommandHelp& command : kCommands) {
    std::string name = command.name;
    name.resize(10, ' ');
    text += "  " + name + command.summary + "\n";
  }
  return text + "\n" + kOverview + "\n";
}

}  // namespace

std::variant<Options, Help> parse_arguments(const std::vector<std::string>& arguments, const std::string& version) {
  const std::string word = arguments.empty() ? "" : arguments.front();
  if (word == "help" && arguments.size() > 1) return parse_arguments({arguments[1], "--help"}, version);
  if (word == "--help" || word == "-h" || word == "help") return Help{overview()};
  if (word == "--version") return Help{"parapet " + version + "\n"};
  const auto* chosen =
      std::find_if(kCommands.begin(), kCommands.end(), [&](const CommandHelp& c) { return word == c.name; });
  if (chosen == kCommands.end()) {
    throw InputError((word.empty() ? "no command is given" : "'" + word + "' is no command") + ": start with one of " +
                     command_names({Subcommand::Value, Subcommand::Check, Subcommand::Synth, Subcommand::Optimize,
                                    Subcommand::Pareto, Subcommand::Info, Subcommand::Export}) +
                     ", or see 'parapet --help'");
  }

  Options options;
  options.command = chosen->command;
  CLI::App app(chosen->summary, "parapet " + word);
  app.allow_extras()->footer(std::string("Examples:\n") + chosen->examples);
  app.set_help_flag("-h,--help", "Print this help");
  app.set_version_flag("--version", "", "Print the version");
  const Declarations declarations(app, options.command, options);
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend() - 1));
  } catch (const CLI::CallForHelp&) {
    return Help{app.help()};
  } catch (const CLI::CallForVersion&) {
    return parse_arguments({"--version"}, version);
  } catch (const CLI::ArgumentMismatch& error) {
    // CLI11's message starts with the option, and goes on in the library's own terms.
    const std::string message = error.what();
    const std::string name = message.substr(0, message.find_first_of(": "));
    throw InputError(name.starts_with("-") ? name + " needs a value" : "--" + name + " takes no value");
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  check_combinations(app, options);
  // Text and pictures would not show a long fraction, so they need not wait for one.
  const bool shows_fractions = options.style == Style::Json || !options.outputs.csv.empty() ||
                               (!options.outputs.certificate.empty() && options.command == Subcommand::Value);
  if (!shows_fractions) options.request.exactness = Exactness::TenDigits;
  const bool is_for_people = options.style == Style::Text || !options.outputs.report.empty();
  if (is_for_people && options.request.trace == Tracing::Never) options.request.trace = Tracing::IfCheap;
  return options;
}

Style style_asked(const std::vector<std::string>& arguments) {
  return std::find(arguments.begin(), arguments.end(), "--json") == arguments.end() ? Style::Text : Style::Json;
}

}  // namespace parapet::cli

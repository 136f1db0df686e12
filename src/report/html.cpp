#include "report/html.h"

#include <sha2.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "language/question.h"
#include "report/findings.h"
#include "report/markup.h"
#include "report/notation.h"
#include "report/page.h"
#include "report/plot.h"
#include "report/text.h"
#include "report/words.h"

namespace parapet::report {
namespace {

/// What `texts_of` gives for the results, each text once and none empty.
template <typename TextsOf>
std::vector<std::string> distinct_texts(const std::vector<Result>& results, TextsOf texts_of) {
  std::vector<std::string> texts;
  std::set<std::string> seen{""};
  for (const Result& result : results) {
    for (const std::string& text : texts_of(result)) {
      if (seen.insert(text).second) texts.push_back(text);
    }
  }
  return texts;
}

/// `subject` is the definition of what is asked about.
std::string question_of(const std::vector<Result>& results, const std::string& subject, const Provenance& provenance) {
  std::vector<std::string> constants;
  for (const auto& constant : results.front().constants) {
    const auto values =
        distinct_texts(results, [&](const Result& r) { return std::array{echoed(constant_of(r, constant.first))}; });
    constants.push_back(constant.first + " = " + joined(values, ", "));
  }
  const auto region = [](const Result& r) { return std::array{r.parameters.empty() ? "" : for_people(r.region)}; };
  const auto uncontrolled = [](const Result& r) { return std::array{for_people(r.forall_region)}; };
  return element("dl", {},
                 definition("Model", {provenance.model}) + subject +
                     definition("Subject to", results.front().subject_to) + definition("Constants", constants) +
                     definition("Region", distinct_texts(results, region)) + definition("For all", provenance.forall) +
                     definition("Within", distinct_texts(results, uncontrolled)));
}

std::string answer_of(const std::vector<Result>& results, const std::string& text) {
  std::string markup = tag("pre", text);
  for (const std::string& note : distinct_texts(results, [](const Result& r) { return r.notes; })) {
    markup += tag("p", "Note: " + note);
  }
  return markup;
}

/// The runs have a section of their own.
std::string text_without_runs(std::vector<Result> results) {
  for (Result& result : results) {
    if (auto* check = std::get_if<Check>(&result.answer)) check->trace.reset();
  }
  return to_text(results);
}

std::string picture_of(const std::vector<Result>& results, Scope scope) {
  const bool is_one_valuation = results.front().parameters.empty() && swept_constants(results).empty();
  const std::optional<std::string> obstacle = plot_obstacle(results, scope);
  if (obstacle) return is_one_valuation ? "" : tag("p", "There is none, since " + *obstacle + ".");
  try {
    return to_svg(results, scope);
  } catch (const InputError& error) {
    return tag("p", "There is none, since a formula is too large to sample: " + error.cause() + ".");
  }
}

std::string shell_word(const std::string& word) {
  const auto plain = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           std::string_view("_-+=/.,:@").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), plain)) return word;
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return text + "'";
}

std::string sha256_of(const std::string& bytes) {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  return SHA256Data(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(), digest.data());
}

std::string identity_of(const Source& file) {
  return element("dl", {}, definition("File", {file.name}) + definition("SHA-256", {sha256_of(file.text)}));
}

/// The words that make `parapet-verify` accept a certificate only for these files, this question and this verdict.
std::vector<std::string> checking_command(const Source& certificate, const Provenance& provenance) {
  const auto is_claim = [](int depth, nlohmann::json::parse_event_t event, const nlohmann::json& /*value*/) {
    return depth == 0 || (event != nlohmann::json::parse_event_t::object_start &&
                          event != nlohmann::json::parse_event_t::array_start);
  };
  const nlohmann::json claim = nlohmann::json::parse(certificate.text, is_claim);
  std::vector<std::string> words{"parapet-verify", certificate.name};
  for (const Source& file : provenance.files) words.push_back(file.name);
  const auto add = [&](const char* option, const std::string& value) {
    if (!value.empty()) words.insert(words.end(), {option, value});
  };
  add("--expect", claim.at("verdict"));
  add("--command", claim.at("command").get<std::string>() + (provenance.has_boxes ? " --boxes" : ""));
  add("--prop", claim.at("property"));
  add("--const", claim.at("constants"));
  add("--region", claim.at("region"));
  return words;
}

std::string proof_of(const Provenance& provenance) {
  if (!provenance.certificate) {
    return tag("p",
               "None was written with this report. --certificate FILE asks for a proof that parapet-verify checks.");
  }
  return identity_of(*provenance.certificate) +
         tag("p",
             "This command checks the proof, with no search, and exits with 0 only if it proves this answer to "
             "this question about the files below.") +
         element("pre", {{"id", "verify"}}, escape(shell_line(checking_command(*provenance.certificate, provenance))));
}

/// `findings` are the sections between the question and what lets a reader check the answer.
std::string report_of(const std::string& question, const std::string& findings, const Table& table,
                      const Provenance& provenance) {
  std::string body = page_section("Question", question) + findings + page_section("Certificate", proof_of(provenance)) +
                     page_section("Command", tag("pre", "parapet " + shell_line(provenance.arguments)));
  for (const Source& file : provenance.files) {
    body += page_section(&file == &provenance.files.front() ? "Model" : "Properties",
                         identity_of(file) + listing(decode_source(file.name, file.text).text));
  }
  body +=
      page_section("Exact data", data_table(table)) +
      tag("footer", "Parapet " + provenance.version +
                        ". Pictures are sampled, and numbers marked ~ are rounded. Fractions and other formulas are "
                        "exact, and bounds are proved.");
  return whole_page("parapet " + provenance.command + ": " + provenance.model, body);
}

}  // namespace

std::string shell_line(const std::vector<std::string>& words) {
  std::vector<std::string> safe(words.size());
  std::transform(words.begin(), words.end(), safe.begin(), shell_word);
  return joined(safe, " ");
}

std::string to_html(const std::vector<Result>& results, Scope scope, const Provenance& provenance) {
  const auto properties = distinct_texts(results, [](const Result& r) { return std::array{title_of(r)}; });
  const std::string findings = page_section("Requirements", verdicts_in_html(results)) +
                               page_section("Picture", picture_of(results, scope)) +
                               page_section("Run", runs_in_html(results)) +
                               page_section("Answer", answer_of(results, text_without_runs(results)));
  return report_of(question_of(results, definition("Property", properties), provenance), findings, tabulate(results),
                   provenance);
}

std::string fronts_to_html(const std::vector<ParetoResult>& fronts, const Provenance& provenance) {
  const std::vector<Result> settings = settings_of(fronts);
  std::vector<std::string> objectives;
  for (const ParetoResult::Axis& axis : fronts.front().axes) {
    objectives.push_back(title_of(axis) + (axis.name.empty() ? "" : ": " + axis.objective));
  }
  const std::string findings = page_section("Picture", fronts_to_svg(fronts)) +
                               page_section("Answer", answer_of(settings, fronts_to_text(fronts)));
  return report_of(question_of(settings, definition("Objectives", objectives), provenance), findings,
                   tabulate_fronts(fronts), provenance);
}

}  // namespace parapet::report

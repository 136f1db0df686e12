// The stored certificates, and a short way to check a text.
#pragma once

#include <catch2/catch.hpp>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "verify/audit.h"

namespace parapet::auditing {

using Json = nlohmann::json;
using verify::ExitStatus;

inline const std::string kStored = PARAPET_TEST_DIR "/stored/";

inline Json stored(const std::string& name) { return Json::parse(std::ifstream(kStored + name + ".json")); }

struct Finding {
  ExitStatus status;
  std::string out;
  std::string errors;

  bool is_refusal() const { return status == ExitStatus::Rejected || status == ExitStatus::BadInput; }
};

inline Finding audit_text(const std::string& text, const verify::Audit& audit = {}, const Monitor& monitor = {}) {
  std::ostringstream out;
  std::ostringstream errors;
  const ExitStatus status = run_audit(text, audit, monitor, out, errors);
  return {status, out.str(), errors.str()};
}

inline Finding audit(const Json& certificate, const verify::Audit& audit = {}) {
  return audit_text(certificate.dump(), audit);
}

/// The certificate with `after` for the first `before` in the string at `path`.
inline Json edited(Json certificate, const std::string& path, const std::string& before, const std::string& after) {
  auto& text = certificate.at(Json::json_pointer(path)).get_ref<std::string&>();
  REQUIRE_THAT(text, Catch::Contains(before));
  text.replace(text.find(before), before.size(), after);
  return certificate;
}

}  // namespace parapet::auditing

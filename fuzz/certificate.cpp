// The input is a certificate. Its claim is read and its proof is checked.
#include "../tests/verify/tampering.h"
#include "json_mutator.h"
#include "reader.h"
#include "verify/goals.h"

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t capacity,
                                               unsigned seed) {
  return parapet::fuzz::mutate_json(data, size, capacity, seed, [](nlohmann::json& tree, std::minstd_rand& random) {
    std::mt19937_64 dice(random());
    if (tree.is_object() && tree.contains("format") && tree["format"].is_number())
      parapet::auditing::tamper_with(tree, dice);
  });
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace parapet;
  fuzz::attempt([&](const Monitor& monitor) {
    const verify::Certificate certificate = verify::read_certificate(fuzz::text_of(data, size));
    try {
      check_proof(certificate, verify::Task(certificate.claim, monitor), monitor);
    } catch (const verify::Rejected&) {
    }
  });
  return 0;
}

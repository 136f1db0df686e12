// Random changes to a proof.
#pragma once

#include <nlohmann/json.hpp>
#include <random>

namespace parapet::auditing {

/// Changes one thing in `proof`: it drops, repeats or exchanges an item, or alters a number, a sign or a leaf. Each key
/// of the format is as likely as any other to be hit. Gives that key.
std::string tamper_with(nlohmann::json& proof, std::mt19937_64& dice);

}  // namespace parapet::auditing

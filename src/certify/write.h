#pragma once

#include "verify/certificate.h"

namespace parapet::certify {

/// The JSON text that `verify::read_certificate` reads. The claim has a line for each key.
std::string write_certificate(const verify::Certificate& certificate);

}  // namespace parapet::certify

// The input is a JANI document.
#include "reader.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace parapet;
  if (size == 0 || data[0] != '{') return 0;
  fuzz::attempt([&](const Monitor& monitor) {
    fuzz::ask_all(Document::read({"model", fuzz::text_of(data, size)}, std::nullopt, monitor), {}, monitor);
  });
  return 0;
}

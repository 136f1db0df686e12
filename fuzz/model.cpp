// The input is a model file in PRISM's language, in any encoding.
#include "reader.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace parapet;
  fuzz::attempt([&](const Monitor& monitor) {
    const Source source = decode_source("model", fuzz::text_of(data, size));
    fuzz::ask_all(Document::read(source, std::nullopt, monitor), {}, monitor);
    ensure(same_text(source, source), "a text is the same as itself");
  });
  return 0;
}

// The input is a properties file, and also the text of --prop.
#include "reader.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace parapet;
  static const Document plain = Document::read({"model", fuzz::kModel}, std::nullopt, {});
  const std::string text = fuzz::text_of(data, size);
  fuzz::attempt(
      [&](const Monitor& monitor) { fuzz::use(plain.ask(plain.choose({text})[0], {}, "", monitor), monitor); });
  fuzz::attempt([&](const Monitor& monitor) {
    const Document document = Document::read(plain.model(), Source{"properties", text}, monitor);
    fuzz::ask_all(document, {{"D", Type::Int, 4}}, monitor);
  });
  return 0;
}

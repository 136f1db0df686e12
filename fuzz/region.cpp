// The input is the text of --region, and also that of --const.
#include "reader.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace parapet;
  static const Document document = Document::read({"model", fuzz::kModel}, std::nullopt, {});
  static const ChosenProperty property = document.choose({fuzz::kProperty})[0];
  const std::string text = fuzz::text_of(data, size);
  fuzz::attempt([&](const Monitor& monitor) { fuzz::use(document.ask(property, {}, text, monitor), monitor); });
  fuzz::attempt([&](const Monitor& monitor) {
    fuzz::use(document.ask(property, parse_constants(text).back(), "", monitor), monitor);
  });
  return 0;
}

// safe_timeouts MODEL PROPS: checks the retransmission protocol for each time-out from 1 to 6, at losses up to 20%.
#include <parapet/parapet.h>

#include <iostream>

namespace {

void print(const parapet::Result& result) {
  for (const auto& [name, value] : result.constants) std::cout << name << '=' << value << ": ";
  if (const auto* refusal = std::get_if<parapet::Refusal>(&result.answer)) {
    std::cout << refusal->message << '\n';
  } else if (const auto* check = std::get_if<parapet::Check>(&result.answer)) {
    if (check->verdict == parapet::Verdict::Holds) {
      std::cout << "safe\n";
    } else if (check->verdict == parapet::Verdict::Fails) {
      std::cout << "not safe\n";
    } else {
      std::cout << check->reason << '\n';
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: safe_timeouts MODEL PROPS\n";
    return 2;
  }
  parapet::Request request;
  request.constants = "timeout=1:6";
  request.region = "loss<=0.2";
  parapet::Control control;
  control.time_limit = 60;
  try {
    const parapet::Model model = parapet::Model::from_files(argv[1], argv[2]);
    for (const parapet::Result& result : parapet::check(model, request, parapet::Quantifier::Every, control)) {
      print(result);
    }
  } catch (const parapet::Error& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}

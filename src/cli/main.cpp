#include "cli/command.h"

int main(int argc, char** argv) { return static_cast<int>(parapet::cli::run({argv + 1, argv + argc})); }

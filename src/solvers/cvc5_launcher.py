"""Runs the cvc5 of its makers' package on PyPI as a program, which that package lacks.

It takes cvc5's options as --name=value, reads SMT-LIB from standard input, and writes the replies to standard output.
With --show-config it describes the build instead, in the words of cvc5's own program.
"""

import sys

import cvc5


def new_solver() -> cvc5.Solver:
    return cvc5.Solver(cvc5.TermManager())


def has_libpoly() -> bool:
    """Cylindrical coverings need libpoly, and a build without it refuses them."""
    solver = new_solver()
    try:
        solver.setOption("nl-cov", "true")
        solver.checkSat()
    except RuntimeError:
        return False
    return True


def run_script(options: list[str], script: str) -> None:
    solver = new_solver()
    # Unlike cvc5's program, its library prepares for several questions, and leaves out some simplifications for that.
    solver.setOption("incremental", "false")
    for option in options:
        name, _, value = option.removeprefix("--").partition("=")
        solver.setOption(name, value or "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "input")
    while not (command := parser.nextCommand()).isNull():
        print(command.invoke(solver, parser.getSymbolManager()), end="", flush=True)


def main() -> int:
    if sys.argv[1:] == ["--show-config"]:
        print(f"This is cvc5 version {cvc5.__version__}\npoly : {'yes' if has_libpoly() else 'no'}")
        return 0
    try:
        run_script(sys.argv[1:], sys.stdin.read())
    except RuntimeError as error:
        message = str(error).replace('"', '""')
        print(f'(error "{message}")')
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())

"""The programs in the package: the commands `parapet` and `parapet-verify`, and the checker as a function."""

import os
import pathlib
import subprocess
import sys
import sysconfig
import tempfile
from dataclasses import dataclass
from typing import Literal, NoReturn

from parapet.errors import InputError, from_status
from parapet.options import Constants, Path, Region, Texts, to_arguments

_FOLDER = pathlib.Path(__file__).parent / "bin"


@dataclass(frozen=True)
class Verification:
    """What the checker says of a certificate. It is true only if that is valid."""

    status: int
    """0 valid, 1 rejected, 3 steps are left to a solver."""
    claim: str
    """The claim, as the checker has read and checked it."""
    reason: str | None
    """What the checker objects to."""

    @property
    def valid(self) -> bool:
        """Whether every step is proved."""
        return self.status == 0

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        return "\n".join(filter(None, (self.claim, self.reason)))


def verify(
    certificate: Path,
    model: Path | None = None,
    properties: Path | None = None,
    *,
    expect: Literal["holds", "fails", "ill-formed", "answered"] | None = None,
    command: str | None = None,
    prop: str | None = None,
    const: Constants | None = None,
    region: Region | None = None,
    forall: Texts | None = None,
    solver_cmd: str | None = None,
    time_limit: int | None = None,
    memory_limit: int | None = None,
) -> Verification:
    """Checks a certificate with the program `parapet-verify`, which shares no search and no solver with the library.

    Raises InputError if it is no certificate, or cannot be checked within the limits.

    Args:
        certificate: Its text, which starts with a brace, or the path of its file.
        model, properties: It must be about these files, comments and spacing aside.
        expect: It must prove this verdict.
        command: It must answer just this question, as in `"check --exists"`. The rest of the question is in `prop`,
            `const`, `region` and `forall`; one that is left out must be absent from the claim.
        solver_cmd: A command that reads SMT-LIB, such as `"z3 -in"`, for steps that only a solver can close.
    """
    if model is None and properties is not None:
        raise InputError("a properties file needs its model")
    question = {"expect": expect, "command": command, "prop": prop, "const": const, "region": region, "forall": forall}
    options = to_arguments(
        question | {"solver_cmd": solver_cmd, "time_limit": time_limit, "memory_limit": memory_limit}
    )
    with tempfile.NamedTemporaryFile(suffix=".json") as scratch:
        if isinstance(certificate, str) and certificate.lstrip().startswith("{"):
            scratch.write(certificate.encode(errors="replace"))
            scratch.flush()
            certificate = scratch.name
        files = [os.path.abspath(path) for path in (certificate, model, properties) if path is not None]
        ended = subprocess.run(
            [_FOLDER / "parapet-verify", *files, *options], capture_output=True, encoding="utf-8", errors="replace"
        )
    if ended.returncode not in (0, 1, 3):
        raise from_status(ended.returncode, ended.stderr or f"the checker ended with status {ended.returncode}")
    return Verification(ended.returncode, ended.stdout.rstrip(), ended.stderr.rstrip() or None)


def run_parapet() -> NoReturn:
    """The command `parapet`."""
    os.execv(_FOLDER / "parapet", ["parapet", *sys.argv[1:]])


def run_verify() -> NoReturn:
    """The command `parapet-verify`."""
    os.execv(_FOLDER / "parapet-verify", ["parapet-verify", *sys.argv[1:]])


def _name_cvc5_launcher() -> None:
    """The library seeks the launcher on PATH, which lacks the scripts of an environment that is not activated."""
    for scheme in (sysconfig.get_default_scheme(), sysconfig.get_preferred_scheme("user")):
        launcher = pathlib.Path(sysconfig.get_path("scripts", scheme), "parapet-cvc5")
        if launcher.is_file():
            os.environ.setdefault("PARAPET_CVC5_LAUNCHER", str(launcher))


_name_cvc5_launcher()

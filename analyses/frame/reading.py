"""From a case file, or the same tables as a dict, to a validated case."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from shaftcheck.analyses.frame.case import CASE_FORMAT, Case, analysis_names, find_analysis
from shaftcheck.core import units
from shaftcheck.core.errors import InputError, ParameterError
from shaftcheck.core.parameters import plain_key, plain_keys
from shaftcheck.core.text_files import encoding_doubts, read_text
from shaftcheck.core.toml_text import parse_toml

_MOST_PROBLEMS = 8
_TABLE = "must be a table: give it a [heading] of its own, with its keys below"
_WHOLE = "must be a whole number"
_MESSAGES = {
    "missing": "is missing; add it",
    "model_type": _TABLE,
    "dict_type": _TABLE,
    "tuple_type": "must be a list, in square brackets",
    "list_type": "must be a list, in square brackets",
    "string_type": "must be text, in quotes",
    "int_from_float": _WHOLE,
    "int_parsing": _WHOLE,
    "int_type": _WHOLE,
}


def read_tables(path: Path) -> dict[str, Any]:
    """The file's tables, not yet validated."""
    try:
        return parse_toml(read_text(path))
    except ParameterError as error:
        raise InputError(str(path), [(error.key, error.message)]) from None


def read_case(path: Path, source: str | None = None) -> Case:
    tables, doubts = read_tables(path), encoding_doubts(path.read_bytes())
    try:
        return parse_case(tables, source or str(path), path.parent, doubts)
    except InputError as error:  # A misread name or unit may be the cause.
        raise InputError(error.source, [*error.problems, *(("", doubt) for doubt in doubts)]) from None


def parse_case(
    tables: Mapping[str, Any], source: str = "", folder: Path | None = None, doubts: Sequence[str] = ()
) -> Case:
    """`folder` is where the case's relative paths start, and `doubts` are those of the text that it was read from.

    Validators find both in pydantic's context.
    """
    try:
        plain = plain_keys(tables)
        if isinstance(version := plain.get("format"), int) and version > CASE_FORMAT:
            raise ParameterError("format", f"{version} is newer than this release reads; upgrade shaftcheck")
        if "analysis" not in plain:
            raise ParameterError("analysis", f"is missing; add it, as one of {', '.join(analysis_names())}")
        plain["analysis"] = plain_key(str(plain["analysis"]))
        context = {"read": units.read, "source": source, "folder": folder or Path(), "doubts": doubts}
        return find_analysis(plain["analysis"]).model_validate(plain, context=context)
    except ParameterError as error:
        raise InputError(source, [(error.key, error.message)]) from None
    except ValidationError as error:
        causes = [detail for detail in error.errors() if detail["type"] != "default_factory_not_called"]
        keys = find_analysis(plain["analysis"]).model_fields
        problems = list(dict.fromkeys(_with_its_place(*_problem(cause), keys) for cause in causes))
        raise InputError(source, problems[:_MOST_PROBLEMS]) from None


def _with_its_place(key: str, message: str, top_keys: Collection[str]) -> tuple[str, str]:
    """In TOML, a line that is added at the end of a file belongs to the last heading."""
    if message.startswith("unknown key; choose") and "." in key and key.rpartition(".")[2] in top_keys:
        return key, message.replace("; ", " here; move it above the first [heading], or ", 1)
    return key, message


def _problem(detail: ErrorDetails) -> tuple[str, str]:
    # Lists count from 1; pydantic's labels for the branches of a union are no keys.
    parts = [str(part + 1) if isinstance(part, int) else part for part in detail["loc"]]
    parts = [part for part in parts if "[" not in part and part not in ("float", "int", "str")]
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, ParameterError):
        return ".".join(filter(None, [*parts, cause.key])), cause.message
    if cause is not None:
        return ".".join(parts), str(cause)
    message = _MESSAGES.get(detail["type"]) or detail["msg"].replace("Input should", "must")
    given = "" if detail["type"] == "missing" else f" (found {str(detail['input'])[:40]})"
    return ".".join(parts), message + given

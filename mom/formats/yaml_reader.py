"""Problem files in YAML."""

from __future__ import annotations

from mom.formats.yaml_tree import parse
from mom.problem.bare_frill import BareFrill
from mom.problem.errors import ProblemError
from mom.problem.messages import KeyedError
from mom.problem.problem import Problem


def read_yaml(text: str, source: str) -> Problem | BareFrill:
    """What `text` describes. Errors read `source:line: key: cause; cure`."""
    root = parse(text, source)
    if not isinstance(root.content, dict):
        cause = "is empty" if root.content is None else "has no 'key: value' lines at its top level"
        raise ProblemError(f"{source}:{root.line}: {cause}; 'frill new dipole' prints a file to start from")
    try:
        if "ring" in root.content:
            raise KeyedError("unknown key; a simple ring is written 'frill: {radius: ...}'", "ring")
        return (BareFrill if "frill" in root.content else Problem).from_dict(root.plain())
    except KeyedError as error:
        raise ProblemError(f"{source}:{root.line_of(error.keys)}: {error}") from None

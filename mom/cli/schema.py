"""``frill schema``: the problem file for editors."""

import json


def schema() -> None:
    """Print the JSON Schema of the problem file, for an editor."""
    from mom.problem.schema import json_schema

    print(json.dumps(json_schema(), indent=1))

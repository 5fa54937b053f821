"""Check text files against a JSON Schema with other parsers than boco's, and print what they read."""

import importlib
import json
import sys
import tomllib
from pathlib import Path

import jsonschema  # type: ignore[import-untyped, unused-ignore]

READERS = {".json": json.loads, ".toml": tomllib.loads, ".yaml": importlib.import_module("yaml").safe_load}


def main() -> None:
    schema = json.loads(Path(sys.argv[1]).read_text())
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    documents = [READERS[path.suffix](path.read_text(encoding="utf-8")) for path in map(Path, sys.argv[2:])]
    for document in documents:
        validator.validate(document)
    print(json.dumps(documents))


if __name__ == "__main__":
    main()

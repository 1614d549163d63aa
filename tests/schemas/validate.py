"""Reads a JSON array of `{ schema, inputs }`. For each, it writes the answers of Python's `jsonschema`,
with its own regex engine and with RE2, or the message with which the schema was refused."""

import functools
import json
import re
import sys

import jsonschema
import re2

# On a large pattern, RE2 would log each time that it falls back on its NFA.
QUIET = re2.Options()
QUIET.log_errors = False


@functools.lru_cache
def compile_with_re2(pattern):
    return re2.compile(pattern, QUIET)


def pattern_with_re2(validator, pattern, instance, schema):
    if not compile_with_re2(pattern).search(instance):
        yield jsonschema.ValidationError("no match")


PLAIN = jsonschema.Draft202012Validator
READERS = {"Python": PLAIN, "RE2": jsonschema.validators.extend(PLAIN, {"pattern": pattern_with_re2})}


def answers(reader, case):
    try:
        validator = reader(case["schema"])
        return {"Ok": [validator.is_valid(text) for text in case["inputs"]]}
    except (re.error, re2.error) as error:
        return {"Err": str(error)}


def readings(case):
    return [[name, answers(reader, case)] for name, reader in READERS.items() if case["schema"]]


json.dump([readings(case) for case in json.load(sys.stdin.buffer)], sys.stdout)

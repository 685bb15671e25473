"""Writes the package's functions and result classes from api/openapi.json.

With --check it writes nothing, and fails if they are out of date.
"""

import json
import keyword
import sys
import textwrap
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

Schema: TypeAlias = dict[str, Any]

HERE = Path(__file__).parent
DOCUMENT: Schema = json.loads((HERE.parent / "api/openapi.json").read_text())
SCHEMAS: dict[str, Schema] = DOCUMENT["components"]["schemas"]
HEADING = '"""{}. Made by python/generate.py from api/openapi.json."""\n'

SUBJECT_ROLES = ("function", "jacobian", "generators", "factors")
# A role that is in neither table stops the generator.
ARGUMENT_TYPES = {
    "function": "Formula",
    "jacobian": "Formula",
    "polynomial": "Formula",
    "generators": "Formulas",
    "factors": "Formulas",
    "polynomials": "Formulas",
    "conditions": "Formulas",
    "variables": "Formulas",
    "parameters": "Formulas",
    "weights": "Formulas",
    "algebraic_numbers": "str | Mapping[Any, Formula]",
    "characteristic": "int",
    "centre": "Point",
    "point": "Point",
    "order": "str",
    "choice": "str",
    "switch": "bool",
    "number": "float",
    "rational": "Formula",
    "group": "Mapping[str, Any]",
}
# What a string stands for, in a result's field with this role or in an object that it holds.
STRING_TYPES = {
    **dict.fromkeys(["rational", "rationals", "eigenvalues"], "Fraction"),
    **dict.fromkeys(["spectral_pairs", "jordan_blocks"], "Fraction"),
    **dict.fromkeys(["word", "symbols", "verification"], "str"),
    "series": "Polynomial",
    "decimals": "complex",
}
PLAIN_TYPES = {"integer": "int", "boolean": "bool", "number": "float"}


def name_of(reference: Schema) -> str:
    return str(reference["$ref"].rsplit("/", 1)[1])


def properties(schema: Schema) -> dict[str, Schema]:
    """Those of the schemas that it takes in come first. Each says whether it is `required`."""
    if "$ref" in schema:
        return properties(SCHEMAS[name_of(schema)])
    found: dict[str, Schema] = {}
    for part in schema.get("allOf", []):
        found |= properties(part)
    for name, own in schema.get("properties", {}).items():
        found[name] = own | {"required": name in schema.get("required", [])}
    return found


def roles(schema: Schema) -> dict[str, str]:
    """Of a request's fields, and of the fields of its groups."""
    found: dict[str, str] = {}
    for name, own in properties(schema).items():
        found[name] = own["x-role"]
        if own["x-role"] == "group":
            found |= roles(own.get("oneOf", [own])[0])
    return found


def identifier(name: str) -> str:
    return f"{name}_" if keyword.iskeyword(name) else name.replace("-", "_")


def meaning(schema: Schema) -> str:
    described = (each.get("description") for each in [schema, *schema.get("oneOf", [])])
    return " ".join(next(filter(None, described), schema.get("title", "")).split())


def docstring(paragraphs: list[str], indent: str) -> str:
    lines = (textwrap.fill(text, 96 - len(indent), subsequent_indent="    ") for text in paragraphs)
    text = "\n".join(lines).replace("\\", "\\\\").replace('"""', "'''")
    return textwrap.indent(f'"""{text}\n"""', indent) + "\n"


@dataclass
class Classes:
    """The source of each class, after those that it mentions."""

    sources: dict[str, str] = field(default_factory=dict)

    def add(self, name: str, base: str, role: str) -> str:
        if name not in self.sources:
            own = properties(SCHEMAS[name])
            lines = [
                f"    {identifier(key)}: {self.annotation(each, each.get('x-role', role))}"
                + ("\n" if each["required"] else " | None\n")
                for key, each in own.items()
            ]
            meanings = [f"{identifier(k)}: {meaning(v)}" for k, v in own.items() if meaning(v)]
            manual = docstring(meanings, "    ") + "\n" if meanings else ""
            heading = f"@dataclass(frozen=True)\nclass {name}({base}):\n"
            self.sources[name] = heading + manual + "".join(lines)
        return name

    def annotation(self, schema: Schema, role: str) -> str:
        if "oneOf" in schema:
            return self.annotation(schema["oneOf"][0], role)
        if "$ref" in schema:
            name = name_of(schema)
            if name == "Polynomial":
                return "Operator" if role in ("operator", "operators") else name
            return "str" if "enum" in SCHEMAS[name] else self.add(name, "Record", role)
        json_type = schema["type"][0] if isinstance(schema["type"], list) else schema["type"]
        if json_type == "array":
            return f"list[{self.annotation(schema['items'], role)}]"
        if json_type == "object":
            return f"dict[str, {self.annotation(schema['additionalProperties'], role)}]"
        return STRING_TYPES[role] if json_type == "string" else PLAIN_TYPES[json_type]


@dataclass
class Question:
    kind: str
    summary: str
    request: Schema
    result: str

    @property
    def name(self) -> str:
        return identifier(self.kind)

    @property
    def subject(self) -> str:
        own = properties(self.request)
        return next(name for name, each in own.items() if each["x-role"] in SUBJECT_ROLES)

    def description(self) -> str:
        table = textwrap.fill(
            ", ".join(f'"{name}":"{role}"' for name, role in roles(self.request).items()), 92
        )
        return (
            f'{self.name.upper()} = Kind("{self.kind}", {self.result}, "{self.subject}", {{\n'
            f"{textwrap.indent(table, '    ')}\n}})\n"
        )

    def signature(self, subject: str, returns: str) -> str:
        others = [
            f"{identifier(name)}:{ARGUMENT_TYPES[each['x-role']].replace(' ', '')}|None=None"
            for name, each in properties(self.request).items()
            if name != self.subject
        ]
        arguments = textwrap.fill(", ".join(["self", subject, "*", *others]), 92)
        return f"    def {self.name}(\n{textwrap.indent(arguments, ' ' * 8)}\n    ) -> {returns}:"

    def method(self) -> str:
        own = properties(self.request)
        one = ARGUMENT_TYPES[own[self.subject]["x-role"]]
        each = "Iterable[Formula]" if one == "Formulas" else one
        many = f"Iterable[{each}]|Mapping[Any,{one}]"
        meanings = [f"{identifier(name)}: {meaning(schema)}" for name, schema in own.items()]
        return (
            f"    @overload\n{self.signature(f'{self.subject}:{one}|None=None', self.result)} ...\n"
            f"    @overload\n{self.signature(f'{self.subject}:{many}', 'Rows')} ...\n"
            f"{self.signature(f'{self.subject}:Any=None', 'Any')}\n"
            f"{docstring([f'{self.summary}.', '', *meanings], ' ' * 8)}"
            f"        return self._ask({self.name.upper()}, locals())\n"
        )


def questions() -> list[Question]:
    found = []
    for item in DOCUMENT["paths"].values():
        operation = item.get("post", {})
        reply = operation.get("responses", {}).get("200", {}).get("content", {})
        if parts := reply.get("application/json", {}).get("schema", {}).get("allOf"):
            request = operation["requestBody"]["content"]["application/json"]["schema"]
            result = name_of(parts[1]["properties"]["result"])
            found.append(Question(operation["operationId"], operation["summary"], request, result))
    return found


def kinds_module(asked: list[Question]) -> str:
    classes = Classes()
    for question in asked:
        classes.add(question.result, "Result", "")
    imports = """
        # mypy: disable-error-code="overload-overlap"
        from collections.abc import Iterable, Mapping
        from dataclasses import dataclass
        from fractions import Fraction
        from typing import Any, overload

        from .engine import Engine, Kind
        from .inputs import Formula, Formulas, Point
        from .polynomial import Operator, Polynomial
        from .results import Record, Result, Rows
    """
    return "\n\n".join(
        [
            HEADING.format("Each kind's result and method") + textwrap.dedent(imports),
            *classes.sources.values(),
            "".join(question.description() for question in asked),
            "class Questions(Engine):\n" + "\n".join(question.method() for question in asked),
        ]
    )


def functions_module(asked: list[Question]) -> str:
    functions = "".join(f"{question.name} = _local.{question.name}\n" for question in asked)
    heading = HEADING.format("Each kind's function")
    return f"{heading}\nfrom .local import Local\n\n_local = Local()\n\n{functions}"


def main() -> None:
    asked = questions()
    for name, source in {
        "kinds": kinds_module(asked),
        "functions": functions_module(asked),
    }.items():
        path = HERE / "locoh" / f"{name}.py"
        if "--check" not in sys.argv:
            path.write_text(source)
        elif path.read_text() != source:
            sys.exit(f"{path} is out of date: run scripts/generate")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Prints the Fortran module, made from module.f90.in and the C header.

The constants and the C interfaces come from the header, so the compiler checks every wrapper
against it. The template's directives stand alone on a line:

    #constants, #interfaces    what the header declares
    #each ... #end             the lines between, once for each number type in TYPES
    #costs ... #end            likewise for each type of a matrix's costs, in COSTS

The one exception is the type of an array. gfortran copies a section that is not contiguous to the
stack under -Ofast, unless the dummy argument is type(*), so arrays are declared that way. With
--typed they keep their types, and the tests compile that form too.
"""

import re
import sys
import textwrap
from itertools import groupby
from pathlib import Path
from string import Template

HERE = Path(__file__).parent
INTEGERS = {"wide": "integer(int64)", "c_wide": "integer(c_int64_t)"}
REALS = {"wide": "real(real64)", "c_wide": "real(c_double)"}
TYPES = [
    {"kind": "int32", "c": "i32", "data": "integer(int32)", **INTEGERS},
    {"kind": "int64", "c": "i64", "data": "integer(int64)", **INTEGERS},
    {"kind": "real64", "c": "f64", "data": "real(real64)", **REALS},
]
COSTS = [
    *({**names, "cost": names["data"]} for names in TYPES),
    {**TYPES[-1], "kind": "real32", "c": "f32", "cost": "real(real32)"},
]
PLAIN = {
    "int8_t": "integer(c_int8_t)",
    "float": "real(c_float)",
    "int32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)",
    "double": "real(c_double)",
    "char": "character(kind=c_char)",
}
# C does not tell an array from the address of one number. These arguments are the latter.
SCALARS = {"objective", "nodes", "arcs", "count", "value", "surplus", "shortfall", "steps"}


def constants(header: str) -> list[str]:
    """The statuses and arc states. The version is a function in Fortran."""
    found = re.findall(r"^#define (MCFLOW_(?!VERSION)\w+) (-?\d+)$", header, re.MULTILINE)
    return [f"  integer, parameter, public :: {name.lower()} = {value}" for name, value in found]


def argument(text: str, callbacks: set[str]) -> tuple[str, str]:
    """A C parameter's type and attributes in Fortran, and its name with its shape."""
    *_, base, name = re.findall(r"\w+", text)
    stars = text.count("*")
    if base in callbacks:
        return "type(c_funptr), value", name
    if stars == 2:
        return "type(c_ptr), intent(inout)", name
    if base not in PLAIN:
        return "type(c_ptr), value", name
    if stars == 0:
        return f"{PLAIN[base]}, value", name
    intent = "in" if text.startswith("const") else "inout"
    shape = "" if name in SCALARS else "(*)"
    return f"{PLAIN[base]}, intent({intent}), optional", name + shape


def untyped(attributes: str, entity: str) -> tuple[str, str]:
    """The argument as type(*), if it is an array of numbers."""
    if not entity.endswith("(*)"):
        return attributes, entity
    return re.sub(r"^(integer|real)\(\w+\)", "type(*)", attributes), entity


def wrapped(statement: str, indent: int) -> str:
    margin = " " * indent
    return margin + f" &\n{margin}    ".join(textwrap.wrap(statement, 90))


def interface(result: str, name: str, parameters: str, callbacks: set[str]) -> list[str]:
    """The interface body of a function or a callback type, with `c_` in place of `mcflow_`."""
    local = "c_" + name.removeprefix("mcflow_")
    texts = [text.strip() for text in parameters.split(",") if text != "void"]
    arguments = [argument(text, callbacks) for text in texts]
    if name not in callbacks and "--typed" not in sys.argv:
        arguments = [untyped(*pair) for pair in arguments]
    form = "subroutine" if result == "void" else "function"
    # A function that only gives a text may set the length of a string.
    prefix = "pure " if result == "const char *" and not arguments else ""
    binding = "bind(c)" if name in callbacks else f"bind(c,name='{name}')"
    names = ", ".join(entity.removesuffix("(*)") for _, entity in arguments)
    opening = f"{prefix}{form} {local}({names}) {binding}"
    body = ["import", "implicit none"]
    for attributes, group in groupby(arguments, key=lambda pair: pair[0]):
        body.append(f"{attributes} :: {', '.join(entity for _, entity in group)}")
    if form == "function":
        body.append(f"{PLAIN.get(result, 'type(c_ptr)')} :: {local}")
    return [wrapped(opening, 4), *(wrapped(line, 6) for line in body), f"    end {form}"]


def interfaces(header: str, template: str) -> list[str]:
    """Every callback type and function of the header. The template must use them all."""
    code = re.sub(r"/\*.*?\*/", "", header, flags=re.DOTALL)
    types = re.findall(r"^typedef (\w+) \(\*(\w+)\)\(([^)]*)\);", code, re.MULTILINE)
    functions = re.findall(r"^([\w ]+?[ *]+)(mcflow_\w+)\(([^)]*)\);", code, re.MULTILINE)
    if len(types) + len(functions) != code.count(");"):
        sys.exit("mcflow.h has a declaration that generate.py cannot read")
    callbacks = {name for _, name, _ in types}
    lines = []
    for opening, declarations in ("abstract interface", types), ("interface", functions):
        lines.append(f"  {opening}")
        for result, name, parameters in declarations:
            if not re.search(rf"\bc_{name.removeprefix('mcflow_')}\b", template):
                sys.exit(f"module.f90.in does not use {name}")
            lines += interface(result.strip(), name, parameters, callbacks)
        lines.append("  end interface")
    return lines


def main() -> None:
    header = (HERE / "../../include/mcflow.h").read_text()
    text = re.sub(
        r"^#(each|costs)\n(.*?)^#end\n",
        lambda block: "".join(
            map(Template(block[2]).substitute, TYPES if block[1] == "each" else COSTS)
        ),
        (HERE / "module.f90.in").read_text(),
        flags=re.MULTILINE | re.DOTALL,
    )
    text = text.replace("#constants", "\n".join(constants(header)))
    print(text.replace("#interfaces", "\n".join(interfaces(header, text))), end="")


if __name__ == "__main__":
    main()

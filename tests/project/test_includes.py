"""A quick build joins sources, so one that lacks an include compiles there and in no other build.

Compiling each alone would take CI ten minutes more. This finds the usual case from the text: a source that
uses a function or a type of ours, and does not reach the header that declares it.
"""

import re
from functools import cache

from support import ROOT

FOLDERS = [ROOT / name for name in ("include", "src", "kernels", "tests/support")]


@cache
def code_of(file):
    return re.sub(r'//.*|(?<!#include )"(?:\\.|[^"\\\n])*"', "", file.read_text())


def declared_in(code):
    """At the level of a namespace, where a line is not indented."""
    types = re.findall(r"^(?:struct|class|enum class|using) (\w+)", code, re.MULTILINE)
    return {*types, *re.findall(r"^[\w\[][^(=\n]* (\w+)\(", code, re.MULTILINE)}


def reached_from(code, folder, reached):
    for name in re.findall(r'#include "(.+)"', code):
        header = next((place / name for place in (folder, *FOLDERS) if (place / name).exists()), None)
        if header and header not in reached:
            reached.add(header)
            reached_from(code_of(header), header.parent, reached)
    return reached


@cache
def our_namespaces_and_names():
    code = "\n".join(code_of(file) for folder in FOLDERS for file in folder.rglob("*.hpp"))
    namespaces = re.findall(r"^namespace ([\w:]+) \{", code, re.MULTILINE)
    return set("::".join(namespaces).split("::")), declared_in(code)


def out_of_reach(code, folder):
    """The names of our headers that it uses, and that none of those which it includes has anywhere."""
    namespaces, names = our_namespaces_and_names()
    uses = re.findall(r"(?<![.>:\w])(?:(\w+)::)?([a-z]\w*(?=\()|[A-Z]\w*)", code)
    used = {name for scope, name in uses if not scope or scope in namespaces}
    # What follows a type, `class` or the like is being declared: a variable, a parameter or a member.
    local = re.findall(r"(?:[\w>&*](?<!return)(?<!else)(?<!throw)(?<!const) |TEST\()(?=(\w+))", code)
    reached = re.findall(r"\w+", "".join(map(code_of, reached_from(code, folder, set()))))
    return (used & names) - declared_in(code) - {*local, *reached}


def test_every_source_reaches_the_headers_of_what_it_uses():
    sources = [file for folder in ("src", "tests", "bench") for file in (ROOT / folder).rglob("*.cpp")]
    assert len(sources) > 200
    lacking = {str(file.relative_to(ROOT)): out_of_reach(code_of(file), file.parent) for file in sources}
    assert {file: names for file, names in lacking.items() if names} == {}


def test_a_missing_include_would_be_found():
    file = ROOT / "src/ensemble/driver.cpp"
    without = code_of(file).replace('#include "system/machine.hpp"', "")
    assert out_of_reach(without, file.parent) == {"processor_name", "usable_threads"}

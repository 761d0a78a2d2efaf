"""Edits a MiniZinc model so that its default output holds every decision, for a check to use."""

import re

OUTPUT_CHOICE = re.compile(r"::\s*(add_to_)?output\b")
COMMENT_OR_STRING = re.compile(r'%[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\])*"', re.DOTALL)
# An array over `int` takes its index set from its definition, so that one cannot be moved.
DEFINITION = re.compile(r"\s*(?:array\s*\[(?![^\]]*\bint\b)[^;]*?of\s+)?var\b[^:]*:\s*(\w+)\s*(=)")
FREE_VARIABLE = re.compile(r"\bvar\b[^=:]*:\s*\w+\s*[;,}]")


def items(code: str) -> list[tuple[int, int]]:
    """Where each item starts and ends. A semicolon in brackets belongs to a `let`."""
    spans, start, depth = [], 0, 0
    for mark in re.finditer(r"[;()\[\]{}]", code):
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
        if mark[0] == ";" and depth == 0:
            spans.append((start, mark.start()))
            start = mark.end()
    return spans


def disclosed(model: str) -> str:
    """MiniZinc prints no variable that has a definition, even one like `let { var 1..9: s } in s`,
    which hides a decision. Such a definition becomes a constraint."""
    model = OUTPUT_CHOICE.sub("", model)
    code = COMMENT_OR_STRING.sub(lambda found: " " * len(found[0]), model)
    for start, end in reversed(items(code)):
        found = DEFINITION.match(code, start, end)
        if found and FREE_VARIABLE.search(code, found.end(), end):
            declaration, definition = model[: found.start(2)], model[found.end() : end]
            model = f"{declaration}; constraint {found[1]} = ({definition}){model[end:]}"
    return model

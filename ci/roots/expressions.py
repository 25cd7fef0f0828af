"""The part of GitHub's expression language that pmc's workflow and action use."""

import re

TOKEN = re.compile(r"\s*(?:'((?:[^']|'')*)'|(\w+)\(\)|([A-Za-z_][\w.-]*)|(==|!=|&&|\|\||[!()]))")
OPERATORS = {"&&": "and", "||": "or", "!": "not"}


def look_up(name, context):
    first, *rest = name.split(".")
    value = context[first]
    for part in rest:
        value = value.get(part, "") if isinstance(value, dict) else ""
    return value


def evaluate(expression, context, has_failed=False):
    functions = {"always": True, "cancelled": False, "success": not has_failed, "failure": has_failed}
    words, rest = [], expression.strip()
    while rest:
        token = TOKEN.match(rest)
        if not token:
            raise ValueError(f"cannot read the expression {expression!r}")
        text, function, name, operator = token.groups()
        if operator:
            words.append(OPERATORS.get(operator, operator))
        elif text is not None:
            words.append(repr(text.replace("''", "'")))
        else:
            words.append(repr(functions[function] if function else look_up(name, context)))
        rest = rest[token.end():]
    return eval(" ".join(words), {"__builtins__": {}})


def expand(value, context):
    """Replaces each ${{ }} in a value of the YAML, and gives text."""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return re.sub(r"\$\{\{(.*?)\}\}", lambda found: str(evaluate(found[1], context)), text)


def should_run(step_or_job, context, has_failed):
    condition = step_or_job.get("if", "success()").removeprefix("${{").removesuffix("}}")
    if not re.search(r"\b(always|cancelled|success|failure)\(\)", condition):
        condition = f"success() && ({condition})"
    return bool(evaluate(condition, context, has_failed))

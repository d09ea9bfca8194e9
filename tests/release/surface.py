"""The public names and signatures as plain data, and what breaks a caller of them."""

import importlib
import inspect

MODULES = "precise_ilt", "precise_ilt.symbolic", "precise_ilt.testing"
# The other classes are only returned, so their constructors are not public.
CONSTRUCTED = "Certified", "CertifiedComplex"
PROTOCOLS = (
    *("__array__", "__bool__", "__complex__", "__float__", "__getitem__", "__iter__", "__len__"),
    *("_mpc_", "_mpmath_", "_repr_html_", "_repr_latex_", "_sympy_"),
)
POSITIONAL = "positional_only", "positional_or_keyword"


def signature(function):
    """For each parameter, "NAME KIND" or "NAME KIND DEFAULT"."""
    return [
        f"{x.name} {x.kind.name.lower()}" + ("" if x.default is x.empty else f" {x.default!r}")
        for x in inspect.signature(function).parameters.values()
    ]


def describe(thing):
    return signature(thing) if inspect.isfunction(thing) else "attribute"


def surface():
    """By dotted name: a signature, the built-in base of an exception, or "attribute"."""
    found = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            if not inspect.isclass(thing):
                found[path] = signature(thing) if inspect.isroutine(thing) else "attribute"
            elif issubclass(thing, Exception):
                found[path] = next(x.__name__ for x in thing.__mro__ if x.__module__ == "builtins")
            else:
                found[path] = signature(thing) if name in CONSTRUCTED else "attribute"
                for member in dir(thing):
                    if member in PROTOCOLS or not member.startswith("_"):
                        found[f"{path}.{member}"] = describe(getattr(thing, member))
    return found


def breaks(old, new):
    """Why a call that fitted `old` may fail, or mean something else, with `new`."""
    if not (isinstance(old, list) and isinstance(new, list)):
        return [] if old == new else [f"was {old}, is {new}"]
    before, after = ([(*text.split(" ", 2), None)[:3] for text in x] for x in (old, new))
    reasons, matched = [], set()
    for place, (name, kind, default) in enumerate(before):
        if kind in POSITIONAL:
            candidates = after[place : place + 1]
        else:
            candidates = [x for x in after if (x[1] == kind if "var_" in kind else x[0] == name)]
        if not candidates:
            reasons.append(f"{name} is gone")
            continue
        new_name, new_kind, new_default = candidates[0]
        matched.add(new_name)
        if new_kind not in (kind, "positional_or_keyword"):
            reasons.append(f"{name} has become {new_kind}")
        if kind == "positional_or_keyword" and new_name != name:
            reasons.append(f"{new_name} has the place of {name}")
        if default not in (None, new_default):
            reasons.append(f"the default of {name} was {default}, is {new_default}")
    return reasons + [
        f"{name} is new and required"
        for name, kind, default in after
        if name not in matched and default is None and not kind.startswith("var_")
    ]

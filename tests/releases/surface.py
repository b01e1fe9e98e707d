"""What a program can depend on, as plain data: names, signatures, flags, routes and a package's answers."""

import dataclasses
import importlib
import inspect

import typer.main
from google.protobuf import descriptor_pool

MODULES = (
    "tieline",
    "tieline.analysis.plots",
    "tieline.files.text",
    "tieline.operations",
    "tieline.operations.pressure",
    "tieline.operations.unit",
    "tieline.package.package",
    "tieline.petroleum",
    "tieline.petroleum.correlation",
    "tieline.petroleum.fraction",
    "tieline_client",
    *(
        f"tieline_api.{name}"
        for name in (
            *("assay", "assay_inputs", "bulk", "capabilities", "diagrams", "eclipse", "envelope", "errors"),
            *("fit", "petroleum", "plus", "results", "search", "units"),
        )
    ),
)
PROPERTIES = ("heatCapacityCp", "density", "logFugacityCoefficient", "speedOfSound", "viscosity")


def public_names(module_name):
    """The names in `__all__`, or else the functions and classes that the module defines."""
    module = importlib.import_module(module_name)
    defined = (name for name, value in vars(module).items() if getattr(value, "__module__", None) == module_name)
    return getattr(module, "__all__", None) or [name for name in defined if not name.startswith("_")]


def parameters(function):
    """Each parameter's name, kind and default."""
    return [
        [each.name, each.kind.name, None if each.default is each.empty else _literal(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def _literal(default):
    return repr(default) if isinstance(default, str | int | float | tuple | None) else "..."


def described(value):
    if not inspect.isclass(value):
        return {"parameters": parameters(value)} if callable(value) else {}
    own = [base for base in value.__mro__ if base.__module__.startswith("tieline")]
    names = {name for base in own for name in vars(base) if not name.startswith("_") or name == "__getitem__"}
    if dataclasses.is_dataclass(value):
        names |= {field.name for field in dataclasses.fields(value)}
    members = {name: getattr(value, name, None) for name in sorted(names)}
    facts = {
        "members": {name: parameters(each) if inspect.isroutine(each) else None for name, each in members.items()},
        "bases": [base.__name__ for base in value.__mro__ if issubclass(base, BaseException | tuple | dict)],
    }
    if hasattr(value, "_fields"):
        facts["unpacks_to"] = list(value._fields)
    if any("__init__" in vars(base) for base in own) and not value.__name__.endswith("Package"):
        facts["parameters"] = parameters(value)
    return facts


def python_api():
    return {
        f"{module}:{name}": described(getattr(importlib.import_module(module), name))
        for module in MODULES
        for name in public_names(module)
    }


def commands(command=None, path="tieline"):
    """Each command's arguments in order, and its flags."""
    from tieline.cli import app

    command = command or typer.main.get_command(app)
    found = {path: {"arguments": [], "flags": {}}}
    for each in command.get_params(command.context_class(command)):
        facts = {"required": each.required, "repeats": bool(each.multiple or each.nargs == -1)}
        if each.param_type_name == "argument":
            found[path]["arguments"].append(facts)
        else:
            facts["takes_value"] = not each.is_flag
            found[path]["flags"] |= dict.fromkeys((*each.opts, *each.secondary_opts), facts)
    for name, child in getattr(command, "commands", {}).items():
        found |= commands(child, f"{path} {name}")
    return found


def routes():
    """The path of each method, over gRPC and JSON alike. `buf breaking` holds the messages."""
    import pkgutil

    import tieline_api.v1

    files = [each.name for each in pkgutil.iter_modules(tieline_api.v1.__path__) if each.name.endswith("_pb2")]
    for name in files:
        importlib.import_module(f"tieline_api.v1.{name}")
    pool = descriptor_pool.Default()
    return sorted(
        f"/{service.full_name}/{method.name}"
        for name in files
        for service in pool.FindFileByName(f"tieline/v1/{name.removesuffix('_pb2')}.proto").services_by_name.values()
        for method in service.methods
    )


def answers(package, states):
    """For each state: the phases' labels, and every number of its flash."""
    from tieline import NotAvailable

    found = []
    for state in states:
        try:
            result, names = package.flash(**state, properties=PROPERTIES), PROPERTIES
        except NotAvailable:
            result, names = package.flash(**state, properties=PROPERTIES[:-1]), PROPERTIES[:-1]
        numbers = {name: getattr(result, name) for name in ("T", "P", "H", "S", "V", "vapor_fraction")}
        for phase in result.phases:
            values = {"fraction": phase.fraction, "x": phase.x} | {name: phase.properties[name] for name in names}
            numbers |= {f"{phase.label}.{name}": each for name, each in values.items()}
        found.append({name: each.tolist() if hasattr(each, "tolist") else each for name, each in numbers.items()})
    return found

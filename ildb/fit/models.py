"""Every model, by name. To add one, declare it in one of the modules listed here."""

from ildb.errors import InputError
from ildb.fit import apparent, mixture, pure
from ildb.fit.base import Model

MODELS = {
    found.name: found
    for module in (pure, mixture, apparent)
    for found in vars(module).values()
    if isinstance(found, Model)
}
_OTHER_NAMES = {"goletz_tassios": "vogel", "vft": "vogel", "dippr_105": "dippr105"}


def model_named(text: str) -> Model:
    name = "_".join(text.lower().replace("-", " ").split())
    name = _OTHER_NAMES.get(name, name)
    if name not in MODELS:
        raise InputError(f"unknown model {text!r}; choose from {', '.join(MODELS)}")
    return MODELS[name]

"""The one way in: whatever files people have, to an Instance."""

from dataclasses import replace

from rflviz.core.errors import InputError
from rflviz.core.instance import Instance
from rflviz.formats.instance_file import from_json
from rflviz.formats.request import Inputs, ReadOptions, Upload

__all__ = ["Inputs", "ReadOptions", "Upload", "read"]


def read(inputs: Inputs, options: ReadOptions | None = None) -> Instance:
    """Read the files and apply the options."""
    options = options or ReadOptions()
    if inputs.file is None:
        raise InputError("Give an instance file.")
    instance = from_json(inputs.file.data.decode(errors="replace"), inputs.file.name)
    keys = ("model", "k", "distance_cost", "currency", "distance_unit")
    changes = {key: value for key in keys if (value := getattr(options, key)) is not None}
    if options.k == "all":
        changes["k"] = max(1, len(instance.clients))
    if options.cost is not None:
        changes["facilities"] = [replace(site, cost=options.cost) for site in instance.facilities]
    return replace(instance, **changes)

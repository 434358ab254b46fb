"""A family of random cases for the error-bar study."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any, Literal

STEEL = {"youngs_modulus": "207 GPa", "poissons_ratio": 0.3, "density": "7850 kg/m^3"}


@dataclass(frozen=True)
class Family:
    name: str
    draw: Callable[[Random], dict[str, Any]]
    """A valid case, as the tables of a case file, from anywhere in the range of proportions."""
    quantities: tuple[str, ...]
    """Those that are scored. Leave out any that merely follow from another."""
    truth: Literal["exact", "finer", "twin"]
    """The quantity's exact reference, the same case on a far finer mesh, or the answer of its `twin`."""
    count: int
    """By cost alone, so that no mix flatters the result: 150 at up to a second a case, 50 at up to three, else 30."""
    singular: Callable[[dict[str, Any]], set[str] | None] = lambda _: set()
    """Which of the quantities truly have no finite value for a drawn case; None if its shape does not tell."""
    truth_unknowns: int = 600_000
    """The size limit of the finer mesh; contact is dense, and needs a lower one."""
    further_meshes: int = 3
    """Refinements from the mesh that gave the answer to the truth's; three make it over three times finer."""
    twin: Callable[[dict[str, Any]], dict[str, Any]] = dict
    """The same part as a case that is solved another way, and far more accurately."""


def log_uniform(random: Random, least: float, most: float) -> float:
    return math.exp(random.uniform(math.log(least), math.log(most)))

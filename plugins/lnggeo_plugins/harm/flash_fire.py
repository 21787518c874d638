"""The harm of a cloud that ignites."""

from collections.abc import Callable

import numpy as np

from lnggeo.api import Array, Fuel


def flash_fire_lethality(fuel: Fuel) -> Callable[[Array], Array]:
    """Make a cloud's `lethality`: death is certain at its lower flammable limit or above, and nil below.

    Parameters
    ----------
    fuel : Fuel
        Its lower flammable limit is read: a mole fraction, above 0 and at most 1.

    Returns
    -------
    callable
        From concentrations in percent by volume to the probability of death, 0 or 1.

    References
    ----------
    A convention of risk studies, known here from secondary sources only. Methane's limit is 5 %.

    Examples
    --------
    >>> from lnggeo.api import Fuel
    >>> flash_fire_lethality(Fuel())(np.array([4.9, 5.0, 60.0]))
    array([0., 1., 1.])
    """
    limit = round(100 * fuel.lower_flammable_limit, 9)
    return lambda percent: np.where(percent >= limit, 1.0, 0.0)

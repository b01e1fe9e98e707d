"""The acentric factor that a normal boiling point implies."""

import math

from tieline.files.quantities import ATMOSPHERE


def lee_kesler_omega(tb: float, tc: float, pc: float) -> float:
    """Return the omega for which the vapour pressure of Lee and Kesler 1975 is 1 atm at `tb`."""
    r = tb / tc
    simple = 5.92714 - 6.09648 / r - 1.28862 * math.log(r) + 0.169347 * r**6
    deviation = 15.2518 - 15.6875 / r - 13.4721 * math.log(r) + 0.43577 * r**6
    return (math.log(ATMOSPHERE / pc) - simple) / deviation

"""The errors that a call can end in, the same in process and over the wire."""

from collections.abc import Callable, Iterable
from typing import ClassVar

from tieline_api.quantities import Quantity as Quantity
from tieline_api.quantities import respelt


class TielineError(Exception):
    """Base of all errors. `field` names the argument or key at fault, where there is one.

    `quantities` are the values that the message quotes, in their order.
    """

    cape_open_name: ClassVar[str] = "ECapeUnknown"

    def __init__(self, message: str, field: str = "", quantities: Iterable[Quantity] = ()) -> None:
        super().__init__(message)
        self.field = field
        self.quantities = tuple(quantities)

    def in_units(self, spell: Callable[[Quantity], str | None]) -> str:
        """Return the message with each quantity as `spell` gives it. None leaves one as it is."""
        return respelt(str(self), self.quantities, spell)


class InvalidInput(TielineError, ValueError):
    """An argument or a package definition is malformed."""

    cape_open_name = "ECapeInvalidArgument"


class UnknownPackage(TielineError, LookupError):
    """No package has this name or id."""

    cape_open_name = "ECapeInvalidArgument"


class OutOfRange(TielineError, ValueError):
    """A temperature or pressure lies outside the accepted range."""

    cape_open_name = "ECapeOutOfBounds"


class NotAvailable(TielineError):
    """The package has no data or no method for what was asked."""

    cape_open_name = "ECapeThrmPropertyNotAvailable"


class NoSolution(TielineError):
    """No state meets the specifications."""

    cape_open_name = "ECapeComputation"


class NotConverged(TielineError):
    """The solver gave up. The state may exist."""

    cape_open_name = "ECapeSolvingError"


class Unauthenticated(TielineError, PermissionError):
    """The server does not accept the caller's token or certificate."""


class LimitExceeded(TielineError):
    """The call goes past one of the server's limits. `field` names its setting, such as `max_compounds`."""

    cape_open_name = "ECapeOutOfResources"

    @property
    def transient(self) -> bool:
        """Whether the server was only busy, so that the same call may succeed later."""
        return self.field in ("max_long_calls", "max_long_calls_per_caller")

"""What the log says of calls."""

import logging
from collections.abc import Iterable
from typing import Any

from tieline.package.package import Package
from tieline.package.unconverged import UnconvergedFlashes
from tieline.server.caller import Caller
from tieline.server.logs import Throttle, log, logger
from tieline.server.metrics import Metrics
from tieline.server.replay import UNCONVERGED_EVENT, packed
from tieline_api.errors import LimitExceeded, NotConverged, TielineError
from tieline_api.wire.errors import error_class

_LEVELS = {
    TielineError: (logging.ERROR, "server_fault"),
    LimitExceeded: (logging.WARNING, "limit_exceeded"),
    NotConverged: (logging.WARNING, "call_not_converged"),
}
_OF_THE_CALLER = (logging.INFO, "call_failed")


class CallLog:
    def __init__(self, metrics: Metrics) -> None:
        self._throttle = Throttle(metrics.log_lines_dropped.inc)

    def answered(self, method: str, caller: Caller, seconds: float, warning_codes: Iterable[str]) -> None:
        if logger.isEnabledFor(logging.DEBUG):
            outcome: dict[str, Any] = {"seconds": round(seconds, 6), "warnings": ",".join(sorted(warning_codes))}
            log(logging.DEBUG, "call", f"{method} was answered.", **_about(method, caller), **outcome)

    def failed(self, method: str, caller: Caller, error: TielineError, cause: Exception) -> None:
        kind = error_class(error)
        level, event = _LEVELS.get(kind, _OF_THE_CALLER)
        if self._admits(level, event):
            fault = cause if kind is TielineError else None
            log(level, event, str(error), fault, **_about(method, caller), error=kind.__name__, field=error.field[:200])

    def abandoned(self, method: str, caller: Caller) -> None:
        if self._admits(logging.INFO, "call_abandoned"):
            message = f"{method} was stopped: it was cancelled, or its deadline passed."
            log(logging.INFO, "call_abandoned", message, **_about(method, caller))

    def built(self, method: str, caller: Caller, package: Package) -> None:
        if self._admits(logging.INFO, "package_built"):
            message = f"Built the package {package.name!r:.80} of {len(package.compounds)} compounds."
            log(logging.INFO, "package_built", message, **_about(method, caller, package))

    def unconverged(self, method: str, caller: Caller, flashes: UnconvergedFlashes) -> None:
        """Each line holds its package too, since by the time it is read no server may have that any more."""
        definitions: dict[str, str] = {}
        for package, arguments, message, point in flashes.kept:
            if not self._admits(logging.WARNING, UNCONVERGED_EVENT):
                continue
            if package.id not in definitions:
                definitions[package.id] = packed(package)
            self._throttle.charge(UNCONVERGED_EVENT, len(definitions[package.id]))
            log(
                logging.WARNING,
                UNCONVERGED_EVENT,
                message,
                **_about(method, caller, package),
                point="" if point is None else point,
                unconverged_in_call=flashes.count,
                flash=arguments,
                definition=definitions[package.id],
            )

    def _admits(self, level: int, event: str) -> bool:
        return logger.isEnabledFor(level) and self._throttle.admits(event)


def _about(method: str, caller: Caller, package: Package | None = None) -> dict[str, Any]:
    package_id = package.id if package else caller.package_id
    return {"request_id": caller.request_id, "caller": caller.name, "method": method, "package_id": package_id}

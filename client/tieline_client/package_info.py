"""What the client knows of a package on a server."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from tieline_api.errors import UnknownPackage
from tieline_api.results import Floats
from tieline_api.v1 import package_service_pb2 as pb
from tieline_api.wire.arrays import floats
from tieline_api.wire.notices import read_warnings
from tieline_client.plans import Plan, Result, Rpc
from tieline_client.remote_names import RemoteNames, Unasked


class PackageInfo:
    """The attributes of a remote package, which are those of `tieline.Package`."""

    def __init__(self, info: pb.PackageInfo) -> None:
        self.id = info.id
        self.name = info.name
        self.compounds = tuple(info.compounds)
        self._matcher = RemoteNames(self.compounds)
        self.warnings = read_warnings(info)
        self.z: Floats | None = None
        if info.default_mole_fractions:
            self.z = floats(info.default_mole_fractions)
            self.z.flags.writeable = False
        self._frozen_json = info.frozen_json
        self._description = info.description

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name!r}: {len(self.compounds)} compounds, id {self.id}>"

    def _plan(self, method: Callable[..., Plan[Result]], args: Any, kwargs: Mapping[str, Any]) -> Plan[Result]:
        """Follow a method's plan. One that meets new names starts again, once the server has matched them."""
        args, kwargs = [_repeatable(each) for each in args], {key: _repeatable(each) for key, each in kwargs.items()}
        while True:
            try:
                return (yield from method(self, *args, **kwargs))
            except Unasked as unasked:
                names, request = unasked.names, unasked.request()
            self._matcher.learn(names, (yield from self._ask(request)))

    def _ask(self, request: Any) -> Plan[Any]:
        """Send a request for this package, with its frozen form if the server no longer knows the id."""
        request.package.id = self.id
        try:
            return (yield Rpc(request, self.id))
        except UnknownPackage:
            request.package.definition_json = self._frozen_json
        return (yield Rpc(request, self.id))


def _repeatable(argument: object) -> object:
    return list(argument) if isinstance(argument, Iterator) else argument

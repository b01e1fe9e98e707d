"""What the client knows of a package on a server."""

from typing import Any

from tieline_api.errors import UnknownPackage
from tieline_api.results import Floats
from tieline_api.v1 import package_service_pb2 as pb
from tieline_api.wire.arrays import floats
from tieline_api.wire.notices import read_warnings
from tieline_client.plans import Plan, Rpc


class PackageInfo:
    """The attributes of a remote package, which are those of `tieline.Package`."""

    def __init__(self, info: pb.PackageInfo) -> None:
        self.id = info.id
        self.name = info.name
        self.compounds = tuple(info.compounds)
        self.warnings = read_warnings(info)
        self.z: Floats | None = None
        if info.default_mole_fractions:
            self.z = floats(info.default_mole_fractions)
            self.z.flags.writeable = False
        self._frozen_json = info.frozen_json
        self._description = info.description

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name!r}: {len(self.compounds)} compounds, id {self.id}>"

    def _ask(self, request: Any) -> Plan[Any]:
        """Send a request for this package, with its frozen form if the server no longer knows the id."""
        request.package.id = self.id
        try:
            return (yield Rpc(request, self.id))
        except UnknownPackage:
            request.package.definition_json = self._frozen_json
        return (yield Rpc(request, self.id))

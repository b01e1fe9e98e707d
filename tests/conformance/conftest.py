"""A simulator's view: nothing but the generated stubs, and what the server lists."""

import json
from types import SimpleNamespace

import grpc
import numpy as np
import pytest
from google.protobuf.message_factory import GetMessageClass

from tieline_api.wire.services import STUB_CLASSES

PACKAGES = {
    "cubic": SimpleNamespace(
        definition={"compounds": ["methane", "CO2", "n-hexane", {"name": "cut", "tb": 480.0, "sg": 0.81}]},
        T=340.0,
        P=3e6,
        z=[0.4, 0.1, 0.3, 0.2],
    ),
    "gamma-phi": SimpleNamespace(
        definition={"compounds": ["acetone", "ethanol", "water"], "model": {"liquid": "nrtl"}},
        T=350.0,
        P=1.1e5,
        z=[0.2, 0.3, 0.5],
    ),
}


class Socket:
    """Calls any method by name, with the package filled in."""

    def __init__(self, channel, definition):
        self.channel, self.package = channel, {"definition_json": json.dumps(definition)}
        self._methods = {
            method.name: (getattr(stub_class(channel), method.name), GetMessageClass(method.input_type))
            for service, stub_class in STUB_CLASSES.items()
            for method in service.methods
        }

    def __getattr__(self, name):
        call, request = self._methods[name]

        def send(compound_ids=(), **fields):
            if "package" in request.DESCRIPTOR.fields_by_name:
                fields["package"] = self.package | {"compound_ids": compound_ids}
            return call(request(**fields))

        return send

    def single(self, names, state, basis=""):
        response = self.CalcSinglePhaseProp(properties=names, state=state, basis=basis)
        return {each.property: np.array(each.values) for each in response.properties}


@pytest.fixture(scope="module", params=PACKAGES)
def socket(request, server):
    """It has `states`: a vapour and a liquid in equilibrium."""
    case = PACKAGES[request.param]
    with grpc.insecure_channel(server.address, [("grpc.enable_http_proxy", 0)]) as channel:
        socket = Socket(channel, case.definition)
        specifications = [{"property": "pressure", "value": case.P}, {"property": "temperature", "value": case.T}]
        phases = socket.CalcEquilibrium(specifications=specifications, feed={"amounts": case.z}).phases
        assert [phase.label for phase in phases] == ["Vapor", "Liquid"]
        socket.n, socket.case = len(case.z), case
        socket.states = [
            {
                "phase_label": phase.label,
                "temperature_k": case.T,
                "pressure_pa": case.P,
                "composition": {"amounts": list(phase.mole_fractions)},
            }
            for phase in phases
        ]
        yield socket

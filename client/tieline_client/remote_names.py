"""The other names of a remote package's compounds. The server has the rule, and is asked once for each name."""

from collections.abc import Iterable, Sequence

from tieline_api.errors import InvalidInput
from tieline_api.inputs import CompoundNames
from tieline_api.search import MOST_MATCHED
from tieline_api.v1 import lookup_service_pb2 as pb


class Unasked(Exception):
    """A plan has met names that only the server can match."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names[:MOST_MATCHED]

    def request(self) -> pb.MatchCompoundsRequest:
        return pb.MatchCompoundsRequest(names=[name.encode(errors="backslashreplace").decode() for name in self.names])


class RemoteNames(CompoundNames):
    def __init__(self, names: Iterable[str]) -> None:
        super().__init__(names)
        self._answers: dict[str, pb.CompoundMatch] = {}

    def need(self, names: Iterable[str]) -> None:
        """Have these names matched in one request, rather than one by one."""
        if unasked := [name for name in names if name not in self._answers and self.spelt(name) is None]:
            raise Unasked(unasked)

    def learn(self, names: Sequence[str], response: pb.MatchCompoundsResponse) -> None:
        self._answers |= zip(names, response.matches, strict=True)

    def meant(self, name: str) -> int | None:
        self.need([name])
        answer = self._answers[name]
        if answer.refusal:
            raise InvalidInput(answer.refusal)
        return answer.index if answer.HasField("index") else None

    def places(self, names: Sequence[str], field: str) -> list[int]:
        self.need(names)
        return super().places(names, field)

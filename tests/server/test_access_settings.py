"""Tokens and certificates as flags, variables and files, for the server, the clients and the command line."""

import inspect
from unittest.mock import MagicMock

import grpc
import pytest
from cryptography.hazmat.primitives import serialization

from tests.cli.conftest import tieline  # noqa: F401 (a fixture)
from tests.server.process import PATIENCE_S, ServerProcess, private_server
from tieline import InvalidInput
from tieline.cli import app, diagram
from tieline_client import AsyncClient, Client

SECRET = "s3cret-0123456789"


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("# nobody\n", "holds no token"),
        (SECRET, "line 1: expected two words"),
        (f"\n{SECRET} flare", "line 2: a token has 16"),
        (f"flare {SECRET}é", "a token has 16"),
        (f"fl:are {SECRET}", "a name has"),
        (f"a {SECRET}\nb {SECRET}", "line 2: an earlier line"),
    ],
)
def test_a_bad_tokens_file_is_refused_without_being_quoted(tmp_path, text, fault):
    (tmp_path / "tokens").write_text(text, encoding="utf-8")
    with pytest.raises(InvalidInput, match=fault) as caught:
        private_server(tokens=tmp_path / "tokens")
    assert SECRET not in str(caught.value)


def test_bad_certificates_stop_the_start(keys, tmp_path):
    key = serialization.load_pem_private_key(keys.server_key.read_bytes(), None)
    form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.BestAvailableEncryption(b"x")
    (tmp_path / "locked").write_bytes(key.private_bytes(*form))
    (tmp_path / "empty").touch()
    for change, fault in [
        ({"tls_key": None}, "--tls-cert .* needs --tls-key"),
        ({"tls_cert": None, "tls_key": None, "tls_client_ca": keys.ca}, "needs --tls-cert .* and --tls-key"),
        ({"tls_cert": tmp_path / "absent"}, "Cannot read the certificate file .*absent"),
        ({"tls_cert": keys.server_key}, "does not hold certificates"),
        ({"tls_key": keys.server_cert}, "does not hold a private key"),
        ({"tls_key": keys.client_key}, "does not belong"),
        ({"tls_key": tmp_path / "locked"}, "is encrypted"),
        ({"tls_key": keys.server_key.read_text()}, "^Give the path of the key file, not its contents.$"),
        ({"tls_client_ca": tmp_path / "empty"}, "client CA file .* does not hold certificates"),
        ({"tokens": tmp_path}, "Cannot read the tokens file"),
    ]:
        with pytest.raises(InvalidInput, match=fault):
            private_server(**{"tls_cert": keys.server_cert, "tls_key": keys.server_key} | change)


@pytest.fixture
def channels(monkeypatch):
    """Stands in for gRPC's channels, so that no address is dialled."""
    made = MagicMock()
    for api in (grpc, grpc.aio):
        for name in ("insecure_channel", "secure_channel"):
            monkeypatch.setattr(api, name, getattr(made, name))
    return made


@pytest.mark.parametrize("kind", [Client, AsyncClient])
def test_a_token_leaves_the_machine_in_clear_only_when_told_to(channels, monkeypatch, kind):
    monkeypatch.setenv("TIELINE_TOKEN", SECRET)
    for address in ("thermo.test:1", "localhost.test:1", "127.0.0.1.test:1", "dns://thermo.test/localhost:1"):
        with pytest.raises(InvalidInput, match="in clear"):
            kind(address)
    assert channels.mock_calls == []
    clients = [kind("thermo.test:1", tls=True), kind("thermo.test:1", allow_clear_token=True), kind("[::1]:1")]
    monkeypatch.setenv("TIELINE_ALLOW_CLEAR_TOKEN", "1")
    for client in (*clients, kind("thermo.test:1")):
        client._transport._connection()  # which an AsyncClient leaves to its first call
    assert (channels.secure_channel.call_count, channels.insecure_channel.call_count) == (1, 3)


def test_bad_credentials_are_refused_without_being_quoted(channels, keys):
    for options, fault in [
        ({"token": f"flare {SECRET}"}, "one word"),
        ({"token": SECRET.encode()}, "one word"),
        ({"token": ""}, "one word"),
        ({"token_file": keys.tokens}, "one word"),
        ({"token": SECRET, "token_file": keys.token_file}, "not both"),
        ({"cert": keys.client_cert}, "both `cert`"),
        ({"cert": keys.client_cert, "key": keys.server_key}, "does not belong"),
        ({"ca": keys.token_file}, "does not hold certificates"),
        ({"ca": keys.ca, "tls": False}, "`tls` is off"),
        ({"allow_clear_token": "no", "token": SECRET}, "True or False"),
    ]:
        with pytest.raises(InvalidInput, match=fault) as caught:
            Client("thermo.test:1", **options)
        assert SECRET not in str(caught.value)
        assert keys.token not in str(caught.value)
    with pytest.raises(TypeError, match="tokn"):
        Client("thermo.test:1", tokn=SECRET)


def test_every_command_that_takes_a_server_takes_its_credentials():
    commands = [*app.registered_commands, *diagram.app.registered_commands]
    options = [inspect.signature(command.callback).parameters for command in commands]
    assert all(("server" in names) == ("token_file" in names) for names in options)


def test_the_command_line_at_both_ends(keys, tieline, monkeypatch):  # noqa: F811
    flags = ["--tls-cert", keys.server_cert, "--tls-key", keys.server_key, "--tls-client-ca", keys.ca]
    with ServerProcess(*flags, TIELINE_TOKENS=str(keys.tokens)) as server:
        flash = ["flash", "lpg", "-T", "300", "-P", "1bar", "--server", server.address]
        certificates = ["--ca", keys.ca, "--cert", keys.client_cert, "--key", keys.client_key]
        refused = tieline(*flash, *certificates)
        assert (refused.status, "needs a token" in refused.err) == (1, True)
        assert tieline(*flash, *certificates, "--token-file", keys.token_file).status == 0

        variables = {"CA": keys.ca, "CERT": keys.client_cert, "KEY": keys.client_key, "TOKEN": keys.token[:-1]}
        for name, value in variables.items():
            monkeypatch.setenv(f"TIELINE_{name}", str(value))
        assert "does not accept this token" in tieline(*flash).err
        assert tieline(*flash, "--token-file", keys.token_file).status == 0
        monkeypatch.setenv("TIELINE_TOKEN", keys.token)
        assert tieline("unit", "--server", server.address).status == 0

        server.process.terminate()
        server.process.wait(PATIENCE_S)
        assert keys.token[:-1] not in server.log()
    monkeypatch.setenv("TIELINE_TOKENS", "absent")
    assert tieline("demo").status == 0

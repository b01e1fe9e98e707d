"""What can be known of the compose file, the manifests and the unit without an engine, a cluster or systemd."""

import json
import os
import re
import shutil
import stat
import sys
from importlib import metadata
from pathlib import Path

import pytest
import trustme
import yaml

from tests.integration.deploy.files import DEPLOY, ROOT, read_yaml, values_of
from tests.server.process import private_server, run_tieline
from tieline.server.settings import Settings

ENVOY = read_yaml("envoy/envoy.yaml")["static_resources"]
ENVOY_FILES = set(values_of("filename", ENVOY))
PORTS = {"grpc": Settings.model_fields["port"].default, "http": Settings.model_fields["http_port"].default}
UNIT = (DEPLOY / "systemd/tieline.service").read_text()
DROP_IN = (DEPLOY / "systemd/network.conf").read_text()


def read_as_the_server_does(variables):
    return Settings(**{name.removeprefix("TIELINE_").lower(): value for name, value in variables.items()})


def paths_in(settings):
    return {str(value) for _, value in settings if isinstance(value, Path)}


def time_to_stop(settings):
    return settings.drain_delay_s + settings.shutdown_grace_s


def test_every_variable_and_flag_is_one_that_the_server_knows():
    shipped = [path for path in DEPLOY.rglob("*") if path.is_file() and path.parent.name != "secrets"]
    text = "\n".join(path.read_text() for path in (*shipped, ROOT / "docs/deployment.md"))
    known = {f"TIELINE_{name.upper()}" for name in (*Settings.model_fields, "cache_dir")}
    assert set(re.findall(r"TIELINE_\w+", text)) - known == set()
    assert "ALLOW_UNPROTECTED" not in text
    for command, rest in set(re.findall(r"tieline (serve|warmup)\b([^`\n]*)", text)):
        offered = re.findall(r"--[\w-]+", run_tieline(command, "--help").stdout)
        assert set(re.findall(r"--[\w-]+", rest)) <= set(offered)


def test_envoy_and_prometheus_use_the_servers_ports():
    assert {each["name"]: next(values_of("port_value", each)) for each in ENVOY["listeners"]} == PORTS
    for cluster in ENVOY["clusters"]:
        (socket,) = values_of("socket_address", cluster)
        assert socket == {"address": "tieline-replicas", "port_value": PORTS[cluster["name"]]}
    ((lookup,),) = values_of("dns_sd_configs", read_yaml("prometheus/prometheus.yml"))
    assert (lookup["names"], lookup["port"]) == (["tieline-replicas"], PORTS["http"])
    assert next(values_of("socket_address", read_yaml("envoy/envoy.yaml")["admin"]))["address"] == "127.0.0.1"
    for idle in values_of("stream_idle_timeout", ENVOY):
        assert float(idle.removesuffix("s")) > Settings.model_fields["max_call_s"].default


def test_secrets_are_private_and_never_overwritten(tools, deploy):
    assert stat.S_IMODE((deploy / "secrets").stat().st_mode) == 0o700
    assert not (deploy / "secrets/ca.key").exists()
    assert "DNS:thermo.example.com" in tools.run("openssl", "x509", "-text", "-in", deploy / "secrets/tls.crt")
    tools.run("openssl", "verify", "-x509_strict", "-CAfile", deploy / "secrets/ca.crt", deploy / "secrets/tls.crt")
    again = tools.attempt("bash", deploy / "make-secrets.sh")
    assert (again.returncode, "exists" in again.stderr) == (2, True)


@pytest.mark.parametrize("name", ["thermo.example.com:50051", "a,DNS:b", "10.0.0.999"])
def test_a_bad_name_makes_no_secrets(name, tools, tmp_path):
    result = tools.attempt("bash", shutil.copy(DEPLOY / "make-secrets.sh", tmp_path), name)
    assert (result.returncode, name in result.stderr) == (2, True)
    assert list(tmp_path.glob("secrets*")) == []


@pytest.fixture(scope="module")
def compose(tools, deploy):
    variables = {name: value for name, value in os.environ.items() if name != "PUBLISH_ON"}
    return json.loads(tools.run("docker-compose", "config", "--format", "json", cwd=deploy, env=variables))


def mounted_by(service):
    secrets = {os.path.join("/run/secrets", each["target"]) for each in service.get("secrets", ())}  # noqa: PTH118
    return secrets | {each["target"] for each in service.get("volumes", ())}


def test_compose_publishes_on_loopback_and_confines_each_service(compose):
    assert set(values_of("host_ip", compose)) == {"127.0.0.1"}
    assert "ports" not in compose["services"]["tieline"]
    assert {port["target"] for port in compose["services"]["envoy"]["ports"]} == set(PORTS.values())
    for service in compose["services"].values():
        assert all("host_ip" in port for port in service.get("ports", ()))
        assert (service["read_only"], service["cap_drop"]) == (True, ["ALL"])


def test_compose_mounts_what_each_service_reads(compose):
    services = compose["services"]
    volumes = [each for service in services.values() for each in service["volumes"] if each["type"] == "bind"]
    sources = [*values_of("source", volumes), *values_of("file", compose["secrets"])]
    assert [source for source in sources if not Path(source).exists()] == []
    settings = read_as_the_server_does(services["tieline"]["environment"])
    assert paths_in(settings) <= mounted_by(services["tieline"])
    assert time_to_stop(settings) < float(services["tieline"]["stop_grace_period"].removesuffix("s"))
    assert services["tieline"]["networks"]["default"]["aliases"] == ["tieline-replicas"]
    envoy = services["envoy"]
    assert {envoy["command"][1], *(f"{envoy['working_dir']}/{name}" for name in ENVOY_FILES)} == mounted_by(envoy)
    scraping = (DEPLOY / "prometheus/prometheus.yml").read_text()
    assert set(re.findall(r"/run/secrets/[\w.]+", scraping)) <= mounted_by(services["prometheus"])
    (folder,) = values_of("path", read_yaml("grafana/provider.yaml"))
    assert f"{folder}/tieline.json" in mounted_by(services["grafana"])


def passes_health_check(tools, address, folder):
    *_, code, authority = read_yaml("compose.yaml")["services"]["tieline"]["healthcheck"]["test"]
    code = code.replace(f"127.0.0.1:{PORTS['http']}", address)
    return tools.attempt(sys.executable, "-c", code, authority.replace("/run/secrets", str(folder))).returncode == 0


def test_the_health_check_of_compose_passes_on_a_ready_replica(tools, deploy, fleet):
    assert passes_health_check(tools, fleet.replicas[0].http_address, deploy / "secrets")


@pytest.mark.parametrize("names", [("thermo.example.com", "tieline"), ("thermo.example.com", "127.0.0.1")])
def test_the_health_check_asks_of_ones_own_certificate_what_envoy_does(tools, tmp_path, names):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.crt")
    issued = authority.create_child_ca().issue_cert(*names)
    (tmp_path / "tls.crt").write_bytes(b"".join(pem.bytes() for pem in issued.cert_chain_pems))
    issued.private_key_pem.write_to_path(tmp_path / "tls.key")
    with private_server(tls_cert=tmp_path / "tls.crt", tls_key=tmp_path / "tls.key") as server:
        assert not passes_health_check(tools, server.http_address, tmp_path)
        server.start()
        assert passes_health_check(tools, server.http_address, tmp_path) == ("tieline" in names)


@pytest.fixture(scope="module")
def built(tools, deploy):
    (deploy / "built.yaml").write_text(tools.run("kustomize", "build", deploy))
    return deploy / "built.yaml"


@pytest.fixture(scope="module")
def objects(built):
    return {(each["kind"], each["metadata"]["name"]): each for each in yaml.safe_load_all(built.read_text())}


def of_kind(kind, objects):
    found = [each for each in objects.values() if each["kind"] == kind]
    assert found
    return found


def pod_with(labels, objects):
    """Return the one Deployment's pod that a selector picks."""
    pods = [each["spec"]["template"] for each in of_kind("Deployment", objects)]
    (pod,) = [pod for pod in pods if labels.items() <= pod["metadata"]["labels"].items()]
    return pod["spec"]


def files_of(pod, objects):
    """Return the folders and files that its ConfigMaps and Secrets give a pod."""
    volumes, found = {each["name"]: each for each in pod["volumes"]}, set()
    for mount in pod["containers"][0]["volumeMounts"]:
        match volumes[mount["name"]]:
            case {"configMap": {"name": name}}:
                names = objects["ConfigMap", name]["data"]
            case {"secret": {"secretName": name}}:
                names = objects["Secret", name]["data"]
            case _:
                names = ()
        found |= {mount["mountPath"], *(f"{mount['mountPath']}/{name}" for name in names)}
    return found


def test_the_manifests_fit_the_schema(tools, built, objects):
    assert tools.run("kubernetes-validate", "--strict", built).count("passed for resource") == len(objects)
    (misspelt := built.with_name("misspelt.yaml")).write_text(built.read_text().replace("readiness", "readyness"))
    assert tools.attempt("kubernetes-validate", "--strict", misspelt).returncode != 0


def test_every_selector_and_port_finds_its_pods(objects):
    for deployment in of_kind("Deployment", objects):
        pod = deployment["spec"]["template"]["spec"]
        assert all(pod_with(labels, objects) is pod for labels in values_of("matchLabels", deployment))
        (container,) = pod["containers"]
        assert {port["name"]: port["containerPort"] for port in container["ports"]} == PORTS
        assert set(values_of("port", container)) <= set(PORTS)
        budget = objects["PodDisruptionBudget", deployment["metadata"]["name"]]
        assert pod_with(budget["spec"]["selector"]["matchLabels"], objects) is pod
    for name, container, headless in (("tieline", "envoy", False), ("tieline-replicas", "tieline", True)):
        service = objects["Service", name]["spec"]
        assert pod_with(service["selector"], objects)["containers"][0]["name"] == container
        assert {port["targetPort"]: port["port"] for port in service["ports"]} == PORTS
        assert (service.get("type", "ClusterIP"), service.get("clusterIP") == "None") == ("ClusterIP", headless)
    (policy,) = of_kind("NetworkPolicy", objects)
    picked = [pod_with(selector["matchLabels"], objects) for selector in values_of("podSelector", policy)]
    assert sorted(pod["containers"][0]["name"] for pod in picked) == ["envoy", "tieline"]
    assert set(values_of("port", policy)) == set(PORTS)
    (target,) = values_of("scaleTargetRef", of_kind("HorizontalPodAutoscaler", objects))
    assert "replicas" not in objects[target["kind"], target["name"]]["spec"]


def test_each_pod_has_the_files_and_the_time_that_it_needs(objects, deploy):
    replica, envoy = (objects["Deployment", name]["spec"]["template"]["spec"] for name in ("tieline", "tieline-envoy"))
    settings = read_as_the_server_does({each["name"]: each["value"] for each in replica["containers"][0]["env"]})
    assert paths_in(settings) <= files_of(replica, objects)
    assert time_to_stop(settings) < replica["terminationGracePeriodSeconds"]
    assert replica["enableServiceLinks"] is False
    assert set(objects["ConfigMap", "tieline-packages"]["data"]) == {path.name for path in deploy.glob("packages/*")}
    (proxy,) = envoy["containers"]
    assert {proxy["args"][1], *(f"{proxy['workingDir']}/{name}" for name in ENVOY_FILES)} <= files_of(envoy, objects)


def test_the_probes_pass_on_a_ready_replica(objects, fleet):
    probes = list(values_of("httpGet", objects["Deployment", "tieline"]))
    assert len(probes) == 3
    for probe in probes:
        assert (probe["scheme"], probe["port"]) == ("HTTPS", "http")
        assert fleet.secrets.get(fleet.replicas[0].http_address, probe["path"], with_token=False)[0] == 200


def test_the_pods_meet_the_restricted_standard(objects):
    for deployment in of_kind("Deployment", objects):
        pod = deployment["spec"]["template"]["spec"]
        context = pod["securityContext"] | pod["containers"][0]["securityContext"]
        assert context["runAsNonRoot"] and context["readOnlyRootFilesystem"]
        assert context["allowPrivilegeEscalation"] is False
        assert (context["capabilities"], context["seccompProfile"]) == ({"drop": ["ALL"]}, {"type": "RuntimeDefault"})


def test_the_images_are_the_versions_that_are_tested(tools, compose, objects):
    envoy_version = tools.run("envoy", "--version").split("/")[-4]
    for name, version in (("tieline", f":{metadata.version('tieline')}"), ("envoy", f"-v{envoy_version}")):
        image = compose["services"][name]["image"]
        assert image.endswith(version)
        assert any(each.endswith(image) for each in values_of("image", list(objects.values())))


@pytest.mark.parametrize("drop_in", ["", DROP_IN], ids=["on loopback", "on the network"])
def test_systemd_accepts_the_unit_and_finds_it_confined(drop_in, tools, tmp_path):
    unit = tmp_path / "tieline.service"
    unit.write_text((UNIT + drop_in).replace("/opt/tieline/bin", str(Path(sys.executable).parent)))
    verdict = tools.attempt("systemd-analyze", "verify", unit)
    assert (verdict.returncode, unit.name in verdict.stderr) == (0, False), verdict.stderr  # a typo only warns
    print(tools.run("systemd-analyze", "security", "--offline=true", "--threshold=20", unit).splitlines()[-1])
    variables = dict(re.findall(r"^Environment=(TIELINE_(?!CACHE_DIR)\w+)=(.*)", UNIT + drop_in, re.MULTILINE))
    flags = {flag.replace("-", "_"): value for flag, value in re.findall(r"^ +--([\w-]+) (\S+)", drop_in, re.MULTILINE)}
    settings = read_as_the_server_does(variables | flags)
    assert time_to_stop(settings) < float(re.search(r"TimeoutStopSec=(\d+)", UNIT)[1])
    credentials = {f"${{CREDENTIALS_DIRECTORY}}/{name}" for name in re.findall(r"LoadCredential=(.*?):", drop_in)}
    assert paths_in(settings) - {str(settings.packages)} == credentials
    assert settings.host == "127.0.0.1" or (settings.tls_cert and settings.tokens)

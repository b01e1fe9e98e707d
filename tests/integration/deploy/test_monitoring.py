"""The alerts and the dashboard, against a real Prometheus that scrapes the fleet."""

import json
import re
import subprocess
from urllib.parse import urlencode

import pytest
import yaml

from tests.integration.deploy.files import DEPLOY, read_yaml, values_of
from tests.integration.deploy.fleet import wait_until
from tests.server.process import http_get
from tieline_api import errors
from tieline_client import Client, LimitExceeded, Unauthenticated

DASHBOARD = json.loads((DEPLOY / "grafana/dashboard.json").read_text())
ALERTS = {rule["alert"]: rule for rule in read_yaml("prometheus/alerts.yml")["groups"][0]["rules"]}
SELECTOR = re.compile(r"(\w+)\{([^}]*)\}")
# No known input causes these, so a healthy server has no series of them.
NEVER_SEEN = ("tieline_unconverged_flashes_total", f'error="{errors.TielineError.__name__}"')


class Prometheus:
    def __init__(self, address, metrics_page):
        self.address, self._metrics_page = address, metrics_page

    def query(self, expression):
        status, body = http_get(self.address, f"/api/v1/query?{urlencode({'query': expression})}")
        assert status == 200, body
        return json.loads(body)["data"]["result"]

    def check_names(self, expression, shown):
        """Require series for each selector, with every label that the query groups by or that `shown` prints."""
        assert "tieline_" not in SELECTOR.sub("", expression), "Each metric needs its job."
        grouped = set(re.findall(r"\w+", " ".join(re.findall(r"by \((.*?)\)", expression))))
        assert set(re.findall(r"\{\{ ?(?:\$labels\.)?(\w+)", shown)) <= grouped
        for name, matchers in SELECTOR.findall(expression):
            if name in NEVER_SEEN:
                assert f"# TYPE {name} " in self._metrics_page
                assert set(re.findall(r"(\w+)=", matchers)) | grouped <= {"job", "instance"}
                continue
            series = self.query(f"{name}{{{matchers}}}".replace(NEVER_SEEN[1], 'error!=""'))
            assert series, f"No server exposes {name}{{{matchers}}}."
            assert grouped <= series[0]["metric"].keys()


def make_every_kind_of_event(fleet):
    with Client(fleet.address, **fleet.secrets.for_client) as client:
        client.package("lpg").flash(T=300, P=5e5)
        assert client.create_package({"compounds": ["water"]}).flash([1], T=250, P=1e5).warnings
        with pytest.raises(errors.NoSolution):
            client.package("lpg").flash(P=9e7, VF=0.5)
        with pytest.raises(LimitExceeded):
            client.create_package({"compounds": ["methane"] * 10_000})
    with Client(fleet.address, ca=fleet.secrets.for_client["ca"]) as client, pytest.raises(Unauthenticated):
        client.list_packages()


@pytest.fixture(scope="module")
def config_file(deploy):
    path = deploy / "prometheus/with-secrets.yml"
    path.write_text((deploy / "prometheus/prometheus.yml").read_text().replace("/run/secrets", str(deploy / "secrets")))
    return path


@pytest.fixture(scope="module")
def prometheus(tools, config_file, fleet, network, tmp_path_factory):
    config, folder = yaml.safe_load(config_file.read_text()), tmp_path_factory.mktemp("prometheus")
    (job,) = config["scrape_configs"]
    del job["dns_sd_configs"]
    job |= {"static_configs": [{"targets": [each.http_address for each in fleet.replicas]}], "scrape_interval": "1s"}
    (path := config_file.with_name("on-loopback.yml")).write_text(yaml.safe_dump(config))
    make_every_kind_of_event(fleet)
    flags = [f"--config.file={path}", f"--storage.tsdb.path={folder}/data", f"--web.listen-address={network}.1:0"]
    with (folder / "log").open("w") as log, subprocess.Popen([tools.find("prometheus"), *flags], stderr=log) as process:
        try:
            started = re.compile(r'"Listening on" address=(\S+).*Server is ready', re.DOTALL)
            address = wait_until(lambda: started.search((folder / "log").read_text()), "Prometheus is ready")[1]
            server = Prometheus(address, fleet.replicas[0].metrics_page())
            scraped = "count_over_time(tieline_ready[5m]) >= 2"
            wait_until(lambda: len(server.query(scraped)) == len(fleet.replicas), "each replica is scraped twice")
            yield server
        finally:
            process.kill()


def test_promtool_accepts_the_configuration(tools, config_file):
    assert f"{len(ALERTS)} rules found" in tools.run("promtool", "check", "config", config_file)


def test_every_alert_fires_when_it_should(tools):
    tools.run("promtool", "test", "rules", DEPLOY / "prometheus/alerts_test.yml")
    cases = [case for test in values_of("alert_rule_test", read_yaml("prometheus/alerts_test.yml")) for case in test]
    assert {case["alertname"] for case in cases if "exp_alerts" in case} == set(ALERTS)


def test_promtool_accepts_the_metrics(tools, fleet):
    make_every_kind_of_event(fleet)
    for replica in fleet.replicas:
        tools.run("promtool", "check", "metrics", input=replica.metrics_page())


@pytest.mark.parametrize("name", ALERTS)
def test_an_alert_asks_for_what_the_servers_expose(name, prometheus):
    prometheus.query(ALERTS[name]["expr"])
    prometheus.check_names(ALERTS[name]["expr"], ALERTS[name]["annotations"]["summary"])


@pytest.mark.parametrize("panel", DASHBOARD["panels"], ids=lambda panel: panel["title"])
def test_a_panel_has_data(panel, prometheus):
    for target in panel["targets"]:
        expression = target["expr"].replace("$instance", ".*").replace("$__rate_interval", "5m")
        assert prometheus.query(expression)
        prometheus.check_names(expression, target.get("legendFormat", ""))


def test_the_dashboard_offers_every_replica(prometheus, fleet):
    (variable,) = [each for each in DASHBOARD["templating"]["list"] if each["type"] == "query"]
    selector, label = re.fullmatch(r"label_values\((.*), (\w+)\)", variable["query"]).groups()
    offered = {series["metric"][label] for series in prometheus.query(selector)}
    assert offered == {replica.http_address for replica in fleet.replicas}


@pytest.mark.parametrize(
    "expression",
    [
        'tieline_call_total{job="tieline"}',
        'tieline_calls_total{rpc="CalcEquilibrium"}',
        'tieline_calls_total{method="Flash"}',
        'sum by (rpc) (tieline_calls_total{job="tieline"})',
    ],
)
def test_a_wrong_name_would_be_noticed(expression, prometheus):
    with pytest.raises(AssertionError):
        prometheus.check_names(expression, "")

# Three replicas behind Envoy, with Prometheus and Grafana. Run make-secrets.sh first.
name: tieline

x-confined: &confined
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: {driver: local}

services:
  tieline:
    <<: *confined
    image: tieline:0.1.0
    pull_policy: build
    build: {context: .., dockerfile: deploy/Dockerfile}
    init: true
    deploy:
      replicas: 3
      resources:
        limits: {memory: 2G}
    networks:
      default:
        aliases: [tieline-replicas]
    environment:
      TIELINE_PACKAGES: /etc/tieline/packages
      TIELINE_SKIP_BROKEN_PACKAGES: "true"  # after a reboot, one broken file must not keep the rest from being served
      TIELINE_TLS_CERT: /run/secrets/tls.crt
      TIELINE_TLS_KEY: /run/secrets/tls.key
      TIELINE_TOKENS: /run/secrets/tokens
      TIELINE_PACKAGE_CACHE_MB: "500"
      TIELINE_DRAIN_DELAY_S: "3"
      TIELINE_SHUTDOWN_GRACE_S: "20"
    stop_grace_period: 30s
    volumes: ["./packages:/etc/tieline/packages:ro"]
    secrets: [tls.crt, tls.key, ca.crt, tokens]
    # It expects the name that Envoy does. A certificate need not name 127.0.0.1.
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - >-
          import http.client, ssl, sys;
          port = http.client.HTTPConnection("127.0.0.1:8080");
          port.connect();
          port.sock = ssl.create_default_context(cafile=sys.argv[1]).wrap_socket(port.sock, server_hostname="tieline");
          port.request("GET", "/healthz");
          sys.exit(port.getresponse().status != 200)
        - /run/secrets/ca.crt
      interval: 10s
      timeout: 5s
      start_period: 2m

  envoy:
    <<: *confined
    image: envoyproxy/envoy:distroless-v1.40.2
    user: "10001:10001"
    working_dir: /run
    command: [--config-path, /etc/envoy/envoy.yaml, --concurrency, "2", --disable-hot-restart]
    volumes: ["./envoy/envoy.yaml:/etc/envoy/envoy.yaml:ro"]
    secrets: [tls.crt, tls.key, ca.crt]
    # Both need TLS and a token, so they are the only ones that PUBLISH_ON can open to a network.
    ports:
      - ${PUBLISH_ON:-127.0.0.1}:50051:50051
      - ${PUBLISH_ON:-127.0.0.1}:8080:8080
    depends_on: [tieline]

  prometheus:
    <<: *confined
    image: prom/prometheus:v3.5.0
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    secrets: [ca.crt, prometheus.token]
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    <<: *confined
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/grafana.password
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/tieline.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/tieline.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/tieline.yaml:ro
      - ./grafana/dashboard.json:/etc/grafana/dashboards/tieline.json:ro
      - grafana:/var/lib/grafana
    secrets: [grafana.password]
    ports: ["127.0.0.1:3000:3000"]
    depends_on: [prometheus]

volumes:
  prometheus:
  grafana:

secrets:
  tls.crt: {file: secrets/tls.crt}
  tls.key: {file: secrets/tls.key}
  ca.crt: {file: secrets/ca.crt}
  tokens: {file: secrets/tokens}
  prometheus.token: {file: secrets/prometheus.token}
  grafana.password: {file: secrets/grafana.password}

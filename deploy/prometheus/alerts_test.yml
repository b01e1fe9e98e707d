# promtool test rules alerts_test.yml. Each series has a sample a minute.
rule_files: [alerts.yml]

tests:
  - name: every replica stops being ready
    interval: 1m
    input_series:
      - {series: 'tieline_ready{job="tieline", instance="a"}', values: 1x4 0x20}
      - {series: 'tieline_ready{job="tieline", instance="b"}', values: 1x9 0x15}
    alert_rule_test:
      - {eval_time: 11m, alertname: TielineDown}
      - eval_time: 13m
        alertname: TielineDown
        exp_alerts: &down
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "No replica is ready, or none can be scraped."}
      - {eval_time: 9m, alertname: TielineReplicaDown}
      - eval_time: 11m
        alertname: TielineReplicaDown
        exp_alerts: &a_is_down
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: "a is not ready, or cannot be scraped."}

  - name: nothing can be scraped
    interval: 1m
    input_series:
      - {series: 'up{job="tieline", instance="a"}', values: 0x10}
    alert_rule_test:
      - {eval_time: 6m, alertname: TielineDown, exp_alerts: *down}
      - {eval_time: 6m, alertname: TielineReplicaDown, exp_alerts: *a_is_down}

  - name: one of two replicas leaves DNS
    interval: 1m
    input_series:
      - {series: 'up{job="tieline", instance="a"}', values: 1x30}
      - {series: 'up{job="tieline", instance="b"}', values: 1x10 stale}
      - {series: 'tieline_ready{job="tieline", instance="a", worker="1"}', values: 1x30}
      - {series: 'tieline_ready{job="tieline", instance="a", worker="2"}', values: 1x30}
      - {series: 'tieline_ready{job="tieline", instance="b"}', values: 1x10 stale}
    alert_rule_test:
      - {eval_time: 15m, alertname: TielineLastReplica}
      - eval_time: 25m
        alertname: TielineLastReplica
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "One replica is left, of several in the last day."}

  - name: a lone server has lost nothing
    interval: 1m
    input_series:
      - {series: 'up{job="tieline", instance="a"}', values: 1x30}
      - {series: 'tieline_ready{job="tieline", instance="a"}', values: 1x30}
    alert_rule_test:
      - {eval_time: 25m, alertname: TielineLastReplica}

  - name: a worker is replaced
    interval: 1m
    input_series:
      - {series: 'tieline_worker_restarts_total{job="tieline", instance="a"}', values: 0x5 1x30}
    alert_rule_test:
      - eval_time: 7m
        alertname: TielineWorkerReplaced
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: A worker of a ended or hung. The log has the cause.}
      - {eval_time: 30m, alertname: TielineWorkerReplaced}

  - name: the first fault and a later one are seen, and bad input is not
    interval: 1m
    input_series:
      - {series: 'tieline_errors_total{job="tieline", method="CalcUnit", error="TielineError"}', values: _x5 1x30 2x5}
      - {series: 'tieline_errors_total{job="tieline", method="CalcUnit", error="InvalidInput"}', values: 0+9x45}
      - {series: 'tieline_unconverged_flashes_total{job="tieline", method="CalcUnit"}', values: _x5 1x30 2x5}
    alert_rule_test:
      - eval_time: 6m
        alertname: TielineInternalErrors
        exp_alerts: &fault
          - exp_labels: {severity: warning, method: CalcUnit}
            exp_annotations: {summary: CalcUnit failed by a fault of the server. The log has the cause.}
      - {eval_time: 30m, alertname: TielineInternalErrors}
      - {eval_time: 38m, alertname: TielineInternalErrors, exp_alerts: *fault}
      - eval_time: 6m
        alertname: TielineFlashNotConverged
        exp_alerts: &unconverged
          - exp_labels: {severity: info}
            exp_annotations: {summary: "A flash did not converge, and its caller was told. It can be replayed from the log."}
      - {eval_time: 30m, alertname: TielineFlashNotConverged}
      - {eval_time: 38m, alertname: TielineFlashNotConverged, exp_alerts: *unconverged}

  - name: a file is broken for a moment, and then for long
    interval: 1m
    input_series:
      - {series: 'tieline_package_files_broken{job="tieline"}', values: 0 1 1 0x5 1x10}
    alert_rule_test:
      - {eval_time: 2m, alertname: TielinePackageFileBroken}
      - eval_time: 16m
        alertname: TielinePackageFileBroken
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "A package file is broken, and the log names it. Its last good version is lost at a restart."}

  - name: batches may be slow, and single flashes may not
    interval: 1m
    input_series:
      - {series: 'tieline_call_duration_seconds_bucket{job="tieline", method="CalcEquilibrium", le="0.1"}', values: 0+100x20 2090+90x20}
      - {series: 'tieline_call_duration_seconds_bucket{job="tieline", method="CalcEquilibrium", le="1.0"}', values: 0+100x41}
      - {series: 'tieline_call_duration_seconds_bucket{job="tieline", method="CalcEquilibrium", le="+Inf"}', values: 0+100x41}
      - {series: 'tieline_call_duration_seconds_bucket{job="tieline", method="CalcEquilibriumBatch", le="+Inf"}', values: 0+100x41}
    alert_rule_test:
      - {eval_time: 20m, alertname: TielineSlowFlashes}
      - eval_time: 40m
        alertname: TielineSlowFlashes
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: One single flash in a hundred takes over 0.1 s. Look for a lack of CPU or for calls that turned long.}

  - name: refusals that go on, beside a single burst
    interval: 1m
    input_series:
      - {series: 'tieline_limit_refusals_total{job="tieline", limit="max_long_calls"}', values: 0+2x20}
      - {series: 'tieline_limit_refusals_total{job="tieline", limit="max_compounds"}', values: 0 500x19}
      - {series: 'tieline_access_refused_total{job="tieline", port="grpc"}', values: 0+60x20}
      - {series: 'tieline_access_refused_total{job="tieline", port="http"}', values: 0 500x19}
    alert_rule_test:
      - eval_time: 20m
        alertname: TielineLimitReached
        exp_alerts:
          - exp_labels: {severity: warning, limit: max_long_calls}
            exp_annotations: {summary: Calls keep being refused at the limit max_long_calls.}
      - eval_time: 20m
        alertname: TielineAccessRefused
        exp_alerts:
          - exp_labels: {severity: warning, port: grpc}
            exp_annotations: {summary: Callers keep coming to the grpc port without a valid token or certificate.}

  - name: misses matter only in a full cache
    interval: 1m
    input_series:
      - {series: 'tieline_cache_misses_total{job="tieline", instance="a", cache="packages"}', values: 0+120x20}
      - {series: 'tieline_cache_misses_total{job="tieline", instance="b", cache="packages"}', values: 0+120x20}
      - {series: 'tieline_cache_fill_ratio{job="tieline", instance="a", cache="packages"}', values: 1x20}
      - {series: 'tieline_cache_fill_ratio{job="tieline", instance="b", cache="packages"}', values: 0.3x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: TielinePackageCacheTooSmall
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: a keeps dropping packages in use. Raise TIELINE_PACKAGE_CACHE_SIZE or TIELINE_PACKAGE_CACHE_MB.}

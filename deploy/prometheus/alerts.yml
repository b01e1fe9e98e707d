# A counter with labels begins at its first event, a rise that increase() cannot see. "unless ... offset" finds those.
groups:
  - name: tieline
    rules:
      - alert: TielineDown
        expr: absent(tieline_ready{job="tieline"} == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No replica is ready, or none can be scraped.

      - alert: TielineReplicaDown
        expr: max by (instance) (up{job="tieline"}) == 0 or max by (instance) (tieline_ready{job="tieline"}) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is not ready, or cannot be scraped."

      # A replica that is gone leaves DNS, and then has no "up" to be 0.
      - alert: TielineLastReplica
        expr: |
          count(max by (instance) (tieline_ready{job="tieline"}) == 1) == 1
          and max_over_time(count(up{job="tieline"} == 1)[1d:5m]) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: One replica is left, of several in the last day.

      - alert: TielineWorkerReplaced
        expr: sum by (instance) (increase(tieline_worker_restarts_total{job="tieline"}[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "A worker of {{ $labels.instance }} ended or hung. The log has the cause."

      - alert: TielineInternalErrors
        expr: |
          sum by (method) (
            increase(tieline_errors_total{job="tieline", error="TielineError"}[15m]) > 0
            or (
              tieline_errors_total{job="tieline", error="TielineError"} > 0
              unless tieline_errors_total{job="tieline", error="TielineError"} offset 15m
            )
          )
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.method }} failed by a fault of the server. The log has the cause."

      - alert: TielineFlashNotConverged
        expr: |
          sum(
            increase(tieline_unconverged_flashes_total{job="tieline"}[15m]) > 0
            or (
              tieline_unconverged_flashes_total{job="tieline"} > 0
              unless tieline_unconverged_flashes_total{job="tieline"} offset 15m
            )
          )
        labels: {severity: info}
        annotations:
          summary: A flash did not converge, and its caller was told. It can be replayed from the log.

      - alert: TielinePackageFileBroken
        expr: max(tieline_package_files_broken{job="tieline"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A package file is broken, and the log names it. Its last good version is lost at a restart.

      - alert: TielineSlowFlashes
        expr: |
          histogram_quantile(
            0.99, sum by (le) (rate(tieline_call_duration_seconds_bucket{job="tieline", method="CalcEquilibrium"}[5m]))
          ) > 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: One single flash in a hundred takes over 0.1 s. Look for a lack of CPU or for calls that turned long.

      - alert: TielineLimitReached
        expr: sum by (limit) (rate(tieline_limit_refusals_total{job="tieline"}[5m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Calls keep being refused at the limit {{ $labels.limit }}."

      - alert: TielinePackageCacheTooSmall
        expr: |
          sum by (instance) (rate(tieline_cache_misses_total{job="tieline", cache="packages"}[5m])) > 0.5
          and max by (instance) (tieline_cache_fill_ratio{job="tieline", cache="packages"}) > 0.9
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps dropping packages in use. Raise TIELINE_PACKAGE_CACHE_SIZE or TIELINE_PACKAGE_CACHE_MB."

      - alert: TielineAccessRefused
        expr: sum by (port) (rate(tieline_access_refused_total{job="tieline"}[5m])) > 0.1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Callers keep coming to the {{ $labels.port }} port without a valid token or certificate."

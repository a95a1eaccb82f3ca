# Each rule is a query that always has data, and then its threshold.
groups:
  - name: undercount
    rules:
      - alert: UndercountDown
        expr: up{job="undercount"} == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} does not answer."}
      - alert: UndercountNotReady
        expr: undercount_ready == 0
        for: 10m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} is not ready; /health/readiness says why."}
      - alert: UndercountFallingBehind
        expr: min_over_time(undercount_series_waiting[15m]) > 1000
        labels: {severity: warning}
        annotations: {summary: "Series have been queueing for analysis on {{ $labels.instance }} for 15 minutes."}
      - alert: UndercountViewTrailing
        expr: undercount_view_lag_seconds > 60
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} answers from results that are more than a minute old."}
      - alert: UndercountAnalysisStalled
        expr: undercount_analysis_stalled_seconds > 600
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} has finished no analysis for ten minutes."}
      - alert: UndercountRejecting
        expr: sum by (feed) (increase(undercount_reports_rejected_total[1h])) > 100
        labels: {severity: warning}
        annotations: {summary: "Many {{ $labels.feed }} records are being rejected; the Feeds page has the reasons."}
      - alert: UndercountWeeklyFeedStale
        expr: min by (feed) (undercount_feed_age_seconds{feed="sari"}) / 86400 > 10
        labels: {severity: warning}
        annotations: {summary: "No SARI report has come for ten days."}
      - alert: UndercountDailyFeedStale
        expr: min by (feed) (undercount_feed_age_seconds{feed!="sari"}) / 86400 > 4
        labels: {severity: warning}
        annotations: {summary: "No {{ $labels.feed }} report has come for four days."}
      - alert: UndercountWebhookFailing
        expr: sum by (webhook) (increase(undercount_webhook_failures_total[5m])) > 0
        for: 15m
        labels: {severity: critical}
        annotations: {summary: "The webhook {{ $labels.webhook }} takes no alerts."}
      - alert: UndercountWebhookBlocked
        expr: max by (webhook) (undercount_webhook_blocked_seconds) > 900
        labels: {severity: critical}
        annotations: {summary: "The webhook {{ $labels.webhook }} has taken nothing for 15 minutes, and alerts are waiting."}
      - alert: UndercountMessageSetAside
        expr: max by (webhook) (delta(undercount_webhook_set_aside[1h])) > 0
        labels: {severity: critical}
        annotations: {summary: "The webhook {{ $labels.webhook }} refused an alert for good; the log names it."}
      - alert: UndercountDiskFilling
        expr: undercount_disk_used_percent > 85
        labels: {severity: warning}
        annotations: {summary: "The disk of {{ $labels.instance }}'s data folder is nearly full."}
      - alert: UndercountAnalysisFailing
        expr: sum(increase(undercount_analysis_failures_total[1h])) > 0
        labels: {severity: warning}
        annotations: {summary: "A region could not be analysed, so its results are stale; the log names it."}

apiVersion: 1
providers:
  - {name: Undercount, type: file, options: {path: /etc/grafana/provisioning/dashboards}}

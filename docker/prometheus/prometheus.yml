global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [rules.yml]

scrape_configs:
  - job_name: undercount
    metrics_path: /prometheus
    basic_auth:
      username: prometheus
      password_file: /run/secrets/read-key
    static_configs:
      - targets: [undercount-1:8080, undercount-2:8080]

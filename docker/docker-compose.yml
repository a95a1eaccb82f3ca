# Run docker/make-secrets first. One broker has no replicas, so this is for trying things, not for keeping reports.
version: "3.8"

x-service: &service
  build: {context: .., dockerfile: docker/Dockerfile, target: service}
  command: [serve, --config, /run/secrets/undercount.properties]
  environment:
    UNDERCOUNT_KAFKA_BOOTSTRAP_SERVERS: kafka:9092
    UNDERCOUNT_KAFKA_SCHEMA_REGISTRY_URL: http://registry:8081
    UNDERCOUNT_STANDBY_REPLICAS: 1
    UNDERCOUNT_LOG_FORMAT: json
  secrets: [undercount.properties]
  depends_on:
    registry: {condition: service_healthy}
  restart: unless-stopped
  stop_grace_period: 45s

services:
  kafka:
    image: apache/kafka:4.1.0
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:9092,HOST://:29092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:9092,HOST://127.0.0.1:29092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    ports: ["127.0.0.1:29092:29092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:9092", --list]
      interval: 10s
      timeout: 20s
      retries: 12

  registry:
    image: confluentinc/cp-schema-registry:7.9.0
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:9092
    ports: ["127.0.0.1:8081:8081"]
    depends_on:
      kafka: {condition: service_healthy}
    healthcheck:
      test: [CMD, curl, -fsS, "http://127.0.0.1:8081/subjects"]
      interval: 5s
      retries: 24

  undercount-1:
    <<: *service
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["undercount-1:/data"]

  undercount-2:
    <<: *service
    ports: ["127.0.0.1:8082:8080"]
    volumes: ["undercount-2:/data"]

  connect:
    build: {context: .., dockerfile: docker/Dockerfile, target: connect}
    ports: ["127.0.0.1:8083:8083"]
    volumes: ["./inbox:/inbox:ro"]
    depends_on:
      undercount-1: {condition: service_healthy}

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    secrets: [read-key]

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/grafana-password
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/provisioning/dashboards/undercount.json
    ports: ["127.0.0.1:3000:3000"]
    volumes: ["./grafana:/etc/grafana/provisioning:ro"]
    secrets: [grafana-password]
    depends_on: [prometheus]

secrets:
  undercount.properties: {file: secrets/undercount.properties}
  read-key: {file: secrets/read-key}
  grafana-password: {file: secrets/grafana-password}

volumes: {kafka: {}, undercount-1: {}, undercount-2: {}, prometheus: {}}

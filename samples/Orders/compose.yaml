# Kafka with some orders, and PostgreSQL with their table. Only this machine can reach them.
services:
  kafka:
    image: apache/kafka:4.1.1
    ports:
      - 127.0.0.1:9092:9092
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      # The job and the other containers know the broker by different names.
      KAFKA_LISTENERS: HOST://:9092,INTERNAL://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
    healthcheck:
      test: /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:19092 --list
      interval: 5s
      retries: 20

  seed:
    image: apache/kafka:4.1.1
    depends_on:
      kafka:
        condition: service_healthy
    volumes:
      - ./compose/orders.jsonl:/orders.jsonl:ro
    entrypoint: [sh, -c]
    command:
      - >-
        /opt/kafka/bin/kafka-console-producer.sh
        --bootstrap-server kafka:19092 --topic orders < /orders.jsonl

  postgres:
    image: postgres:15
    ports:
      - 127.0.0.1:5432:5432
    environment:
      POSTGRES_DB: shop
      POSTGRES_USER: shop
      POSTGRES_PASSWORD: local-only
    volumes:
      - ./compose/schema.sql:/docker-entrypoint-initdb.d/schema.sql:ro

# cp example.env .env, and edit it. docs/deploying.md has the steps.
#   A public server:  docker compose up --build --detach
#   To try it out:    docker compose up --build app mail
x-service: &service
  restart: unless-stopped
  logging:
    driver: local

services:
  caddy:
    <<: *service
    image: caddy:2
    environment:
      PUBLIC_URL: ${PUBLIC_URL:?set it in .env}
      FREESIGN_UPSTREAM: app:8787
    ports:
      - 80:80
      - 443:443
      - 443:443/udp
    volumes:
      - ./deploy/Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    depends_on: [app]

  app:
    <<: *service
    build: .
    init: true
    stop_grace_period: 30s
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: '8787'
      DATA_DIR: /data
      DATABASE_URL: postgres://freesign:${POSTGRES_PASSWORD:?set it in .env}@postgres/freesign
      EVENTSTORE_URL: esdb://eventstore:2113?tls=false
      SMTP_URL: ${SMTP_URL:?set it in .env}
      # Docker picks Caddy's address. Only containers and this host can reach the app's port.
      TRUST_PROXY: ${TRUST_PROXY:-uniquelocal}
    ports:
      # For /metrics, for trying it out, and for a proxy of your own.
      - 127.0.0.1:8787:8787
    networks: [default, stores]
    volumes:
      - keys:/data
      - files:/data/files
    depends_on:
      postgres: { condition: service_healthy }
      eventstore: { condition: service_healthy }

  eventstore:
    <<: *service
    image: eventstore/eventstore:${EVENTSTORE_TAG:-24.10.14}
    environment:
      EVENTSTORE_CLUSTER_SIZE: '1'
      EVENTSTORE_INSECURE: 'true'
      EVENTSTORE_NODE_PORT: '2113'
      EVENTSTORE_RUN_PROJECTIONS: None
      EVENTSTORE_TELEMETRY_OPTOUT: 'true'
    networks: [stores]
    volumes:
      - events:/var/lib/eventstore
    healthcheck:
      test: [CMD, curl, --fail, --silent, 'http://localhost:2113/health/live']
      interval: 5s
      start_period: 60s

  postgres:
    <<: *service
    image: postgres:18
    environment:
      POSTGRES_USER: freesign
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    networks: [stores]
    volumes:
      - tables:/var/lib/postgresql
    healthcheck:
      # Over TCP, because during its first set-up the image runs a server that answers on the socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=freesign]
      interval: 5s
      start_period: 30s

  # Catches all mail, and shows it at http://localhost:8025. Whoever reads it can sign as any address.
  mail:
    profiles: [try]
    image: axllent/mailpit:v1.31.5
    ports:
      - 127.0.0.1:8025:8025

networks:
  # Only the app reaches the databases, so EventStoreDB runs without TLS or a login.
  stores:
    internal: true

volumes:
  keys:
  files:
  events:
  tables:
  certificates:

# cp example.env .env, edit it, then: docker compose up --build
# The databases publish no port. Only the app reaches them, so EventStoreDB runs without TLS here.
services:
  app:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    env_file: .env
    environment:
      DATABASE_URL: postgres://freesign:${POSTGRES_PASSWORD:?set it in .env}@postgres/freesign
      EVENTSTORE_URL: esdb://eventstore:2113?tls=false
    ports:
      - 127.0.0.1:8787:8787
    volumes:
      - keys:/data
    depends_on:
      postgres: { condition: service_healthy }
      eventstore: { condition: service_healthy }
      mail: { condition: service_healthy }

  eventstore:
    image: eventstore/eventstore:${EVENTSTORE_TAG:-24.10.0-bookworm-slim}
    restart: unless-stopped
    environment:
      EVENTSTORE_CLUSTER_SIZE: '1'
      EVENTSTORE_INSECURE: 'true'
      EVENTSTORE_NODE_PORT: '2113'
      EVENTSTORE_RUN_PROJECTIONS: None
      EVENTSTORE_TELEMETRY_OPTOUT: 'true'
    volumes:
      - events:/var/lib/eventstore
    healthcheck:
      test: [CMD, curl, --fail, --silent, 'http://localhost:2113/health/live']
      interval: 5s
      start_period: 60s

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: freesign
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - tables:/var/lib/postgresql
    healthcheck:
      # Over TCP, because during its first set-up the image runs a server that answers on the socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=freesign]
      interval: 5s
      start_period: 30s

  # Catches all mail, and shows it at http://localhost:8025. Whoever reads it can sign as any address.
  mail:
    image: axllent/mailpit:v1.20.4
    restart: unless-stopped
    environment:
      MP_DATABASE: /data/mailpit.db
    ports:
      - 127.0.0.1:8025:8025
    volumes:
      - mail:/data
    healthcheck:
      test: [CMD, /mailpit, readyz]
      interval: 5s

volumes:
  keys:
  events:
  tables:
  mail:

name: locoh

x-database: &database
  LOCOH_DATABASE: postgres://locoh@database/locoh
  PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}

x-locoh: &locoh
  build:
    context: ..
    dockerfile: docker/Dockerfile
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 15s
  depends_on:
    database:
      condition: service_healthy

services:
  server:
    <<: *locoh
    command: [serve, --workers, "0"]
    environment:
      <<: *database
      LOCOH_API_KEYS: ${LOCOH_API_KEYS:?give keys as NAME:SECRET}
    ports: ["127.0.0.1:8080:8080"]

  worker:
    <<: *locoh
    command: [worker, --workers, "1"]
    environment: *database
    deploy:
      replicas: 2

  database:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: locoh
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, locoh]
      interval: 5s
      retries: 12

volumes:
  database:

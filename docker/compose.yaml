# Put POSTGRES_PASSWORD and any ENFACE_ settings in .env beside this file. See docs/hosting.md.
name: enface

x-enface: &enface
  build:
    context: ..
    dockerfile: docker/Dockerfile
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: .env
  environment:
    DATABASE_URL: postgres://enface@postgres/enface
    # Apart from the address, where it would need escaping.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env}
    CELERY_BROKER_URL: redis://redis:6379/0
    # The port is published on loopback, so other names are refused unless they are asked for.
    ENFACE_ALLOWED_HOSTS: ${ENFACE_ALLOWED_HOSTS:-localhost}
  volumes:
    - data:/data

services:
  web:
    <<: *enface
    command: [serve, --host, 0.0.0.0, --port, "8000", --workers, "0"]
    ports:
      - 127.0.0.1:8000:8000
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -m, enface.probe, web, "8000"]

  worker:
    <<: *enface
    command: [worker]
    # Containers share the processors by weight, whatever a process's own priority. Readers come first.
    cpu_shares: 64
    depends_on:
      web: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -m, enface.probe, worker]
      interval: 60s

  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: enface
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the image's first start runs a passing server on the socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, enface]
      interval: 5s
      start_period: 60s

  redis:
    image: redis:7
    restart: unless-stopped
    # Jobs are rows in the database, so the queue needs no disk.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:

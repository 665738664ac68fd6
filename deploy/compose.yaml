# Copy settings.example to .env beside this file, fill it in, and run: docker compose up --detach --build
name: bearinglife

x-service: &service
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  stop_grace_period: 30s
  env_file: .env
  environment:
    BEARINGLIFE_URL: ${BEARINGLIFE_URL:?set BEARINGLIFE_URL in .env}
    DATABASE_URL: postgres://bearinglife:${POSTGRES_PASSWORD}@postgres/bearinglife
    REDIS_URL: redis://redis:6379/0
  volumes:
    - home:/var/lib/bearinglife # The generated secret key, which all must share.
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_started

services:
  migrate:
    <<: *service
    command: bearinglife migrate
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *service
    command: gunicorn -c python:bearinglife.gunicorn --bind 0.0.0.0:8000
    ports:
      - 127.0.0.1:8000:8000 # For the TLS proxy on this host only: the service believes its headers.
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=8)"]
      interval: 30s
      timeout: 10s

  worker:
    <<: *service
    command: celery -A bearinglife worker --queues=celery --concurrency=3 --hostname=worker@%h

  imports:
    <<: *service
    command: celery -A bearinglife worker --queues=imports --concurrency=2 --hostname=imports@%h

  beat:
    <<: *service
    command: celery -A bearinglife beat

  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: bearinglife
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP: while the image sets a new database up, a passing server answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=bearinglife]
      interval: 5s
      retries: 24

  redis:
    image: redis:7
    restart: unless-stopped
    # It only wakes workers, so it keeps nothing.
    command: [redis-server, --save, "", --appendonly, "no"]

volumes:
  home:
  postgres:

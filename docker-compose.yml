# Set CELLFREE_TOKEN, then: docker compose up --build --scale worker=4
# For code of your own, see infra/compose.own-code.yml.
x-cellfree: &cellfree
  build:
    context: .
    dockerfile: infra/Dockerfile
    args:
      EXTRA_PACKAGES: ${EXTRA_PACKAGES:-}
  init: true
  restart: unless-stopped
  # Longer than the 20 s that a worker takes at most to drain.
  stop_grace_period: 30s
  depends_on:
    redis:
      condition: service_healthy

services:
  # It has no published port, so only these services reach it.
  redis:
    image: redis:7.4
    command: [redis-server, --appendonly, 'yes', --maxmemory-policy, noeviction]
    restart: unless-stopped
    volumes:
      - redis-data:/data
    healthcheck:
      test: [CMD-SHELL, 'redis-cli ping | grep -q PONG']
      interval: 5s
      retries: 60

  server:
    <<: *cellfree
    command: [serve, --host, 0.0.0.0]
    environment:
      REDIS_URL: redis://redis:6379
      CELLFREE_TOKEN: ${CELLFREE_TOKEN:?set CELLFREE_TOKEN to a secret of your own}
    ports:
      - 127.0.0.1:3000:3000
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - "fetch('http://127.0.0.1:3000/health').then(({ ok }) => process.exit(ok ? 0 : 1))"
      interval: 10s
      start_period: 20s

  worker:
    <<: *cellfree
    command: [worker, --threads, '${WORKER_THREADS:-1}']
    environment:
      REDIS_URL: redis://redis:6379

volumes:
  redis-data:

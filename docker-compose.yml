services:
  quizmint:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    ports:
      - "127.0.0.1:${PORT:-3000}:3000"
    environment:
      DATABASE_URL: postgresql://quizmint@postgres:5432/quizmint
      # Apart from the URL, so that any character may be in it.
      PGPASSWORD: ${POSTGRES_PASSWORD:-quizmint}
      QUIZMINT_ADMIN_KEY: ${QUIZMINT_ADMIN_KEY:-}
      QUIZMINT_PUBLIC_URL: ${QUIZMINT_PUBLIC_URL:-http://localhost:${PORT:-3000}}
    depends_on:
      postgres:
        condition: service_healthy

  # It publishes no port, so only the service can reach it.
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: quizmint
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-quizmint}
    volumes:
      - data:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the image's first start runs a passing server on the socket alone.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=quizmint"]
      interval: 2s
      retries: 30

volumes:
  data:

FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
# Leaving out optional packages leaves out the embedded PostgreSQL: the image runs beside a server of its own.
RUN npm run build && npm ci --omit=dev --omit=optional --ignore-scripts --no-audit --no-fund

FROM node:22-bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends \
    chromium fonts-liberation fonts-noto-core fonts-noto-cjk fonts-noto-color-emoji fonts-lmodern \
  && rm -rf /var/lib/apt/lists/*
# The browser's own sandbox needs rights that a container does not have by default.
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000 QUIZMINT_BROWSER_SANDBOX=false
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/assets assets
COPY --from=build /app/prisma prisma
COPY --from=build /app/examples examples
RUN ln -s /app/dist/cli/main.js /usr/local/bin/quizmint
USER node
EXPOSE 3000
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["quizmint", "serve"]

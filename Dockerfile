FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm run build && npm pack --pack-destination /tmp

FROM node:22-bookworm-slim
WORKDIR /opt/freesign
RUN --mount=from=build,source=/tmp,target=/packed \
    npm install --prefix /opt/freesign --no-audit --no-fund /packed/freesign-*.tgz && npm cache clean --force \
    && install -d -o node -g node -m 700 /data
ENV PATH=/opt/freesign/node_modules/.bin:$PATH HOST=0.0.0.0 PORT=8787 DATA_DIR=/data
USER node
VOLUME /data
EXPOSE 8787
HEALTHCHECK --interval=10s --start-period=30s \
    CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["freesign", "serve"]

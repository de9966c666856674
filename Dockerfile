FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm run build && npm pack --pack-destination /tmp
RUN npm install --prefix /opt/freesign --no-audit --no-fund /tmp/freesign-*.tgz \
    && node tools/slim-install.mjs /opt/freesign

FROM node:22-bookworm-slim
COPY --from=build /opt/freesign/node_modules /opt/freesign/node_modules
# A new volume takes its owner from the folder that it covers.
RUN install -d -o node -g node -m 700 /data /data/files
WORKDIR /opt/freesign
ENV PATH=/opt/freesign/node_modules/.bin:$PATH HOST=0.0.0.0 PORT=8787 DATA_DIR=/data
USER node
VOLUME /data
EXPOSE 8787
HEALTHCHECK --interval=10s --start-period=30s \
    CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["freesign", "serve"]

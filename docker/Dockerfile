# Build from the top of the repository: docker build -f docker/Dockerfile -t locoh .
FROM rust:1-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN scripts/setup && cargo build --release --locked && strip target/release/locoh

FROM debian:bookworm-slim
# Debian keeps only a package's latest version, so a pin would break the build at each security fix.
# hadolint ignore=DL3008
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates libflint17 \
  && rm -rf /var/lib/apt/lists/* \
  && useradd --uid 10001 --create-home --home-dir /data locoh
COPY --from=build /source/target/release/locoh /usr/local/bin/
USER 10001
WORKDIR /data
VOLUME /data
# The server needs LOCOH_API_KEYS, or LOCOH_ALLOW_KEYLESS=true, to listen there.
ENV LOCOH_LISTEN=0.0.0.0:8080 LOCOH_STATUS_LISTEN=127.0.0.1:8080
EXPOSE 8080
HEALTHCHECK --interval=15s --start-period=15s CMD ["locoh", "health", "127.0.0.1:8080"]
ENTRYPOINT ["locoh"]
CMD ["serve"]

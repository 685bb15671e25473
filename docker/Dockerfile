# Build from the top of the repository: docker build -f docker/Dockerfile -t locoh .
FROM rust:1-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN scripts/setup && cargo build --release --locked

FROM debian:bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends curl libflint17 \
  && rm -rf /var/lib/apt/lists/* \
  && useradd --system --create-home --home-dir /data locoh
COPY --from=build /source/target/release/locoh /usr/local/bin/
USER locoh
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/healthz"]
CMD ["locoh", "serve", "--listen", "0.0.0.0:8080"]

# Builds a wheel and a binary for each platform. On a tag, it attaches them to a draft release.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A wheel needs the glibc of the system that built it, so these use an old one.
          - { name: linux-x86_64, runner: ubuntu-24.04, container: "rust:1-bookworm" }
          - { name: linux-aarch64, runner: ubuntu-24.04-arm, container: "rust:1-bookworm" }
          - { name: macos-arm64, runner: macos-15 }
          - { name: macos-x86_64, runner: macos-15-intel }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    steps:
      - uses: actions/checkout@v4
      - name: Install the libraries on macOS
        if: runner.os == 'macOS'
        run: |
          brew install gmp flint
          {
            echo "CPATH=$(brew --prefix)/include"
            echo "LIBRARY_PATH=$(brew --prefix)/lib"
            echo "MACOSX_DEPLOYMENT_TARGET=15.0"
          } >>"$GITHUB_ENV"
      - run: scripts/wheel
      - name: Try the wheel
        run: |
          python3 -m venv "$RUNNER_TEMP/trial"
          "$RUNNER_TEMP/trial/bin/pip" install target/wheels/*.whl
          "$RUNNER_TEMP/trial/bin/python" -c 'import locoh; assert locoh.invariants("x^2+y^3").type == "A2"'
      # The wheel's binary finds its libraries by relative paths, so it runs wherever it is unpacked.
      - name: Pack the binary with its libraries
        run: |
          folder=locoh-${{ matrix.name }}
          python3 -m zipfile --extract target/wheels/*.whl "$folder"
          binary=$(cd "$folder" && find . -type f -name locoh -size +1000k)
          chmod +x "$folder/$binary"
          mkdir "$folder/bin"
          ln -s "../$binary" "$folder/bin/locoh"
          "$folder/bin/locoh" b-function 'x^2-y^3'
          tar -czf "target/wheels/$folder.tar.gz" "$folder"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: target/wheels/*

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" ./*
        env:
          GH_TOKEN: ${{ github.token }}

name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # The minimum Rust, on the Debian whose PHP the scripts expect.
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: rustup component add clippy rustfmt
      - run: ci/test

  # The PHPs and systems that Debian's packages do not give ci/test.
  image:
    strategy:
      fail-fast: false
      matrix:
        image: ["php:8.3-cli-bookworm", "php:8.3-zts-bookworm", "php:8.4-cli-alpine", "php:8.5-zts-alpine"]
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: >-
          docker run --rm --volume "$PWD:/project" --workdir /project "$IMAGE"
          sh -c 'ci/install-toolchain && ci/make-test'
        env:
          IMAGE: ${{ matrix.image }}

  macos:
    runs-on: macos-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: ci/install-toolchain
      - run: ci/make-test

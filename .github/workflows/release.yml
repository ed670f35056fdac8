name: Release

on:
  push:
    tags: ["[0-9]*", "v[0-9]*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        php: ["8.2", "8.3", "8.4", "8.5", "8.6"]
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
        system: [bookworm, alpine]
        kind: [cli, zts]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      # Not as the job's container, in which actions do not run on Alpine for arm64.
      - run: >-
          docker run --rm --env TAG --volume "$PWD:/project" --workdir /project "$IMAGE"
          sh -c 'ci/install-toolchain && ci/make-test --package'
        env:
          IMAGE: php:${{ matrix.php }}-${{ matrix.kind }}-${{ matrix.system }}
          TAG: ${{ github.ref_name }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.php }}-${{ matrix.kind }}-${{ matrix.system }}-${{ matrix.runner }}
          path: target/packages/*.zip
          if-no-files-found: error

  publish:
    needs: build
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    env:
      TAG: ${{ github.ref_name }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: target/packages
          merge-multiple: true
      # As many as the matrix has jobs.
      - run: ci/release-assets "$TAG" target/packages 40
      - run: gh release create "$TAG" --verify-tag --generate-notes target/packages/*
        env:
          GH_TOKEN: ${{ github.token }}

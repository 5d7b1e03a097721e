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
    container:
      image: debian:trixie
      # The tests call bpf(), and start a Docker engine of their own.
      options: --privileged
    steps:
      # Without git, the checkout would be a tar file with no history.
      - run: apt-get update -qq && apt-get install -qq -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the API check builds the last release
      # Debian 13 has no JDK 17.
      - uses: actions/setup-java@v4
        id: java17
        with:
          distribution: temurin
          java-version: 17
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
        env:
          JAVA17_HOME: ${{ steps.java17.outputs.path }}

  kernels:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    # In Debian, apt knows the mirror that has the kernels.
    container: debian:trixie
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3]
    steps:
      - uses: actions/checkout@v4
      - run: .github/scripts/set-up-debian.sh
      - uses: ./.github/actions/matrix
        with:
          config: examples/bpftwin.yaml
          targets: vm:debian/6.1 vm:debian/6.12 vm:debian/6.18
          shard: ${{ matrix.shard }}/3
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: shard-${{ matrix.shard }}
          path: bpftwin-report/results.jsonl

  report:
    needs: kernels
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          path: shards
      - uses: ./.github/actions/matrix
        with:
          config: examples/bpftwin.yaml
          merge: 'true'
          objects: shards/*/results.jsonl
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: kernel-matrix
          path: bpftwin-report

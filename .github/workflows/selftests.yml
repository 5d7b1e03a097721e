name: Selftests

on:
  schedule:
    - cron: '17 3 * * 1'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  measure:
    runs-on: ubuntu-latest
    timeout-minutes: 180
    # In Debian, apt knows the mirror that has the kernels and their source.
    container: debian:trixie
    strategy:
      fail-fast: false
      matrix:
        series: ['6.1', '6.12', '6.18']
    steps:
      - uses: actions/checkout@v4
      - run: .github/scripts/set-up-debian.sh clang-19 make libelf-dev zlib1g-dev python3 jq xz-utils
      - name: Hold the model against the kernel
        # Naming the shell turns on pipefail.
        shell: bash
        run: scripts/measure-selftests --work /tmp/selftests "debian/$SERIES" | tee -a "$GITHUB_STEP_SUMMARY"
        env:
          SERIES: ${{ matrix.series }}
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: selftests-${{ matrix.series }}
          path: |
            /tmp/selftests/reports
            /tmp/selftests/*.log

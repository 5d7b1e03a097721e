#!/bin/bash
set -euo pipefail
shopt -s nullglob
command -v shellcheck >/dev/null || { echo "skipped: shellcheck is not installed" && exit; }
shellcheck --external-sources --severity=warning bpftwin test native/build .ci/run scripts/benchmark scripts/benchmark-scale scripts/campaign scripts/make-aot-cache scripts/measure-selftests scripts/*.sh scripts/*.d/*.sh .github/scripts/*.sh

name: bpftwin matrix
description: Load BPF objects on several kernels, and fail on a rejection or a regression.

inputs:
  objects:
    description: Files or patterns, one on each line. With merge, the results files of the shards.
  targets:
    description: Targets such as model:6.12 or vm:debian/6.1, separated by spaces or line breaks.
  config:
    description: A matrix file. By default bpftwin.yaml, if there is one.
  baseline:
    description: Earlier results. Only what got worse fails.
  threshold:
    description: By how many percent an instruction count may exceed the baseline's.
  shard:
    description: I/N, to run one of N parts.
  merge:
    description: true to report on the results of shards, and load nothing.
    default: 'false'
  mirror:
    description: The URL of the mirror to pull kernels from, if not the one that the runner knows.
  report-dir:
    description: The folder for results.jsonl, report.html, report.xml and report.json.
    default: bpftwin-report

runs:
  using: composite
  steps:
    - name: Find a JDK 25
      id: jdk
      shell: bash
      run: '"$GITHUB_ACTION_PATH/../../scripts/has-jdk.sh" >>"$GITHUB_OUTPUT"'
    - if: steps.jdk.outputs.found != 'true'
      uses: actions/setup-java@v4
      with:
        distribution: temurin
        java-version: '25'
    # A pulled name keeps its meaning, so the month is in the key: debian/6.12 then moves on once a month.
    - name: Name the cache
      id: names
      shell: bash
      run: echo "kernels=$(date +%Y-%m)-$(printf '%s' "$TARGETS" | cat - "${CONFIG:-bpftwin.yaml}" 2>/dev/null | cksum | tr ' ' -)" >>"$GITHUB_OUTPUT"
      env:
        TARGETS: ${{ inputs.targets }}
        CONFIG: ${{ inputs.config }}
    - if: inputs.merge != 'true'
      uses: actions/cache@v4
      with:
        path: ~/.cache/bpftwin
        key: bpftwin-kernels-${{ runner.os }}-${{ steps.names.outputs.kernels }}
    - name: Run the matrix
      shell: bash
      run: '"$GITHUB_ACTION_PATH/../../scripts/matrix.sh"'
      # Inputs go through the environment, so that none is ever read as shell code.
      env:
        OBJECTS: ${{ inputs.objects }}
        TARGETS: ${{ inputs.targets }}
        CONFIG: ${{ inputs.config }}
        BASELINE: ${{ inputs.baseline }}
        THRESHOLD: ${{ inputs.threshold }}
        SHARD: ${{ inputs.shard }}
        MERGE: ${{ inputs.merge }}
        MIRROR: ${{ inputs.mirror }}
        REPORT_DIR: ${{ inputs.report-dir }}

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
    description: The URL of a Debian mirror, which debian/ targets need on a runner that is not Debian.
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

name: Full matrix

on:
  schedule:
    - cron: "43 2 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test-all:
    runs-on: ubuntu-latest
    timeout-minutes: 240
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      # Elasticsearch 8 runs on the first, and 9 on the second. Maven comes with the runner.
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: |
            17
            25
      # JAVA_HOME names only the last of them.
      - run: echo "$JAVA_HOME_17_X64/bin" >> "$GITHUB_PATH"
      - uses: actions/cache@v4
        with:
          path: ~/.cache/esroles
          key: elasticsearch-${{ github.job }}-${{ hashFiles('internal/testing/node/**') }}
      - uses: hashicorp/setup-terraform@v3
        with:
          terraform_version: 1.15.5
          terraform_wrapper: false # the wrappers change exit codes and output
      - uses: opentofu/setup-opentofu@v1
        with:
          tofu_version: 1.11.5
          tofu_wrapper: false
      - run: make test-all

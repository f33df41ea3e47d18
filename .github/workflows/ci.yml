name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 60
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
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: .ci/run

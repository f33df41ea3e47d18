# The nodes that the other workflows start lack some modules. Only this one tests a full distribution.
name: Official Elasticsearch images

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1" # a new release can break what no commit touched
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  testacc:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        series: ["8.15", "8.19", "9"]
    env:
      COMPOSE_FILE: examples/compose/compose.yaml
      ELASTICSEARCH_ENDPOINTS: http://127.0.0.1:9200
      ELASTICSEARCH_USERNAME: elastic
      ELASTICSEARCH_PASSWORD: changeme
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - uses: hashicorp/setup-terraform@v3
        with:
          terraform_version: 1.15.5
          terraform_wrapper: false # the wrapper changes exit codes and output

      # The image is tagged only with full versions, and may follow a release by some days.
      - name: Find the newest image of the series
        shell: bash
        env:
          GH_TOKEN: ${{ github.token }}
          SERIES: ${{ matrix.series }}
        run: |
          versions=$(gh api --paginate "repos/elastic/elasticsearch/git/matching-refs/tags/v$SERIES" --jq '.[].ref | ltrimstr("refs/tags/v")' |
            grep -E "^$SERIES(\.[0-9]+)+$" | sort --version-sort --reverse | sed -n 1,5p)
          for version in $versions; do
            if docker manifest inspect "elasticsearch:$version" > /dev/null; then
              echo "STACK_VERSION=$version" | tee -a "$GITHUB_ENV"
              exit 0
            fi
          done
          echo "None of the newest $SERIES releases has an image." >&2
          exit 1

      - run: docker compose up --wait
      - run: make testacc
      - if: failure()
        run: docker compose logs

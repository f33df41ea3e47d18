# A GitHub workflow for the repository that holds your roles, beside a copy of check-drift.
#
# A schedule runs only the default branch, but other workflows share its runners and its secrets. So:
#
# 1. The repository is private, since the log names roles and people. The first step checks that.
# 2. No self-hosted runner is open to the repository, not even through a runner group: a pull request can send
#    a job to any of them. Reach a private cluster through a tunnel, whose credentials are a secret.
# 3. The key has read_security and monitor, and no more. Whoever can push a branch can read it, and the state.
#
# The provider is in no registry. Commit its linux_amd64 build under terraform.d/plugins, where init finds it:
#   GOOS=linux GOARCH=amd64 make install PLUGIN_DIR=/path/to/this/repository/terraform.d/plugins
name: Role drift

on:
  schedule:
    - cron: "43 2 * * *"

permissions:
  contents: read

jobs:
  drift:
    runs-on: ubuntu-latest
    steps:
      - name: Refuse a public repository
        run: |
          if [ "$(gh api "repos/$GITHUB_REPOSITORY" --jq .private)" != true ]; then
            echo "::error::Make this repository private: the log names roles and people."
            exit 1
          fi
        env:
          GH_TOKEN: ${{ github.token }}
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: hashicorp/setup-terraform@v3
        with:
          terraform_wrapper: false
      # This step and the next also need credentials that can read your backend.
      - run: terraform init -input=false
      - run: ./check-drift
        env:
          ELASTICSEARCH_ENDPOINTS: ${{ vars.ELASTICSEARCH_ENDPOINTS }}
          ELASTICSEARCH_API_KEY: ${{ secrets.READ_SECURITY_API_KEY }} # with monitor too, for access.tf

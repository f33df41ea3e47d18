# A GitHub workflow for the repository that holds your roles, beside a copy of check-drift.
name: Role drift

on:
  schedule:
    - cron: "43 2 * * *"

permissions:
  contents: read

jobs:
  drift:
    runs-on: self-hosted # one that reaches the cluster and has the provider installed
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: hashicorp/setup-terraform@v3
        with:
          terraform_wrapper: false
      - run: terraform init -input=false
      - run: ./check-drift
        env:
          ELASTICSEARCH_ENDPOINTS: ${{ vars.ELASTICSEARCH_ENDPOINTS }}
          ELASTICSEARCH_API_KEY: ${{ secrets.READ_SECURITY_API_KEY }} # with monitor too, for access.tf

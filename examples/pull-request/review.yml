# A GitHub workflow for the repository that holds your roles, beside a copy of plan-comment.
name: Role review

on: pull_request

permissions:
  contents: read
  pull-requests: write

concurrency:
  group: role-review-${{ github.event.pull_request.number }}
  cancel-in-progress: true

jobs:
  review:
    # A plan runs the branch's code with the key below, so use a private repository. A fork gets no plan.
    if: github.event.pull_request.head.repo.full_name == github.repository
    runs-on: self-hosted # one that reaches the cluster and has the provider, jq and gh installed
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: hashicorp/setup-terraform@v3
        with:
          terraform_wrapper: false
      - run: terraform init -input=false
      - name: Plan
        id: plan
        run: ./plan-comment >"$RUNNER_TEMP/comment.md"
        env:
          ELASTICSEARCH_ENDPOINTS: ${{ vars.ELASTICSEARCH_ENDPOINTS }}
          ELASTICSEARCH_API_KEY: ${{ secrets.READ_SECURITY_API_KEY }} # with monitor too, for protect
      # The comment goes by file, so no role's text is ever part of a command.
      - name: Comment, also on a refusal
        if: ${{ !cancelled() && steps.plan.outcome != 'skipped' }}
        shell: bash
        run: |
          { echo "$MARKER"; cat "$RUNNER_TEMP/comment.md"; } >"$RUNNER_TEMP/body.md"
          issues="repos/$GITHUB_REPOSITORY/issues"
          id=$(gh api --paginate "$issues/$NUMBER/comments" --jq \
            '.[] | select(.user.login == "github-actions[bot]" and (.body | startswith(env.MARKER))) | .id' | tail -n 1)
          if [ -n "$id" ]; then
            gh api --silent --method PATCH "$issues/comments/$id" --field "body=@$RUNNER_TEMP/body.md"
          else
            gh api --silent --method POST "$issues/$NUMBER/comments" --field "body=@$RUNNER_TEMP/body.md"
          fi
        env:
          # Other workflows comment as the same bot, and anyone can copy the marker, so both must match.
          MARKER: <!-- esroles review -->
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}

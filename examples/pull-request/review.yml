# A GitHub workflow for the repository that holds your roles, beside a copy of plan-comment.
#
# A pull request runs its own copy of this file, of plan-comment and of the .tf files, before any review.
# So whoever can push a branch can read this job's secrets and the state, and can forge the comment and the check.
# A fork can take out the step that refuses it, but gets no secrets, unless you have GitHub send them to forks.
# No workflow can prevent this. These settings limit the harm, and the first step can check only the first of them:
#
# 1. The repository is private, and "Allow forking" is off. Comments and logs name roles and people.
# 2. No self-hosted runner is open to the repository, not even through a runner group: a pull request can send
#    a job to any of them. Reach a private cluster through a tunnel, whose credentials are a secret.
# 3. The repository's secrets can only read: the key has read_security and monitor, and no more. The credentials
#    that apply are in an environment that only the default branch may use. Apply checks the gate again.
# 4. The default branch requires the check "review" and an approval from code owners, and dismisses stale approvals.
#
# The provider is in no registry. Commit its linux_amd64 build under terraform.d/plugins, where init finds it:
#   GOOS=linux GOARCH=amd64 make install PLUGIN_DIR=/path/to/this/repository/terraform.d/plugins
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
    # The job has no `if`, since GitHub counts a skipped job as a check that has passed.
    runs-on: ubuntu-latest
    steps:
      - name: Refuse forks
        run: |
          if [ "$HEAD_REPOSITORY" != "$GITHUB_REPOSITORY" ]; then
            echo "::error::A pull request from a fork gets no plan. Push its branch to this repository."
            exit 1
          fi
          if [ "$IS_PRIVATE" != true ] || [ "$ALLOWS_FORKING" != false ]; then
            echo "::error::Make this repository private, and turn off 'Allow forking' in its settings."
            exit 1
          fi
        env:
          HEAD_REPOSITORY: ${{ github.event.pull_request.head.repo.full_name }}
          IS_PRIVATE: ${{ github.event.repository.private }}
          ALLOWS_FORKING: ${{ github.event.repository.allow_forking }}
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: hashicorp/setup-terraform@v3
        with:
          terraform_wrapper: false
      # This step and the next also need credentials that can read your backend.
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

version: "2"

run:
  allow-parallel-runners: true

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - forcetypeassert
    - gocognit
    - godot
    - misspell
    - modernize
    - nilerr
    - predeclared
    - unconvert
    - usetesting
  settings:
    gocognit:
      min-complexity: 25
    misspell:
      ignore-rules: [cancelled]
    depguard:
      rules:
        simulator-shares-no-code:
          files: ["**/internal/simulator/*.go", "!$test"]
          allow: [$gostd]
        core-knows-no-terraform:
          files:
            - "**/internal/{access,connection,elastic,jsontree,pattern,phrase,query,reconcile,review,role,rolefile,wildcard,work}/*.go"
          deny:
            - pkg: github.com/hashicorp/terraform-plugin-go
            - pkg: github.com/hashicorp/terraform-plugin-framework
  exclusions:
    presets: [std-error-handling]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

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
    - lll
    - misspell
    - modernize
    - nilerr
    - predeclared
    - unconvert
    - usetesting
  settings:
    gocognit:
      min-complexity: 25
    lll:
      line-length: 120
      tab-width: 4
    staticcheck:
      # Naming an embedded field can be the point, as in stored.Flags.Equal.
      checks: [all, -ST1000, -ST1003, -ST1016, -ST1020, -ST1021, -ST1022, -QF1008]
    misspell:
      ignore-rules: [cancelled]
    depguard:
      rules:
        simulator-shares-no-code:
          files: ["**/internal/testing/simulator/*.go", "!$test"]
          allow: [$gostd]
        core-knows-no-terraform:
          files:
            - "**/internal/{access,audit,connection,diag,effect,elastic,estate,gate,item,jsontree,lint,lists,mapping,mustache,plan,reconcile,report,role,rolefile,run,wildcard,work}/**"
          deny:
            - pkg: github.com/hashicorp/terraform-plugin-go
            - pkg: github.com/hashicorp/terraform-plugin-framework
  exclusions:
    presets: [std-error-handling]
    rules:
      # A row of a test table, or a line of configuration, reads best unbroken.
      - path: _test\.go
        linters: [lll]

formatters:
  enable: [gofmt, gci]
  settings:
    gci:
      sections: [standard, default, localmodule]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

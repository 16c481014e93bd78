version: "2"

run:
  build-tags: [dist]

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - misspell
    - nolintlint
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    # The imports run one way; see docs/architecture.md.
    depguard:
      rules:
        only-the-window-draws:
          files: ["$all", "!**/app/ui/**", "!**/emptywindow/**"]
          deny:
            - pkg: fyne.io
            - pkg: github.com/sqweek/dialog
        the-windows-state-has-no-widgets:
          files: ["**/app/ui/internal/**"]
          deny:
            - pkg: fyne.io
        widgets-know-no-state:
          files: ["**/app/ui/widgets/**"]
          deny:
            - pkg: github.com/fontseal/fontseal/app/ui/internal/workspace
            - pkg: github.com/fontseal/fontseal/app/internal/change
            - pkg: github.com/fontseal/fontseal/app/internal/identity
        libraries-know-no-app:
          files: ["**/sfnt/**", "**/dsig/**"]
          deny:
            - pkg: github.com/fontseal/fontseal/app
        the-container-knows-no-cryptography:
          files: ["**/sfnt/**", "!$test"]
          deny:
            - pkg: crypto
            - pkg: github.com/fontseal/fontseal/dsig
        only-the-services-use-their-sdks:
          files: ["$all", "!**/app/internal/identity/service/**", "!$test"]
          deny:
            - pkg: github.com/Azure
            - pkg: github.com/aws
        source-knows-no-verdicts:
          files: ["**/app/internal/source/**", "!$test"]
          deny:
            - pkg: github.com/fontseal/fontseal/app/internal/judge
            - pkg: github.com/fontseal/fontseal/app/internal/report
            - pkg: github.com/fontseal/fontseal/app/internal/change
        judge-knows-no-wording:
          files: ["**/app/internal/judge/**", "!$test"]
          deny:
            - pkg: github.com/fontseal/fontseal/app/internal/report
        the-plan-carries-nothing-out:
          files: ["**/app/internal/plan/**", "!$test"]
          deny:
            - pkg: github.com/fontseal/fontseal/app/internal/change
            - pkg: net/http
        the-plan-knows-no-wording:
          files: ["**/app/internal/plan/**", "!$test"]
          deny:
            - pkg: github.com/fontseal/fontseal/app/internal/report
        the-pages-first-program-reads-no-outlines:
          files:
            - "**/app/internal/font/*.go"
            - "**/app/internal/judge/**"
            - "**/app/internal/catalogue/lookup/**"
            - "**/app/internal/report/*.go"
            - "**/app/internal/report/identified/**"
            - "!$test"
          deny:
            - pkg: github.com/go-text
            - pkg: github.com/fontseal/fontseal/app/internal/font/outline
            - pkg: github.com/fontseal/fontseal/app/internal/font/fingerprint
        judge-and-report-run-in-a-browser:
          files: ["**/app/internal/judge/**", "**/app/internal/report/**", "!**/report/planned/**", "!$test"]
          deny:
            - pkg: os
            - pkg: github.com/fontseal/fontseal/app/internal/change
            - pkg: github.com/fontseal/fontseal/app/internal/identity
            - pkg: github.com/fontseal/fontseal/app/internal/plan
            - pkg: github.com/fontseal/fontseal/app/internal/safefile

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

version: "2"
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    # Imports go one way; docs/architecture.md has the picture.
    depguard:
      rules:
        leaves:
          list-mode: lax
          files: ["${base-path}/internal/**", "!${base-path}/internal/testkit/**", "!$test"]
          allow: [github.com/sdstpar/sdstpar/internal]
          deny:
            - {pkg: github.com/sdstpar/sdstpar, desc: internal imports nothing above it}
        nodepool:
          files: ["${base-path}/nodepool/**", "!$test"]
          deny:
            - {pkg: github.com/sdstpar/sdstpar, desc: the pool stands alone}
        lpworker:
          list-mode: lax
          files: ["${base-path}/lpworker/**", "!$test"]
          allow: [github.com/sdstpar/sdstpar/internal]
          deny:
            - {pkg: github.com/sdstpar/sdstpar, desc: the LP stands below the engine}
        driver:
          list-mode: lax
          files: ["${base-path}/engine/search/**", "${base-path}/cluster/**", "!$test"]
          allow: [github.com/sdstpar/sdstpar/internal, github.com/sdstpar/sdstpar/nodepool, github.com/sdstpar/sdstpar/engine/search]
          deny:
            - {pkg: github.com/sdstpar/sdstpar, desc: the driver knows no kind of problem}
        engine:
          list-mode: lax
          files: ["${base-path}/engine/**", "${base-path}/separators/**", "!$test"]
          allow: [github.com/sdstpar/sdstpar/internal, github.com/sdstpar/sdstpar/nodepool, github.com/sdstpar/sdstpar/lpworker, github.com/sdstpar/sdstpar/engine]
          deny:
            - {pkg: github.com/sdstpar/sdstpar, desc: the engine knows no flow shops}
        engine-parts:
          files: ["${base-path}/engine/internal/**", "!$test"]
          deny:
            - {pkg: github.com/sdstpar/sdstpar/engine$, desc: a part does not know its owner}
        instance:
          list-mode: lax
          files: ["${base-path}/instance/**", "!$test"]
          allow: [github.com/sdstpar/sdstpar/internal, github.com/sdstpar/sdstpar/instance]
          deny:
            - {pkg: github.com/sdstpar/sdstpar, desc: the evaluator shares no code with the methods}
        readers:
          files: ["${base-path}/instance/internal/**", "!$test"]
          deny:
            - {pkg: github.com/sdstpar/sdstpar/instance$, desc: a part does not know its owner}
        flowshop:
          files: ["${base-path}/flowshop/**", "!$test"]
          deny:
            - {pkg: github.com/sdstpar/sdstpar/report, desc: results flow to the reports}
            - {pkg: github.com/sdstpar/sdstpar/cluster, desc: only the command links the cluster}
        methods:
          files: ["${base-path}/flowshop/internal/**", "!$test"]
          deny:
            - {pkg: github.com/sdstpar/sdstpar/flowshop$, desc: a method does not know its owner}
            - {pkg: github.com/sdstpar/sdstpar/flowshop/model, desc: a method gets its model from outside}
        portfolio:
          files: ["${base-path}/flowshop/internal/portfolio/**", "!$test"]
          deny:
            - {pkg: github.com/sdstpar/sdstpar/flowshop, desc: it knows methods only by their interface}
        embedders:
          files: ["${base-path}/examples/**", "${base-path}/separators/**", "!$test"]
          deny:
            - {pkg: github.com/sdstpar/sdstpar/internal, desc: embedders have only the public API}
        models:
          files: ["${base-path}/flowshop/model/**", "!$test"]
          deny:
            - {pkg: github.com/sdstpar/sdstpar/lpworker, desc: the models use only the plug-ins}
            - {pkg: github.com/sdstpar/sdstpar/internal/highs, desc: the models use only the plug-ins}
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # An example ends at its first error, as a short program would.
      - path: example_test\.go
        text: exitAfterDefer
      # avo is made to be dot-imported, so that a generator reads as assembly.
      - source: mmcloughlin/avo
        text: dot-imports
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
run:
  allow-parallel-runners: true

# docs/install.md says how to make a release.
version: 2
project_name: sdstpar

builds:
  - main: ./cmd/sdstpar
    env: [CGO_ENABLED=0]
    # Those for which internal/highs knows a build of HiGHS.
    targets: [linux_amd64, linux_arm64, darwin_amd64, darwin_arm64, windows_amd64]
    flags: [-trimpath]
    ldflags: ["-s -w -X main.releaseVersion=v{{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"
    hooks:
      post: go run ./internal/release {{ .Os }}/{{ .Arch }} dist/beside/{{ .Os }}_{{ .Arch }}

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    wrap_in_directory: true
    files:
      - README.md
      - LICENSE
      - docs
      - examples/shops
      - src: dist/beside/{{ .Os }}_{{ .Arch }}/*
        strip_parent: true

checksum:
  name_template: checksums.txt

release:
  draft: true

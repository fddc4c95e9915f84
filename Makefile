# "make example" builds the command, fetches HiGHS and solves a small shop.
# "make test" runs the tests.

# The generators of the vector kernels are a module of their own.
GENERATORS = internal/simd/gen

.PHONY: build setup example test test-plain lint bench snapshot

build:
	go build -o sdstpar ./cmd/sdstpar

setup: build
	./sdstpar setup

example: setup
	./sdstpar -method bc examples/shops/small.txt

test: setup
	go test ./...

# The packages that choose among the kernels, without the vector ones.
test-plain:
	go test -tags purego -short $$(go list -f '{{.ImportPath}} {{.Imports}}' ./internal/... ./flowshop/... | awk '$$0 ~ "/internal/simd" {print $$1}')

lint:
	go vet ./...
	golangci-lint run
	cd $(GENERATORS) && go vet ./... && golangci-lint run

bench: setup
	go test -run '^$$' -bench ./bench

# The archives of a release, in dist/. Nothing is published.
snapshot:
	goreleaser release --snapshot --clean

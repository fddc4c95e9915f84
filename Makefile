# "make example" builds the command, fetches HiGHS and solves a small shop.
# "make test" runs the tests.

# The generators of the vector kernels are a module of their own.
GENERATORS = internal/simd/gen

.PHONY: build setup example test lint bench

build:
	go build -o sdstpar ./cmd/sdstpar

setup: build
	./sdstpar setup

example: setup
	./sdstpar -method bc examples/shops/small.txt

test: setup
	go test ./...

lint:
	go vet ./...
	golangci-lint run
	cd $(GENERATORS) && go vet ./... && golangci-lint run

bench: setup
	go test -run '^$$' -bench ./bench -timeout 0

# "make example" builds the command, fetches HiGHS and solves a small shop.
# "make test" runs the tests.

# The generators of the vector kernels are modules of their own.
GENERATORS = flowshop/internal/kernel/gen internal/sequencing/kernel/gen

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
	for module in $(GENERATORS); do (cd $$module && go vet . && golangci-lint run) || exit 1; done

bench: setup
	go test -run '^$$' -bench ./bench -timeout 0

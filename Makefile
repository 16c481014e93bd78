LINTER   := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
KMS      := github.com/nsmithuk/local-kms@v0.0.0-20260228092603-2a5e92d09ab6
ACTIONS  := github.com/rhysd/actionlint/cmd/actionlint@v1.7.12
FUZZTIME ?= 10m
BENCH    ?= .
EXE      := $(shell go env GOEXE 2>/dev/null)
SLOW     := test -d build || echo "The first build compiles the OpenGL bindings and takes several minutes. Later ones take seconds."

# The pictures that docs/ shows, of all that the tour takes.
PICTURES := release library who-is-signing sealed release-changed certificate untrusted modified since-signing integrity label catalogue identified

# The packages that need no toolkit, and so can be tested under Wine in minutes.
WINDOWLESS = $(shell go list -f '{{.ImportPath}} {{.Deps}}' ./... | awk '!/fyne\.io/ { print $$1 }')

BENCHMARKED = $(sort $(dir $(shell grep -rl --include '*_test.go' '^func Benchmark' .)))

.PHONY: run window cli test lint precompile fuzz bench screenshots dist app test-dist clean

run: window
	@build/fontseal$(EXE) $(FONTS)

window:
	@scripts/packages window
	@$(SLOW)
	go generate ./...
	go build -o build/ . ./app/fontseal-cli

cli:
	go generate ./...
	go build -o build/ ./app/fontseal-cli

test:
	@scripts/packages test
	@$(SLOW)
	test "$$(go env GOOS)" != linux || GOBIN="$(CURDIR)/build/tools" go install $(KMS)
	PATH="$(CURDIR)/build/tools:$$PATH" go test -timeout 40m $(TESTFLAGS) ./...

# golangci-lint runs go vet for this system. The others are vetted with the settings
# of "make dist", which then has their packages compiled.
lint:
	@scripts/packages lint
	@test -z "$$(gofmt -l .)" || { gofmt -d .; exit 1; }
	go run ./scripts/headers .
	go build ./...
	. scripts/windows.sh && go vet -trimpath ./app/fontseal-cli ./app/internal/... ./app/ui/internal/platform ./internal/...
	CGO_ENABLED=0 GOOS=darwin go vet -trimpath ./app/fontseal-cli ./app/internal/...
	GOOS=js GOARCH=wasm go build -trimpath ./app/internal/judge ./app/internal/report
	go run ./scripts/typecheck darwin/arm64 windows/amd64
	go run ./scripts/typecheck -cgo=false -packages ./app/fontseal-cli linux/amd64 windows/amd64
	scripts/apidiff
	shellcheck -x .ci/run $$(grep -rl '^#!/bin/sh' scripts)
	go run $(ACTIONS)
	sed -n '/^name: Release/,/^```/p' docs/pipelines.md | sed '$$d' | go run $(ACTIONS) -
	go run $(LINTER) run ./... ./app/e2e/testdata/emptywindow

# Fills Go's cache for "make lint" and "make dist".
precompile:
	go run $(LINTER) --version
	go run $(ACTIONS) -version
	. scripts/windows.sh && go build -trimpath ./app/internal/...
	for arch in amd64 arm64; do CGO_ENABLED=0 GOOS=darwin GOARCH=$$arch go build -trimpath ./app/internal/...; done

fuzz:
	scripts/fuzz $(FUZZTIME) $(FUZZ)

bench:
	@scripts/packages bench
	go generate ./...
	go test -p 1 -timeout 40m -run '^$$' -bench '$(BENCH)' -benchtime 1x $(BENCHMARKED)

screenshots:
	@scripts/packages screenshots
	mkdir -p build/screenshots docs/images
	FONTSEAL_SCREENSHOTS=$(CURDIR)/build/screenshots GSETTINGS_BACKEND=memory NO_AT_BRIDGE=1 \
		xvfb-run -a -s '-screen 0 1400x900x24' go test ./app/ui -count 1 -timeout 30m -run TestTour
	cp $(PICTURES:%=build/screenshots/%.png) docs/images/

dist:
	@scripts/packages dist
	go generate ./...
	scripts/dist

app:
	@scripts/packages window
	go generate ./...
	scripts/app

test-dist: dist
	@scripts/packages test-dist
	go test -timeout 40m -count 1 -vet=off -tags dist $(TESTFLAGS) ./app/e2e -run TestDist
	scripts/wine-test -count 1 $(WINDOWLESS)

clean:
	rm -rf build dist

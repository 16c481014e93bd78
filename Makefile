LINTER   := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
KMS      := github.com/nsmithuk/local-kms@v0.0.0-20260228092603-2a5e92d09ab6
ACTIONS  := github.com/rhysd/actionlint/cmd/actionlint@v1.7.12
FUZZTIME ?= 10m
EXE      := $(shell go env GOEXE 2>/dev/null)
SLOW     := test -d build || echo "The first build compiles the OpenGL bindings and takes several minutes. Later ones take seconds."

# The pictures that docs/ shows, of all that the tour takes.
PICTURES := release who-is-signing sealed release-changed untrusted modified integrity label

.PHONY: run window cli test lint fuzz bench screenshots dist app test-dist clean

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

# With -trimpath, the other systems share their compiled packages with "make dist".
lint:
	@scripts/packages lint
	@test -z "$$(gofmt -l .)" || { gofmt -d .; exit 1; }
	go build ./...
	go vet -tags dist ./... ./app/e2e/testdata/emptywindow
	for system in linux windows darwin; do CGO_ENABLED=0 GOOS=$$system go vet -trimpath ./app/fontseal-cli ./app/internal/profile/roots || exit 1; done
	GOOS=js GOARCH=wasm go build -trimpath ./app/internal/judge ./app/internal/report
	go run ./scripts/typecheck darwin/arm64 windows/amd64
	scripts/apidiff
	shellcheck -x .ci/run $$(grep -rl '^#!/bin/sh' scripts)
	go run $(ACTIONS)
	sed -n '/^name: Release/,/^```/p' docs/pipelines.md | sed '$$d' | go run $(ACTIONS) -
	go run $(LINTER) run ./... ./app/e2e/testdata/emptywindow

fuzz:
	scripts/fuzz $(FUZZTIME) $(FUZZ)

bench:
	@scripts/packages bench
	go test ./app/e2e -timeout 40m -run '^$$' -bench . -benchtime 1x

screenshots:
	@scripts/packages screenshots
	mkdir -p build/screenshots docs/images
	FONTSEAL_SCREENSHOTS=$(CURDIR)/build/screenshots GSETTINGS_BACKEND=memory NO_AT_BRIDGE=1 \
		xvfb-run -a -s '-screen 0 1400x900x24' go test ./app/ui -count 1 -run TestTour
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
	go test -timeout 40m -count 1 -tags dist $(TESTFLAGS) ./app/e2e -run TestDist
	scripts/wine-test -count 1 $(TESTFLAGS) $$(find app -name '*_windows_test.go' | sed 's|^|./|; s|/[^/]*$$||' | sort -u) ./internal/wildcard

clean:
	rm -rf build dist

SOURCE  ?= terraform.local/local/esroles
VERSION ?= 0.1.0

OPENTOFU_VERSION := 1.11.5
TFPLUGINDOCS     ?= go run github.com/hashicorp/terraform-plugin-docs/cmd/tfplugindocs@v0.25.0
GORELEASER       ?= $(or $(shell command -v goreleaser),go run github.com/goreleaser/goreleaser/v2@v2.11.2)

NAME   := terraform-provider-esroles
BUILD  := $(CURDIR)/.build
BINARY  = $(BUILD)/bin/$(NAME)$(shell go env GOEXE)

# The build, the tests and the linters then share their compiled packages. Only -race needs a C compiler.
export GOFLAGS     := -trimpath $(filter-out -trimpath,$(GOFLAGS))
export CGO_ENABLED := $(if $(findstring -race,$(TESTFLAGS) $(GOFLAGS)),1,0)

# Terraform and OpenTofu both look here for providers that are in no registry.
ifeq ($(OS),Windows_NT)
PLUGIN_DIR ?= $(APPDATA)/terraform.d/plugins
else
PLUGIN_DIR ?= $(HOME)/.terraform.d/plugins
endif
INSTALL_DIR = $(PLUGIN_DIR)/$(SOURCE)/$(VERSION)/$(shell go env GOOS)_$(shell go env GOARCH)

# Goes before a command that needs a CLI. TF_ACC_TERRAFORM_PATH chooses one.
WITH_CLI = cli=$$(internal/scripts/find-cli "$(BUILD)/tools" $(OPENTOFU_VERSION)) && export TF_ACC_TERRAFORM_PATH="$$cli" &&

# Goes before a command that needs a real Elasticsearch. ES_VERSION chooses one.
# With exec, the signals that stop make stop the node too.
WITH_NODE = exec "$(BUILD)/tools/elasticsearch" -version "$(ES_VERSION)"

# Results are never cached: Go cannot see that they depend on the CLI.
GO_TEST   = GOGC=400 go test -count 1 -timeout 45m
PACKAGES ?= ./...
PROFILE  ?= 9.5

# What test-all covers besides the default profile, 9.5.
LONG           := TESTFLAGS=-short=false
OTHER_PROFILES := 8.14 8.15 8.19 9.5-replace serverless basic lapsed
ES_VERSIONS    := $(basename $(notdir $(wildcard internal/testing/node/artifacts/[0-9]*.txt)))

.PHONY: build install dist demo test testacc conformance revocation test-all elasticsearch node-command bench lint docs

build:
	CGO_ENABLED=0 go build -trimpath -ldflags "-X main.version=$(VERSION) -X main.address=$(SOURCE)" -o "$(BINARY)" .

install: build
	install -d "$(INSTALL_DIR)"
	install "$(BINARY)" "$(INSTALL_DIR)/$(NAME)_v$(VERSION)$(shell go env GOEXE)"
	@echo 'Installed $(SOURCE) $(VERSION). Where an earlier build of it was used, remove it from .terraform.lock.hcl and run init.'

# Signs the checksums when GPG_FINGERPRINT names a key.
dist:
	VERSION=$(VERSION) SOURCE=$(SOURCE) $(GORELEASER) release --snapshot --clean $(if $(GPG_FINGERPRINT),,--skip sign)
	cp terraform-registry-manifest.json dist/$(NAME)_$(VERSION)_manifest.json

# demo, test and bench use the simulator, and ignore ELASTICSEARCH_* variables.
# Given ES_VERSION, demo and bench use a real node instead.
demo: build
	@$(WITH_CLI) go run ./internal/cmd/demo -provider "$(BUILD)/bin" -elasticsearch "$(ES_VERSION)"

test:
	$(WITH_CLI) ESROLES_TEST_PROFILE=$(PROFILE) $(GO_TEST) -short $(TESTFLAGS) $(PACKAGES)

# For example: make bench BENCHFLAGS="-roles 1000 -latency 0 -peer PATH"
bench: build
	@$(WITH_CLI) go run ./internal/cmd/bench -provider "$(BINARY)" -elasticsearch "$(ES_VERSION)" $(BENCHFLAGS)

ifneq ($(filter ELASTICSEARCH_%,$(.VARIABLES)),)
# Writes roles under a random prefix to the real cluster that ELASTICSEARCH_* names. ACCEPTANCE picks tests.
testacc:
	$(WITH_CLI) $(GO_TEST) $(TESTFLAGS) ./internal/testing/acceptance $(if $(ACCEPTANCE),-run '$(ACCEPTANCE)') -real-cluster
else
# No cluster is named, so this starts a node, which sets the variables.
testacc: node-command
	$(WITH_CLI) $(WITH_NODE) $(MAKE) --no-print-directory -j 1 testacc conformance
endif

# These tests change the whole cluster, so they take turns, and skip unless ESROLES_TEST_NODE calls it disposable.
conformance:
	$(WITH_CLI) $(GO_TEST) $(TESTFLAGS) -p 1 ./internal/testing/conformance/...
	$(WITH_CLI) $(GO_TEST) $(TESTFLAGS) ./internal/testing/modeltest -run Owners -real-cluster

# Starts its own nodes, whatever cluster ELASTICSEARCH_* names. For example: make revocation TESTFLAGS="-applies 100"
revocation: build
	$(WITH_CLI) $(GO_TEST) ./internal/testing/revocation -provider "$(BUILD)/bin" -elasticsearch "$(ES_VERSION)" $(TESTFLAGS)

# Runs a node until Ctrl-C, and prints the variables to export.
elasticsearch: node-command
	@$(WITH_NODE)

node-command:
	@go build -o "$(BUILD)/tools/elasticsearch" ./internal/cmd/elasticsearch

# The full matrix. It starts its own nodes, whatever cluster ELASTICSEARCH_* names.
test-all:
	@command -v terraform && command -v tofu || { echo "test-all needs both terraform and tofu on PATH." >&2; exit 1; }
	TF_ACC_TERRAFORM_PATH=terraform $(MAKE) test TESTFLAGS="-short=false -race"
	TF_ACC_TERRAFORM_PATH=tofu $(MAKE) test $(LONG)
	for profile in $(OTHER_PROFILES); do $(MAKE) test $(LONG) PACKAGES=./internal/testing/acceptance PROFILE=$$profile || exit; done
	unset ESROLES_TEST_NODE $(filter ELASTICSEARCH_%,$(.VARIABLES)); \
		for version in $(ES_VERSIONS); do $(MAKE) testacc ES_VERSION=$$version || exit; done
	for version in $(ES_VERSIONS); do $(MAKE) revocation ES_VERSION=$$version TESTFLAGS="-applies 20" || exit; done
	$(WITH_CLI) $(GO_TEST) -timeout 0 ./internal/testing/modeltest -steps 2000 -parallel 4

lint:
	go vet ./...
	golangci-lint run

# Generates the pages of docs/ that come from the schema, examples/ and internal/docs/templates, beside the
# guides that are written by hand. `go generate ./...` runs this.
docs: build
	$(WITH_CLI) go run ./internal/cmd/schema -provider "$(BUILD)/bin" > "$(BUILD)/schema.json"
	$(TFPLUGINDOCS) generate --provider-name esroles --providers-schema "$(BUILD)/schema.json" \
		--website-source-dir internal/docs/templates --rendered-website-dir .build/docs
	internal/docs/mark-generated .build/docs
	rm -rf docs/resources docs/data-sources docs/functions
	cp -R .build/docs/. docs

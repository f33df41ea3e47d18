SOURCE  ?= terraform.local/local/esroles
VERSION ?= 0.1.0

OPENTOFU_VERSION := 1.11.5

BUILD  := $(CURDIR)/.build
BINARY := terraform-provider-esroles

# Prefix for a command that needs a CLI. TF_ACC_TERRAFORM_PATH chooses one.
WITH_CLI = cli=$$(internal/scripts/find-cli "$(BUILD)/tools" $(OPENTOFU_VERSION)) && TF_ACC_TERRAFORM_PATH="$$cli"

.PHONY: build demo test testacc lint

build:
	go build -ldflags "-X main.version=$(VERSION) -X main.address=$(SOURCE)" -o "$(BUILD)/bin/$(BINARY)" .

# The demo and the tests use the simulator, and ignore ELASTICSEARCH_* variables.
demo: build
	@$(WITH_CLI) go run ./internal/cmd/demo -provider "$(BUILD)/bin"

# Results are never cached: Go cannot see that they depend on the CLI.
PACKAGES ?= ./...
PROFILE  ?= 9.5
test:
	$(WITH_CLI) ESROLES_TEST_PROFILE=$(PROFILE) go test -timeout 45m -count 1 $(TESTFLAGS) $(PACKAGES)

# Writes roles under a random prefix to the real cluster that ELASTICSEARCH_* names.
testacc:
	$(WITH_CLI) go test -timeout 45m -count 1 $(TESTFLAGS) ./internal/acceptance -real-cluster

lint:
	go vet ./...
	golangci-lint run

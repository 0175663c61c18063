# `make help` lists the targets. They need Go and nothing else: hack/tool builds
# every other program that they run.

export CGO_ENABLED := 0

VERSION := $(shell sed -n 's/^var Version = "\(.*\)"/\1/p' internal/version/version.go)
IMAGE ?= lqn-operator:$(VERSION)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64
DIST ?= dist
# This machine's comes first, because Docker's classic image store loads only the first.
ARCHITECTURES ?= $(if $(filter arm64,$(shell go env GOHOSTARCH)),arm64 amd64,amd64 arm64)
# The version of Kubernetes that hack/prebuilt installs.
KUBERNETES ?= 1.34.3

.DEFAULT_GOAL := help

.PHONY: help
help: ## List the targets.
	@awk -F ':.*## ' '/^##@ / { printf "\n%s\n", substr($$0, 5) } \
		/^[a-z0-9-]+:.*## / { printf "  %-16s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

##@ Develop

.PHONY: build
build: ## Build the programs under cmd/ into bin/.
	go build -o bin/ ./cmd/...

.PHONY: test
test: ## Run every test that needs no control plane.
	go test ./...

.PHONY: bench
bench: ## Measure the analytic method's errors and speed, beside lqns and lqsim if they are on the PATH.
	go build -o bin/ ./cmd/lqn ./hack/bench
	bin/bench accuracy hack/bench/testdata/services
	bin/bench speed hack/bench/testdata/services/svc004.lqnx hack/bench/testdata/scale/*

.PHONY: lint
lint: ## Run golangci-lint on all code, tests too.
	@lint=$$(hack/tool golangci-lint) && "$$lint" run

.PHONY: generate
generate: ## Rewrite the files that derive from api/ and from RBAC markers.
	@gen=$$(hack/tool controller-gen) && \
	"$$gen" object crd:allowDangerousTypes=true paths=./api/... output:crd:dir=config/crd/bases && \
	"$$gen" rbac:roleName=lqn-operator paths=./controllers output:rbac:dir=config/rbac
	@go run ./hack/generate

.PHONY: verify
verify: ## Fail if `make generate` changes anything.
	@sums() { find api charts config docs/api.md PROJECT -type f -exec cksum {} +; }; \
	before=$$(sums); $(MAKE) -s generate || exit; \
	changed=$$({ echo "$$before"; sums; } | sort | uniq -u | cut -d ' ' -f 3- | sort -u); \
	[ -z "$$changed" ] || { printf 'These were out of date, and are now rewritten:\n%s\n' "$$changed"; exit 1; }

.PHONY: compat
compat: build ## Fail if a Go name, a field, a flag, a JSON key or an exit code of a past release is broken.
	go run ./hack/compat check

##@ Local cluster

# Unless KUBEBUILDER_ASSETS names a control plane, take a prebuilt one. Failing that, hack/tool builds one.
PREFER_PREBUILT = KUBEBUILDER_ASSETS=$${KUBEBUILDER_ASSETS:-$$(hack/prebuilt $(KUBERNETES) || \
	echo 'Using a control plane built from source.' >&2)}

.PHONY: demo
demo: bin/localcluster ## Start the cluster if need be, solve the samples on it, and print `kubectl get`.
	@$(PREFER_PREBUILT) bin/localcluster demo

.PHONY: cluster-up
cluster-up: bin/localcluster ## Leave the cluster and the operator running, with bin/kubeconfig and bin/kubectl.
	@$(PREFER_PREBUILT) bin/localcluster up

.PHONY: cluster-down
cluster-down: ## Stop what demo or cluster-up started.
	@if [ -x bin/localcluster ]; then bin/localcluster down; else echo 'The local cluster is not running.'; fi

.PHONY: e2e
e2e: ## Test the operator and its installation on clusters of their own. E2E_FLAGS go to `go test`.
	@for tool in etcd kube-apiserver kube-controller-manager kubectl helm; do hack/tool $$tool >/dev/null || exit; done
	@if [ "$$(uname) $$(id -u)" = 'Linux 0' ]; then echo "Pods run in a chroot of the image, as its user."; \
	else echo "Without root on Linux, pods run as you: the image's user, files and mounted token are not tested."; fi
	go test -tags e2e -count=1 -p 1 -timeout 40m ./hack/e2e/... $(E2E_FLAGS)

.PHONY: e2e-older
e2e-older: ## Run demo and e2e on an older Kubernetes, version KUBERNETES, from conda-forge.
	@[ ! -e bin/kubeconfig ] || { echo 'The demo needs a new cluster. Run `make cluster-down` first.' >&2; exit 1; }
	@KUBEBUILDER_ASSETS=$$(hack/prebuilt $(KUBERNETES)) || exit; export KUBEBUILDER_ASSETS; \
	$(MAKE) demo; demo=$$?; $(MAKE) cluster-down && [ $$demo = 0 ] && $(MAKE) e2e

.PHONY: bin/localcluster
bin/localcluster:
	@[ -x $@ ] || echo 'Compiling the Kubernetes client libraries: about 3 min on two cores, and only once.'
	@go build -o $@ ./hack/cluster

##@ Ship

.PHONY: install
install: ## Put lqn in Go's bin folder, with the link that makes it `kubectl lqn`.
	go install ./cmd/lqn
	@lqn=$$(go list -f '{{.Target}}' ./cmd/lqn) && ln -sf lqn "$${lqn%/*}/kubectl-lqn" && \
	echo "Installed lqn and kubectl-lqn in $${lqn%/*}."

.PHONY: dist
dist: ## Build lqn for each of PLATFORMS into dist/, with checksums.
	@for platform in $(PLATFORMS); do \
		export GOOS=$${platform%-*} GOARCH=$${platform#*-}; \
		file="$(DIST)/lqn-$$platform$$(go env GOEXE)"; \
		echo "Building $$file"; \
		go build -trimpath -ldflags='-s -w' -o "$$file" ./cmd/lqn || exit; \
	done
	@cd "$(DIST)" && $$(command -v sha256sum || echo shasum -a 256) lqn-* > SHA256SUMS

.PHONY: image
image: ## Build IMAGE for ARCHITECTURES as dist/image.tar, with no container engine.
	@mkdir -p "$(DIST)"
	@go run ./hack/image "$(DIST)/image.tar" "$(IMAGE)" $(ARCHITECTURES)

.PHONY: record-release
record-release: build ## Record what this version promises and stores, for the gates to hold later ones to.
	go run ./hack/compat record

.PHONY: manifest
manifest: ## Render config/default, with IMAGE, as dist/install.yaml.
	@mkdir -p "$(DIST)"
	@kubectl=$$(hack/tool kubectl) && rendered=$$("$$kubectl" kustomize config/default) && \
	printf '%s\n' "$$rendered" | sed 's|image: lqn-operator:.*|image: $(IMAGE)|' > "$(DIST)/install.yaml"
	@echo 'Wrote $(DIST)/install.yaml, with the image $(IMAGE).'

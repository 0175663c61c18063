# The image of the manager and of its solver pods: two static programs and nothing else.
#
#   docker buildx build --platform linux/amd64,linux/arm64 --tag REGISTRY/lqn-operator:0.2.0 --push .
#
# `make image` makes the same with no container engine. Change hack/internal/image along with this file.

# Go cross-compiles, so the build needs no emulator.
FROM --platform=$BUILDPLATFORM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY api api
COPY cmd cmd
COPY controllers controllers
COPY internal internal
COPY solver solver
ARG TARGETARCH
RUN CGO_ENABLED=0 GOOS=linux GOARCH=$TARGETARCH go build -ldflags='-s -w' -o out/ ./cmd/manager ./cmd/worker

FROM scratch
COPY --from=build /src/out/ /
# A number, so that a kubelet can check runAsNonRoot.
USER 65532:65532
ENTRYPOINT ["/manager"]

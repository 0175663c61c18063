# Flux applies all of a Kustomization at once, so the model has one of its own.
apiVersion: source.toolkit.fluxcd.io/v1
kind: GitRepository
metadata:
  name: web
  namespace: flux-system
spec:
  url: https://example.com/your/repository.git
  ref: {branch: main}
  interval: 1m
---
apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata:
  name: web-capacity
  namespace: flux-system
spec:
  sourceRef: {kind: GitRepository, name: web}
  path: config/gitops/service/capacity
  targetNamespace: default
  interval: 10m
  prune: true
  # Without this, the Kustomization is Ready as soon as the model is applied.
  wait: true
  # It must be longer than the solve takes.
  timeout: 5m
---
apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata:
  name: web
  namespace: flux-system
spec:
  # With the same source as its dependency, it waits for that to be Ready at the same commit.
  sourceRef: {kind: GitRepository, name: web}
  dependsOn: [{name: web-capacity}]
  path: config/gitops/service/workload
  targetNamespace: default
  interval: 10m
  prune: true

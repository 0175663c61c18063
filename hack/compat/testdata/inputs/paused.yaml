# These are suspended once they are solved.
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata: {name: paused}
spec:
  source:
    configMapKeyRef: {name: tickets, key: model.lqn}
    timeUnit: ms
  solver: {method: Analytic}
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: ModelSweep
metadata: {name: paused-growth}
spec:
  modelRef: {kind: QueueingModel, name: network}
  parameters: [{path: load, values: [1, 1.5]}]

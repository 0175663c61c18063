apiVersion: capacity.lqn.dev/v1alpha1
kind: ModelSweep
metadata: {name: fewest-operators}
spec:
  modelRef: {kind: LayeredModel, name: calls}
  parameters:
    - {name: operators, path: tasks.operators.threads, values: [33, 40, 50], unitCost: 1}
  goal: MinimizeCost

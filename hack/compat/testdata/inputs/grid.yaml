apiVersion: capacity.lqn.dev/v1alpha1
kind: ModelSweep
metadata: {name: shop-growth}
spec:
  modelRef: {name: shop}
  parameters:
    - {name: db-threads, path: tasks.db.threads, values: [2, 4], unitCost: 1}
    - {path: load, range: {from: 1, to: 1.5, step: 0.5}}
  parallelism: 2

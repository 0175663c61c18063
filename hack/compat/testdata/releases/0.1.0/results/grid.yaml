apiVersion: capacity.lqn.dev/v1alpha1
kind: ModelSweep
metadata:
  name: shop-growth
spec:
  modelRef:
    name: shop
  parallelism: 2
  parameters:
  - name: db-threads
    path: tasks.db.threads
    unitCost: 1
    values:
    - 2
    - 4
  - path: load
    range:
      from: 1
      step: 0.5
      to: 1.5
status:
  best:
    bottleneck:
      kind: Task
      name: db
      utilization: 0.737496
    cost: 2
    method: Analytic
    objectivesMet: true
    parameters:
      db-threads: 2
      load: 1.5
    responseTimeSeconds: 0.0437891
    throughput: 89.3748
    workloads:
    - name: shoppers
      responseTimeSeconds: 0.10642
      throughput: 29.3748
    - name: api
      responseTimeSeconds: 0.0131265
      throughput: 60
  completedPoints: 4
  conditions:
  - message: Solved by the Analytic method.
    reason: Solved
    status: "True"
    type: Ready
  - message: 4 of 4 points meet the objectives.
    reason: ObjectivesMet
    status: "True"
    type: ObjectivesMet
  frontier:
  - bottleneck:
      kind: Task
      name: db
      utilization: 0.493988
    cost: 2
    method: Analytic
    objectivesMet: true
    parameters:
      db-threads: 2
      load: 1
    responseTimeSeconds: 0.031499
    throughput: 59.6994
    workloads:
    - name: shoppers
      responseTimeSeconds: 0.0763004
      throughput: 19.6994
    - name: api
      responseTimeSeconds: 0.00943497
      throughput: 40
  - bottleneck:
      kind: Task
      name: db
      utilization: 0.247404
    cost: 4
    method: Analytic
    objectivesMet: true
    parameters:
      db-threads: 4
      load: 1
    responseTimeSeconds: 0.0271793
    throughput: 59.7404
    workloads:
    - name: shoppers
      responseTimeSeconds: 0.0657434
      throughput: 19.7404
    - name: api
      responseTimeSeconds: 0.00814757
      throughput: 40
  points:
  - bottleneck:
      kind: Task
      name: db
      utilization: 0.493988
    cost: 2
    method: Analytic
    objectivesMet: true
    parameters:
      db-threads: 2
      load: 1
    responseTimeSeconds: 0.031499
    throughput: 59.6994
    workloads:
    - name: shoppers
      responseTimeSeconds: 0.0763004
      throughput: 19.6994
    - name: api
      responseTimeSeconds: 0.00943497
      throughput: 40
  - bottleneck:
      kind: Task
      name: db
      utilization: 0.737496
    cost: 2
    method: Analytic
    objectivesMet: true
    parameters:
      db-threads: 2
      load: 1.5
    responseTimeSeconds: 0.0437891
    throughput: 89.3748
    workloads:
    - name: shoppers
      responseTimeSeconds: 0.10642
      throughput: 29.3748
    - name: api
      responseTimeSeconds: 0.0131265
      throughput: 60
  - bottleneck:
      kind: Task
      name: db
      utilization: 0.247404
    cost: 4
    method: Analytic
    objectivesMet: true
    parameters:
      db-threads: 4
      load: 1
    responseTimeSeconds: 0.0271793
    throughput: 59.7404
    workloads:
    - name: shoppers
      responseTimeSeconds: 0.0657434
      throughput: 19.7404
    - name: api
      responseTimeSeconds: 0.00814757
      throughput: 40
  - bottleneck:
      kind: Task
      name: db
      utilization: 0.370975
    cost: 4
    method: Analytic
    objectivesMet: true
    parameters:
      db-threads: 4
      load: 1.5
    responseTimeSeconds: 0.0280909
    throughput: 89.5975
    workloads:
    - name: shoppers
      responseTimeSeconds: 0.0680022
      throughput: 29.5975
    - name: api
      responseTimeSeconds: 0.00840305
      throughput: 60
  solver:
    converged: true
    inputHash: bd3443c2c351ea3ba354
    method: Analytic
    notes:
    - Not checked by simulation; method Auto checks each point.
    version: 0.1.0
  summary: db-threads=2, load=1.5
  totalPoints: 4

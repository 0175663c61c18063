apiVersion: v1
data:
  model.lqn: |
    $customers = 5
    G "Tickets" 1e-05 100 10 0.9 -1
    P 2
      p homes i
      p server f m 2
    -1
    T 2
      t customers r browse -1 homes z 5000 m $customers
      t tickets n reserve -1 server m 4
    -1
    E 2
      s browse 0 -1
      y browse reserve 2 -1
      s reserve 40 15 -1
    -1
kind: ConfigMap
metadata:
  creationTimestamp: "2026-12-24T10:23:32Z"
  name: tickets
  namespace: stored
  resourceVersion: "322"
  uid: b07aa65f-ef26-4eea-a5d8-8bbdc7f71514
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata:
  creationTimestamp: "2026-12-24T10:23:29Z"
  generation: 1
  name: calls
  namespace: stored
  resourceVersion: "284"
  uid: a38ecc47-af83-4e55-a91a-5b0af53030a4
spec:
  objectives:
  - maxResponseTime: 52s
    workload: call
  solver:
    method: Analytic
  tasks:
  - entries:
    - arrivalRate: 2500/h
      delay: 45s
      name: call
    name: operators
    threads: 40
status:
  bottleneck:
    kind: Task
    name: operators
    utilization: 0.78125
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:30Z"
    message: Solved by the Analytic method.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  - lastTransitionTime: "2026-12-24T10:23:30Z"
    message: Every objective is met.
    observedGeneration: 1
    reason: ObjectivesMet
    status: "True"
    type: ObjectivesMet
  entries:
  - name: call
    responseTimeSeconds: 45.4716
    throughput: 0.694444
    waitSeconds: 0.471606
  headroom:
    limitedBy: call response time
    loadFactor: 1.175
    message: The load can grow to 1.17 times this before the objective for call response
      time is missed.
    method: Analytic
  history:
  - bottleneck: operators
    generation: 1
    objectivesMet: true
    responseTimeSeconds: 45.4716
    throughput: 0.694444
  objectives:
  - limit: 52
    message: 45.47s, within the limit of 52s
    met: true
    name: call response time
    predicted: 45.4716
  observedGeneration: 1
  remedies:
  - from: 45s
    message: response time -50.5%
    method: Analytic
    nextBottleneck:
      kind: Task
      name: operators
      utilization: 0.390625
    path: entries.call.delay
    responseTimeSeconds: 22.5
    throughput: 0.694444
    to: 22.5s
  responseTimeSeconds: 45.4716
  solvedGeneration: 1
  solver:
    converged: true
    inputHash: a55f3e50dc4efa0db337
    iterations: 1
    method: Analytic
    version: 0.1.0
  summary:
    bottleneck: operators (78.1%)
    responseTime: 45.47s
    throughput: 0.6944/s
  tasks:
  - busyThreads: 31.25
    name: operators
    throughput: 0.694444
    utilization: 0.78125
  throughput: 0.694444
  workloads:
  - name: call
    responseTimeSeconds: 45.4716
    throughput: 0.694444
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata:
  creationTimestamp: "2026-12-24T10:23:38Z"
  generation: 1
  name: failed
  namespace: stored
  resourceVersion: "525"
  uid: 2940d536-7b32-4944-b017-bf3c5796b66d
spec:
  solver:
    method: Analytic
  tasks:
  - entries:
    - arrivalRate: 5/s
      delay: 100ms
      name: request
    name: server
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:38Z"
    message: Attempt 2 of 2 failed. The pod failed-c403666995-4f5bb-c46ht exited with
      code 137. To try again, give the annotation capacity.lqn.dev/retry a new value.
    observedGeneration: 1
    reason: WorkerFailed
    status: "False"
    type: Ready
  - lastTransitionTime: "2026-12-24T10:23:41Z"
    message: Attempt 2 of 2 failed. The pod failed-c403666995-4f5bb-c46ht exited with
      code 137. To try again, give the annotation capacity.lqn.dev/retry a new value.
    observedGeneration: 1
    reason: WorkerFailed
    status: "True"
    type: Stalled
  - lastTransitionTime: "2026-12-24T10:23:38Z"
    message: The current spec is not solved; see the Ready condition.
    observedGeneration: 1
    reason: NotSolved
    status: Unknown
    type: ObjectivesMet
  observedGeneration: 1
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata:
  creationTimestamp: "2026-12-24T10:23:35Z"
  generation: 2
  name: paused
  namespace: stored
  resourceVersion: "489"
  uid: e3a826d2-31fe-42a3-84b3-91dc143abd41
spec:
  solver:
    method: Analytic
  source:
    configMapKeyRef:
      key: model.lqn
      name: tickets
    timeUnit: ms
  suspend: true
status:
  bottleneck:
    kind: Processor
    name: server
    utilization: 0.0541008
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:36Z"
    message: Solved by the Analytic method.
    observedGeneration: 2
    reason: Solved
    status: "True"
    type: Ready
  - lastTransitionTime: "2026-12-24T10:23:36Z"
    message: There are no objectives.
    observedGeneration: 2
    reason: NoObjectives
    status: "True"
    type: ObjectivesMet
  entries:
  - name: browse
    responseTimeSeconds: 0.0831079
    throughput: 0.98365
    waitSeconds: 0
  - name: reserve
    responseTimeSeconds: 0.041554
    throughput: 1.9673
    waitSeconds: 1.34568e-06
  headroom:
    limitedBy: server
    loadFactor: 19.2
    message: The load can grow to 19.2 times this before the system saturates at server.
      Saturated means that something is 95% busy, or falling behind.
    method: Analytic
  history:
  - bottleneck: server
    generation: 1
    responseTimeSeconds: 0.0831079
    throughput: 0.98365
  observedGeneration: 2
  processors:
  - busyCores: 0
    name: homes
  - busyCores: 0.108202
    name: server
    utilization: 0.0541008
  remedies:
  - from: 40ms
    message: throughput +0.8%, response time -48.3%
    method: Analytic
    nextBottleneck:
      kind: Processor
      name: server
      utilization: 0.0347015
    path: entries.reserve.demand
    responseTimeSeconds: 0.0430042
    throughput: 0.991473
    to: 20ms
  responseTimeSeconds: 0.0831079
  solvedGeneration: 2
  solver:
    converged: true
    inputHash: 104bf53daeea24e1b8ab
    iterations: 7
    method: Analytic
    version: 0.1.0
  summary:
    bottleneck: server (5.4%)
    responseTime: 83.11ms
    throughput: 0.9837/s
  tasks:
  - busyThreads: 0.0817491
    name: customers
    throughput: 0.98365
    utilization: 0.0163498
  - busyThreads: 0.111717
    name: tickets
    throughput: 1.9673
    utilization: 0.0279293
  throughput: 0.98365
  workloads:
  - name: customers
    responseTimeSeconds: 0.0831079
    throughput: 0.98365
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata:
  creationTimestamp: "2026-12-24T10:23:29Z"
  generation: 1
  name: shop
  namespace: stored
  resourceVersion: "263"
  uid: a09a62c9-5fac-4da9-b184-ec9cf2b0cb7e
spec:
  objectives:
  - maxResponseTime: 100ms
    workload: api
  - maxUtilization: 0.7
    processor: db-host
  processors:
  - cores: 4
    name: db-host
    scheduling: FCFS
  solver:
    maxEvents: 1000000
    method: Analytic
    precision: 0.05
  tasks:
  - clients: 100
    entries:
    - calls:
      - mean: 4
        to: browse
      name: visit
    name: shoppers
    thinkTime: 5s
  - cores: 2
    entries:
    - afterReply:
      - demand: 2ms
      calls:
      - mean: 2
        to: query
      demand: 6ms
      name: browse
    - arrivalRate: 40/s
      calls:
      - to: query
      demand: 3ms
      name: api
    name: web
    replicas: 2
    threads: 16
  - entries:
    - delay: 3ms
      demand: 2ms
      name: query
    name: db
    processor: db-host
    threads: 2
status:
  bottleneck:
    kind: Task
    name: db
    utilization: 0.493988
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:29Z"
    message: Solved by the Analytic method.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  - lastTransitionTime: "2026-12-24T10:23:29Z"
    message: Every objective is met.
    observedGeneration: 1
    reason: ObjectivesMet
    status: "True"
    type: ObjectivesMet
  entries:
  - name: visit
    responseTimeSeconds: 0.0763004
    throughput: 19.6994
    waitSeconds: 0
  - name: browse
    responseTimeSeconds: 0.0190751
    throughput: 78.7975
    waitSeconds: 1.87021e-11
  - name: api
    responseTimeSeconds: 0.00943497
    throughput: 40
    waitSeconds: 2.2477e-11
  - name: query
    responseTimeSeconds: 0.00634334
    throughput: 197.595
    waitSeconds: 0.00134334
  headroom:
    limitedBy: api response time
    loadFactor: 2.19
    message: The load can grow to 2.19 times this before the objective for api response
      time is missed.
    method: Analytic
  history:
  - bottleneck: db
    generation: 1
    objectivesMet: true
    responseTimeSeconds: 0.031499
    throughput: 59.6994
  objectives:
  - limit: 0.1
    message: 9.435ms, within the limit of 100ms
    met: true
    name: api response time
    predicted: 0.00943497
  - limit: 0.7
    message: 9.9%, within the limit of 70%
    met: true
    name: db-host utilization
    predicted: 0.0987975
  observedGeneration: 1
  processors:
  - busyCores: 0.39519
    name: db-host
    utilization: 0.0987975
  - busyCores: 0.75038
    name: web
    utilization: 0.187595
  remedies:
  - from: 3ms
    message: throughput +0.1%, response time -25.5%
    method: Analytic
    nextBottleneck:
      kind: Task
      name: db
      utilization: 0.346858
    path: entries.query.delay
    responseTimeSeconds: 0.0234633
    throughput: 59.7756
    to: 1.5ms
  - from: 2ms
    message: response time -17.7%
    method: Analytic
    nextBottleneck:
      kind: Task
      name: db
      utilization: 0.396037
    path: entries.query.demand
    responseTimeSeconds: 0.0259161
    throughput: 59.7523
    to: 1ms
  - from: 2
    message: response time -13.7%
    method: Analytic
    nextBottleneck:
      kind: Task
      name: db
      utilization: 0.247404
    path: tasks.db.threads
    responseTimeSeconds: 0.0271793
    throughput: 59.7404
    to: 4
  - from: 6ms
    message: response time -13.5%
    method: Analytic
    nextBottleneck:
      kind: Task
      name: db
      utilization: 0.494987
    path: entries.browse.demand
    responseTimeSeconds: 0.0272608
    throughput: 59.7493
    to: 3ms
  responseTimeSeconds: 0.031499
  solvedGeneration: 1
  solver:
    converged: true
    inputHash: 774b78c73d3dd93af975
    iterations: 7
    method: Analytic
    version: 0.1.0
  summary:
    bottleneck: db (49.4%)
    responseTime: 31.5ms
    throughput: 59.7/s
  tasks:
  - busyThreads: 1.50307
    name: shoppers
    throughput: 19.6994
    utilization: 0.0150307
  - busyThreads: 2.04439
    name: web
    throughput: 118.798
    utilization: 0.0638872
  - busyThreads: 0.987975
    name: db
    throughput: 197.595
    utilization: 0.493988
  throughput: 59.6994
  workloads:
  - name: shoppers
    responseTimeSeconds: 0.0763004
    throughput: 19.6994
  - name: api
    responseTimeSeconds: 0.00943497
    throughput: 40
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata:
  creationTimestamp: "2026-12-24T10:23:32Z"
  generation: 1
  name: tickets
  namespace: stored
  resourceVersion: "364"
  uid: 4c4a8774-fa75-4eef-a39a-874a1613a46b
spec:
  solver:
    maxEvents: 1000000
  source:
    configMapKeyRef:
      key: model.lqn
      name: tickets
    timeUnit: ms
    variables:
      customers: 20
status:
  bottleneck:
    kind: Processor
    name: server
    utilization: 0.216115
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:33Z"
    message: Solved by the Analytic method.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  - lastTransitionTime: "2026-12-24T10:23:33Z"
    message: There are no objectives.
    observedGeneration: 1
    reason: NoObjectives
    status: "True"
    type: ObjectivesMet
  entries:
  - name: browse
    p95Seconds: 0.353576
    p99Seconds: 0.582199
    responseTimeSeconds: 0.0898854
    throughput: 3.92936
    waitSeconds: 0
  - name: reserve
    p95Seconds: 0.128181
    p99Seconds: 0.192886
    responseTimeSeconds: 0.0449427
    throughput: 7.85872
    waitSeconds: 0.000322839
  headroom:
    limitedBy: server
    loadFactor: 4.8
    message: The load can grow to 4.8 times this before the system saturates at server.
      Saturated means that something is 95% busy, or falling behind.
    method: Analytic
  history:
  - bottleneck: server
    generation: 1
    responseTimeSeconds: 0.0898854
    throughput: 3.92936
  observedGeneration: 1
  processors:
  - busyCores: 0
    name: homes
  - busyCores: 0.43223
    name: server
    utilization: 0.216115
  remedies:
  - from: 40ms
    message: throughput +0.9%, response time -49.1%
    method: Analytic
    nextBottleneck:
      kind: Processor
      name: server
      utilization: 0.13873
    path: entries.reserve.demand
    responseTimeSeconds: 0.0457858
    throughput: 3.9637
    to: 20ms
  - from: 2
    message: throughput +0.2%, response time -10.9%
    method: Analytic
    nextBottleneck:
      kind: Processor
      name: server
      utilization: 0.108266
    path: processors.server.cores
    responseTimeSeconds: 0.0800842
    throughput: 3.93694
    to: 4
  responseTimeSeconds: 0.0898854
  solvedGeneration: 1
  solver:
    converged: true
    inputHash: c3c30897aa48e1199b39
    iterations: 8
    method: Analytic
    verification:
      message: 'Checked by simulation: throughputs 0.2% apart (interval ±0.6%), response
        times 0.9% apart (interval ±0.9%).'
      responseTimeGap: 0.00850591
      responseTimeHalfWidth: 0.00890005
      throughputGap: 0.00224606
      throughputHalfWidth: 0.00642076
      verdict: Agreed
    version: 0.1.0
  summary:
    bottleneck: server (21.6%)
    responseTime: 89.89ms
    throughput: 3.929/s
  tasks:
  - busyThreads: 0.353192
    name: customers
    throughput: 3.92936
    utilization: 0.0176596
  - busyThreads: 0.487727
    name: tickets
    throughput: 7.85872
    utilization: 0.121932
  throughput: 3.92936
  workloads:
  - name: customers
    p95Seconds: 0.353613
    p99Seconds: 0.582831
    responseTimeSeconds: 0.0898854
    throughput: 3.92936
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: QueueingModel
metadata:
  creationTimestamp: "2026-12-24T10:23:30Z"
  generation: 1
  name: network
  namespace: stored
  resourceVersion: "340"
  uid: 6f5dcf5f-b738-4ec5-9e81-cf74d1ca0ca2
spec:
  classes:
  - arrivalRate: 40/s
    demands:
      disk: 5ms
      web: 25ms
    name: api
  objectives:
  - maxResponseTime: 80ms
    workload: api
  stations:
  - name: web
    servers: 2
  - name: disk
status:
  bottleneck:
    kind: Station
    name: web
    utilization: 0.5
  classes:
  - asymptoticBounds:
      maxThroughput: 80
      minResponseTimeSeconds: 0.03
    maxArrivalRate: 80
    name: api
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:33Z"
    message: Solved by the Analytic method.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  - lastTransitionTime: "2026-12-24T10:23:33Z"
    message: Every objective is met.
    observedGeneration: 1
    reason: ObjectivesMet
    status: "True"
    type: ObjectivesMet
  headroom:
    limitedBy: api response time
    loadFactor: 1.619
    message: The load can grow to 1.61 times this before the objective for api response
      time is missed.
    method: Analytic
  history:
  - bottleneck: web
    generation: 1
    objectivesMet: true
    responseTimeSeconds: 0.0395833
    throughput: 40
  objectives:
  - limit: 0.08
    message: 39.58ms, within the limit of 80ms
    met: true
    name: api response time
    predicted: 0.0395833
  observedGeneration: 1
  remedies:
  - from: 25ms
    message: response time -50.5%
    method: Analytic
    nextBottleneck:
      kind: Station
      name: web
      utilization: 0.25
    path: classes.api.demands.web
    responseTimeSeconds: 0.0195833
    throughput: 40
    to: 12.5ms
  - from: 2
    message: response time -20.6%
    method: Analytic
    nextBottleneck:
      kind: Station
      name: web
      utilization: 0.25
    path: stations.web.servers
    responseTimeSeconds: 0.0314201
    throughput: 40
    to: 4
  - from: 5ms
    message: response time -8.8%
    method: Analytic
    nextBottleneck:
      kind: Station
      name: web
      utilization: 0.5
    path: classes.api.demands.disk
    responseTimeSeconds: 0.0361111
    throughput: 40
    to: 2.5ms
  responseTimeSeconds: 0.0395833
  solvedGeneration: 1
  solver:
    algorithm: ExactMVA
    converged: true
    inputHash: 752a464cf671b81ce49f
    method: Analytic
    verification:
      message: 'Checked by simulation: throughputs 0% apart, response times 0.1% apart
        (interval ±0.6%).'
      responseTimeGap: 0.00124186
      responseTimeHalfWidth: 0.00615933
      throughputGap: 0
      throughputHalfWidth: 0
      verdict: Agreed
    version: 0.1.0
  stations:
  - busyServers: 1
    classes:
    - busyServers: 1
      name: api
      queueLength: 1.33333
      residenceTimeSeconds: 0.0333333
      throughput: 40
      utilization: 0.5
    name: web
    queueLength: 1.33333
    throughput: 40
    utilization: 0.5
  - busyServers: 0.2
    classes:
    - busyServers: 0.2
      name: api
      queueLength: 0.25
      residenceTimeSeconds: 0.00625
      throughput: 40
      utilization: 0.2
    name: disk
    queueLength: 0.25
    throughput: 40
    utilization: 0.2
  summary:
    bottleneck: web (50%)
    responseTime: 39.58ms
    throughput: 40/s
  throughput: 40
  workloads:
  - name: api
    p95Seconds: 0.112945
    p99Seconds: 0.184701
    responseTimeSeconds: 0.0395833
    throughput: 40
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: WorkflowModel
metadata:
  creationTimestamp: "2026-12-24T10:23:31Z"
  generation: 1
  name: steps
  namespace: stored
  resourceVersion: "318"
  uid: 68a25300-26d6-423e-adf1-930038707141
spec:
  stations:
  - name: cpu
  - name: disk
  stepLengths: Exponential
  steps:
  - demands:
      cpu: 400ms
      disk: 600ms
    name: extract
  - demands:
      cpu: 700ms
      disk: 100ms
    name: index
  - after:
    - extract
    - index
    demands:
      disk: 300ms
    name: publish
status:
  bottleneck:
    kind: Station
    name: cpu
    utilization: 0.596386
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:31Z"
    message: Solved by the Exact method.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  - lastTransitionTime: "2026-12-24T10:23:31Z"
    message: There are no objectives.
    observedGeneration: 1
    reason: NoObjectives
    status: "True"
    type: ObjectivesMet
  history:
  - bottleneck: cpu
    generation: 1
    responseTimeSeconds: 1.84444
  makespanSeconds: 1.84444
  observedGeneration: 1
  p50Seconds: 1.59692
  p95Seconds: 4.06787
  p99Seconds: 5.63692
  remedies:
  - from: 700ms
    message: makespan -14.5%
    method: Exact
    nextBottleneck:
      kind: Station
      name: disk
      utilization: 0.63388
    path: steps.index.demands.cpu
    responseTimeSeconds: 1.57759
    to: 350ms
  - from: 600ms
    message: makespan -11.4%
    method: Exact
    nextBottleneck:
      kind: Station
      name: cpu
      utilization: 0.673469
    path: steps.extract.demands.disk
    responseTimeSeconds: 1.63333
    to: 300ms
  - from: 1
    message: makespan -8.4%
    method: Exact
    nextBottleneck:
      kind: Station
      name: disk
      utilization: 0.592105
    path: stations.cpu.servers
    responseTimeSeconds: 1.68889
    to: 2
  - from: 300ms
    message: makespan -8.1%
    method: Exact
    nextBottleneck:
      kind: Station
      name: cpu
      utilization: 0.64918
    path: steps.publish.demands.disk
    responseTimeSeconds: 1.69444
    to: 150ms
  responseTimeSeconds: 1.84444
  solvedGeneration: 1
  solver:
    algorithm: MarkovChain
    converged: true
    inputHash: b98d1ca7159c1754c4cc
    method: Exact
    notes:
    - The Markov chain has 5 states.
    version: 0.1.0
  stations:
  - busyServers: 0.596386
    name: cpu
    utilization: 0.596386
  - busyServers: 0.542169
    name: disk
    utilization: 0.542169
  steps:
  - criticalPathProbability: 0.555556
    finishSeconds: 1.18889
    name: extract
    startSeconds: 0
  - criticalPathProbability: 0.444444
    finishSeconds: 0.988889
    name: index
    startSeconds: 0
  - criticalPathProbability: 1
    finishSeconds: 1.84444
    name: publish
    startSeconds: 1.54444
  summary:
    bottleneck: cpu (59.6%)
    responseTime: 1.844s
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: ModelSweep
metadata:
  creationTimestamp: "2026-12-24T10:23:34Z"
  generation: 1
  name: fewest-operators
  namespace: stored
  resourceVersion: "442"
  uid: 82dcf07f-836b-480f-aeaf-e2a6473e7eb7
spec:
  goal: MinimizeCost
  modelRef:
    kind: LayeredModel
    name: calls
  parameters:
  - name: operators
    path: tasks.operators.threads
    unitCost: 1
    values:
    - 33
    - 40
    - 50
status:
  best:
    bottleneck:
      kind: Task
      name: operators
      utilization: 0.78125
    cost: 40
    method: Analytic
    objectivesMet: true
    parameters:
      operators: 40
    responseTimeSeconds: 45.4716
    throughput: 0.694444
    workloads:
    - name: call
      p95Seconds: 134.987
      p99Seconds: 207.472
      responseTimeSeconds: 45.4716
      throughput: 0.694444
  completedPoints: 3
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:35Z"
    message: Solved by the Analytic method.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  - lastTransitionTime: "2026-12-24T10:23:35Z"
    message: 'operators=40 is the cheapest point that meets the objectives. Proven:
      every point that could beat it was solved. A simulation confirms it.'
    observedGeneration: 1
    reason: ObjectivesMet
    status: "True"
    type: ObjectivesMet
  frontier:
  - bottleneck:
      kind: Task
      name: operators
      utilization: 0.94697
    cost: 33
    method: Analytic
    missed:
    - call response time is 62.36s, over the limit of 52s
    objectivesMet: false
    parameters:
      operators: 33
    responseTimeSeconds: 62.3569
    throughput: 0.694444
    workloads:
    - name: call
      responseTimeSeconds: 62.3569
      throughput: 0.694444
  - bottleneck:
      kind: Task
      name: operators
      utilization: 0.78125
    cost: 40
    method: Analytic
    objectivesMet: true
    parameters:
      operators: 40
    responseTimeSeconds: 45.4716
    throughput: 0.694444
    workloads:
    - name: call
      p95Seconds: 134.987
      p99Seconds: 207.472
      responseTimeSeconds: 45.4716
      throughput: 0.694444
  - bottleneck:
      kind: Task
      name: operators
      utilization: 0.625
    cost: 50
    method: Analytic
    objectivesMet: true
    parameters:
      operators: 50
    responseTimeSeconds: 45.0031
    throughput: 0.694444
    workloads:
    - name: call
      responseTimeSeconds: 45.0031
      throughput: 0.694444
  observedGeneration: 1
  search:
    message: 'operators=40 is the cheapest point that meets the objectives. Proven:
      every point that could beat it was solved. A simulation confirms it.'
    proven: true
    simulatedPoints: 1
  solvedGeneration: 1
  solver:
    converged: true
    inputHash: 54fb5fb221c356aae66d
    method: Analytic
    verification:
      message: 'Checked by simulation: throughputs 0% apart, response times 0.1% apart
        (interval ±0.4%).'
      responseTimeGap: 0.00134452
      responseTimeHalfWidth: 0.00373737
      throughputGap: 1.02141e-14
      throughputHalfWidth: 0
      verdict: Agreed
    version: 0.1.0
  summary: operators=40
  totalPoints: 3
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: ModelSweep
metadata:
  creationTimestamp: "2026-12-24T10:23:35Z"
  generation: 2
  name: paused-growth
  namespace: stored
  resourceVersion: "491"
  uid: 983a3136-27ba-45b9-988d-2e3616ce9f03
spec:
  modelRef:
    kind: QueueingModel
    name: network
  parameters:
  - path: load
    values:
    - 1
    - 1.5
  suspend: true
status:
  best:
    bottleneck:
      kind: Station
      name: web
      utilization: 0.75
    method: Analytic
    objectivesMet: true
    parameters:
      load: 1.5
    responseTimeSeconds: 0.0642857
    throughput: 60
    workloads:
    - name: api
      responseTimeSeconds: 0.0642857
      throughput: 60
  completedPoints: 2
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:36Z"
    message: Solved by the Analytic method.
    observedGeneration: 2
    reason: Solved
    status: "True"
    type: Ready
  - lastTransitionTime: "2026-12-24T10:23:36Z"
    message: 2 of 2 points meet the objectives.
    observedGeneration: 2
    reason: ObjectivesMet
    status: "True"
    type: ObjectivesMet
  observedGeneration: 2
  points:
  - bottleneck:
      kind: Station
      name: web
      utilization: 0.5
    method: Analytic
    objectivesMet: true
    parameters:
      load: 1
    responseTimeSeconds: 0.0395833
    throughput: 40
    workloads:
    - name: api
      responseTimeSeconds: 0.0395833
      throughput: 40
  - bottleneck:
      kind: Station
      name: web
      utilization: 0.75
    method: Analytic
    objectivesMet: true
    parameters:
      load: 1.5
    responseTimeSeconds: 0.0642857
    throughput: 60
    workloads:
    - name: api
      responseTimeSeconds: 0.0642857
      throughput: 60
  solvedGeneration: 2
  solver:
    converged: true
    inputHash: b00aa3979881a1223ee8
    method: Analytic
    notes:
    - Not checked by simulation; method Auto checks each point.
    version: 0.1.0
  summary: load=1.5
  totalPoints: 2
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: ModelSweep
metadata:
  creationTimestamp: "2026-12-24T10:23:33Z"
  generation: 1
  name: shop-growth
  namespace: stored
  resourceVersion: "416"
  uid: 40dc1cf1-442c-45ef-b3e3-3daa5f5de291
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
  - lastTransitionTime: "2026-12-24T10:23:35Z"
    message: Solved by the Analytic method.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  - lastTransitionTime: "2026-12-24T10:23:35Z"
    message: 4 of 4 points meet the objectives.
    observedGeneration: 1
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
  observedGeneration: 1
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
  solvedGeneration: 1
  solver:
    converged: true
    inputHash: bd3443c2c351ea3ba354
    method: Analytic
    notes:
    - Not checked by simulation; method Auto checks each point.
    version: 0.1.0
  summary: db-threads=2, load=1.5
  totalPoints: 4
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:30Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: calls
    capacity.lqn.dev/owner-uid: a38ecc47-af83-4e55-a91a-5b0af53030a4
  name: calls-c1ee1c095f
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: LayeredModel
    name: calls
    uid: a38ecc47-af83-4e55-a91a-5b0af53030a4
  resourceVersion: "283"
  uid: 6c00175d-6365-45e2-a069-ab473c2c4d2d
spec:
  input: H4sIAAAAAAAA/1SOvU7EMBCEex5jauv+dNe4o4fmhGhOKRZ7pZg4tvGuAtHJ744cIRDlrr5vZm53TCF5WDzRypX9c/YcYUAlvHKVkBMsHBVyQddd/Eg7z8t+OVIsIx1hMLOSJyXYOxLNvOExCsx2SiHXf6K5skczkMKuw0oyCeztV8uFK2muXdWxMnmBPR8MOGkN/I/tFX1lrWGheCXtz9PlcNiPMPAcaYXF+SJoQxsM8ts7Ow3LT8pnrlPM5P+SZvq6spSchF/CVnE5ddlAcly49sUz65i785gorhocWmvDw3cAAAD//+tXQh1EAQAA
  inputHash: a55f3e50dc4efa0db337
  kind: LayeredModel
  memoryMiB: 64
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:30Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  jobName: calls-c1ee1c095f-be072
  observedGeneration: 1
  result: H4sIAAAAAAAA/6RTTWvbTBC+v79iGQi8ha0q2ZKd7K2Bll5KofGt9LDWjq2tpV2zM7KrGv/3suuvpAlpSI9aMc88X7OD2jtj2XpHoL7tgIc1goKvqM0AEog19wQKZqFHkNBq4lnQjtLIzHYIyvVtKyGgJu9AwZ1vN2hAQodEeonnJzEfBDco3jvdDmxr0SE33mSwl+e9X+Y/sGa7QfqM/Lr9f0JcaHzYYBiEP/0XliKFDPbfJVCkGEDt4MAKFJx4gowmbTAs0YDi0KMEyxj00bVCwgYD2bQ9z4osBwnWrXv+pKkBBbqqFmOsclOXuNC5mY/HU9hLoL7rdBjiUm6C75fNuueEMbkpy3cEURWtvSM8KIWyysppfJ975hYd1itQ4NeRjA8k/p9eZ8XVmwh+H/EAWJYP8e4wZk+gEmoxkbD1YdV6bQ5VcDrtrHXbwmvwoq1nsx9BitOo4Kgt5sQnd1vbWQZVjSSsAxpbc3T+TPOS6MEPKbaWG+tSu9Ks8AtRjSgle9+qHaysi9nONK1AnvicDQQJPdvW/krZRqHT62JU7SU0qE3wvosY0aKPumYfQBVZMa2OjNHcDs+oe9Sqi45ZJO61EbV2Yhn8VrAXETqNk+DGkpjjwgdMIi8dXvggHi9M1bZEmK4LAnZo7DGDteZYSnQcLFIWhzODrY7nvghRIZRVdII9KBiNssPHy+OPIxIc/uTbf7J+fJNPkvfPe/dQ+Nsqz6qrFDxrWj2o3f1dT+t5KnwJ856GWRMwHca4yEZVhD8a+OJT2WrLZ4/yVOV88rcL2v/3OwAA//8QIC1RogUAAA==
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:38Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: failed
    capacity.lqn.dev/owner-uid: 2940d536-7b32-4944-b017-bf3c5796b66d
  name: failed-c403666995
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: LayeredModel
    name: failed
    uid: 2940d536-7b32-4944-b017-bf3c5796b66d
  resourceVersion: "523"
  uid: d4ac16d4-491e-4fa7-93a4-c3ca56c690a5
spec:
  input: H4sIAAAAAAAA/1SPMWsDMQyF9/6MN5skN3Tx1r1dOnQJNwhbJSY+25HUA3P4vxd3KGTUJ+nxveuBeyoRHu/UWTh+1MgZDtTSF4umWuARqFFI1k/5UU6R9/O+UG43WuCwsVEkI/gDhTaGxzelzBHub9ZGYUK1KhwxHLRxmNdGelf46/+fsuwscOBikvhpJ/z4YbVpJpJ2yp9kk7+eFQ6RM3V4LJfLphjrWB205pnmj6l4q7PjW6HcLQWMMdaX3wAAAP//QJuBYvwAAAA=
  inputHash: 8886bb112067a5841161
  kind: LayeredModel
  memoryMiB: 64
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:38Z"
    message: Attempt 2 of 2 failed. The pod failed-c403666995-4f5bb-c46ht exited with
      code 137. To try again, give the annotation capacity.lqn.dev/retry a new value.
    observedGeneration: 1
    reason: WorkerFailed
    status: "False"
    type: Ready
  - lastTransitionTime: "2026-12-24T10:23:41Z"
    message: Attempt 2 of 2 failed. The pod failed-c403666995-4f5bb-c46ht exited with
      code 137. To try again, give the annotation capacity.lqn.dev/retry a new value.
    observedGeneration: 1
    reason: WorkerFailed
    status: "True"
    type: Stalled
  failures:
  - message: The pod failed-c403666995-c858d-hnts7 exited with code 137.
    reason: WorkerFailed
    time: "2026-12-24T10:23:39Z"
  - message: The pod failed-c403666995-4f5bb-c46ht exited with code 137.
    reason: WorkerFailed
    time: "2026-12-24T10:23:41Z"
  jobName: failed-c403666995-4f5bb
  observedGeneration: 1
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:34Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: fewest-operators
    capacity.lqn.dev/owner-uid: 82dcf07f-836b-480f-aeaf-e2a6473e7eb7
  name: fewest-operators-757789b137
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: ModelSweep
    name: fewest-operators
    uid: 82dcf07f-836b-480f-aeaf-e2a6473e7eb7
  resourceVersion: "435"
  uid: c19faa49-f2ce-467b-8bf6-0fca9b9025ba
spec:
  input: H4sIAAAAAAAA/6SRP3PbMAzF934MzKws/9HCrde1XdxeF58GVIQjxhTJELAcxcfvnqPiOMngy5BNp4cf3nvg7gwH6w1o+B0MuT8noggKMNp/lNgGDxo6jNhZmSr34CtD42Jcoos9LkHBQIIGBUGfweNAoGFPJ2L5HiIllJAY1KxwxK7ILCGRgayAI3WFG4rzlvbl+xLmF06UyMyZLvwcxDkuZMSEAwklBr27Gr93jCg9aBDkA1dXoZI+EZoyMKI7UsHXa7WpVVO3Co7eys/AAnqZWwV3AV05jPV2sE80KzmrWyG/crOXZp8dam5zq/FrNb2pFZCXZOnDbLEoKVOyI7otSvm5aup60YMCQw4n0LBpGHJb2of/99SJHS9bTiEdXEDztmnAxy1xDJ7pr50tmlWBFXBwI6X5aUn6UJgfHt0ktoOcc/vtOQAA//9UCILKdgIAAA==
  inputHash: 54fb5fb221c356aae66d
  kind: ModelSweep
  memoryMiB: 64
  parallelism: 4
  shardPoints:
  - 0
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:35Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  jobName: fewest-operators-757789b137-16be5
  observedGeneration: 1
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:34Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: fewest-operators
    capacity.lqn.dev/owner-uid: 82dcf07f-836b-480f-aeaf-e2a6473e7eb7
  name: fewest-operators-757789b137-0
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: SolverRun
    name: fewest-operators-757789b137
    uid: c19faa49-f2ce-467b-8bf6-0fca9b9025ba
  resourceVersion: "430"
  uid: cc31bcb4-485b-4135-ac12-1d674795b90b
spec:
  inputHash: 54fb5fb221c356aae66d
  kind: ModelSweep
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:35Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  observedGeneration: 1
  result: H4sIAAAAAAAA/+yUzW7bMAzH73sKgkCBDdAEOZaTxsAOxQ7bZUCBFdih6EGxmViLbBkS46Ir/FB7hT3ZoDRN0n30sOY45BKRIkX++KfvMZIJVYPlPUbvBgrpX0vc+BpLvOiMu2NbocDKdwOFFdVYctiQwIGCXdrKsPVdChoo1LbiFLUKRDUK5Cb4zarpN/zB9FhmUk0yndHbTAsMFHvfRbqyLW29SiqV5VoXk+PAj8Ytv9iaGyzV06Bjj1Qqn6WfwJZiNCvCEt83VK2phsUdRNtu3LbSEg65I6gzML0JLOAxM7BtKYKS2c4Fr23HFAbj4Md3JfXZG4njKJA9G3fpbccRyzzxaXtHTPWRbUGRE5reBNMSU4jp5HsKhn06aDWmyHRLK/FH7odyU5/Tudb6F3qfqfJdnbIVUs+yqcBbH9bOm2S7vsfOtAlHZZz7x3z9vNgbs1zL+fksGed740TNpJ5NxhuBC8/sqKNqnXpd2y71c2XiGsVjJQcAAjdsnf22E5GSs/NsUowC/eIrVWwHip+IHxQ3iiOt9sEP1D1KcTfeA/vsWAf7595pBTYCNwRVQ6anyNCnCODGMLRE/OA9vC7hcvtSCTRQuDu+XvmNq2FBhsEy3JoI2wWqJVwc6Q0q3y1taCNYljgKXAbfsU17dv2MMPJ8L4w8f7EwphOZF9P5yYSxy/fycc/1dD77fdxL4yIJbG2M6XtzvS3x6YqmQaYyplGAHyhs5+Zsaxn8EopJxJtR/N+8E23eMyCLA8jiJCCVyrNTgkz5Xo5n+lc4N+P46mcAAAD//44zrRpHBwAA
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:30Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: network
    capacity.lqn.dev/owner-uid: 6f5dcf5f-b738-4ec5-9e81-cf74d1ca0ca2
  name: network-e3e8600b4f
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: QueueingModel
    name: network
    uid: 6f5dcf5f-b738-4ec5-9e81-cf74d1ca0ca2
  resourceVersion: "333"
  uid: 832290b6-cf16-4688-b880-877e54bc9ddd
spec:
  input: H4sIAAAAAAAA/1SPTUoEMRCF9x7jrcP8oSC5gwsHcTP0oiYpNHY6ialMjzLk7lKNNMwyX+p9r+p0wxiSh8XrhS8c0sdL9hxhQCW8c5WQEywcFXKh/W7id9p4nrfznmL5pD0MJm7kqRHsDYkmhkXids11hFmAFHJKpeXKHt1ACjsdl0Yt5CSwpzV75TMMhOvMVWAP3axfPsiIPhi4SCJ8F6MSdOlaw0zxSE3Z424rMPA8UfKihYvB4mlSrk0WB310tebzF7sW5n+xXhAz+VU+0c+RpeQk/BaW0uedZofeh4e/AAAA//+vO5dmSQEAAA==
  inputHash: 752a464cf671b81ce49f
  kind: QueueingModel
  memoryMiB: 64
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:32Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  jobName: network-e3e8600b4f-dd3ce
  observedGeneration: 1
  result: H4sIAAAAAAAA/8RVzW7jNhC+9ymIAQLsAiwrypJX1i0p2u6hiwJJ0B6KHGhpbLGWSJWk7LiGHqqv0CcrSMmx7DTdTXqob+LPfD/zcXyAQqtSOqmVhfzXA7h9i5DDLYpyDxSsE66zkMO96RAo1MK6eyOUDVfuZYOQq66uKRgUVivI4U7XWyyBQoPWijU+LZHlnrgKybUS9d7JgjToKl0y6OkT7k/L37Bwcov2E7q34V+WONH4botmT/Rxn0jrKTDoHyhYT9FAfoCBFeRw5AkURL3WRrqq8VUeReE+/XwN1Hu3RbPGEnJnOqSwRWNlYBExziKgIFXbuY/CVpDDhzQWyTwpVvMPfJnxApPFCsIluZKFcOHmwX+XsnCewdpgsNJVRnfrqu3cD6KFPPJybauVRW/BsMaiiMcJz+bT4x9FvfpFlq56dmm6w6JoztPFbDZ169sKi83QNSubrg78cnKqbUl0RUQrjKPkWJk42aAlEePjFnknlUOzFTX568+Iza/eM+h7CrZrGmH2Xu+pIuSQRN9YOGcKOcwWLM0av7HUztWosNhADjtckndpdPUeenpWJrkQe4c+5jZInS3SzCvdabOptSiH3CsRgEQr4fWl2kU6WeY8XiSpX11MV7PkQ8R91J4CeIl87mKIrjsmq5aNdAE0o9Aa9AnxuZuwOLVutIuSnXSVVOHVhQJEr0gWNTZEfmrlATZS+dDfuSGH9Mhrh0ug0DlZyz/GiEYs7SlUKEqjdeMvex+/F4XTBnLO5nwxEsbyZv+ytmfP7KTg3jPWoiSFUGRt9I44TXzlMWCukpYscaUNBnWnR73ShjzDC09dWoth2oDBBks5+t8K/wagqIW1aJloJSuxEaq0bNC+Ml4kxGkIoNOQA4/Z+PWFSeFjjxQ+upu3+x574//duXPdX6cRS6/ChB112gEoiGMWjR9ZTyLjQV/yiifAkzji/4Ow2A+TqbB/amAp7ebUwUkDX9u/2Zxz/t9lvlplxrKr4f9pbNt0ZAwQlxIuISksO7u/Gzudcwq/d9jhj6jW3jfOZv5Hj/59fhq+FcCglSWq4rm54dc/+GaOyGPjPgMdX0CHlTNwn6y3S/vS+i8qi+Zx2j/4/r1IoRGP18bIrahvhUPIs4iCsPumddrJ4kZ3odbBn7ufsPXHGqluX8pr3z/0X/0dAAD//9SrRKLeCQAA
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:35Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: paused
    capacity.lqn.dev/owner-uid: e3a826d2-31fe-42a3-84b3-91dc143abd41
  name: paused-571271d1fc
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: LayeredModel
    name: paused
    uid: e3a826d2-31fe-42a3-84b3-91dc143abd41
  resourceVersion: "454"
  uid: 25b157b5-81b4-4062-be15-e96b02d788ed
spec:
  input: H4sIAAAAAAAA/0RRPU/DMBDd+RWnE2Na7KoZiMTAgFhAYigshMHYh2o1/sDnBoUq/x05aejg4d7Hvafz+wkP1hts8EkNlMg8B0MdVqiifaPENnhsUKuotM3Duvv2a0P9TS9VF/dKYoWOsjIqK2xO6JUjbDCqI5PBapo5Kl1AziGRwbFCjqSLmsMxFeqE1nfWF9G1PnIOjhLDHdStf4QWd1YfKHOLIGklapBCgBQg1rewkq1/gU3rASLsgyMGOw9MqacEX+AKXXS7WZfhEpHgM4UfJljJs/sXaiEEOLgUmU15LgEeEk27i+cc4mA7RzzMEbysFVNBgGEBFu/mTPA/shUg6wktDyvM1tGrtxkbdDxdLXQ9pXItR3kfypfde9UN2Wocx/Hj6i8AAP//SBrC88sBAAA=
  inputHash: 104bf53daeea24e1b8ab
  kind: LayeredModel
  memoryMiB: 64
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:36Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  jobName: paused-571271d1fc-db394
  observedGeneration: 1
  result: H4sIAAAAAAAA/6SUT4/rNBTF93wK60ojgTDBbpLJnx0PCbHhj5ju0Fs4yZ3GNLGr65sOYdTvjpy203ZgeDB0VcX1Ob+ce26fofWus2y9C1D/+gw87xBq+AVNN4OEwIanADWsaUKQMJjAazIuLFfWdkSo3TQMEghN8A5qePDDHjuQMGIIZoMvj0QzC+5RfOPMMLNtxYjc+y6Bg3zx/an5DVu2eww/IL/P/0d/EbmhWPdIKAyhcF74l98kcPgoIUREgvoZjlRQw5kTZAxpj7TBDmqmCSVYRjKn1AoJe6RgF3eV6ESBBOt2E39vQg81aJU1j3naGUSzylA3pWngICFM42hojqbck582/W7iRaMq0+LrSE8Ydt4FPL4plGmi9RgPGs88oMN2CzUEpD2S+DxPsrsvovK13KJ2n99qPWCce4inqky1KioJT562gzfdsQjOLI7tFNiPSNHzHaox2mvUZ9haF8P9mXyLIXgCebY6vgVImNgO9o8l3kUqz7RS5UFCj6Yj78eoE0m/My17glpXyUrCYEfL2H2Yr7X+bpo3lRBRSLTGiQ35J8FeRDXBdsQguLdBNPjoCZfqhjkwjiIYnsgwBmFYHK0S8XB62IkRjYt346GPANZthA2iyu9EM4VZCk/i0QxDfN5gb92yBEA4YmfxmP/OcOwOOiaLISFcfJIOR+Pidj1SzAEytdSBPdSwOn2/HVOlsyJ9e05ZqlS2kuDwd/7wfyeVZoXS+eFTsV8IxZcqKe+kONMtuYuvsjJJ75a93J3db1rZ+3FZ7pjmt55iZCr+i/y7Jt3eS7QqV2oVzdiE7X9r/2sDfZ9m1clg3ROa8zboIqv0FSLbdov8Wlcn1X0c1mvZVVGtqvQvslrrQheR/FSTa/aG/FPAt8CfjOVLDT65xhfwUxHfAL+VTVT86DTL78t/aKDO8+zw8fDZnwEAAP//yNUmcI0GAAA=
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:35Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: paused-growth
    capacity.lqn.dev/owner-uid: 983a3136-27ba-45b9-988d-2e3616ce9f03
  name: paused-growth-d287382551
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: ModelSweep
    name: paused-growth
    uid: 983a3136-27ba-45b9-988d-2e3616ce9f03
  resourceVersion: "470"
  uid: 1c70ce40-36ac-4bc3-8fa1-bf82eb73f404
spec:
  input: H4sIAAAAAAAA/6SQsY7bMBBE+3zG1IxtGTEQ8B9SxAnSGCrW4sZmLJEMl5LuYPDfD6uTiysOV1wn7WBm3vB0x80HB4sf0XH/a2ZOMKDk/3AWHwMsOkrU+fK86f+HjeNpOzXUpys1MBi4kKNCsHcEGhgWiUZh9/WS41yuMMtZEnWqSYmZHaqBJO7UNGjtkf/q90ryc+SRfbgsRGsALAKXOeabmhNlGrhwFtjTHYnKFRZ9JAeDifqRVWhMszm0ta3VvJv9maEPoI8mSqHiY3hlXb0zn2EgnKdlxF4RV8l5uaG2Bl1PIvzGRskrdM5+ov5IRW/fdluBgeOBghMtXBIsDoPetclirz9VU+P5H3fFT2uwLlge7hE+0NORJcUg/Nsvpd936m1rbb+8BAAA///g9d+gLwIAAA==
  inputHash: b00aa3979881a1223ee8
  kind: ModelSweep
  memoryMiB: 64
  parallelism: 4
  shardPoints:
  - 1
  - 1
status:
  completedPoints: 2
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:36Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  jobName: paused-growth-d287382551-6d657
  observedGeneration: 1
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:35Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: paused-growth
    capacity.lqn.dev/owner-uid: 983a3136-27ba-45b9-988d-2e3616ce9f03
  name: paused-growth-d287382551-0
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: SolverRun
    name: paused-growth-d287382551
    uid: 1c70ce40-36ac-4bc3-8fa1-bf82eb73f404
  resourceVersion: "463"
  uid: c232dbbf-18c5-4fc4-8623-29628448c28b
spec:
  inputHash: b00aa3979881a1223ee8
  kind: ModelSweep
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:36Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  observedGeneration: 1
  result: H4sIAAAAAAAA/5TOsUrEQBDG8d7H+OrliMQDnc4HEIuzE4tNMpgxycyyO/HQkHeX5dT+2vngN/8NyUS9gF43pJjjws65gDbMFgfQ7R6wsI82gPCocf5y6RHgY7b1fUyrg+6agMwlmRZ+kYVP3JsOBdQcmvbheN+2AWfLUxUvnzQuDEJMcjW1vwV05j6zcj/V0Em0xp08upgi/Oln7hCwuszyfZmoORz3AOs+uHf55PLEDvK8clXHWJ7/l9/zzU8AAAD//7SKKuAhAQAA
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:35Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: paused-growth
    capacity.lqn.dev/owner-uid: 983a3136-27ba-45b9-988d-2e3616ce9f03
  name: paused-growth-d287382551-1
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: SolverRun
    name: paused-growth-d287382551
    uid: 1c70ce40-36ac-4bc3-8fa1-bf82eb73f404
  resourceVersion: "469"
  uid: 3768a246-7126-4996-9571-9a40831133b1
spec:
  inputHash: b00aa3979881a1223ee8
  kind: ModelSweep
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:36Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  observedGeneration: 1
  result: H4sIAAAAAAAA/5TPMU/DQAwF4J2f8eZTFBBtkTd+AGIoG2K4JBYxSezTnUMFUf87OhXYu/pJn9/bkEzUC+h1Q4o5LuycC2jDbHEA3Ta7c8DCPtoAwqPG+culR4CP2db3Ma0O2rcBmUsyLfwiCx+5Nx0KqG3a/f3dw+4QcLI8VfPyS+PCIMQkV1Pnt4DO3GdW7qdadRKt5Y4eXUwR/vQTdwhYXWb5vkTUNoc6yLoP7l0+uTyxgzyvXNkxluf/5Pd88xMAAP//5r7KVCQBAAA=
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:29Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: shop
    capacity.lqn.dev/owner-uid: a09a62c9-5fac-4da9-b184-ec9cf2b0cb7e
  name: shop-2fe5893890
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: LayeredModel
    name: shop
    uid: a09a62c9-5fac-4da9-b184-ec9cf2b0cb7e
  resourceVersion: "262"
  uid: 8dcf2e2a-85cb-482c-82a9-2913cbb4f721
spec:
  input: H4sIAAAAAAAA/3SST3PTMBDF73yMPYvUMWmZ0Y1h6Aku4c+lk8NGWvASWVK1qlOT8Xdn5AaBaaObpH373m92705wYG9Bw0ccKZH9FCw5UICRv1ESDh40GIxoOI8rd+9XloarYY0udrgGBT1ltJgR9Ak89gQapAsR1HyTiGZ+yiGRhUmBRDKlNqZgSCQkAX1XpXb/uguSQYEJiQT0RoGYjuyDY/8DNNy+v/0M005BRjkspMU1UpKidUw+C+h10yjIHfvDF56Lrss3+ZyYFuKBhWdXdO7pIwfQsE/hKDRToge9mXbTblJVdaQ9lP6J0Ba3GwWJomODArqtDO2LlrW3pR7nEdz08jzC/QOlsSZoCzp+z5S2FN04l1V92wss8mHkMsqUeEC3xVzeNs2V/Gv65rLpf7R2AduqvyNcDO4F1D8Mi6Tl6nA8RyheCsL+J5nMw1l+DOngAtqK0uPjliQGL3Qe6LppilqdLqTp8fFrZse/MM+73KzeFiMJbqBU9rCn3IXi8M6jGzObJ9GHoW5QOQWWDMu5R3M9TdPu1e8AAAD//8X1lws+AwAA
  inputHash: 774b78c73d3dd93af975
  kind: LayeredModel
  memoryMiB: 64
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:29Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  jobName: shop-2fe5893890-5a5a1
  observedGeneration: 1
  result: H4sIAAAAAAAA/6RWX2/yNhe/fz+FdaRK77TUs2MHx7nbM23azTRpD3dTLww5bbySmNkOjFV898kBCoRC1ae3Af/O759P8gJz19U2WtcFqP58gbhZIlTwB5p6AxmEaGIfoIKp7xEyWJgQp950YTgytS1C1fWLRQYeTXAdVPDVLVZYQwYthmCe8PURmW1IbJD82JnFJto5aTE2rqawzV7n/j77C+fRrjD8hvHb5o8hjjR+XqHfEHf4ndiQKFDYPmQQEkUP1QvsWEEFB56QJZNW6J+whir6HjOwEb3Zu6YyWKEPdpjOKKcMMrDdso+/mtBABUrJmSrnStSirrUwj1oVsM0g9G1r/CYNjY13/VOz7CNUUGiqfgiQNIWl6wLudILgtGjT85mLcYEdzp+hgnpG/i81lXffJcxToELTidbyHOcrpsQDVIwywaXWGaydf144U+8a0JlhWGjccok+jTvF5O9hqolgTKZI90BmaUcYkl0/zrQUUqsUyWtQZ7zM0pLDYRKTMSnieAhmYVsbExLPYOmxtvOYUjsinxZCUymKNmRkbWNju6GdAwBxj4Qz1gY4EVLP7hsXIumjXdh/h/SvzFbj2bpUWhXno/Xd23MVuxsaeRryCzzbLnVyasIzZEdGkMEpnYpRqYUuy20GDZraO9em0yndX8w8Og9VTrnec8X6y+a6pRe34Mh+mgg7U5O56ciTd2sSHUnAw/FAYmMDmeGj8ziIO965R+fJxbzhJtoQcFgG4LHF2u5jX5qY7hB20VsM9O8e/YbWuDBpPT36pA/EcCuigwoOV2R0D5QqJtdLlws5ESKDDv+JX77NdiEnZZFsv23ckRb5nlF+l42MuM8LWtwNrbsivDVdfVSenyh/U3eRixu6C80n/HO69YQJ9a7ukUquqDpTGU14DrSe0dh4TJvooDDfqZOXyiS7sYVyxZX+XKK5TCM+rEyMlB3ym3m3DngR4OQYoHgzQKlvBajyCSs/JVNqqcuPByiGmj6kRefmGILzZ1t6vysvx72uwlkfNj85j2HXooLrk1W7xjeY8lIVenxSFUyUicfQoI+8wMbEeMEEUzv46b6FFafD0wtqZ4i8pEqXl4gTUZYqHyHmlEkp9Nl75YKiooPSN1f7CI/RnaPJg33XTl1Y2WDjNQvWxsZjnT7wTt+VeQSrkg0p2jNYTkvFco73nF8fwDVTBX/3o+EMOE83VN3GPXxNHIGHNXrN73M/KGNcSCFurBk2Gf6wfdj+778AAAD//6JpJNhKCwAA
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:33Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: shop-growth
    capacity.lqn.dev/owner-uid: 40dc1cf1-442c-45ef-b3e3-3daa5f5de291
  name: shop-growth-686015da30
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: ModelSweep
    name: shop-growth
    uid: 40dc1cf1-442c-45ef-b3e3-3daa5f5de291
  resourceVersion: "410"
  uid: 8c16c71d-1a5d-4e52-ac14-7fd6cf45a728
spec:
  input: H4sIAAAAAAAA/6xTPXPbPAze35+BmVEkvXZ6x62Xa6Z2cdouOQ+wiESsKZIhaDmuT/+9B9lW4nxcl3ozgQfPB6C7PaytN6DhWzDkbrdEERRgtD8psQ0eNDQYsbF5V7hHXxjqL/sKXWyxAgUdZTSYEfQePHYEGrgN8eIhhW1uQY2PHLEZKzkkMjAo4EiNQDohXdD9K7i0REzYUabEoO+mqlld5DYRGgZpyS1oyMhrLsyqeK706DYkwFrNlgo23ubrwBl0Naj9CecCGlCQ0D+QCLhPoQNdKcgBdFXMFXCmCLos5sOwPChyjpzlDnQ9yKRjdl9xR4nMGOE/SO+vscUUGmIOb7JpxaSCJiRxP1PATUtm46x/AA031ze3IE7GxF5ChTVK1AoaZ8lnBl2VpYLcWr/+bsemuZTJ52TpDNxbtiMrOncoSICwSmHLNLpED3o2LIelZHZEbWkFMv+wMl1dKUgUnW2QQdeTh/pdymm2oQ7HFVx1/FbC44bSblJQi3W8z5QWFN1ubJvwdcdwpg+jlVWmZHt0C8zyNisv+SXp/x+TvnJrzszW6nmFZ4t7x+rJw5lS+etwd5QgXArC6hc12fZH+Dak9XjhJysdPi2IY/BMx4VWZSlotf9ATYdPP7J19jfm8ZbL4pMQcXA9pfHzpdwGYfjs0e2ybQ6gL/10QfITs9RYPs4o58MwLP/7EwAA//+YcBXJegQAAA==
  inputHash: bd3443c2c351ea3ba354
  kind: ModelSweep
  memoryMiB: 64
  parallelism: 2
  shardPoints:
  - 1
  - 1
  - 1
  - 1
status:
  completedPoints: 4
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:35Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  jobName: shop-growth-686015da30-4d282
  observedGeneration: 1
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:33Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: shop-growth
    capacity.lqn.dev/owner-uid: 40dc1cf1-442c-45ef-b3e3-3daa5f5de291
  name: shop-growth-686015da30-0
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: SolverRun
    name: shop-growth-686015da30
    uid: 8c16c71d-1a5d-4e52-ac14-7fd6cf45a728
  resourceVersion: "369"
  uid: b311681d-379f-4be7-bdfa-57a0f1c82ebc
spec:
  inputHash: bd3443c2c351ea3ba354
  kind: ModelSweep
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:33Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  observedGeneration: 1
  result: H4sIAAAAAAAA/4TQzU7rMBAF4P19jLP2rVJi2to7HgCxoDvEwklG2CTxWPYEBFXeHZmfSiAhtmc0n87MCYlDlAJ7d0Jy2c0klAvsCUP3X3wmNxTYC4WJ3QC7XRV6LvIezSSeB1hcRTe9SOihID7z8uDTIrCXZrMzRitkKoljoWOY6ZZ6jtVsNk271cYoPHMeK//RIrqZYFE8p1SrfDe3f5n7Xds0elVnyKXww9DN7+uN0a02+/VeoWORiSL1Y33HGGI99ejKCPVlDx0UFglTeHUSOFZCm9YcDqsCd4/US3iick0CK3mhynpXbs6Tz/jfWwAAAP//qxEXc4gBAAA=
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:33Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: shop-growth
    capacity.lqn.dev/owner-uid: 40dc1cf1-442c-45ef-b3e3-3daa5f5de291
  name: shop-growth-686015da30-1
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: SolverRun
    name: shop-growth-686015da30
    uid: 8c16c71d-1a5d-4e52-ac14-7fd6cf45a728
  resourceVersion: "376"
  uid: 278f4631-d309-423d-b900-24f9c414aad3
spec:
  inputHash: bd3443c2c351ea3ba354
  kind: ModelSweep
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:34Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  observedGeneration: 1
  result: H4sIAAAAAAAA/4TQu070MBAF4P5/jFP7X+W2ya47HgBRsB2icJIRNkk8lj0BwSrvjsxlJZAQ7RnpmzNzRmDnJUHfnRFMNAsJxQR9xtj/FxvJjAm6UpjZjNDlbr8pDJzkPVxILI/QuPJmfhE3QEFs5PXBhlWgD8dd3TUHhUgpsE90cgvd0sA+q8WuaOrucCwVnjlOecNHEW8WgkayHEJu8x2t/kDLom2qTV0YE9wPoS1+b1TWZdXut3uFnkVm8jRM+R2T8/nQk0kT1Bc99lBYxc3u1Yhjn4Wu7ppjuylw/0iDuCdK1yTQElfKrDXp5jL5jP+9BQAA//+QiwIyiAEAAA==
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:33Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: shop-growth
    capacity.lqn.dev/owner-uid: 40dc1cf1-442c-45ef-b3e3-3daa5f5de291
  name: shop-growth-686015da30-2
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: SolverRun
    name: shop-growth-686015da30
    uid: 8c16c71d-1a5d-4e52-ac14-7fd6cf45a728
  resourceVersion: "409"
  uid: 53a6b815-8ee2-4b0d-b118-4b8b3f42b750
spec:
  inputHash: bd3443c2c351ea3ba354
  kind: ModelSweep
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:34Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  observedGeneration: 1
  result: H4sIAAAAAAAA/4TQzU7rMBAF4P19jLP2rZLWxdQ7HgCxoDvEwklG2CTxWPYEBFXeHZmfSiAhtmc0n87MCYlDlAJ7d0Jy2c0klAvsCUP3X3wmNxRYrTCxG2DbVaHnIu/RTOJ5gMVVdNOLhB4K4jMvDz4tArs/bIxutEKmkjgWOoaZbqnnWM1m02xNaw47hWfOY/U/akQ3EyyK55Rql+9o+xd6sTd6p1d1hlwKPwzd/L7eXLba7M16r9CxyESR+rH+Ywyx3np0ZYT6socOCouEKbw6CRwrsdW14KrA3SP1Ep6oXJPASl6ost6Vm/PkM/73FgAA//84wWy1iQEAAA==
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:33Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: shop-growth
    capacity.lqn.dev/owner-uid: 40dc1cf1-442c-45ef-b3e3-3daa5f5de291
  name: shop-growth-686015da30-3
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: SolverRun
    name: shop-growth-686015da30
    uid: 8c16c71d-1a5d-4e52-ac14-7fd6cf45a728
  resourceVersion: "407"
  uid: 07f9dada-3e20-443a-b73e-6c2d9d834a9f
spec:
  inputHash: bd3443c2c351ea3ba354
  kind: ModelSweep
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:34Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  observedGeneration: 1
  result: H4sIAAAAAAAA/4TQzU7EIBQF4L2PcdY4wc50pmXnAxgXzs64oO2NYFsugVuNTvruBn8m0cS4PYSPwzkhsg+SYe5PiDbZmYRShjlh6C7FJbJDhtkpTGwHmKtNvSr0nOUjnEkcDzC4DnZ6Fd9DQVzi5dHFRWCadlO3h1ohUY4cMh39THfUcyiq3uiq0a1uFV44jeWFzyLBzgSD7DjG0uYnWv2H7hutq2pVZ8hG/8vY67+v62ant7peHxQ6FpkoUD+WRUYfyl+PNo9Q3/bQQWERP/k3K55DIbYH3R7KUNw9US/+mfINCYykhQrrbL49n3zFF+8BAAD///HYXZaLAQAA
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:31Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: steps
    capacity.lqn.dev/owner-uid: 68a25300-26d6-423e-adf1-930038707141
  name: steps-5fd3d12fca
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: WorkflowModel
    name: steps
    uid: 68a25300-26d6-423e-adf1-930038707141
  resourceVersion: "317"
  uid: d88582ce-eb8d-4e36-ae7e-1fbcdfc0288b
spec:
  input: H4sIAAAAAAAA/2yQwU7rMBBF9+8z7trqawUCyXt2sIVF1MVgT4kVxzaZaQmq8u/IaVSlguW17zn2THNGF5KHxVseukPMXy/Zc4QBlfDKg4ScYOGokAv6vYmfaeP59P+0o1ha2sGgZyVPSrBnJOoZFqJcBGaOUshdzvLAHpOBFHa1LEoachLY5kq6csRkrtEH6TDtzWJcFXnUgZzCwHNPyUs1Vtrifrvt6+szbPEwx2llDcnz+Bf5eEvufpHl+B6DtHU9B+UBtll95KLd33gX091iWiZ55vShrcDiaSw5cdJAsV7/+wkAAP//IiAb1JABAAA=
  inputHash: b98d1ca7159c1754c4cc
  kind: WorkflowModel
  memoryMiB: 64
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:31Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  jobName: steps-5fd3d12fca-24a99
  observedGeneration: 1
  result: H4sIAAAAAAAA/6xUTW/jNhC991cIAwRoAZYQrW8dWxToJW2w9m2RAyVNIq4lUiApw17D/31BylHs9TrxfujmMTnvvXlvuIdayUZYoaSB8uMe7G5AKOED8mYHBIzldjRQwkqPCAQ6buxKc2n8lZXoEUo5dh0BjdwoCSUsVbfBBgj0aAx/xrkUVLvAthj8s+W1DXq0rWooHMgM+n/1CWsrNmju0f4Y+H/qtckZhVWLGgOuMZAqUPMZCodHAsbx01DuYWIFJXiSQIB3z0oL2/ZQwj3Xa7X5u+VCAnGD26B+xgZKq0cksEFthGcRUkZDICDkMNp/uWmhhKrIG1bzjCVFzbIkruO6BgJSWXSTdwSDCSCoHULQchMkgZuBo/l4IGDGvud653hqNIOSBqchAKN5HDvBlbK2Q4n1GkqohzH4PSloevcHHMjZnSU63w2U/mYcn9/cw1pIN4Wl5W7Ujif3QPUwAoHRik58nv4qQ5oUaZSnHqHHRuCUpIFbp9tYHAwVssEtbbDnsjF06vKklZtqFoa9o24VlBAl048rXJMsSwoCErf2r5v4NsKsLwmnUZTnB3Lp9mteer5GM3AZ/Mlimtz5mJ4pwq3VvLazpiPSUVR6Jip8U1QaRVH0PaK+aUKaRXFa3CyK0fgrUb6T94Ya1C7Msxw2CVlcl5Dn+S/wJSkWLExu1ZBfSHC+DGPVCdNe8SU69YW9Hba08Ivxs77EBbs5azlld/5Feild7umQhKcLUaTFgsBQJHMxpmGa5ZkrFnMxoWnkT7747Ff0/aUmUI1mtzzm4WTX9+84GS9YWlze9mX/5DqzTkkc92l69rWdmYcEnoQUpj1Rzaa41VpYUfPugdv2QauKV6ITdueB3HdK0z9ANzQPaZG/2z3230n3Y+gu+jOaTK5dSDi6eRWEHR4Pv30JAAD///FI9C6eBwAA
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: SolverRun
metadata:
  creationTimestamp: "2026-12-24T10:23:32Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: lqn-operator
    capacity.lqn.dev/owner: tickets
    capacity.lqn.dev/owner-uid: 4c4a8774-fa75-4eef-a39a-874a1613a46b
  name: tickets-09913aba43
  namespace: stored
  ownerReferences:
  - apiVersion: capacity.lqn.dev/v1alpha1
    controller: true
    kind: LayeredModel
    name: tickets
    uid: 4c4a8774-fa75-4eef-a39a-874a1613a46b
  resourceVersion: "359"
  uid: 70ff6dac-df02-4f31-80fa-1dd874e086cc
spec:
  input: H4sIAAAAAAAA/0RQP0/7MBDdf5/idPqNabGrZsASY8UCEkNhIQzX5FCtxnbwuYFS5bsjJ2lryYPfn3vn937Gg/UNGnyiE0dunkPDLRZInX3jKDZ4NFhTR7VNp2X75ZcN93e9prbbk8YCHSdqKBGaM3pyjAaTrQ+cBIsRkI7qjEoKkRscCpSO6yyXcIyZOqP1rfVZ9L8+SgqOo8ADlJV/hAq307gKQfNClaCVAq1ALe9hoSv/AqvKA3SwD44F7PQQjj1H+ASX6azbTroEt4gIuxi+hWGhZ/cvlEopcHBbZDLNfwIPkcfZ2TOHOFhPEZspQi5j1bggwOkCXLyrmZArslagyxHNFwtM1vGrtwkNulxlT9HSrmXJfV2XQ7NSQ640tD3HTDn62fTsk6DRajzDMHz8+wsAAP//ZiTDdekBAAA=
  inputHash: c3c30897aa48e1199b39
  kind: LayeredModel
  memoryMiB: 64
status:
  conditions:
  - lastTransitionTime: "2026-12-24T10:23:33Z"
    message: The result is stored.
    observedGeneration: 1
    reason: Solved
    status: "True"
    type: Ready
  jobName: tickets-09913aba43-363c7
  observedGeneration: 1
  result: H4sIAAAAAAAA/6xVzY7bNhC+9ymIARZIUJUlqT9StyZAm0t/0CzQQ5EDLc1arCXRIClv3YUfqq/QJysoedeynU2bbW8GRc73M/ONH6C2Q2OCsYOH6tcHCPstQgU/o272kIAPOoweKrh1I0ICnfbh1unBT09uTY9QDWPXJeBQeztABe9tt8MGEujRe73GpyOy2pPQIvlm0N0+mJr0GFrbUDgkT7g/rn7DOpgd+u8xvAz/B3sqcsbitkWHRDskgyX26Q6Fw4cEfKTooHqAmRVU8MgTkmjSDt0aG6iCGzEBE9Dpo2sygR06byZ0RjllkIAZtmN4p30LFdRpnTKpSq0ziZwrtUoVTI/MnamnMhF4h64xdYjIa4eThaF1dly32zF8p7dQMcqYEFnBiqjXb+3gMXrw9FHmLFd8+e6d7u5+MU1o5wtFJlh58friilSMsXxp3NsW683cP2/6sZsYV+QE4gmj4oborXaBvDJDQLfTHfnrT0aLm9cJeUQjwfQYL6uPX1Y3rykcDgn4se+120dXTihQQUqVUF/Hti4FQAVSUan6+GFlQ+hwwHoDFXh0O3TkleCRCBySs3JTtfTCjfcYE+EnL6SSMs8SuLdu01ndzBEZ9ARZjz7YHp2HF1bdqnxxnOZpwdN4qhanuRQy5XFAl7oeYGOGOKI/OVuj99ZB8khrlgwJjMF05o/jdDEqeMF5fkigRd04a/tYJor6VtfBOqgyKhPoTG8CNm/2y0ofS8RZrEisQ2o9kLWz9yRYklF5bHZojScrvLMOp/T7vQ/YE6/D6HRAT3QgMxIl74+HDelRD/Ft/GgjvhnWxHii8huyGv0+IdaRO9118XyFrRmmPQIOe2wMzo3a6jjTgENwBj11OOHQBns9xHTduegCZGwanGChAnH8fd7PIi2fb2eWlzKXCQz4e3jzH5vEU1mmh39y/MSOfBlDcxEw8lWmKL+Z1urRgu0jBU+PXtfWTetx9kDM8rMr5Wmhsk9MMmMyE/+TdCZFUXymdnGtnUdHppV+Er2MbWv7SXicoreTCRWLTv2r+Jw/o1kqRBqhgvabz1sOF+UZL4tcFXP929ahftoKXIkFv2DqDYbLsiWVuSzFtamCq1RcVc1kWYoyEj9mY0l95ey9x+d432sTTiPwgiWXx7+fqyXHlVqIPCb1OZHnHChjLBVCpuoTGc1UJspLNlxILvklG66ElMXhw+GLvwMAAP//3uqsRh0JAAA=

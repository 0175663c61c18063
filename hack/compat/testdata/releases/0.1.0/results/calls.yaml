apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata:
  name: calls
spec:
  objectives:
  - maxResponseTime: 52s
    workload: call
  solver:
    method: Auto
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
  - message: Solved by the Analytic method.
    reason: Solved
    status: "True"
    type: Ready
  - message: Every objective is met.
    reason: ObjectivesMet
    status: "True"
    type: ObjectivesMet
  entries:
  - name: call
    p95Seconds: 135.025
    p99Seconds: 207.501
    responseTimeSeconds: 45.4716
    throughput: 0.694444
    waitSeconds: 0.471606
  headroom:
    limitedBy: call response time
    loadFactor: 1.175
    message: The load can grow to 1.17 times this before the objective for call response
      time is missed.
    method: Analytic
  objectives:
  - limit: 52
    message: 45.47s, within the limit of 52s
    met: true
    name: call response time
    predicted: 45.4716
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
  solver:
    converged: true
    inputHash: 1e7ea2dc1aebe0ed37cf
    iterations: 1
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
    p95Seconds: 134.987
    p99Seconds: 207.472
    responseTimeSeconds: 45.4716
    throughput: 0.694444

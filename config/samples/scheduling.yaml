# Priorities among tasks and among entries, and fair shares of a processor.
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata: {name: scheduling}
spec:
  processors:
    - {name: controller, scheduling: PreemptivePriority}
    - name: node
      cores: 2
      scheduling: FairShare
      groups:
        - {name: serving, share: 0.7}             # like a CPU request
        - {name: batch, share: 0.3, cap: true}    # never more, even of idle cores
  tasks:
    - name: alarms
      processor: controller
      priority: 2
      entries: [{name: alarm, arrivalRate: 20/s, demand: 5ms, calls: [{to: write}]}]
    - name: reports
      processor: controller
      priority: 1
      threads: 4
      entries: [{name: report, arrivalRate: 5/s, demand: 80ms, calls: [{to: scan}]}]
    - name: db
      processor: node
      group: serving
      threads: 2
      scheduling: Priority
      entries:
        - {name: write, demand: 4ms, priority: 2}
        - {name: scan, demand: 60ms, priority: 1}
    - name: compactor
      processor: node
      group: batch
      clients: 2
      thinkTime: 100ms
      entries: [{name: compact, demand: 200ms}]

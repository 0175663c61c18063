---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    controller-gen.kubebuilder.io/version: v0.23.0
  name: layeredmodels.capacity.lqn.dev
spec:
  group: capacity.lqn.dev
  names:
    categories:
    - capacity
    kind: LayeredModel
    listKind: LayeredModelList
    plural: layeredmodels
    shortNames:
    - lqn
    singular: layeredmodel
  scope: Namespaced
  versions:
  - additionalPrinterColumns:
    - jsonPath: .status.summary.throughput
      name: Throughput
      type: string
    - jsonPath: .status.summary.responseTime
      name: Response
      type: string
    - jsonPath: .status.summary.bottleneck
      name: Bottleneck
      type: string
    - jsonPath: .status.headroom.loadFactor
      name: Headroom
      priority: 1
      type: number
    - jsonPath: .status.solver.method
      name: Method
      priority: 1
      type: string
    - jsonPath: .status.conditions[?(@.type=="ObjectivesMet")].status
      name: Objectives
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].status
      name: Ready
      type: string
    - jsonPath: .status.conditions[?(@.type=="Ready")].reason
      name: Reason
      priority: 1
      type: string
    - jsonPath: .metadata.creationTimestamp
      name: Age
      type: date
    name: v1alpha1
    schema:
      openAPIV3Schema:
        description: |-
          LayeredModel is a system of services, with pools of threads, that call each
          other and share processors. Its status predicts throughput, response time and
          the bottleneck.
        properties:
          apiVersion:
            description: |-
              APIVersion defines the versioned schema of this representation of an object.
              Servers should convert recognized schemas to the latest internal value, and
              may reject unrecognized values.
              More info: https://git.k8s.io/community/contributors/devel/sig-architecture/api-conventions.md#resources
            type: string
          kind:
            description: |-
              Kind is a string value representing the REST resource this object represents.
              Servers may infer this from the endpoint the client submits requests to.
              Cannot be updated.
              In CamelCase.
              More info: https://git.k8s.io/community/contributors/devel/sig-architecture/api-conventions.md#types-kinds
            type: string
          metadata:
            type: object
          spec:
            description: spec is the system and its objectives.
            properties:
              objectives:
                description: objectives are the targets that the ObjectivesMet condition
                  reports on.
                items:
                  description: Objective is a target for one part of a model. Name
                    one part, and give at least one limit.
                  properties:
                    entry:
                      description: entry names an entry of a LayeredModel, over all
                        its callers.
                      maxLength: 253
                      type: string
                    maxResponseTime:
                      description: maxResponseTime limits the mean response time of
                        a workload or an entry, or its percentile.
                      maxLength: 64
                      type: string
                    maxUtilization:
                      description: maxUtilization limits the busy share, from 0 to
                        1, of a task, a processor or a station.
                      type: number
                    minThroughput:
                      description: minThroughput is the least rate that a workload
                        or an entry must reach.
                      maxLength: 64
                      type: string
                    percentile:
                      description: |-
                        percentile, such as 95 or 99.9, makes maxResponseTime a limit on that
                        percentile. Only a simulation can judge it.
                      type: number
                    processor:
                      description: processor names a processor of a LayeredModel,
                        or a task with cores of its own.
                      maxLength: 253
                      type: string
                    station:
                      description: station names a station of a QueueingModel or a
                        WorkflowModel.
                      maxLength: 253
                      type: string
                    task:
                      description: task names a task of a LayeredModel.
                      maxLength: 253
                      type: string
                    workload:
                      description: workload names a client task, an entry with an
                        arrivalRate, or a QueueingModel's class.
                      maxLength: 253
                      type: string
                  type: object
                maxItems: 1000
                type: array
              processors:
                description: processors lists those that tasks share, or that need
                  more than a task's cores field can say.
                items:
                  description: Processor is a set of identical cores with one queue.
                  properties:
                    cores:
                      description: cores is the number of cores of each replica, or
                        Unlimited. The default is 1.
                      x-kubernetes-int-or-string: true
                    groups:
                      description: groups divide a FairShare processor among its tasks.
                      items:
                        description: Group is a share of a FairShare processor.
                        properties:
                          cap:
                            description: |-
                              cap forbids the group more than its share at every instant, even when cores are idle. Below
                              one core it slows even a lone request. A Kubernetes CPU limit differs: it runs work
                              at full speed until the quota of each 100ms is spent.
                            type: boolean
                          name:
                            description: name is what a task's group field refers
                              to.
                            maxLength: 253
                            type: string
                          share:
                            description: share is the fraction of the cores, up to
                              1, that the group is guaranteed, like a CPU request.
                            type: number
                        required:
                        - name
                        - share
                        type: object
                      maxItems: 1000
                      type: array
                    name:
                      description: name is what a task's processor field refers to.
                      maxLength: 253
                      type: string
                    replicas:
                      description: |-
                        replicas is the number of copies. It must divide the replicas of each of
                        its tasks, which are spread evenly over the copies. The default is 1.
                      format: int32
                      maximum: 1000000
                      minimum: 1
                      type: integer
                    scheduling:
                      description: |-
                        scheduling is how the cores are shared. ProcessorSharing, the default, is
                        time slicing. FCFS and Random run each slice of work to its end, in order of
                        arrival or at random. Priority takes the task with the highest priority next;
                        PreemptivePriority also interrupts a lower one. FairShare follows groups.
                      enum:
                      - ProcessorSharing
                      - FCFS
                      - Random
                      - Priority
                      - PreemptivePriority
                      - FairShare
                      type: string
                    speed:
                      description: speed divides every demand on the processor. The
                        default is 1.
                      type: number
                  required:
                  - name
                  type: object
                maxItems: 20000
                type: array
              requireObjectives:
                description: |-
                  requireObjectives makes the resource unhealthy (Stalled, not Ready) unless
                  its objectives are met. That holds a rollout only if the rollout is in a
                  later Argo CD sync wave, or in a Flux Kustomization that depends on this
                  resource's.
                type: boolean
              solver:
                description: solver chooses how the model is solved.
                properties:
                  maxEvents:
                    description: maxEvents is the most events that a simulation may
                      run before it stops short of its precision.
                    format: int64
                    maximum: 1000000000000
                    minimum: 0
                    type: integer
                  maxStates:
                    description: maxStates is the largest Markov chain to solve. The
                      default is 2 million.
                    format: int32
                    maximum: 100000000
                    minimum: 0
                    type: integer
                  method:
                    description: |-
                      method is how to solve the model. Analytic takes milliseconds and is
                      approximate. Simulation gives percentiles and confidence intervals. Exact
                      solves the Markov chain of a small model. Auto, the default, checks the
                      analytic figures by simulation, and publishes the simulation's if they disagree.
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  noDiagnosis:
                    description: noDiagnosis leaves out headroom and remedies, which
                      take many more solves.
                    type: boolean
                  precision:
                    description: |-
                      precision is the half-width of the 95% intervals, as a fraction of the
                      means, at which a simulation stops. The default is 0.01.
                    type: number
                  seed:
                    description: seed starts the simulation's random numbers. The
                      same seed gives the same figures.
                    format: int32
                    maximum: 2147483647
                    minimum: 0
                    type: integer
                type: object
              source:
                description: source takes the place of processors and tasks with a
                  model in LQNS's text, XML or JSON format.
                properties:
                  configMapKeyRef:
                    description: |-
                      configMapKeyRef takes the text from a ConfigMap in the same namespace. A
                      change to it solves the model again.
                    properties:
                      key:
                        description: key is the key, in data or binaryData, that holds
                          the model.
                        maxLength: 253
                        type: string
                      name:
                        description: name is the name of the ConfigMap.
                        maxLength: 253
                        type: string
                    required:
                    - key
                    - name
                    type: object
                  inline:
                    description: inline is the text of the model.
                    maxLength: 1048576
                    type: string
                  timeUnit:
                    description: 'timeUnit is what one unit of time in the text stands
                      for: s (the default), ms, or a time such as 10ms.'
                    maxLength: 64
                    type: string
                  variables:
                    additionalProperties:
                      type: number
                    description: variables give values to the text's SPEX or LQX variables,
                      named without the $.
                    maxProperties: 10000
                    type: object
                type: object
              suspend:
                description: suspend pauses solving in a cluster. The last figures
                  stay in status.
                type: boolean
              tasks:
                description: tasks are the services, the populations of clients, and
                  the locks.
                items:
                  description: Task is a service with a pool of threads, a population
                    of clients, or a lock.
                  properties:
                    activities:
                      description: activities are the steps of entries that have a
                        start, for work with choices, loops or forks.
                      items:
                        description: Activity is one step of a task's flow.
                        properties:
                          callOrder:
                            description: |-
                              callOrder says how the number of calls varies. Deterministic, the default,
                              makes them in order: a mean of 2 is exactly two calls, and 0.3 is one call in
                              30% of requests. Stochastic draws each next call at random, so that a mean of 1 may be none or three.
                            enum:
                            - Deterministic
                            - Stochastic
                            type: string
                          calls:
                            description: calls are requests to other entries, one
                              after another.
                            items:
                              description: Call is a request to another entry. A call
                                within one task takes a further thread of the same
                                replica.
                              properties:
                                async:
                                  description: async sends a message and goes on without
                                    waiting for a reply.
                                  type: boolean
                                mean:
                                  description: mean is the number of calls, in total
                                    over the target's replicas. The default is 1.
                                  type: number
                                to:
                                  description: to names the entry.
                                  maxLength: 253
                                  type: string
                              required:
                              - to
                              type: object
                            maxItems: 10000
                            type: array
                          delay:
                            description: delay is the mean of an exponential wait
                              that holds the thread and uses no CPU, such as disk
                              or network time.
                            maxLength: 64
                            type: string
                          demand:
                            description: demand is the mean CPU time.
                            maxLength: 64
                            type: string
                          name:
                            description: name is what start and flow refer to. It
                              is unique in the task.
                            maxLength: 253
                            type: string
                          repliesTo:
                            description: |-
                              repliesTo names the entries whose callers are answered when this activity
                              ends. The default is to answer when the entry's last activity ends.
                            items:
                              maxLength: 253
                              type: string
                            maxItems: 1000
                            type: array
                          variability:
                            description: |-
                              variability is the squared coefficient of variation of the CPU time between
                              two calls: 0 is constant, 1 (the default) exponential, and more is burstier.
                              It does not apply to delay.
                            type: number
                        required:
                        - name
                        type: object
                      maxItems: 10000
                      type: array
                    clients:
                      description: |-
                        clients makes the task a closed workload: so many users, each of whom thinks,
                        runs one of the entries chosen at random, and starts again.
                      format: int32
                      maximum: 1000000000
                      minimum: 0
                      type: integer
                    cores:
                      description: |-
                        cores gives each replica a processor-sharing processor of its own, named as
                        the task. With neither cores nor processor, demand never waits for a core.
                      x-kubernetes-int-or-string: true
                    demandDistribution:
                      description: |-
                        demandDistribution draws a client's demand from a Pareto distribution, which is
                        bursty and has the demand's variability, or from a Uniform one, which takes none.
                      enum:
                      - Pareto
                      - Uniform
                      type: string
                    entries:
                      description: entries are the kinds of request that the task
                        serves.
                      items:
                        description: |-
                          Entry is one kind of request to a task. Its work is either given in place or
                          begins at the activity that start names.
                        properties:
                          afterReply:
                            description: afterReply is the work of the second and
                              third phases. It holds the thread, and the caller does
                              not wait for it.
                            items:
                              description: 'Work is a stretch of sequential work:
                                a delay, then CPU time with calls spread through it.'
                              properties:
                                callOrder:
                                  description: |-
                                    callOrder says how the number of calls varies. Deterministic, the default,
                                    makes them in order: a mean of 2 is exactly two calls, and 0.3 is one call in
                                    30% of requests. Stochastic draws each next call at random, so that a mean of 1 may be none or three.
                                  enum:
                                  - Deterministic
                                  - Stochastic
                                  type: string
                                calls:
                                  description: calls are requests to other entries,
                                    one after another.
                                  items:
                                    description: Call is a request to another entry.
                                      A call within one task takes a further thread
                                      of the same replica.
                                    properties:
                                      async:
                                        description: async sends a message and goes
                                          on without waiting for a reply.
                                        type: boolean
                                      mean:
                                        description: mean is the number of calls,
                                          in total over the target's replicas. The
                                          default is 1.
                                        type: number
                                      to:
                                        description: to names the entry.
                                        maxLength: 253
                                        type: string
                                    required:
                                    - to
                                    type: object
                                  maxItems: 10000
                                  type: array
                                delay:
                                  description: delay is the mean of an exponential
                                    wait that holds the thread and uses no CPU, such
                                    as disk or network time.
                                  maxLength: 64
                                  type: string
                                demand:
                                  description: demand is the mean CPU time.
                                  maxLength: 64
                                  type: string
                                variability:
                                  description: |-
                                    variability is the squared coefficient of variation of the CPU time between
                                    two calls: 0 is constant, 1 (the default) exponential, and more is burstier.
                                    It does not apply to delay.
                                  type: number
                              type: object
                            maxItems: 2
                            type: array
                          arrivalRate:
                            description: |-
                              arrivalRate makes the entry an open workload: requests arrive at random at
                              this total rate, however slow the system is.
                            maxLength: 64
                            type: string
                          callOrder:
                            description: |-
                              callOrder says how the number of calls varies. Deterministic, the default,
                              makes them in order: a mean of 2 is exactly two calls, and 0.3 is one call in
                              30% of requests. Stochastic draws each next call at random, so that a mean of 1 may be none or three.
                            enum:
                            - Deterministic
                            - Stochastic
                            type: string
                          calls:
                            description: calls are requests to other entries, one
                              after another.
                            items:
                              description: Call is a request to another entry. A call
                                within one task takes a further thread of the same
                                replica.
                              properties:
                                async:
                                  description: async sends a message and goes on without
                                    waiting for a reply.
                                  type: boolean
                                mean:
                                  description: mean is the number of calls, in total
                                    over the target's replicas. The default is 1.
                                  type: number
                                to:
                                  description: to names the entry.
                                  maxLength: 253
                                  type: string
                              required:
                              - to
                              type: object
                            maxItems: 10000
                            type: array
                          delay:
                            description: delay is the mean of an exponential wait
                              that holds the thread and uses no CPU, such as disk
                              or network time.
                            maxLength: 64
                            type: string
                          demand:
                            description: demand is the mean CPU time.
                            maxLength: 64
                            type: string
                          forward:
                            description: |-
                              forward passes the request to another entry in place of the reply. The caller
                              goes on waiting, and this task's thread does not.
                            items:
                              description: Branch is one of several alternatives.
                              properties:
                                probability:
                                  description: probability is the chance of this alternative.
                                    The default is 1.
                                  type: number
                                to:
                                  description: to names the entry to forward to, or
                                    the activity to choose.
                                  maxLength: 253
                                  type: string
                              required:
                              - to
                              type: object
                            maxItems: 1000
                            type: array
                          name:
                            description: name is what calls refer to. It is unique
                              in the model.
                            maxLength: 253
                            type: string
                          parallelCalls:
                            description: |-
                              parallelCalls are made all at once, after calls: a mean of 8 is eight in
                              parallel. The reply waits for them all, or for a quorum.
                            items:
                              description: Call is a request to another entry. A call
                                within one task takes a further thread of the same
                                replica.
                              properties:
                                async:
                                  description: async sends a message and goes on without
                                    waiting for a reply.
                                  type: boolean
                                mean:
                                  description: mean is the number of calls, in total
                                    over the target's replicas. The default is 1.
                                  type: number
                                to:
                                  description: to names the entry.
                                  maxLength: 253
                                  type: string
                              required:
                              - to
                              type: object
                            maxItems: 1000
                            type: array
                          priority:
                            description: priority ranks the entry's requests at a
                              task scheduled by priority. Larger is more urgent.
                            format: int32
                            maximum: 1000000
                            minimum: -1000000
                            type: integer
                          quorum:
                            description: |-
                              quorum is how many of parallelCalls must finish before the reply. The thread
                              stays taken until the others do. The default is all.
                            format: int32
                            maximum: 1000
                            minimum: 0
                            type: integer
                          role:
                            description: |-
                              role is what the entry does to its task: Wait takes a semaphore's token and
                              Signal returns one; the other four take and release a readWriteLock.
                            enum:
                            - Wait
                            - Signal
                            - ReadLock
                            - ReadUnlock
                            - WriteLock
                            - WriteUnlock
                            type: string
                          start:
                            description: start names the first of the task's activities
                              to run.
                            maxLength: 253
                            type: string
                          variability:
                            description: |-
                              variability is the squared coefficient of variation of the CPU time between
                              two calls: 0 is constant, 1 (the default) exponential, and more is burstier.
                              It does not apply to delay.
                            type: number
                        required:
                        - name
                        type: object
                      maxItems: 10000
                      type: array
                    fanOut:
                      description: |-
                        fanOut limits which replicas of other tasks each replica of this one calls.
                        The default is all of them.
                      items:
                        description: FanOut partitions the replicas of a called task
                          among its callers.
                        properties:
                          replicas:
                            description: |-
                              replicas is how many of its replicas each caller reaches. Each is then reached
                              by the same number of callers, the fan-in, which must come out whole.
                            format: int32
                            maximum: 1000000
                            minimum: 1
                            type: integer
                          to:
                            description: to names the called task.
                            maxLength: 253
                            type: string
                        required:
                        - replicas
                        - to
                        type: object
                      maxItems: 10000
                      type: array
                    flow:
                      description: flow says which activities follow which.
                      items:
                        description: |-
                          Flow is one link between activities. Give one of after, afterAny and afterAll,
                          and what comes next: then, fork, choose, or repeat.
                        properties:
                          after:
                            description: after names the one activity that must end
                              first.
                            maxLength: 253
                            type: string
                          afterAll:
                            description: |-
                              afterAll names parallel activities that must all end first. Where they
                              belong to different entries, a request to each waits for the others.
                            items:
                              maxLength: 253
                              type: string
                            maxItems: 1000
                            type: array
                          afterAny:
                            description: afterAny names alternatives, one of which
                              must end first.
                            items:
                              maxLength: 253
                              type: string
                            maxItems: 1000
                            type: array
                          choose:
                            description: choose runs one of several activities. The
                              probabilities add up to 1.
                            items:
                              description: Branch is one of several alternatives.
                              properties:
                                probability:
                                  description: probability is the chance of this alternative.
                                    The default is 1.
                                  type: number
                                to:
                                  description: to names the entry to forward to, or
                                    the activity to choose.
                                  maxLength: 253
                                  type: string
                              required:
                              - to
                              type: object
                            maxItems: 1000
                            type: array
                          fork:
                            description: fork names activities that start in parallel.
                            items:
                              maxLength: 253
                              type: string
                            maxItems: 1000
                            type: array
                          quorum:
                            description: quorum is how many of afterAll suffice. The
                              default is all.
                            format: int32
                            maximum: 1000
                            minimum: 0
                            type: integer
                          repeat:
                            description: repeat runs activities, each with all that
                              follows it, a random number of times.
                            items:
                              description: Loop is the body of a loop.
                              properties:
                                mean:
                                  description: mean is how many times it runs on average.
                                    The count is geometric.
                                  type: number
                                to:
                                  description: to names the body's first activity.
                                  maxLength: 253
                                  type: string
                              required:
                              - mean
                              - to
                              type: object
                            maxItems: 1000
                            type: array
                          then:
                            description: then names the next activity. With repeat,
                              it runs after the loop.
                            maxLength: 253
                            type: string
                        type: object
                      maxItems: 10000
                      type: array
                    group:
                      description: group names the task's group on a FairShare processor.
                      maxLength: 253
                      type: string
                    name:
                      description: name identifies the task.
                      maxLength: 253
                      type: string
                    priority:
                      description: priority ranks the task on a processor scheduled
                        by priority. Larger is more urgent.
                      format: int32
                      maximum: 1000000
                      minimum: -1000000
                      type: integer
                    processor:
                      description: processor names the one of spec.processors that
                        the task runs on.
                      maxLength: 253
                      type: string
                    queueLimit:
                      description: |-
                        queueLimit is how many asynchronous messages and open arrivals may wait at a
                        replica. More are dropped. The default is no limit.
                      format: int32
                      maximum: 1000000000
                      minimum: 1
                      type: integer
                    readWriteLock:
                      description: |-
                        readWriteLock makes the task a lock, with entries whose roles are ReadLock,
                        ReadUnlock, WriteLock and WriteUnlock.
                      properties:
                        readers:
                          description: readers is how many readers may hold the lock
                            at once. The default is 1.
                          x-kubernetes-int-or-string: true
                      type: object
                    replicas:
                      description: |-
                        replicas is the number of copies, each with its own queue, threads and any
                        cores. Calls are spread over them evenly, at random. The default is 1.
                      format: int32
                      maximum: 1000000
                      minimum: 1
                      type: integer
                    scheduling:
                      description: |-
                        scheduling is the order in which waiting requests get a thread: FCFS, the
                        default; Priority, by the priority of their entries; or Polling, which takes one
                        request from each entry in turn. PreemptivePriority is the same as Priority, since
                        a request keeps its thread; only a processor preempts.
                      enum:
                      - FCFS
                      - Priority
                      - PreemptivePriority
                      - Polling
                      type: string
                    semaphore:
                      description: semaphore makes the task a semaphore, with one
                        entry whose role is Wait and one whose role is Signal.
                      properties:
                        startsEmpty:
                          description: startsEmpty makes every token begin as taken.
                          type: boolean
                        tokens:
                          description: tokens is the size of the pool. The default
                            is 1.
                          x-kubernetes-int-or-string: true
                      type: object
                    thinkTime:
                      description: thinkTime is a client's mean pause between cycles.
                      maxLength: 64
                      type: string
                    threads:
                      description: |-
                        threads is how many requests each replica works on at once, or Unlimited.
                        A thread stays taken while it waits for a call. The default is 1.
                      x-kubernetes-int-or-string: true
                  required:
                  - entries
                  - name
                  type: object
                maxItems: 20000
                type: array
            type: object
          status:
            default: {}
            description: status is the prediction.
            properties:
              bottleneck:
                description: |-
                  bottleneck is the resource that limits the system or, if there is room to
                  spare, the one that would saturate first as load grows.
                properties:
                  holdsUp:
                    description: holdsUp names the tasks whose threads are busy mainly
                      because they wait for it.
                    items:
                      type: string
                    type: array
                  kind:
                    description: |-
                      kind is Task for a pool of threads, Processor for cores, Station, Limit for
                      a limit on admitted requests, or Lock.
                    enum:
                    - Task
                    - Processor
                    - Station
                    - Limit
                    - Lock
                    type: string
                  name:
                    description: name is the resource's name.
                    type: string
                  utilization:
                    description: utilization is its busy share, from 0 to 1.
                    type: number
                required:
                - kind
                - name
                - utilization
                type: object
              conditions:
                description: conditions are Ready, Reconciling, Stalled and ObjectivesMet.
                items:
                  description: Condition contains details for one aspect of the current
                    state of this API Resource.
                  properties:
                    lastTransitionTime:
                      description: |-
                        lastTransitionTime is the last time the condition transitioned from one status to another.
                        This should be when the underlying condition changed.  If that is not known, then using the time when the API field changed is acceptable.
                      format: date-time
                      type: string
                    message:
                      description: |-
                        message is a human readable message indicating details about the transition.
                        This may be an empty string.
                      maxLength: 32768
                      type: string
                    observedGeneration:
                      description: |-
                        observedGeneration represents the .metadata.generation that the condition was set based upon.
                        For instance, if .metadata.generation is currently 12, but the .status.conditions[x].observedGeneration is 9, the condition is out of date
                        with respect to the current state of the instance.
                      format: int64
                      minimum: 0
                      type: integer
                    reason:
                      description: |-
                        reason contains a programmatic identifier indicating the reason for the condition's last transition.
                        Producers of specific condition types may define expected values and meanings for this field,
                        and whether the values are considered a guaranteed API.
                        The value should be a CamelCase string.
                        This field may not be empty.
                      maxLength: 1024
                      minLength: 1
                      pattern: ^[A-Za-z]([A-Za-z0-9_,:]*[A-Za-z0-9_])?$
                      type: string
                    status:
                      description: status of the condition, one of True, False, Unknown.
                      enum:
                      - "True"
                      - "False"
                      - Unknown
                      type: string
                    type:
                      description: type of condition in CamelCase or in foo.example.com/CamelCase.
                      maxLength: 316
                      pattern: ^([a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*/)?(([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9])$
                      type: string
                  required:
                  - lastTransitionTime
                  - message
                  - reason
                  - status
                  - type
                  type: object
                maxItems: 8
                type: array
                x-kubernetes-list-map-keys:
                - type
                x-kubernetes-list-type: map
              deadlocks:
                description: |-
                  deadlocks lists the tasks at which requests can wait for each other for ever.
                  It follows from the calls and the sizes, however seldom that would happen, and
                  the figures hold only until it does. At most 20 are listed.
                items:
                  description: Deadlock is a task whose threads or tokens can all
                    be held by requests that wait for each other.
                  properties:
                    entries:
                      description: |-
                        entries is a chain of calls, from an entry that holds the task to the one that
                        it waits for. A chain of more than 16 has only its first and last 8.
                      items:
                        type: string
                      maxItems: 16
                      type: array
                    leastSafeSize:
                      description: |-
                        leastSafeSize is the size from which this deadlock cannot happen, with the
                        rest of the model as it is. It is absent when no size is enough.
                      format: int64
                      type: integer
                    message:
                      description: message says how the deadlock comes about, and
                        what prevents it.
                      type: string
                    path:
                      description: path is the field that holds the size, as --set
                        and a sweep's parameters name it.
                      type: string
                    size:
                      description: size is the task's threads, tokens or readers,
                        for each replica. It is absent when they are unlimited.
                      format: int64
                      type: integer
                    task:
                      description: task is the task's name.
                      maxLength: 253
                      type: string
                  required:
                  - message
                  - path
                  - task
                  type: object
                maxItems: 20
                type: array
                x-kubernetes-list-map-keys:
                - task
                x-kubernetes-list-type: map
              entries:
                description: entries has what a request to each entry experiences.
                items:
                  description: EntryStatus is what a request to an entry experiences.
                  properties:
                    droppedPerSecond:
                      description: droppedPerSecond counts the messages that a full
                        queue refuses.
                      type: number
                    name:
                      description: name is the entry's name.
                      type: string
                    p95Seconds:
                      description: p95Seconds is the 95th percentile of the response
                        time, from a simulation.
                      type: number
                    p99Seconds:
                      description: p99Seconds is the 99th percentile of the response
                        time, from a simulation.
                      type: number
                    responseTimeHalfWidth:
                      description: responseTimeHalfWidth is a simulation's 95% interval,
                        as a fraction of responseTimeSeconds.
                      type: number
                    responseTimeSeconds:
                      description: |-
                        responseTimeSeconds is the mean time from arrival to reply, through any
                        forwarding. For clients it is the whole cycle less the think time.
                      type: number
                    saturated:
                      description: |-
                        saturated marks an entry whose requests wait in a queue that grows without
                        bound. It has no wait and no response time.
                      type: boolean
                    throughput:
                      description: throughput counts the requests served, a second.
                      type: number
                    throughputHalfWidth:
                      description: throughputHalfWidth is a simulation's 95% interval,
                        as a fraction of throughput.
                      type: number
                    waitHalfWidth:
                      description: waitHalfWidth is a simulation's 95% interval, as
                        a fraction of waitSeconds.
                      type: number
                    waitSeconds:
                      description: |-
                        waitSeconds is the mean wait for a thread, which is part of the response time.
                        Both are absent for an entry that a simulation happened never to reach.
                      type: number
                  required:
                  - name
                  - throughput
                  type: object
                type: array
              headroom:
                description: headroom is how much more load the system can take.
                properties:
                  limitedBy:
                    description: limitedBy names that objective or resource.
                    type: string
                  loadFactor:
                    description: |-
                      loadFactor is the factor by which every workload can grow before an objective
                      is missed or, with no objectives, before something saturates. It is below 1
                      for a system already past that point.
                    type: number
                  loadFactorHalfWidth:
                    description: |-
                      loadFactorHalfWidth is how far loadFactor may be off by chance, as a fraction
                      of it, where it comes from simulations.
                    type: number
                  message:
                    description: message says the same in a sentence, with anything
                      that the factor leaves out.
                    type: string
                  method:
                    description: method is the method that solved the model at other
                      loads.
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                required:
                - limitedBy
                - loadFactor
                type: object
              history:
                description: history has the headline figures of the last few generations
                  solved in a cluster, newest first.
                items:
                  description: HistoryEntry is the headline figures of one generation.
                  properties:
                    bottleneck:
                      description: bottleneck is the bottleneck's name.
                      type: string
                    generation:
                      description: generation is the generation that was solved.
                      format: int64
                      type: integer
                    objectivesMet:
                      description: objectivesMet is absent when there were none, or
                        the figures could not tell.
                      type: boolean
                    responseTimeSeconds:
                      description: responseTimeSeconds is the mean response time,
                        or a workflow's makespan.
                      type: number
                    throughput:
                      description: throughput is the total throughput, a second.
                      type: number
                  required:
                  - generation
                  type: object
                type: array
              objectives:
                description: objectives has a verdict on each limit in the spec.
                items:
                  description: ObjectiveStatus is the verdict on one limit.
                  properties:
                    limit:
                      description: 'limit is the limit: in seconds, a second, or as
                        a share of capacity.'
                      type: number
                    message:
                      description: message gives the figure and the limit in readable
                        units.
                      type: string
                    met:
                      description: met is absent when the figures cannot tell.
                      type: boolean
                    name:
                      description: name says what is limited, such as "api response
                        time" or "db-host utilization".
                      type: string
                    predicted:
                      description: predicted is the figure, in the limit's unit. It
                        is absent when unknown or unbounded.
                      type: number
                  required:
                  - limit
                  - message
                  - name
                  type: object
                type: array
              observedGeneration:
                default: -1
                description: |-
                  observedGeneration is the generation that the conditions describe, and -1
                  until the operator has seen the resource.
                format: int64
                type: integer
              processors:
                description: processors has the load on each processor, tasks' own
                  cores included.
                items:
                  description: ProcessorStatus is the load on a processor.
                  properties:
                    busyCores:
                      description: busyCores is the mean number of cores in use.
                      type: number
                    name:
                      description: name is the processor's name or, for a task's own
                        cores, the task's.
                      type: string
                    utilization:
                      description: utilization is the busy share of the cores, from
                        0 to 1. It is absent when they are unlimited.
                      type: number
                  required:
                  - busyCores
                  - name
                  type: object
                type: array
              remedies:
                description: remedies are the single changes that help most, best
                  first.
                items:
                  description: Remedy is one change to a model, with the figures of
                    the changed model.
                  properties:
                    from:
                      description: from is the field's value now.
                      x-kubernetes-preserve-unknown-fields: true
                    message:
                      description: message gives the gain over the unchanged model,
                        solved by the same method.
                      type: string
                    method:
                      description: method is the method that solved the changed model.
                      enum:
                      - Auto
                      - Analytic
                      - Simulation
                      - Exact
                      type: string
                    nextBottleneck:
                      description: nextBottleneck is the bottleneck after the change.
                      properties:
                        holdsUp:
                          description: holdsUp names the tasks whose threads are busy
                            mainly because they wait for it.
                          items:
                            type: string
                          type: array
                        kind:
                          description: |-
                            kind is Task for a pool of threads, Processor for cores, Station, Limit for
                            a limit on admitted requests, or Lock.
                          enum:
                          - Task
                          - Processor
                          - Station
                          - Limit
                          - Lock
                          type: string
                        name:
                          description: name is the resource's name.
                          type: string
                        utilization:
                          description: utilization is its busy share, from 0 to 1.
                          type: number
                      required:
                      - kind
                      - name
                      - utilization
                      type: object
                    path:
                      description: path is the field to change, as lqn solve --set
                        takes it.
                      type: string
                    responseTimeSeconds:
                      description: |-
                        responseTimeSeconds is the mean response time after the change, or a
                        workflow's makespan. It is absent when a workload is still saturated.
                      type: number
                    throughput:
                      description: throughput is the total throughput after the change,
                        a second.
                      type: number
                    to:
                      description: to is the value to give it.
                      x-kubernetes-preserve-unknown-fields: true
                  required:
                  - from
                  - path
                  - to
                  type: object
                type: array
              responseTimeHalfWidth:
                description: |-
                  responseTimeHalfWidth is a simulated workflow's 95% interval, as a fraction
                  of its makespan. The other kinds give one for each workload.
                type: number
              responseTimeSeconds:
                description: |-
                  responseTimeSeconds is the mean over the requests of all workloads, or a
                  workflow's makespan. It is absent when a workload is saturated.
                type: number
              solvedGeneration:
                description: |-
                  solvedGeneration is the generation that the figures belong to. It lags while
                  an edit is being solved, or is invalid.
                format: int64
                type: integer
              solver:
                description: solver says how the figures were found, and how far to
                  trust them.
                properties:
                  algorithm:
                    description: algorithm names the algorithm, where the method has
                      several.
                    type: string
                  converged:
                    description: converged is false when the figures should not be
                      relied on.
                    type: boolean
                  inputHash:
                    description: inputHash identifies the spec, with any text from
                      a ConfigMap, and the solver's version.
                    type: string
                  iterations:
                    description: iterations counts the passes of an iterative method.
                    format: int64
                    type: integer
                  method:
                    description: 'method is the method that gave the figures: Analytic,
                      Simulation or Exact.'
                    enum:
                    - Auto
                    - Analytic
                    - Simulation
                    - Exact
                    type: string
                  notes:
                    description: notes say why the solver stopped, and what it approximated.
                    items:
                      type: string
                    type: array
                  verification:
                    description: verification is what the Auto method found when it
                      checked the analytic figures by simulation.
                    properties:
                      largestGap:
                        description: |-
                          largestGap is how far apart the two methods are on the worst of all the figures
                          that could be compared: throughputs, response times, waits and utilizations.
                        type: number
                      largestGapFigure:
                        description: largestGapFigure names that figure.
                        type: string
                      message:
                        description: message says the same in a sentence.
                        type: string
                      responseTimeGap:
                        description: responseTimeGap is how far apart the two response
                          times are.
                        type: number
                      responseTimeHalfWidth:
                        description: responseTimeHalfWidth is the simulation's own
                          95% interval on response time.
                        type: number
                      throughputGap:
                        description: throughputGap is how far apart the two throughputs
                          are.
                        type: number
                      throughputHalfWidth:
                        description: throughputHalfWidth is the simulation's own 95%
                          interval on throughput.
                        type: number
                      unsure:
                        description: |-
                          unsure has the figures for which the simulation was too short: analytic ones
                          that it could not check, or its own that are rough.
                        properties:
                          count:
                            description: count is how many there are.
                            format: int64
                            type: integer
                          figures:
                            description: figures names up to 20 of them, such as "the
                              wait of entry query".
                            items:
                              type: string
                            maxItems: 20
                            type: array
                            x-kubernetes-list-type: atomic
                        required:
                        - count
                        - figures
                        type: object
                      verdict:
                        description: |-
                          verdict is Agreed when the simulation bears out every analytic figure, and those
                          are published; Disagreed when it refutes one, and its own are published; and
                          Unchecked when some or all of the figures could not be compared.
                        enum:
                        - Agreed
                        - Disagreed
                        - Unchecked
                        type: string
                    required:
                    - message
                    - verdict
                    type: object
                  version:
                    description: version is the version of the solver.
                    type: string
                required:
                - converged
                - method
                type: object
              summary:
                description: summary holds the headline figures as text, for kubectl
                  get.
                properties:
                  bottleneck:
                    description: bottleneck is the bottleneck's name and utilization.
                    type: string
                  responseTime:
                    description: responseTime is the mean response time, "saturated",
                      or a workflow's makespan.
                    type: string
                  throughput:
                    description: throughput is the total throughput.
                    type: string
                type: object
              tasks:
                description: tasks has the load on each task.
                items:
                  description: TaskStatus is the load on a task.
                  properties:
                    busyThreads:
                      description: |-
                        busyThreads is the mean number of threads that hold a request, running or
                        waiting; of clients that are not thinking; or of tokens taken.
                      type: number
                    name:
                      description: name is the task's name.
                      type: string
                    saturated:
                      description: saturated marks a task at which requests or messages
                        pile up without bound.
                      type: boolean
                    throughput:
                      description: throughput counts the requests served, or clients'
                        cycles, a second.
                      type: number
                    utilization:
                      description: utilization is the taken share of the threads,
                        from 0 to 1. It is absent when they are unlimited.
                      type: number
                  required:
                  - busyThreads
                  - name
                  - throughput
                  type: object
                type: array
              throughput:
                description: throughput is the sum over all workloads, a second.
                type: number
              truncated:
                description: |-
                  truncated is present when lists were cut to keep status small. It says
                  which, and where the rest is.
                type: string
              warnings:
                description: warnings are things in the model that are allowed, and
                  may not be meant.
                items:
                  type: string
                type: array
              workloads:
                description: workloads has each population of clients and each open
                  stream.
                items:
                  description: WorkloadStatus is what a population of clients or an
                    open stream experiences.
                  properties:
                    name:
                      description: name is a client task's name, an open stream's
                        entry's, or a class's.
                      type: string
                    p95Seconds:
                      description: p95Seconds is the 95th percentile of the response
                        time, from a simulation.
                      type: number
                    p99Seconds:
                      description: p99Seconds is the 99th percentile of the response
                        time, from a simulation.
                      type: number
                    responseTimeHalfWidth:
                      description: responseTimeHalfWidth is a simulation's 95% interval,
                        as a fraction of responseTimeSeconds.
                      type: number
                    responseTimeSeconds:
                      description: |-
                        responseTimeSeconds is the mean time from arrival to reply, through any
                        forwarding. For clients it is the whole cycle less the think time.
                      type: number
                    saturated:
                      description: |-
                        saturated marks an open stream that arrives faster than it can be served, or clients
                        whom such a stream or a higher priority starves. The workload has the throughput
                        that it does get, and no response time.
                      type: boolean
                    throughput:
                      description: throughput counts completed cycles or requests,
                        a second.
                      type: number
                    throughputHalfWidth:
                      description: throughputHalfWidth is a simulation's 95% interval,
                        as a fraction of throughput.
                      type: number
                  required:
                  - name
                  - throughput
                  type: object
                type: array
            type: object
        required:
        - spec
        type: object
    served: true
    storage: true
    subresources:
      status: {}

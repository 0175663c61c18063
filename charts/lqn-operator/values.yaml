# One image holds the manager and the worker. Build it with `make image` or from
# the Dockerfile, and put it where the cluster can pull it.
image:
  repository: lqn-operator
  # The default is the chart's appVersion.
  tag: ""
  # A digest, sha256:..., takes the place of the tag.
  digest: ""
  pullPolicy: IfNotPresent

# Secrets in the release's namespace, as [{name: registry}].
imagePullSecrets: []

# The namespaces whose models are solved. They must exist. The manager then gets
# a Role in each, and no right across the cluster. Empty means all.
watchNamespaces: []

crds:
  # Turn this off where another release, or an administrator, installs the CRDs.
  install: true
  # Deleting a CRD deletes every model of its kind, so an uninstall leaves them.
  keep: true

# The viewer and editor ClusterRoles, which the built-in view, edit and admin roles take in,
# and the ClusterRole that reads authenticated metrics.
userRoles:
  # They are named after the release, so turn this off in a second release of the same name.
  install: true

metrics:
  # Serve /metrics over HTTPS, and only to those who may get that path. It shows every
  # namespace's figures. The manager then needs a ClusterRole, even with watchNamespaces.
  authenticate: false

manager:
  # One replica leads, and the others stand by.
  replicas: 1
  # 0 logs changes, and more is for debugging.
  verbosity: 0
  resources:
    requests: {cpu: 100m, memory: 128Mi}
    limits: {cpu: "2", memory: 512Mi}
  labels: {}
  annotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  topologySpreadConstraints: []
  priorityClassName: ""

solver:
  # Solve inside the manager, with no Jobs. Raise the manager's resources to match.
  inProcess: false
  # The most Jobs at once, shared fairly among namespaces.
  maxConcurrentSolves: 20
  # The most solver pods at once, or 0 for no limit. A sweep with more shards runs in rounds.
  maxConcurrentPods: 0
  # How long a solver pod may take to start or to stop before its solve is
  # reported as stuck, and may lose its slot.
  stuckAfter: 90s
  # How long a model, or one shard of a sweep, may take.
  timeout: 30m
  # How often a solve is tried, and the wait before the second try, which then doubles.
  maxAttempts: 4
  retryDelay: 5s
  # How long a finished Job and its logs are kept.
  jobTTL: 1h
  # The whole reference of the solver pods' image, if it is not the manager's, as
  # for a mirror. It must hold the same version.
  image: ""
  # Solver pods run in their model's namespace, so these Secrets must be there.
  imagePullSecrets: []
  # Memory is sized from each model: a request here is a floor, and a limit is a cap.
  resources: {}
  labels: {}
  annotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  topologySpreadConstraints: []
  priorityClassName: ""

# These two need the Prometheus Operator's CRDs.
serviceMonitor:
  install: false
  interval: 60s
  # The labels that your Prometheus selects by.
  labels: {}

# Example alerts: a missed objective, low headroom, a stalled model, failing solves.
prometheusRule:
  install: false
  labels: {}

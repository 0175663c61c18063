# Written by `make generate`. It is a copy of config/metrics-auth/role.yaml.
# Lets the manager ask who a scraper is, and whether it may read /metrics.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: lqn-operator-metrics-auth-lqn-system
rules:
  - apiGroups: [authentication.k8s.io]
    resources: [tokenreviews]
    verbs: [create]
  - apiGroups: [authorization.k8s.io]
    resources: [subjectaccessreviews]
    verbs: [create]

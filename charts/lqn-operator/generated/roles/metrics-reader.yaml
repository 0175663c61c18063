# Written by `make generate`. It is a copy of config/metrics-auth/reader_role.yaml.
# Reads /metrics, which has every namespace's figures. Bind it to your scraper's service account.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: lqn-operator-metrics-reader
rules:
  - nonResourceURLs: [/metrics]
    verbs: [get]

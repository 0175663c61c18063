# One Application has the model and the Deployment, and the model's sync wave
# puts it first. Argo CD needs the health checks in config/argocd, or it does not wait.
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: web
  namespace: argocd
spec:
  project: default
  source:
    repoURL: https://example.com/your/repository.git
    targetRevision: main
    path: config/gitops/service
    directory: {recurse: true}
  destination:
    name: in-cluster
    namespace: default
  syncPolicy:
    # Leave out ApplyOutOfSyncOnly: a later sync would pass over the model, which is in sync though Degraded.
    automated: {}

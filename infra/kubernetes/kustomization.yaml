# Needs KEDA, and a secret `cellfree` with the keys `token` and `redis-password`. See docs/cluster.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: cellfree
resources:
  - redis.yaml
  - server.yaml
  - workers.yaml
images:
  # Name the image that you built from infra/Dockerfile and pushed.
  - name: cellfree-sweep
    newName: cellfree-sweep
    newTag: 0.2.0

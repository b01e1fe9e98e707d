# kubectl apply --server-side -k deploy, after make-secrets.sh.
# This file is here since kustomize reads nothing above its own folder.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: tieline

resources:
  - kubernetes/namespace.yaml
  - kubernetes/replicas.yaml
  - kubernetes/envoy.yaml
  - kubernetes/network-policies.yaml

images:
  # Name the image in your own registry.
  - {name: tieline, newName: registry.example.com/tieline, newTag: 0.1.0}

configMapGenerator:
  - name: tieline-packages
    files:
      - packages/fuel-gas.toml
    # The replicas reload a changed package. A new name for the ConfigMap would restart them.
    options: {disableNameSuffixHash: true}
  - name: tieline-envoy
    files: [envoy/envoy.yaml]

# These are read at start. A change gives them a new name, and so restarts the pods in turn.
secretGenerator:
  - name: tieline-tls
    type: kubernetes.io/tls
    files: [secrets/tls.crt, secrets/tls.key, secrets/ca.crt]
  - name: tieline-tokens
    files: [secrets/tokens]

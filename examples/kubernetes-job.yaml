# Eight shards on a shared volume. Afterwards, from a pod with that volume:
#   assortsim merge /data/results -o /data/results
apiVersion: batch/v1
kind: Job
metadata:
  name: assortsim
spec:
  completionMode: Indexed
  completions: 8 # the same as --shards
  parallelism: 8
  # A new pod goes on from its shard's checkpoints, and one shard's failures do not end the others.
  # No exit status is final: with --engine gpu, a node whose driver is bad gives 2, as bad options do.
  backoffLimitPerIndex: 6 # Kubernetes 1.33, or earlier with its feature gate
  podFailurePolicy:
    rules:
      - action: Ignore # pre-emption is not the shard's fault
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: assortsim
          image: YOUR-REGISTRY/assortsim # built from examples/Dockerfile
          # A pod that cannot use its GPU fails. The default engine would hold the card, and compute on the CPU.
          args: [run, -k, "2,5,8", -b, "0:4:0.5", -r, "100000", --seed, "1", --shards, "8", --threads, $(CPUS),
                 --engine, gpu, -o, /data/results]
          # A request is a share and not a quota, so without --threads the run would see all cores of the host.
          env:
            - name: CPUS
              valueFrom: {resourceFieldRef: {resource: requests.cpu}}
          resources:
            requests: {cpu: 2}
            limits: {nvidia.com/gpu: 1}
          volumeMounts:
            - {name: data, mountPath: /data}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: assortsim-data} # ReadWriteMany

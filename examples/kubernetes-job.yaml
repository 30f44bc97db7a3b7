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
  backoffLimit: 40 # a new pod goes on from its shard's checkpoints
  podFailurePolicy:
    rules:
      - action: FailJob # bad options: a retry would not help
        onExitCodes: {operator: In, values: [2]}
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: assortsim
          image: YOUR-REGISTRY/assortsim # built from examples/Dockerfile
          args: [run, -k, "2,5,8", -b, "0:4:0.5", -r, "100000", --seed, "1", --shards, "8", --engine, gpu, -o, /data/results]
          resources:
            limits: {nvidia.com/gpu: 1}
          volumeMounts:
            - {name: data, mountPath: /data}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: assortsim-data} # ReadWriteMany

# ./bpftwin matrix -c examples/bpftwin.yaml
version: 1
targets: [model:6.1, model:6.12, model:6.18]
objects: ['*.o', '*.s']
presets:
  xdp_filter.o: ['blocked_ports[1] = 8080']
  connect_audit.o: [policy.mode = ENFORCE]
expect-rejected:
  - program: missing_null_check.o
    message: invalid mem access
  - program: signed_division.s
    on: [model:6.1, vm:debian/6.1]

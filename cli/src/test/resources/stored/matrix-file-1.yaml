version: 1
targets: [model:6.1.100, model:6.12.50]
objects: ['*.s', ../../../../../examples/xdp_filter.o]
filters: ['!*_test']
caps: bpf,perfmon,net_admin
presets:
  xdp_filter.o: ['blocked_ports[1] = 8080']
expect-rejected:
  - program: two.s/unset
    message: read_ok
  - program: two.s/halve
    on: ['*6.1.*']

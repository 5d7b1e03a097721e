/** Loads, attaches and reads BPF programs on this machine. */
@SuppressWarnings("module")
module dev.bpftwin.host {
    requires transitive dev.bpftwin.bridge;
    requires transitive dev.bpftwin.loader;

    exports dev.bpftwin.host;
    exports dev.bpftwin.host.internal to
            dev.bpftwin.matrix;
}

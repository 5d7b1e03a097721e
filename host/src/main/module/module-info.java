/** Loads, attaches and reads BPF programs on this machine. */
module dev.bpftwin.host {
    requires transitive dev.bpftwin.bridge;
    requires transitive dev.bpftwin.loader;

    exports dev.bpftwin.host;
}
